"""Sofia described by her two workbooks as they were saved, in place of the tables that were restated from them."""

import re
import tomllib

import openpyxl
import tomli_w

from tests.support.needs import real


def from_her_workbooks(folder, *, corrected):
    restated = real("sofia")
    curves = real("workbooks/SSS_Sofia_Pantokarens_Angle_HydrostaticCurves.xlsx")
    tanks = real("workbooks/SSS_Sofia_Tank_curve.xlsx")
    ship = tomllib.loads((restated / "ship.toml").read_text())
    ship["booklet"] |= {
        "hydrostatics": f"{curves}#HydrostaticCurves",
        "cross_curves": f"{curves}#Pantokarens",
        "flooding_angles": f"{curves}#Angle",
        "deck_edge_angles": f"{curves}#DeckAngle",
        "windage": str(restated / "windage.csv"),
        "stability_limits": str(restated / "stability-limits.csv"),
    }
    names = openpyxl.load_workbook(tanks, read_only=True).sheetnames
    sheets = {f"T{found[1]}": f"{tanks}#{name}" for name in names if (found := re.search(r"\((\d+)\)", name))}
    for tank in ship["tanks"]:
        tank["table"] = sheets[tank["id"]]
    for number in (1, 2):  # The workbook tables her holds too. They stay empty.
        ship["tanks"].append({"id": f"H{number}", "contents": "cargo", "density_t_m3": 1.0})
        ship["tanks"][-1]["table"] = sheets[f"H{number}"] = f"{tanks}#Трюм {number}"
    hydrostatics = {"draught_m": "T, м", "displacement_t": "M, т", "lcb_m": "Xc, м", "kb_m": "Zc, м", "lcf_m": "Xf, м"}
    hydrostatics |= {"kmt_m": "Zmo, м", "mtc_tm_cm": "D * R /(L*100), тм/см"}
    ship["layouts"] = [
        {"table": str(curves), "trim_positive": "head"},
        {"table": f"{curves}#HydrostaticCurves", "columns": hydrostatics},
        {"table": f"{curves}#Pantokarens", "columns": {"draught_m": "Осадка/Draft"}},
        {"table": str(tanks), "y_positive": "starboard", "columns": {"sounding_m": "H", "volume_m3": "V"}},
    ]
    if corrected:
        slips = [{"cell": "B6", "reads": 17, "value": 0.017}, {"cell": "B7", "reads": 31, "value": 0.031}]
        ship["layouts"].append({"table": sheets["T305"], "corrections": slips})
        slips = [{"cell": f"B{row}", "reads": f"{m3}^", "value": m3} for row, m3 in ((100, 6769.24), (101, 6838.74))]
        ship["layouts"].append({"table": sheets["H2"], "corrections": slips})
    (folder / "ship.toml").write_text(tomli_w.dumps(ship))
    return folder / "ship.toml"
