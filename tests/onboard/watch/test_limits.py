"""The mechanism of watched limits: delays, losses, circumstances, figures, and the departure check."""

from dataclasses import replace

import pytest

from config.errors import InputError
from config.wiring import Feed
from onboard.watch.commands import AddIceAllowance, RecordDuty, SetCircumstance
from onboard.watch.watch import Watch
from sensors.signals import SignalTable
from tests.support.departure import AFLOAT, fitted_ship, order, prepared, said, wanting
from tests.support.limits import bench_with, limit, ship_with, status
from tests.support.watch import Bench

HOT = {"id": "hot", "name": "Coolant", "signal": "engine.*.temperature", "above": 90, "hysteresis": 5, "delay_s": 10}
HOT |= {"clear_s": 20, "priority": "alarm", "text": "Slow down.", "clause": "Maker 4.2"}
PORT, ALERT, UNSEEN = "engine.P.temperature", "limit.hot.P.exceeded", "limit.hot.P.not-assessed"
HAWSER = {"figures": {"bow-loading": {"hawser_tension_kilonewtons": 1000}}}


@pytest.fixture
def engines(tmp_path):
    return bench_with(tmp_path, [], {PORT: 80, "engine.S.temperature": 80}, limits={"own": [HOT]})


def overheat(bench):
    bench.set({PORT: 95})
    bench.wait(10, step_s=1)


def test_an_own_limit_has_its_delays_and_its_hysteresis(engines):
    engines.set({PORT: 95})
    engines.wait(9, step_s=1)
    assert (status(engines, "hot.P"), status(engines, "hot.S"), engines.alerts("limit.")) == ("fail", "pass", {})
    engines.wait(1)
    alert = engines.alert(ALERT)
    assert (alert["text"], alert["clause"]) == ("Coolant (P): 95 °C; limit ≤ 90 °C. Slow down.", "Maker 4.2")
    engines.set({PORT: 85.1})
    engines.wait(60, step_s=2)
    assert (status(engines, "hot.P"), engines.alerts("limit.")) == ("fail", {ALERT: "alarm"})
    engines.set({PORT: 85})
    engines.wait(19, step_s=1)
    assert engines.alerts("limit.") == {ALERT: "alarm"}
    engines.wait(1)
    assert (status(engines, "hot.P"), engines.alerts("limit.")) == ("pass", {})


@pytest.mark.parametrize("reading", [None, float("nan"), 5000])
def test_a_lost_signal_is_never_within_its_limit_and_clears_nothing(engines, reading):
    overheat(engines)
    engines.set({PORT: reading})
    for bench in (engines, engines.restarted()):
        bench.wait(60, step_s=2)
        assert (status(bench, "hot.P"), limit(bench, "hot.P")["value"]) == ("not-assessed", None)
        assert bench.alerts("limit.") == {ALERT: "alarm", UNSEEN: "warning"}
        assert bench.kinds("alert.cleared", ALERT) == []


def test_limits_lost_with_their_source_are_listed_under_it(engines):
    engines.set(dict.fromkeys(engines.values))
    engines.wait(30, step_s=1)
    assert (engines.alert(UNSEEN)["cause"], engines.logged("alert.", UNSEEN)) == ("source.plc.lost", [])
    again = engines.restarted()
    again.wait(30, step_s=1)
    again.set({"mode.sea": 1, PORT: 80, "engine.S.temperature": 80})
    assert [each.data["ids"] for each in again.logged("limits.lost")] == [["hot.P", "hot.S"], []]


def test_a_contact_may_alarm_when_it_drops_and_only_in_some_modes(tmp_path):
    own = {"id": "fan", "name": "Car deck fan", "signal": "fan.running", "alarm_on": False, "modes": ["sea"]}
    bench = bench_with(tmp_path, [], {"fan.running": 0, "mode.sea": 0}, limits={"own": [own]})
    assert (status(bench, "fan"), limit(bench, "fan")["on_sailing"]) == ("not-applicable", "fail")
    assert bench.alerts("limit.") == {}
    bench.set({"mode.sea": None})
    bench.wait(20, step_s=2)
    assert bench.alerts("limit.") == {"limit.fan.exceeded": "warning"}
    bench.set({"fan.running": 1})
    assert (status(bench, "fan"), bench.alerts("limit.")) == ("pass", {})


def test_a_missing_figure_is_named_and_never_guessed(tmp_path):
    bench = bench_with(tmp_path, ["bow-loading"], {"hawser.1.tension": 10})
    bench.wait(6, step_s=1)
    found = limit(bench, "hawser-tension.1")
    assert (found["status"], found["missing"]) == ("not-assessed", ["rules.bow-loading.hawser_tension_kilonewtons"])
    assert found["missing"][0] in bench.alert("limit.hawser-tension.1.not-assessed")["text"]


def test_her_certificate_overrides_a_limit_and_that_is_shown(tmp_path):
    figures = {"inland": {"certificate": {"noise-helm": 75}}}
    bench = bench_with(tmp_path, ["inland"], {"bridge.A.noise": 74}, figures=figures)
    assert [limit(bench, "noise-helm.A")[key] for key in ("status", "limit", "rule_limit")] == ["pass", 75, 70]
    bench.set({"bridge.A.noise": 76})
    bench.wait(60, step_s=30)
    alert = bench.alert("limit.noise-helm.A.exceeded")
    assert "≤ 75 dB(A) by her certificate, in place of the rule's 70 dB(A)" in alert["text"]
    assert "Resolution 61" in alert["clause"]


def test_an_exempt_limit_is_neither_watched_nor_passed(tmp_path):
    bench = bench_with(tmp_path, ["hsc"], {"bilge.ER.high": 1}, limits={"exempt": {"bilge-water": "Own panel"}})
    bench.wait(10, step_s=2)
    found = limit(bench, "bilge-water")
    assert (found["status"], found["exempt"], bench.alerts("limit.")) == ("not-applicable", "Own panel", {})


def test_an_officer_sets_a_circumstance_and_a_restart_keeps_it(tmp_path):
    bench = bench_with(tmp_path, ["bow-loading"], {"hawser.1.tension": 1200}, **HAWSER)
    assert "is not known, so it applies" in bench.alert("limit.hawser-tension.1.exceeded")["text"]
    with pytest.raises(InputError, match="did you mean 'bow_loading'"):
        bench.do(SetCircumstance("Mate", "bow-loading", "no"))
    bench.do(SetCircumstance("Mate", "bow_loading", "no"))
    (entry,) = bench.logged("circumstance.")
    assert (entry.author, entry.data["value"]) == ("Mate", "no")
    for each in (bench, bench.restarted()):
        assert (status(each, "hawser-tension.1"), each.alerts("limit.")) == ("not-applicable", {})
    original = {key: getattr(entry, key) for key in ("kind", "subject", "time")}
    bench.watch.learn(replace(entry, kind="amendment", data={"void": True, "original": original}))
    bench.set({})
    assert status(bench, "hawser-tension.1") == "fail"


def test_a_wired_circumstance_goes_before_an_officer_and_its_loss_is_doubt(tmp_path):
    bench = bench_with(tmp_path, ["bow-loading"], {"hawser.1.tension": 1200, "mode.bow_loading": None}, **HAWSER)
    assert bench.alerts("limit.") == {}, "its first reading may be on the way"
    bench.do(SetCircumstance("Mate", "bow_loading", "no"))
    bench.set({"mode.bow_loading": 1})
    with pytest.raises(InputError, match="is wired"):
        bench.do(SetCircumstance("Mate", "bow_loading", "no"))
    bench.set({"mode.bow_loading": None})
    for each in (bench, bench.restarted()):
        each.wait(20, step_s=2)
        assert (each.state["circumstances"]["bow_loading"]["value"], status(each, "hawser-tension.1")) == (None, "fail")


def test_a_tank_is_judged_by_whichever_gauge_it_has(tmp_path):
    bench = bench_with(tmp_path, ["eco"], {"tank.FW1.volume": 0})
    bench.set({"tank.FW1.volume": 0.81 * bench.model.tanks["FW1"].capacity_m3})
    assert [limit(bench, "sewage-level.FW1")[key] for key in ("status", "value")] == ["fail", 81]


def test_without_an_analyser_the_last_changeover_gives_the_sulphur(tmp_path):
    bench = bench_with(tmp_path, ["eco"], {})
    assert status(bench, "sulphur-area") == "not-assessed"
    for sulphur_pct, expected in ((1.2, "fail"), (0.08, "pass")):
        bench.do(RecordDuty("Chief", "fuel-changeover", fields={"sulphur_pct": sulphur_pct}))
        assert status(bench, "sulphur-area") == expected
    assert limit(bench.restarted(), "sulphur-area")["value"] == 0.08


def test_icing_offers_the_ice_allowance(tmp_path):
    weather, ice = (
        {"sea.air_temperature": -6, "sea.wind_speed": 12},
        {"decks": [{"area_m2": 100, "centre": [18, 0, 8]}]},
    )
    bench = bench_with(tmp_path, ["icing"], weather, computes=True, ice=ice)
    with pytest.raises(InputError, match="No loading"):
        bench.do(AddIceAllowance("Mate"))
    assert limit(bench.load(), "icing")["offers"] == "ice-allowance"
    weights = order(bench, AddIceAllowance("Mate")).watch.loading.assessment.weights
    assert [each.mass_t for each in weights if each.item == "Ice allowance, decks"] == [pytest.approx(100 * 0.030)]
    assert limit(bench, "icing")["offers"] is None
    with pytest.raises(InputError, match="already"):
        bench.do(AddIceAllowance("Mate"))


def test_a_voyage_too_far_from_a_refuge_is_outside_her_permit(tmp_path):
    figures = {"hsc": {"refuge_distance_nmi": 20, "refuges": [{"name": "Home", "lat": 57, "lon": 11}]}}
    bench = bench_with(tmp_path, ["hsc"], {"mode.sea": 0, "nav.lat": 57, "nav.lon": 11}, figures=figures)
    bench.set({"mode.sea": 1, "nav.lat": 58})
    bench.wait(40, step_s=2)
    for each in (bench.restarted(), bench):
        each.set({"mode.sea": 0, "nav.lat": 57})
        summary = each.state["last_voyage"]
        assert (summary["verdict"], "place of refuge exceeded" in summary["reason"]) == ("fail", True)


def test_what_she_does_not_measure_neither_alerts_nor_passes():
    bench = Bench(computes=False)
    bench.set({"mode.sea": 1})
    bench.wait(60, step_s=2)
    state = bench.state
    assert {(each["status"], each["watched"]) for each in state["limits"]} == {("not-assessed", False)}
    assert (bench.alerts("limit."), bench.logged("limits.")) == ({}, [])
    assert "limits" not in [item["id"] for item in state["departure"]["items"]]
    assert any("NOT measured" in each and "Bilge water" in each for each in state["departure"]["cautions"])


def test_a_measured_limit_bars_ready_and_advice_does_not(tmp_path):
    def rig(ship):
        ship["ship"]["rules"] += ["gas-fuel", "icing"]
        ship["duties"] = {"exempt": {"gas-system-check": "Not what is tried here"}}
        signals = ("gas.TANK.lel", "sea.air_temperature")
        points = [{"signal": name, "table": "input", "address": 30 + n} for n, name in enumerate(signals)]
        ship["sources"][0]["points"] += points

    bench = prepared(fitted_ship(tmp_path, rig), AFLOAT | {"gas.TANK.lel": 0, "sea.air_temperature": -5})
    assert bench.state["departure"]["ready"]
    assert all(each in said(bench, "limits") for each in ("limits are NOT measured", "before the IGF Code"))
    assert any(each.startswith("Advice: Icing") for each in bench.state["departure"]["cautions"])
    for lel, expected in ((25, "fail"), (float("nan"), "not-assessed")):
        bench.set({"gas.TANK.lel": lel})
        assert (wanting(bench), bench.state["departure"]["ready"]) == ({"limits": expected}, False)


@pytest.mark.parametrize("between", [float("nan"), 89])
def test_a_signal_that_flickers_or_hovers_does_not_start_the_delay_again(engines, between):
    for reading in (95, between, 95, between, 95):
        assert engines.alerts(ALERT) == {}
        engines.set({PORT: reading})
        engines.wait(2.5)
    assert engines.alerts(ALERT) == {ALERT: "alarm"}


def test_a_recovery_starts_the_delay_again(engines):
    for reading in (95, 85, 95):
        engines.set({PORT: reading})
        engines.wait(9, step_s=1)
    assert engines.alerts("limit.") == {}


def test_a_peak_between_two_looks_counts_where_there_is_no_delay(tmp_path):
    bench = bench_with(tmp_path, ["bow-loading"], {"hawser.1.tension": 500}, **HAWSER)
    bench.hear({"hawser.1.tension": [600, 1300, 600]})
    bench.set({})
    assert "1300 kN" in bench.alert("limit.hawser-tension.1.exceeded")["text"]
    bench.wait(11, step_s=1)
    assert (limit(bench, "hawser-tension.1")["value"], bench.alerts("limit.")) == (500, {})


@pytest.mark.parametrize(
    ("figures", "pct", "rule_set"),
    [({"eco": 90}, 90, "eco"), ({"inland": 90, "eco": 95}, 90, "inland"), ({"inland": 90, "eco": 90}, 90, "eco")],
)
def test_of_two_sets_with_one_limit_the_stricter_counts(tmp_path, figures, pct, rule_set):
    figures = {name: {"tank_high_pct": each} for name, each in figures.items()}
    found = limit(
        bench_with(tmp_path, ["inland", "eco"], {"tank.FO-P.fill": 92}, figures=figures), "tank-fill-high.FO-P"
    )
    assert (found["status"], found["limit"], found["rule_set"]) == ("fail", pct, rule_set)


def test_one_place_can_be_exempt_while_the_others_are_watched(tmp_path):
    hot = {PORT: 95, "engine.S.temperature": 95}
    bench = bench_with(tmp_path, [], hot, limits={"own": [HOT], "exempt": {"hot.P": "Laid up"}})
    bench.wait(10, step_s=1)
    assert (status(bench, "hot.P"), bench.alerts("limit.")) == ("not-applicable", {"limit.hot.S.exceeded": "alarm"})
    assert "Exempt by the ship file, so not checked: Coolant (P)." in bench.state["departure"]["cautions"]


def test_the_departure_check_says_which_limits_an_officer_has_put_out_of_force(tmp_path):
    bench = bench_with(tmp_path, ["bow-loading"], {"hawser.1.tension": 1200}, **HAWSER)
    for value, count in (("no", 1), ("yes", 0)):
        bench.do(SetCircumstance("Mate", "bow_loading", value))
        assert sum("'Moored for bow loading' is no" in each for each in bench.state["departure"]["cautions"]) == count


def test_with_refuges_and_no_position_a_voyage_is_not_shown_to_be_within_her_permit(tmp_path):
    figures = {"hsc": {"refuge_distance_nmi": 20, "refuges": [{"name": "Home", "lat": 57, "lon": 11}]}}
    bench = bench_with(tmp_path, ["hsc"], {"mode.sea": 0}, figures=figures)
    bench.set({"mode.sea": 1})
    bench.wait(40, step_s=2)
    bench.set({"mode.sea": 0})
    assert "place of refuge not assessed" in bench.state["last_voyage"]["reason"]


def test_a_signal_that_came_unlisted_is_lost_and_not_unmeasured_after_a_restart(tmp_path):
    air, figures = "sea.air_temperature", {"winterization": {"design_temperature_c": -30}}

    def begun(entries, values):
        bench = Bench(ship, {"mode.sea": 1}, entries, computes=False)
        feeds = [Feed("plc", "mode.sea", 5), Feed("plc", air, 5, expected=False)]
        bench.entries, bench.watch = list(entries), Watch(bench.model, SignalTable(feeds), {}, entries, bench.now)
        bench.set(values)
        bench.wait(40, step_s=2)
        return bench

    ship = ship_with(tmp_path, ["winterization"], [air], figures=figures)
    assert not limit(begun([], {}), "design-temperature")["watched"]
    again = begun(begun([], {air: -10}).entries, {})
    assert again.alerts("limit.") == {"limit.design-temperature.not-assessed": "caution"}
    assert len(again.logged("limits.listed")) == 1


def test_a_restart_does_not_let_one_mild_reading_end_a_cold_day(tmp_path):
    figures = {"winterization": {"design_temperature_c": -30}}
    bench = bench_with(tmp_path, ["winterization"], {"sea.air_temperature": -40}, figures=figures)
    bench.wait(24 * 3600, step_s=3600)
    again = bench.restarted({"sea.air_temperature": -25})
    again.wait(3600, step_s=600)
    assert status(again, "design-temperature") == "fail"
    again.wait(20 * 3600, step_s=3600)
    assert status(again, "design-temperature") == "pass"


@pytest.mark.parametrize(("rule_set", "clause"), [("hsc", "HSC 2.8"), ("inland", "Good practice")])
def test_an_alert_cites_no_text_that_she_is_not_under_unless_her_operator_does(tmp_path, rule_set, clause):
    own = {"id": "din", "name": "Din", "signal": "cabin.A.noise", "above": 50, "clause": "HSC 4.10"}
    bench = bench_with(tmp_path, [rule_set], {"cabin.A.noise": 55}, computes=True, limits={"own": [own]})
    bench.wait(60, step_s=10)
    cited = [bench.alert(each)["clause"] for each in ("stability.not-assessed", "limit.din.exceeded")]
    assert cited == [clause, "HSC 4.10"]
