"""Transforming a hull in the workbench, and making it pass."""

import FreeCAD
import numpy as np
import pytest

from stability_wb import hydrostatics
from stability_wb.document import make_condition, make_ship, ship_of
from stability_wb.document.solids import add_shape
from stability_wb.geometry.hull_form import HullForm
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session
from stability_wb.gui.watcher import ships_in
from support import gui


@pytest.fixture
def feeder():
    """Passes the IS Code, but not Level 1 of pure loss. A coarse mesh; the journey has a B-rep."""
    document = FreeCAD.newDocument("Feeder")
    mesh = HullForm(120, 20, 11, 6.5, 0.6, -1.5).mesh(0.4)
    hull = add_shape(document, "Hull", mesh.transformed(np.diag([1000.0, 1000, 1000, 1])))
    document.recompute()
    ship = make_ship([hull], "Feeder", DesignDraft=6.5, ServiceSpeed=19)
    document.recompute()
    table = hydrostatics(ship_of(ship), 6.5)
    cog = [table.lcb[0], 0, table.km[0] - 0.9]
    make_condition(ship, "Loaded", [{"name": "All", "mass": table.displacement[0], "cog": cog}])
    document.recompute()
    look_at_bow(document.Name)
    gui.run("GZCurve")
    return ship


def preview_with_the_slider(before):
    panel = gui.start("Transform")
    panel.fields.widgets["slider"].setValue(50)
    gui.settle()
    assert "would fold the hull" in panel.banner.text()
    panel.fields.widgets["slider"].setValue(20)
    assert gui.result()["cvp"] == pytest.approx(before.cvp[0] + 0.04, abs=1e-3)
    gui.screenshot("transform")
    gui.press("Cancel", wait=False)


def test_the_slider_previews_and_the_search_adds_a_passing_ship_in_one_undo_step(feeder):
    document, before = feeder.Document, hydrostatics(ship_of(feeder), 6.5)
    steps = document.UndoCount
    preview_with_the_slider(before)
    panel = gui.run("MakeItPass")
    gui.press("Ok")
    assert "Search first" in panel.banner.text()
    panel.fields.widgets["level"].setCurrentIndex(1)
    panel.modes.widgets["parametric_roll"].setChecked(False)
    panel.search()
    assert gui.result()["steps"][0]["failing"] == "Pure loss"
    assert gui.result()["area_after_m2"] > gui.result()["area_before_m2"]
    gui.screenshot("make-it-pass")
    assert "GM" not in gui.banner().splitlines()[0]  # which would be the old ship's
    gui.press("Ok")
    assert session().ship_object is not feeder
    assert "PASS on its own hull" in gui.banner()
    gui.run("LinesPlan")
    overlay = session().dock.form("lines").widgets["compare"]
    assert [overlay.itemText(n) for n in (1, 2)] == ["Feeder", "Feeder reshaped"]
    assert hydrostatics(ship_of(feeder), 6.5).cvp == pytest.approx(before.cvp)
    assert document.UndoCount == steps + 1
    document.undo()
    assert ships_in(document) == [feeder]
