import re
from pathlib import Path

import pytest

from config.errors import InputError
from config.limits import catalogue
from config.points import Point
from config.rule_sets import rule_sets
from config.ship_file import read_ship_file
from sensors.scale import Scale
from tests.support.limits import ship_with

OWN = {"id": "hot", "name": "Coolant", "signal": "engine.P.temperature", "above": 90}
MANUAL = Path(__file__).parents[2] / "docs" / "limits.md"


def own(**changes):
    return {"limits": {"own": [{key: value for key, value in (OWN | changes).items() if value is not None}]}}


@pytest.mark.parametrize(
    ("signals", "tables", "message"),
    [
        (["bilg.ER.high"], {}, "did you mean 'bilge.ER.high'"),
        (["bilge.ER.hihg"], {}, "did you mean 'high'"),
        (["mode.see"], {}, "did you mean 'mode.sea'"),
        (["gas.ER.lel"], {}, "expected gas-fuel in ship.rules"),
        (["tank.FO-P.temperature"], {}, "which no limit in limits.own reads"),
        (["engine.S.temperature"], own(), "which no limit in limits.own reads"),
        ([], own(above=None), "expected above or below"),
        ([], own(below=10), "a band is two limits"),
        ([], own(above=2000), "expected a limit that it can read"),
        ([], own(above="90"), "expected a number"),
        ([], own(hysteresis=400), "could never clear"),
        ([], own(unit="F"), "is judged in C"),
        ([], own(signal="engine.P.failed"), "is a contact; expected no above"),
        ([], own(signal="engine.*.*"), "unknown signal"),
        ([], own(signal="tank.NONE.fill"), "no 'NONE' among the tanks"),
        ([], own(id="fire"), "it is taken"),
        ([], own(during="in_ice"), "no 'in_ice' in her rule sets"),
        ([], own(formula="icing"), "unknown key"),
        ([], {"limits": {"exempt": {"bilge-watr": "None"}}}, "did you mean 'bilge-water'"),
        (["bilge.ER.high"], {"limits": {"exempt": {"bilge-water.RE": "None"}}}, "did you mean 'bilge-water.ER'"),
        ([], {"limits": {"circumstances": {"sea": "At sea"}}}, "and not 'sea'"),
        ([], {"figures": {"hsc": {"certificate": {"noise-crew-space": 750}}}}, "750 is outside"),
        ([], {"figures": {"hsc": {"certificate": {"fire": 1}}}}, "unknown key"),
    ],
)
def test_a_slip_in_the_ship_file_is_named(tmp_path, signals, tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_ship_file(ship_with(tmp_path, ["hsc"], signals, **tables))


def test_an_own_circumstance_may_not_take_the_id_of_one_that_her_stability_rests_on(tmp_path):
    with pytest.raises(InputError, match="the set inland has one of that id"):
        read_ship_file(ship_with(tmp_path, ["inland"], limits={"circumstances": {"zone": "In the zone"}}))


@pytest.mark.parametrize(
    ("point", "raw", "value"),
    [
        ({"signal": "engine.P.pressure", "unit": "kPa"}, 350, 3.5),
        ({"signal": "engine.P.pressure", "unit": "mA", "span": [0, 10], "span_unit": "bar"}, 12, 5),
        ({"signal": "well.A.level", "unit": "mH2O", "density_t_m3": 1}, 2, 2),
        ({"signal": "towline.pull", "unit": "t"}, 10, 98.1),
        ({"signal": "fuel.sulphur", "unit": "ppm"}, 1000, 0.1),
    ],
)
def test_a_signal_of_a_limit_is_scaled_to_its_own_unit(point, raw, value):
    assert Scale(Point(**point)).reading([raw]).samples == (pytest.approx(value, rel=1e-3),)


def test_the_manual_has_every_limit_with_its_signal_and_figures():
    manual = MANUAL.read_text()
    for rule_set in rule_sets().values():
        for limit in catalogue(rule_set):
            figures = [each for each in (limit.threshold, *limit.needs) if isinstance(each, str)]
            named = [limit.id, *figures, *([limit.signal.replace("*", "ID")] if limit.signal else ())]
            assert [each for each in named if f"`{each}`" not in manual] == []
