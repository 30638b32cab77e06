import pytest

from config.errors import InputError
from config.ship_file import read_ship_file
from tests.support.ships import CATAMARAN, changed_ship


def test_the_reference_catamaran_loads_as_it_stands():
    ship = read_ship_file(CATAMARAN).ship
    assert [door.id for door in ship.doors] == ["BOW", "STERN", "WT1", "HATCH1"]
    assert [source.protocol for source in ship.sources] == ["modbus-tcp", "mqtt", "nmea-tcp"]


def point(ship, number=0):
    return ship["sources"][0]["points"][number]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda ship: ship["ship"].update(lpp=40), "ship.lpp: unknown key; did you mean 'lpp_m'?"),
        (lambda ship: ship["lightship"].pop("vcg_m"), "lightship.vcg_m: missing"),
        (lambda ship: ship["lightship"].update(mass_t="192"), "lightship.mass_t: expected a number, found '192'"),
        (lambda ship: ship["lightship"].update(mass_t=-1), "lightship.mass_t: expected greater than 0"),
        (lambda ship: ship["lightship"].update(vcg_m=float("nan")), "lightship.vcg_m: expected a finite number"),
        (lambda ship: ship.update(format=2), "format: expected 1"),
        (lambda ship: ship["ship"].update(rules=["is-genral"]), "did you mean 'is-general'?"),
        (lambda ship: ship["doors"][0].update(kind="door"), "doors[BOW].kind: expected 'watertight-door'"),
        (lambda ship: ship["doors"][1].update(id="BOW"), "doors[BOW].id: used more than once"),
        (lambda ship: ship["doors"][2].update(between=["C2P", "C3"]), "doors[WT1].between: no compartment 'C3'"),
        (lambda ship: ship["tanks"][0].update(box=[2, 1, 0, 1, 0, 1]), "tanks[FO-P].box: expected [x0, x1"),
        (lambda ship: ship["hull"].update(mesh="none.stl"), "hull.mesh: expected a file at"),
        (lambda ship: ship["limits"]["speed_table"].reverse(), "limits.speed_table: row 2: expected a greater"),
        (lambda ship: ship["sources"][0].update(protocol="can"), "sources[plc]: expected 'protocol' to be one of"),
        (lambda ship: point(ship).update(adress=1), "adress: unknown key; did you mean 'address'?"),
        (lambda ship: point(ship).update(signal="door.BOWS.closed"), "no 'BOWS' among the doors; did you mean 'BOW'?"),
        (lambda ship: point(ship, 9).update(order="CDBA"), "points[tank.FO-S.fill].order: expected 'ABCD'"),
        (lambda ship: point(ship, 11).update(unit="kn"), "unknown unit 'kn' for this signal"),
        (lambda ship: ship["duties"]["last_done"].update({"fire-drill": "2026-12-15"}), "a date without quotes"),
    ],
)
def test_an_error_names_the_file_the_key_and_what_was_expected(tmp_path, change, message):
    path = changed_ship(tmp_path, change)
    with pytest.raises(InputError) as refusal:
        read_ship_file(path)
    assert str(refusal.value).startswith(f"{path}, line ")
    assert message in str(refusal.value)


def test_broken_toml_is_refused_with_its_line(tmp_path):
    (tmp_path / "ship.toml").write_text("format = 1\n[ship\n")
    with pytest.raises(InputError, match=r"not valid TOML.*line 2"):
        read_ship_file(tmp_path / "ship.toml")


def test_the_fingerprint_covers_the_hull(tmp_path):
    path = changed_ship(tmp_path, lambda ship: None)
    before = read_ship_file(path).fingerprint
    hull = path.with_name("hull.stl")
    hull.write_bytes(b"x" + hull.read_bytes()[1:])
    assert read_ship_file(path).fingerprint != before
