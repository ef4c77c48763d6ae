"""Compartments and openings as objects that stand for the rows of the ship's tables."""

import shutil

import FreeCAD
import pytest

from stability_wb import load_ship
from stability_wb.document import edit, make_bulkhead, make_condition, remove, ship_of
from stability_wb.document.listing import listed_object, listed_objects, listed_row
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Model
from stability_wb.formats.freecad.rearranging import renaming_edits
from stability_wb.formats.freecad.row_edits import row_renamed, rows_removed
from stability_wb.formats.freecad.schema import members, values_of
from stability_wb.report.booklet.checksum import ship_checksum
from support.documents import add_box
from support.kept_files import DOCUMENT, SHIPS
from support.listing import add_divided, assert_in_step, listed_names


@pytest.fixture
def ship(document):
    document.UndoMode = 1
    return add_divided(document)


def test_each_row_has_its_object(ship):
    assert listed_names(ship, "Compartment") == ["Aft", "Hold", "Fore"]
    assert [each.Label.strip() for each in ship.Group] == [
        "Conditions", "Bulkheads", "Compartments", "Openings",
    ]  # fmt: skip
    assert listed_row(listed_object(ship, "Opening", "Vent")) == ("Opening", "Vent")
    assert listed_object(ship, "Opening", "Hold") is None
    assert [listed_row(each) for each in (ship, *ship.Hull, *ship.Group)] == [None] * 6


def test_splits_and_joins_are_listed_in_the_same_undo_step(ship):
    document = ship.Document
    document.openTransaction("Split")
    bulkhead = make_bulkhead(ship, "Middle", Position=50)
    document.commitTransaction()
    for step, count in ((document.undo, 3), (document.redo, 4), (lambda: remove(bulkhead), 3)):
        step()
        assert len(listed_names(ship, "Compartment")) == count
        assert_in_step(ship)


def test_an_edit_touches_only_the_objects_of_changed_rows(ship):
    hold, rows = listed_object(ship, "Compartment", "Hold"), values_of(ship)["Compartments"]
    rows[1]["name"], rows[2]["permeability"] = "Cargo", 0.5
    edit(ship, Compartments=rows)
    assert listed_row(hold) == ("Compartment", "Cargo")
    assert [each for each in listed_objects(ship) if "Touched" in each.State] == [hold]


def test_a_folder_goes_with_its_last_row_and_a_lost_item_comes_back(ship):
    ship.Document.removeObject(listed_object(ship, "Compartment", "Hold").Name)
    edit(ship, Openings=[])
    assert len(listed_objects(ship)) == 4
    assert_in_step(ship)


def test_items_take_no_label_from_anything_else(ship):
    document = ship.Document
    second = add_divided(document)
    solid = add_box(document)
    solid.Label = "Openings"
    made = [make_bulkhead(ship, "Hold", Position=90), make_condition(ship, "Vent"), solid]
    assert [document.getObjectsByLabel(name) for name in ("Hold", "Vent", "Openings")] == [
        [each] for each in made
    ]
    assert listed_names(second, "Compartment") == ["Aft", "Hold", "Fore"]
    assert_in_step(ship)
    assert_in_step(second)


def test_any_name_is_saved_and_the_ship_is_read_as_without_the_items(ship, tmp_path):
    name = "<a>\x01\n船 & 1"
    edit(ship, Openings=[{"name": name, "position": [5, 0, 11]}])
    document, checksums = ship.Document, []
    document.recompute()
    for path in (tmp_path / "with.FCStd", tmp_path / "without.FCStd"):
        document.saveCopy(str(path))
        checksums.append(ship_checksum(load_ship(path)))
        for each in listed_objects(ship):
            document.removeObject(each.Name)
    assert checksums[0] == checksums[1]
    opened = FreeCAD.openDocument(str(tmp_path / "with.FCStd"))
    assert listed_names(opened.Ship, "Opening") == [name]
    assert not any("Touched" in each.State for each in listed_objects(opened.Ship))


def test_bad_rows_are_left_for_the_ship_to_report(ship):
    edit(ship, Openings=[{"name": 5}, {}, {"name": "Twice"}, {"name": "Twice"}])
    assert listed_names(ship, "Opening") == ["Twice"]
    with pytest.raises(InputError):
        ship_of(ship)


def test_a_released_document_gets_them_with_its_next_edit(document, tmp_path):
    kept = FreeCAD.openDocument(str(shutil.copy(DOCUMENT, tmp_path)))
    ships = [kept.getObjectsByLabel(label)[0] for label in SHIPS]
    assert not any(map(listed_objects, ships))
    ship = next(each for each in ships if each.Compartments)
    edit(members(ship, "Condition")[0], Rule98=True)
    assert_in_step(ship)


def test_uses_follow_a_new_name_in_any_letter_case(ship):
    edit(ship, Damages=[{"name": "One", "compartments": " AFT"}])
    model = Model.of(ship)
    after = model.edited(renaming_edits(model, {"Aft": "Fore", "Fore": "Aft"}, {}))
    assert after.ship["Openings"][0]["compartment"] == "Fore"
    assert after.ship["Damages"][0]["compartments"] == ["Fore"]
    assert after.conditions["Condition"]["Fills"][0]["compartment"] == "Fore"


def test_a_use_stays_with_the_compartment_of_its_exact_name(ship):
    rows = values_of(ship)["Compartments"]
    rows[1]["name"] = "aft"
    model = Model.of(edit(ship, Compartments=rows))
    after = model.edited(row_renamed(model, "Compartment", "Aft", "Peak"))
    assert after.conditions["Condition"]["Fills"][0]["compartment"] == "aft"
    assert after.ship["Openings"][0]["compartment"] == "Peak"


def test_a_compartment_in_use_is_not_removed(ship):
    with pytest.raises(InputError, match="a fill of 'Solid', opening 'Vent', damage 'Stern'"):
        rows_removed(Model.of(ship), {"Compartment": ["Hold", "Aft"]})
