"""The lines plan in the workbench."""

import zipfile

import FreeCAD
import pytest

from stability_wb import load_hull
from stability_wb.document import edit, make_ship
from stability_wb.gui.demo import pause
from stability_wb.gui.lines_output import export_lines
from stability_wb.gui.session import session
from support import gui
from support.documents import add_box


def test_the_lines_follow_their_fields_and_the_overlaid_ship(barge, tmp_path):
    gui.run("LinesPlan")
    gui.type_in(session().dock.forms["lines"].widgets["stations"], "0,50,100")
    assert [row[0] for row in gui.result()["half_breadths_m"]] == pytest.approx([10] * 3)
    other = make_ship([add_box(barge.Document, 90, 16, name="Narrow")], "Other")
    barge.Document.recompute()
    session().show("lines", barge)
    session().set_options("lines", {"compare": other.Name})
    gui.settle()
    edit(other, Label="Renamed")
    gui.settle()
    assert session().dock.view.plot.plots[0].series[0].label == "Renamed"
    export_lines(str(tmp_path / "offsets.csv"))
    assert load_hull(tmp_path / "offsets.csv").mesh.volume == pytest.approx(20_000)


def test_the_page_is_one_undo_step_and_is_saved_in_the_document(barge, tmp_path):
    document = FreeCAD.ActiveDocument
    count = len(document.Objects)
    gui.run("LinesPage")
    pause(300)
    gui.screenshot("lines-page")
    assert (document.LinesSheet.Width.Value, document.LinesSheet.Height.Value) == (841, 594)
    assert document.LinesSheet.isValid()
    document.saveAs(str(tmp_path / "ship.FCStd"))
    with zipfile.ZipFile(tmp_path / "ship.FCStd") as saved:
        assert any(b"BODY PLAN" in saved.read(n) for n in saved.namelist() if n.endswith(".svg"))
    document.undo()
    assert len(document.Objects) == count
