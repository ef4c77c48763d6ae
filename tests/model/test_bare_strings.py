"""A string given in place of several is one of them, and not its letters."""

import pytest

from stability_wb import Cell, Compartment, Damage, Hull, InputError, Ship
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.condition import ReadConditions

BOX = box_mesh((0, -10, 0), (100, 10, 10))


def test_a_damage_takes_the_name_of_one_compartment():
    ship = Ship(Hull(BOX), compartments=[Compartment("Hold 1", [Cell(x=(40, 60))])])
    damage = Damage("Hole", compartments="Hold 1")
    assert damage == Damage("Hole", ["Hold 1"])
    assert [room.name for room in damage.breached(ship.layout)] == ["Hold 1"]


def test_an_empty_name_is_no_compartment():
    with pytest.raises(InputError, match="needs a list of compartments"):
        Damage("Hole", "")
    assert Damage("Hole", "", Cell(x=(40, 60))).compartments == ()


def test_one_warning_stays_whole():
    assert Hull(BOX, warnings="First.").warned("Second.").warnings == ("First.", "Second.")
    assert ReadConditions([], "Guessed.").warnings == ("Guessed.",)
