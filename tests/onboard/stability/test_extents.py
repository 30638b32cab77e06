"""The generated damages, against cases worked out from the text.

The box displaces 1800 m³, whose cube root is 12.164 m. HSC side damage is then 5.737 m long and 2.433 m deep. Raking
is 0.487 m deep with a girth of 1.216 m, over 33 m from the bow or 21 m anywhere. Other bottom damage is 0.243 m deep
with a girth of 2.433 m. A.265 damage is 4.8 m long and 2.4 m deep.
"""

import numpy as np
import pytest

from onboard.stability.damage.subdivided import Subdivided
from tests.support.damage import row_of_spaces, space, subdivided_box, tank
from tests.support.ships import box_triangles, model_of


def damages(folder, compartments, rules=("hsc",), **tables):
    """Gives the ids of those under a clause."""
    found = Subdivided(model_of(subdivided_box(folder, compartments, rules, **tables))).breaches
    return lambda clause: {each.id for each in found if clause in each.clauses}


@pytest.mark.parametrize(("length_m", "spanned"), [(5.7, True), (5.78, False)])
def test_side_damage_spans_a_compartment_shorter_than_itself(tmp_path, length_m, spanned):
    found = damages(tmp_path, row_of_spaces(0, 20, 20 + length_m, 60))
    assert found("HSC 2.6.7") == {"C1", "C2", "C3", "C1+C2", "C2+C3", *["C1+C2+C3"] * spanned}


def test_side_damage_stops_at_its_penetration_and_may_be_lower_or_shallower(tmp_path):
    tanks = [tank("NEAR", 10, 20, 0, 3.6, 1, 2), tank("FAR", 40, 50, 0, 3.53, 1, 2)]
    found = damages(tmp_path, [space("LOW", 0, 60, z1=3), space("HIGH", 0, 60, z0=3)], tanks=tanks)
    assert found("HSC 2.6.7") == {"LOW", "HIGH", "LOW+HIGH", "LOW+NEAR", "LOW+HIGH+NEAR"}


def test_bow_and_stern_damage(tmp_path):
    spaces = row_of_spaces(0, 2.4, 2.5, 54.2, 54.3, 58, 60)
    found = damages(tmp_path, spaces)
    assert found("HSC 2.6.8.1.2") == {"C1", "C2", "C1+C2"}
    assert max(found("HSC 2.6.8.1.1"), key=len) == "C4+C5+C6"
    assert damages(tmp_path / "short", spaces, damage={"bow_length_m": 1.5})("HSC 2.6.8.1.1") == {"C6"}


def test_the_two_lengths_of_raking_and_that_of_category_b(tmp_path):
    spaces = row_of_spaces(0, 6, 26.9, 27.1, 48, 60)
    found = damages(tmp_path, spaces, ship={"carries": "passengers"}, passengers={"max": 451}, damage={})
    assert found("HSC 2.6.9.2.1.1") == {"C3", "C4", "C5", "C3+C4", "C4+C5", "C3+C4+C5"}
    three = {each for each in found("HSC 2.6.9.2.1.2") if each.count("+") > 1}
    assert three == {"C1+C2+C3", "C2+C3+C4", "C3+C4+C5"}
    assert found("HSC 2.13.2") == {"C1+C2+C3+C4+C5"}


@pytest.mark.parametrize(
    ("inner_m", "raked", "struck"), [(0.23, True, True), (0.47, True, False), (0.51, False, False)]
)
def test_bottom_damage_passes_an_inner_bottom_within_its_depth(tmp_path, inner_m, raked, struck):
    found = damages(tmp_path, [space("VOID", 0, 60)], tanks=[tank("T", 10, 20, -2, 2, inner_m, 2)])
    assert ("VOID+T" in found("HSC 2.6.9.2.1.2"), "VOID+T" in found("HSC 2.6.10")) == (raked, struck)


def test_girth_spans_tanks_that_are_close_enough(tmp_path):
    tanks = [tank("A", 10, 20, -5, -3, 0, 1), tank("B", 10, 20, -1.8, -1, 0, 1), tank("C", 10, 20, 1.4, 3, 0, 1)]
    found = damages(tmp_path, [space("V", 0, 60)], tanks=tanks)
    assert "V+A+B" in found("HSC 2.6.9.2.1.2")
    assert "V+B+C" in found("HSC 2.6.10") - found("HSC 2.6.9.2.1.2")


def test_raking_stays_below_the_limit_in_the_ship_file(tmp_path):
    spaces = [space("DB", 0, 60, z1=1), *row_of_spaces(0, 30, 60, z0=1)]
    found = damages(tmp_path, spaces, damage={"raking_limit": [[0.0, 0.75], [35.0, 0.75], [60.0, 2.5]]})
    assert found("HSC 2.6.9.2.1.2") == {"DB", "C2", "DB+C2"}
    assert "C1" in found("HSC 2.6.10")


@pytest.mark.parametrize(("gap_m", "both"), [(6.9, {"P+S"}), (7.1, set())])
def test_an_obstruction_strikes_both_hulls_only_if_it_spans_the_gap(tmp_path, gap_m, both):
    hull = np.concatenate([box_triangles(0, 60, gap_m / 2, 6, 0, 5), box_triangles(0, 60, -6, -gap_m / 2, 0, 5)])
    found = damages(tmp_path, [space("P", 0, 60, y0=0), space("S", 0, 60, y1=0)], hull=hull)
    assert found("HSC 2.6.9.2.1.2; 2.6.11") & {"P+S"} == found("HSC 2.6.10; 2.6.11") & {"P+S"} == both
    assert found("HSC 2.6.7") == {"P", "S"}


@pytest.mark.parametrize(
    ("persons", "in_boats", "pairs"),
    [(600, 600, set()), (600, 300, {"C3+C4", "C4+C5"}), (600, 0, {"C1+C2", "C2+C3", "C3+C4", "C4+C5"})],
)
def test_a265_takes_in_bulkheads_from_the_bow_as_n_passes_600(tmp_path, persons, in_boats, pairs):
    """N is 600, 900 and 1200: none, half and all of her length."""
    numbers = {"persons": persons, "lifeboat_persons": in_boats}
    found = damages(tmp_path, row_of_spaces(0, 12, 24, 36, 48, 60), ["a265"], damage=numbers)
    assert found("A.265 reg. 5(b)(i)") == {"C1", "C2", "C3", "C4", "C5"}
    assert {each for each in found("A.265 reg. 5(b)(ii)") if "+" in each} == pairs


def test_a265_damages_a_stepped_bulkhead_and_stops_at_a_fifth_of_the_breadth(tmp_path):
    spaces = [space("A", 0, 30, z1=2), space("B", 30, 60, z1=2), space("C", 0, 32, z0=2), space("D", 32, 60, z0=2)]
    tanks = [tank("NEAR", 5, 10, 0, 3.62, 0, 1), tank("FAR", 50, 55, 0, 3.58, 0, 1)]
    found = damages(tmp_path, spaces, ["a265"], tanks=tanks)("A.265 reg. 5(b)(i)")
    assert {"A+B+C+D", "A+C+NEAR"} <= found
    assert not [each for each in found if "FAR" in each]


def test_a_shallower_damage_stops_between_two_bulkheads_that_are_close(tmp_path):
    spaces = [space("WING", 0, 60, y0=5), space("GAP", 0, 60, 4.9, 5), space("REST", 0, 60, y1=4.9)]
    assert "WING+GAP" in damages(tmp_path, spaces)("HSC 2.6.7")


@pytest.mark.parametrize("keel_m", [1.5, 2.48])
def test_the_side_hull_of_a_trimaran_is_raked_from_its_own_stem_and_keel(tmp_path, keel_m):
    """Her raking limit is below its keel. 55 % of L reaches its stern, and 27 m from that of the main hull."""
    sides = [box_triangles(0, 30, y_m, y_m + 1, keel_m, 5) for y_m in (-6, 5)]
    hull = np.concatenate([box_triangles(0, 60, -2, 2, 0, 5), *sides])
    spaces = [
        *row_of_spaces(0, 25, 60, y0=-2, y1=2),
        *row_of_spaces(0, 4, 15, 26, 30, prefix="P", y0=5),
        space("S", 0, 30, y1=-5),
    ]
    found = damages(tmp_path, spaces, hull=hull, damage={"raking_limit": [[0.0, 0.75], [60.0, 0.75]]})
    assert "P1+P2+P3+P4" in found("HSC 2.6.9.2.1.1") - found("HSC 2.6.9.2.1.2")
    assert max(found("HSC 2.6.9.2.1.1; 2.6.11"), key=len) == "C2+P1+P2+P3+P4"
