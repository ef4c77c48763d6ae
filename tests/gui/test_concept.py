"""Concept design in the real GUI."""

from dataclasses import replace

import FreeCAD
import pytest

from stability_wb.formats.study.metamodel_file import save_metamodel
from stability_wb.gui.commands.concept import open_concept
from stability_wb.gui.demo import wait_while
from stability_wb.gui.panels.concept import concept_window
from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.session import session
from support import gui
from support.concept import TEST_SHIP, own_model


@pytest.fixture
def window():
    gui.run("Concept")
    yield concept_window()
    concept_window().close()
    concept_window.cache_clear()


def settled(window):
    wait_while(lambda: window.busy)
    return window.banner.text()


def test_sliders_estimate_without_a_document(window):
    widgets = window.sliders.widgets
    widgets["kg_t"].slider.setValue(100)
    assert "FAIL" in settled(window)
    gui.type_in(widgets["kg_t"].box, "1.2")
    assert "KG/T is 1.2, outside the fitted range" in settled(window)
    for key, value in TEST_SHIP.items():
        gui.type_in(getattr(widgets[key], "box", widgets[key]), str(value))
    assert "⚠" not in settled(window)
    assert window.view.sheet.data["area_0_30_m_rad"] == pytest.approx(0.766, abs=0.002)
    assert not FreeCAD.listDocuments()
    gui.screenshot("concept")


def test_a_saved_model_becomes_a_ship_in_one_undo_step(window, tmp_path):
    (path := tmp_path / "model.json").write_text("{")
    open_concept(str(path))
    boxes = window.parent().findChildren(QtWidgets.QMessageBox)
    assert [box.close() for box in boxes if "not valid JSON" in box.text()] == [True]
    model = own_model()
    save_metamodel(
        replace(model, floodable=replace(model.floodable, criterion="margin-line")), path
    )
    schema = FreeCAD.Units.getSchema()
    session()  # its dock is made in metres, and must keep the model when it turns to feet
    FreeCAD.Units.setSchema(3)
    try:
        open_concept(str(path))
        assert "GM 6.56 ft" in settled(window)
        assert list(window.sliders.widgets) == ["length", "b_t", "kg_t"]
        assert window.view.sheet.tables[1].rows[0][0] == "Roll index"
        window.make.click()
        data, document = gui.result(), FreeCAD.ActiveDocument
        gui.screenshot("concept-direct")
    finally:
        FreeCAD.Units.setSchema(schema)
    assert data["model"] == model.name
    assert data["parameters"] == pytest.approx(model.design().values, rel=0.002, abs=0.02)
    for plot in session().dock.view.sheet.plots:
        assert {"Estimate", "Direct"} <= {each.label for each in plot.series}
    rooms = session().ship.layout.rooms
    assert sum(name.startswith("Hold") for name in rooms) == 3
    assert document.UndoCount == 1
    document.undo()
    assert not document.Objects
