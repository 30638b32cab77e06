"""Every limit of every rule set, just within and just beyond the figure of its text."""

import math

import pytest

from config.limits import catalogue
from config.rule_sets import rule_sets
from onboard.watch.commands import SetCircumstance
from tests.support.limits import AT_SEA, bench_with, limit, ship_with, status
from tests.support.watch import Bench

# The limit, its signal, a value within it, one beyond it, and the priority.
TANKS = [("tank-high.FO-P", "tank.FO-P.high", 0, 1), ("tank-fill-high.FO-S", "tank.FO-S.fill", 94.9, 95)]
SHARED = [
    ("bilge-water.ER", "bilge.ER.high", 0, 1, "alarm"),
    ("steering-power.P", "steering_power.P.failed", 0, 1, "alarm"),
    ("steering-control.P", "steering_control.P.failed", 0, 1, "alarm"),
    ("steering-oil.P", "steering_oil.P.low", 0, 1, "alarm"),
    ("power-source.G1", "power.G1.failed", 0, 1, "alarm"),
    ("tank-low.FO-P", "tank.FO-P.low", 0, 1, "alarm"),
]
NOISE_DB = {"manned_machinery": 90, "machinery": 110, "control_room": 75, "workshop": 85, "work_space": 90}
NOISE_DB |= {"bridge": 65, "listening_post": 70, "radio_room": 60, "cabin": 60, "mess": 65, "open_deck": 75}
NOISE_DB |= {"galley": 75, "unoccupied": 90}
CASES = {
    "hsc": [
        *SHARED,
        *((*each, "alarm") for each in TANKS),
        ("fire.ER", "fire.ER.alarm", 0, 1, "emergency"),
        ("blackout", "blackout.alarm", 0, 1, "emergency"),
        ("fire-detection-fault.ER", "fire.ER.failed", 0, 1, "warning"),
        ("bilge-pump.1", "bilge_pump.1.running", 0, 1, "warning"),
        ("steering-overload.P", "steering.P.overload", 0, 1, "alarm"),
        ("noise-operating-compartment.A", "bridge.A.noise", 65, 65.1, "caution"),
        ("noise-public-space.A", "public_space.A.noise", 75, 75.1, "caution"),
        ("noise-crew-space.A", "cabin.A.noise", 75, 75.1, "caution"),
        # 4 h at 90 % of 40 kn are 144 miles, or 2.4° of latitude; her permit allows 100 miles.
        ("refuge-time", "nav.lat", 57 + 143 / 60, 57 + 145 / 60, "warning"),
        ("refuge-distance", "nav.lat", 57 + 99.8 / 60, 57 + 100.2 / 60, "warning"),
    ],
    "inland": [
        *SHARED,
        *((*each, "warning") for each in TANKS),
        ("fire.ER", "fire.ER.alarm", 0, 1, "alarm"),
        ("blackout", "blackout.alarm", 0, 1, "alarm"),
        ("steering-pressure.P", "steering_pressure.P.low", 0, 1, "alarm"),
        ("steering-regulator.P", "steering_regulator.P.failed", 0, 1, "alarm"),
        ("steering-buffer.P", "steering_buffer.P.failed", 0, 1, "alarm"),
        ("steering-overload.P", "steering.P.overload", 0, 1, "warning"),
        ("insulation.400V", "insulation.400V.low", 0, 1, "warning"),
        ("noise-helm.A", "bridge.A.noise", 70, 70.1, "caution"),
    ],
    "winterization": [
        ("design-temperature", "sea.air_temperature", -30, -30.1, "warning"),
        ("heated-space.PUMPS", "heated.PUMPS.temperature", 0.1, 0, "warning"),
        ("heater.1", "heater.1.failed", 0, 1, "warning"),
    ],
    "icing": [("icing", "sea.air_temperature", -0.9, -1, "caution")],
    "eco": [
        *((*each, "alarm") for each in TANKS),
        ("bilge-oil.OWS", "separator.OWS.oil", 15, 15.1, "alarm"),
        ("sewage-level.FW1", "tank.FW1.fill", 79.9, 80, "warning"),
        ("sulphur", "fuel.sulphur", 3.5, 3.51, "warning"),
        ("sulphur-area", "fuel.sulphur", 1.0, 1.01, "warning"),
        ("sulphur-in-force", "fuel.sulphur", 0.5, 0.51, "warning"),
        ("sulphur-in-force-area", "fuel.sulphur", 0.2, 0.21, "warning"),
        ("refrigerant-leak.AC", "refrigerant.AC.alarm", 0, 1, "warning"),
    ],
    "eco-s": [
        ("bilge-oil-eco-s.OWS", "separator.OWS.oil", 5, 5.1, "alarm"),
        ("sulphur-area-eco-s", "fuel.sulphur", 0.1, 0.101, "warning"),
        ("sewage-level.FW1", "tank.FW1.fill", 79.9, 80, "warning"),
    ],
    "gas-fuel": [
        ("gas-space.TANK", "gas.TANK.lel", 19.9, 20, "alarm"),
        ("gas-duct.ER", "gas_duct.ER.lel", 29.9, 30, "alarm"),
        ("gas-engine-room.ER", "gas_engine_room.ER.lel", 29.9, 30, "alarm"),
        ("gas-space-shut-off.TANK", "gas.TANK.lel", 39.9, 40, "emergency"),
        ("gas-duct-shut-off.ER", "gas_duct.ER.lel", 39.9, 40, "emergency"),
        ("gas-engine-room-shut-off.ER", "gas_engine_room.ER.lel", 39.9, 40, "emergency"),
        ("gas-fan.1", "gas_fan.1.failed", 0, 1, "alarm"),
        ("gas-space-ventilation.TANK", "gas.TANK.air_changes", 30, 29.9, "alarm"),
        ("gas-duct-ventilation.ER", "gas_duct.ER.air_changes", 30, 29.9, "alarm"),
    ],
    "bow-loading": [
        ("hawser-tension.1", "hawser.1.tension", 1000, 1001, "alarm"),
        ("hose-tension.1", "hose.1.tension", 200, 201, "alarm"),
    ],
    "noise": [
        (f"noise-{space.replace('_', '-')}.A", f"{space}.A.noise", db, db + 0.1, "caution")
        for space, db in NOISE_DB.items()
    ],
}
REFUGES = [{"name": "Far", "lat": 50, "lon": 11}, {"name": "Near", "lat": 57, "lon": 11}]
FIGURES = {
    "hsc": {"tank_high_pct": 95, "max_speed_kn": 40, "refuge_distance_nmi": 100, "refuges": REFUGES},
    "inland": {"tank_high_pct": 95},
    "winterization": {"design_temperature_c": -30},
    "eco": {"tank_high_pct": 95, "sulphur_in_force_pct": 0.5, "sulphur_in_force_area_pct": 0.2},
    "bow-loading": {"hawser_tension_kilonewtons": 1000, "hose_tension_kilonewtons": 200},
}
BESIDES = {"nav.lon": 11, "sea.wind_speed": 5}
POLAR = {"uiwl_aft_m": 1.8, "uiwl_mid_m": 1.7, "uiwl_fwd_m": 1.6, "liwl_aft_m": 1.4, "liwl_mid_m": 1.3}
POLAR |= {"liwl_fwd_m": 1.2, "ice_displacement_t": 2000, "ice_vertical_force_mn": 4, "ice_bow_force_mn": 3}
POLAR |= {"ice_longitudinal_g": 0.3}


@pytest.mark.parametrize("rule_set", CASES)
def test_each_limit_passes_at_its_figure_and_fails_beyond_it(tmp_path, rule_set):
    signals = [case[1] for case in CASES[rule_set]]
    ship = ship_with(tmp_path, [rule_set], [*signals, *BESIDES], figures={rule_set: FIGURES.get(rule_set, {})})
    for limit_id, signal, within, beyond, priority in CASES[rule_set]:
        for value, expected, alerts in ((within, "pass", []), (beyond, "fail", [priority])):
            bench = Bench(ship, AT_SEA | BESIDES | {signal: value}, computes=False)
            bench.wait(60, step_s=30)
            found = status(bench, limit_id), list(bench.alerts(f"limit.{limit_id}.").values())
            assert (limit_id, *found) == (limit_id, expected, alerts)


def test_no_limit_of_the_catalogue_goes_untried():
    tried = {name: {case[0].partition(".")[0] for case in cases} for name, cases in CASES.items()}
    tried["eco-s"] |= tried["eco"]
    tried["polar"] = {f"ice-draught-{at}-{way}" for at in ("aft", "mid", "fwd") for way in ("min", "max")}
    tried["polar"] |= {f"ice-shock-{way}" for way in ("longitudinal", "vertical", "transverse")}
    assert {name: ids for name, each in rule_sets().items() if (ids := {x.id for x in catalogue(each)})} == tried


@pytest.mark.parametrize(("miles", "expected"), [(287, "pass"), (289, "fail")])
def test_a_cargo_craft_may_be_eight_hours_from_a_refuge(tmp_path, miles, expected):
    # Along the equator, across the date line: 8 h at 90 % of 40 kn are 288 miles.
    figures = {"hsc": {"max_speed_kn": 40, "refuges": [{"name": "Atoll", "lat": 0, "lon": 179}]}}
    position = {"nav.lat": 0, "nav.lon": 179 + miles / 60 - 360}
    bench = bench_with(tmp_path, ["hsc"], position, figures=figures, ship={"carries": "cargo"})
    assert (status(bench, "refuge-time"), limit(bench, "refuge-time")["value"]) == (expected, round(miles / 36, 2))


def test_the_rate_of_icing_is_that_of_a749(tmp_path):
    bench = bench_with(tmp_path, ["icing"], {"sea.air_temperature": 0, "sea.wind_speed": 0})
    rates = {
        "none": [(0, 30)],
        "slow": [(-1, 30), (-3, 16), (-4, 9), (-25, 0)],
        "rapid": [(-4, 10), (-8, 15), (-3.5, 9.5)],
        "very fast": [(-4, 16), (-9, 10), (-9, 15), (-8.5, 12), (-5, 15.5)],
    }
    for rate, weathers in rates.items():
        for air_c, wind_m_s in weathers:
            bench.set({"sea.air_temperature": air_c, "sea.wind_speed": wind_m_s})
            assert limit(bench, "icing")["found"].startswith(rate), (air_c, wind_m_s)
    bench.set({"sea.wind_speed": None})
    bench.wait(40, step_s=10)
    assert "not known without the wind" in bench.alert("limit.icing.exceeded")["text"]


def test_the_design_temperature_is_a_daily_mean(tmp_path):
    figures = {"winterization": {"design_temperature_c": -30}}
    bench = bench_with(tmp_path, ["winterization"], {"sea.air_temperature": -20}, figures=figures)
    bench.wait(24 * 3600, step_s=3600)
    bench.set({"sea.air_temperature": -40})
    bench.wait(11 * 3600, step_s=3600)
    found = limit(bench, "design-temperature")
    assert (found["status"], found["value"]) == ("pass", pytest.approx((-20 * 13 - 40 * 11) / 24, abs=0.1))
    bench.wait(2 * 3600, step_s=3600)
    assert status(bench, "design-temperature") == "fail"


def at_the_perpendiculars(ship):
    ship["draught_gauges"] = [{"id": "AFT", "point": [0, 0]}, {"id": "FWD", "point": [ship["ship"]["lpp_m"], 0]}]


def test_in_ice_she_floats_between_the_ice_waterlines(tmp_path):
    ship = ship_with(
        tmp_path, ["polar"], ["draught.AFT", "draught.FWD"], at_the_perpendiculars, figures={"polar": POLAR}
    )
    for aft_m, fwd_m, failing in [
        (1.8, 1.6, set()),
        (1.4, 1.2, set()),
        (1.81, 1.5, {"aft-max"}),
        (1.7, 1.61, {"fwd-max"}),
        (1.81, 1.61, {"aft-max", "mid-max", "fwd-max"}),
        (1.39, 1.19, {"aft-min", "mid-min", "fwd-min"}),
    ]:
        bench = Bench(ship, AT_SEA | {"draught.AFT": aft_m, "draught.FWD": fwd_m}, computes=False)
        bench.do(SetCircumstance("Mate", "in_ice", "yes"))
        bench.wait(30, step_s=30)
        found = {each["id"]: each["status"] for each in bench.state["limits"] if "draught" in each["id"]}
        assert {key[12:]: each for key, each in found.items() if each != "pass"} == dict.fromkeys(failing, "fail")
        assert len(bench.alerts("limit.ice-draught")) == len(failing)


def test_without_gauges_her_loading_gives_the_draughts_but_a_lost_gauge_does_not(tmp_path):
    bench = bench_with(tmp_path / "none", ["polar"], {}, computes=True, figures={"polar": POLAR})
    assert status(bench, "ice-draught-aft-max") == "not-assessed"
    # The reference solver's departure: 1.647 m aft.
    assert limit(bench.load(), "ice-draught-aft-max")["value"] == pytest.approx(1.647, abs=0.005)
    gauges = {"draught.AFT": 1.6, "draught.FWD": None}
    bench = bench_with(tmp_path / "lost", ["polar"], gauges, computes=True, figures={"polar": POLAR})
    assert status(bench.load(), "ice-draught-aft-max") == "not-assessed"


@pytest.mark.parametrize(
    ("way", "axis", "share", "astern", "design_m_s2"),
    [
        ("vertical", "z", 1, False, 2.5 * 4 / 2 * 1.3),
        ("vertical", "z", 0.25, False, 2.5 * 4 / 2 * 0.3),
        ("vertical", "z", 0, True, 2.5 * 4 / 2 * 1.3),
        ("transverse", "y", 0.5, False, 3 * 3 * 0.25 / 2),
        ("transverse", "y", 0, False, 3 * 3 * 0.5 / 2),
        ("transverse", "y", 0, True, 3 * 3 * 1.5 / 2),
        ("longitudinal", "x", 0.5, False, 0.3 * 9.81),
    ],
)
def test_one_shock_of_ice_among_many_samples_is_advised_of(tmp_path, way, axis, share, astern, design_m_s2):
    def place(ship):
        ship["accelerometers"] = [{"id": "A", "point": [share * ship["ship"]["lpp_m"], 0, 2], "rate_hz": 100}]

    signal, gravity = f"accel.A.{axis}", float(axis == "z")
    ship = ship_with(tmp_path, ["polar"], [signal], place, figures={"polar": POLAR | {"breaks_ice_astern": astern}})
    bench = Bench(ship, AT_SEA, computes=False)
    for part, expected in ((0.97, {}), (-1.03, {f"limit.ice-shock-{way}.A.exceeded": "caution"})):
        bench.hear({signal: [gravity] * 50 + [gravity + part * design_m_s2 / 9.81] + [gravity] * 49})
        bench.wait(1, step_s=1)
        assert bench.alerts("limit.ice-shock") == expected
    assert math.isclose(limit(bench, f"ice-shock-{way}.A")["limit"], design_m_s2 / 9.81, abs_tol=1e-4)


def test_one_gauge_outweighs_her_loading_and_the_last_voyages_loading_says_nothing(tmp_path):
    def one_gauge(ship):
        ship["draught_gauges"] = [{"id": "AFT", "point": [0, 0]}]

    ship = ship_with(tmp_path, ["polar"], ["draught.AFT"], one_gauge, figures={"polar": POLAR})
    bench = Bench(ship, AT_SEA | {"draught.AFT": 1.9}).load()
    assert [limit(bench, "ice-draught-aft-max")[key] for key in ("status", "value")] == ["fail", 1.9]
    bench.set({"mode.sea": 0})
    assert status(bench, "ice-draught-aft-max") == "not-assessed"
