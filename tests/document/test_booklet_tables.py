"""The booklet of a document, and its tables as spreadsheets."""

from dataclasses import replace

import FreeCAD
import pytest

from stability_wb import Hull, Mesh, Opening, load_ship, save_ship
from stability_wb.analyses.booklet import booklet
from stability_wb.document import import_ship, ship_of
from stability_wb.document.spreadsheets import make_booklet_tables
from stability_wb.report.booklet.checksum import ship_checksum
from support.booklet import MARKUP, TANKS, named_barge
from support.whole_ship import whole_ship


def wholly_wetted_ship():
    """A document's mesh has no faces that only close it, so such a hull would not be equal."""
    ship = whole_ship()
    return replace(ship, hull=Hull(Mesh(ship.hull.mesh.vertices, ship.hull.mesh.faces)))


@pytest.mark.parametrize("make", [named_barge, wholly_wetted_ship])
def test_a_file_and_its_document_have_one_checksum(document, tmp_path, make):
    save_ship(ship := make(), tmp_path / "ship.toml")
    live = ship_of(import_ship(document, tmp_path / "ship.toml"))
    document.saveAs(str(tmp_path / "ship.FCStd"))
    stored = load_ship(tmp_path / "ship.FCStd")
    assert ship_checksum(live) == ship_checksum(stored) == ship_checksum(ship)


def test_names_stay_text_in_spreadsheets_that_are_saved_and_opened(document, tmp_path):
    odd = "12 kg", "A1", "1/2", "1e3", "pi", "t", "True", "Infinity", "a>> + <<b\\", "-1", "inch"
    ship = replace(named_barge(), openings=[Opening(name, (50, 5, 14)) for name in odd])
    make_booklet_tables(document, booklet(ship, "arrangement,conditions"))
    document.recompute()
    document.saveAs(path := str(tmp_path / "tables.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    opened.recompute()
    values = [
        sheet.get(name)
        for sheet in opened.BookletTables.Group
        for name in sheet.PropertiesList
        if name[0].isupper() and name[1:].isdigit()
    ]
    assert [
        each for each in (*TANKS, *odd, MARKUP, "'12 kg", "007", 10250) if each not in values
    ] == []
    assert pytest.approx(2.5 + 400 / 60 - 7) in values
