"""From a hull to a verdict through the real commands."""

import re
import shutil

import FreeCAD
import pytest

from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session
from support import gui, loading
from support.documents import add_box


def brep_of(obj):
    """All of a shape but the kernel's 'checked' flags, which say nothing of its form."""
    return re.sub(r"(?m)^([01]{2})[01]([01]{4})$", r"\1-\2", obj.Shape.copy().exportBrepToString())


def test_series_60_goes_from_its_file_to_a_gz_curve(shared, tmp_path):
    path = shutil.copyfile(shared / "hulls/brep/s60.fcstd", tmp_path / "s60.FCStd")
    document = FreeCAD.openDocument(str(path))
    hull = document.getObject("Scale001")
    hull.Visibility = True
    before = brep_of(hull)
    look_at_bow(document.Name)

    panel = gui.run("CreateShip", hull)
    assert panel.fields.values()["z"] == pytest.approx(0.040, abs=0.002)
    assert "estimated error 0.0" in panel.notes.toPlainText()
    assert {"AP", "FP", "Baseline", "Depth"} <= set(gui.drawn_texts())
    gui.type_in(panel.fields.widgets["z"], "0")
    gui.type_in(panel.fields.widgets["DesignDraft"], "1")
    gui.settle()
    gui.screenshot("create-ship")
    gui.press("Ok")
    gui.screenshot("hydrostatics")
    row = next(row for row in gui.result()["rows"] if row["draft_m"] == 1)
    assert row["volume_m3"] == pytest.approx(46.324, rel=1e-3)

    panel = gui.run("AddCondition")
    loading.paste(panel, "Estimate", "Item", "Ship\t47.482\t-0,124\t0\t1,1\n")
    gui.screenshot("condition")
    gui.press("Ok")
    gui.run("GZCurve")
    # KB 0.557 and BM 0.851 were computed independently.
    assert gui.criterion("is-code/gm")["value"] == pytest.approx(0.557 + 0.851 - 1.1, abs=0.003)
    levers = session().dock.view.sheet.tables[1].lists()
    assert levers["gz_m"][1] == pytest.approx(0.308 * 0.08716, abs=0.001)
    assert {"B", "G", "M", "Aft 1.00 m", "Fwd 1.00 m"} <= set(gui.drawn_texts())
    assert brep_of(hull) == before


def test_a_generated_hull_keeps_its_block_coefficient_as_a_ship():
    panel = gui.run("GenerateHull")
    gui.type_in(panel.fields.widgets["BlockCoefficient"], "0.99")
    gui.press("Ok")
    assert "can be" in panel.banner.text()
    assert not FreeCAD.ActiveDocument.Objects
    gui.type_in(panel.fields.widgets["BlockCoefficient"], "0.72")
    gui.settle()
    gui.screenshot("generate-hull")
    gui.press("Ok")
    gui.run("CreateShip", FreeCAD.ActiveDocument.Hull)
    gui.press("Ok")
    gui.type_in(session().dock.forms["hydrostatics"].widgets["drafts"], "9.85")
    assert gui.result()["rows"][0]["volume_m3"] == pytest.approx(0.72 * 216 * 35 * 9.85, rel=1e-3)


def test_a_box_off_the_centreline_gets_its_own_middle_as_centreline():
    box = add_box(FreeCAD.newDocument())
    box.Placement.Base = FreeCAD.Vector(0, 0, 3000)
    gui.run("CreateShip", box)
    gui.press("Ok")
    gui.run("AddCondition")
    gui.press("Ok")
    assert (
        session().ship_view.position.heel,
        session().ship_view.position.draft_mid,
    ) == pytest.approx((0, 6))
