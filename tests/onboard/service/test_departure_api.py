"""A whole departure through the API of a real daemon, and its printout from the logbook alone."""

import asyncio
import base64
import shutil
from types import SimpleNamespace

import pytest

from config.errors import OnboardError
from logbook.store import reading
from onboard.reports.departure_record import signed_check
from onboard.reports.departure_rows import warnings
from onboard.service.routes.departure import departure_routes
from onboard.service.ship_plan import ship_plan
from tests.support.departure import fit_out
from tests.support.logbooks import entries
from tests.support.processes import daemon, onboard, pdf_text
from tests.support.ships import CATAMARAN, DATA, DEPARTURE, changed_ship, model_of

MASTER = {"author": "Ada Lind", "pin": "4711"}
TANKS = [{"item": tank, "fill_pct": fill} for tank, fill in (("FO-P", 90), ("FO-S", 90), ("FW1", 80))]
PASSENGERS = {"item": "SALOON", "count": 280, "mass_t": 32.6}
DRAFT = {"name": "<b>Evening</b>", "crew": 8, "rows": [PASSENGERS, {"item": "DECK", "count": 8}, *TANKS]}
"""Twelve cars, 13.8 t, short of the reference solver's departure, whose draughts these are:"""
MARKS = {"aft_m": 1.647, "fwd_m": 1.483, "heel_deg": -0.2}


def unwired(ship):
    fit_out(ship)
    ship.update(sources=[], doors=ship["doors"][3:], certificates={})


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("departure")
    with daemon(changed_ship(folder, unwired), folder / "log", "--simulated") as found:
        found.post("/mode", mode="harbour").raise_for_status()
        yield found


def test_a_draft_is_computed_and_disturbs_nothing(running):
    before = running.state_when(lambda state: not state["departure"]["computing"])
    result = running.post("/departure/draft", draft=DRAFT | {"overrides": {"FW1": {"fill_pct": 30}}}).json()
    assert result["stability"]["displacement_t"] == pytest.approx(269.973 - 13.8 - 1.6, abs=0.002)
    assert (result["places"]["DECK"], result["tanks"]["FW1"]["source"]) == ({"count": 8, "mass_t": 9.2}, "hand")
    after = running.state()
    assert [after[key] for key in ("stability", "tanks")] == [before[key] for key in ("stability", "tanks")]


@pytest.mark.parametrize(
    ("route", "body", "fields"),
    [
        ("/departure/draft", {"draft": DRAFT | {"rows": [{"item": "DECK", "count": "9x"}]}}, ["draft.rows.0.count"]),
        (
            "/departure/apply",
            {"draft": DRAFT | {"rows": [{"item": "FW", "fill_pct": 1}], "overrides": {"FW1": {"sounding_m": 7}}}},
            ["draft.rows.0.item", "draft.overrides.FW1.sounding_m"],
        ),
        ("/departure/draft", {"draft": DRAFT | {"water_density_t_m3": 1025}}, ["draft.water_density_t_m3"]),
        ("/tanks/FW1/override", {"volume_m3": 99}, ["volume_m3"]),
        ("/departure/marks", {"aft_m": 165}, ["fwd_m", "aft_m"]),
        ("/departure/import", {"filename": "a.xlsx", "content_base64": "AAAA"}, ["content_base64"]),
        ("/departure/conditions/remove", {"name": "none"}, ["name"]),
        ("/ship-time", {"zone": "Oslo"}, ["zone"]),
    ],
)
def test_a_bad_field_is_refused_by_name(running, route, body, fields):
    reply = running.post(route, **body)
    assert (reply.status_code, list(reply.json()["fields"])) == (422, fields)


def test_a_spreadsheet_becomes_a_draft_that_can_be_saved_and_forgotten(running):
    content = base64.b64encode(DEPARTURE.read_bytes()).decode()
    draft = running.post("/departure/import", filename="C:\\loads\\monday.csv", content_base64=content).json()["draft"]
    assert (draft["name"], draft["rows"][2]) == ("monday", TANKS[0])
    assert [each["draft"] for each in running.post("/departure/conditions", draft=draft).json()["saved"]] == [draft]
    assert running.post("/departure/conditions/remove", name="monday").json()["saved"] == []


def test_a_whole_departure_is_signed_printed_and_replayed(running, tmp_path):
    def post(route, **body):
        return running.post(route, **body).raise_for_status().json()

    assert running.post("/departure/sign", author="Anyone", reason="No master yet").status_code == 403
    assert running.post("/departure/sign", **MASTER, reason="No master yet").status_code == 403
    post("/crew/add", name="Ada Lind", role="master", new_pin="4711")
    post("/departure/apply", draft=DRAFT)
    post("/departure/marks", **MARKS)
    found = running.state_when(lambda state: state["departure"]["draughts"]["undeclared"])["departure"]["draughts"]
    assert found["undeclared"]["mass_t"] == pytest.approx(13.8, rel=0.05)
    post("/departure/undeclared")
    post("/doors/HATCH1/confirm", secured=True)
    post("/wave-height", wave_height_m=1.0)
    post("/wind", wind_m_s=8.0)
    post("/ship-time", zone="+02:00")
    check = running.state_when(lambda state: not state["departure"]["computing"])["departure"]
    assert [item["id"] for item in check["items"] if item["status"] != "pass"] == ["certificates"]
    assert running.http.get("/departure/conditions").json()["last"] == running.http.get("/departure").json()["draft"]
    assert list(running.post("/departure/sign", **MASTER).json()["fields"]) == ["reason"]
    assert list(running.post("/departure/sign", **MASTER, reason=MASTER["pin"]).json()["fields"]) == ["reason"]
    post("/departure/sign", **MASTER, reason="A first thought")
    post("/departure/sign", **MASTER, seen=check["seen"], reason="Papers <i>sighted</i> & in date")
    listed, first = running.http.get("/departure/signed").json()["checks"]
    with reading(running.folder) as logbook:
        replaced, standing = (signed_check(logbook, each["seq"]) for each in (first, listed))
    assert (replaced["void"]["seq"], standing["void"]) == (listed["seq"], None)
    assert list(warnings(standing | {"cautions": ["No damage"]})) == ["No damage"]
    printed = pdf_text(post("/departure/print")["file"])
    for wanted in ("NOT READY", "<b>Evening</b>", "<i>sighted</i> &", "Undeclared weight", "SIMULATED", "on arrival"):
        assert wanted in printed

    post("/mode", mode="sea")
    assert running.alert("departure.unchecked") is None
    running.process.terminate()
    running.process.wait()
    ship = running.folder.parent / "ship"
    onboard("replay", ship / "ship.toml", running.folder, "--data", tmp_path / "replay")
    original, replayed = (
        [(each.time, each.kind, each.data) for each in entries(folder) if each.kind.startswith("departure.")]
        for folder in (running.folder, tmp_path / "replay")
    )
    assert (len(original), original[0][2]["signed"]) == (3, True)
    assert replayed == original
    shutil.rmtree(ship)
    done = onboard("departure", "--data", running.folder, "--entry", listed["seq"], "--pdf", tmp_path / "again.pdf")
    assert (done.returncode, "Ada Lind" in done.stdout, pdf_text(tmp_path / "again.pdf")) == (1, True, printed)


def test_the_plan_puts_each_opening_in_its_place(tmp_path):
    ship = changed_ship(tmp_path, lambda ship: ship["doors"][3].update(point=[37.0, 4.0, 4.2]))
    plan = ship_plan(model_of(ship), ())
    doors = {door["id"]: (door["placed"], door["point"]) for door in plan["doors"]}
    assert doors["HATCH1"] == ("given", [37.0, 4.0, 4.2])
    assert doors["WT1"] == ("between", [11.2, 4.015, 2.1])  # The bulkhead between C2P and C3P.
    assert (doors["BOW"][1][0] > 36, doors["STERN"][1][0] < 4) == (True, True)


@pytest.mark.parametrize(("name", "schematic"), [("barge", False), ("ferry-booklet", True)])
def test_her_outlines_have_her_length_breadth_and_depth(name, schematic):
    plan = ship_plan(model_of(DATA / name / "ship.toml"), ())
    outline, half_m = plan["outline"], plan["breadth_m"] / 2
    greatest = [max(axis) for view in ("plan", "section") for axis in zip(*outline[view], strict=True)]
    assert (greatest, outline["schematic"]) == ([plan["lpp_m"], half_m, half_m, plan["depth_m"]], schematic)


def test_an_older_check_is_not_printed_in_place_of_one_that_is_not_yet_written():
    keeper = SimpleNamespace(
        model=model_of(CATAMARAN), watch=None, unwritten=[SimpleNamespace(kind="departure.signed")]
    )
    desk = SimpleNamespace(keeper=keeper, loop=SimpleNamespace(surveyor=None))
    (route,) = (each for each in departure_routes(desk).routes if each.path.endswith("print"))
    with pytest.raises(OnboardError, match="not in the logbook yet"):
        asyncio.run(route.endpoint())
