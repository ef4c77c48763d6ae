"""Every panel and result on a screen of 1366 × 768. In feet, so that stray metres show."""

import re

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.analyses.declaration import Shown, analyses
from stability_wb.document import edit, make_bulkhead, settle_arrangement
from stability_wb.gui.commands import TOOLBARS
from stability_wb.gui.demo import pause, wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtCore, QtWidgets
from stability_wb.gui.session import session
from support import gui
from support.panels import each_panel, texts_in

SCREEN = QtCore.QSize(1366, 768) / FreeCADGui.getMainWindow().devicePixelRatioF()
METRIC = re.compile(r"(\d |, |\n)(m|m²|m³|t|t·m|t/m³|m·rad)($|[\s,.;)])")
QUICK = {
    "limits": {"drafts": "16"},
    "kg-domain": {"drafts": "16", "level": 1},
    "sgisc": {"level": 1},
    "lightship": {"damage": False, "region": False},
    "cross-curves": {"masses": "8000,10000"},
}


@pytest.fixture(autouse=True)
def _small_screen(imperial):
    window = FreeCADGui.getMainWindow()
    before = window.size()
    window.resize(SCREEN)
    yield
    window.resize(before)


@pytest.fixture
def tanker(barge):
    tank = {"name": "Tank", "purpose": "liquid-cargo", "x": [35, 65], "y": [-8, 8], "z": [2, 30]}
    steel = {"name": "Steel", "mass": 3000, "cog": [50, 0, 6]}
    edit(
        barge, ServiceSpeed=15, Compartments=[tank], Lightship=[steel], Inputs={"deadweight": 8000}
    )
    edit(barge.Document.Condition, Weights=[{"name": "Cargo", "mass": 7250, "cog": [50, 0, 6]}])
    for x in (30, 70, 94):
        make_bulkhead(barge, f"At {x}", Position=x)
    settle_arrangement(barge)
    barge.Document.recompute()
    session().show()
    gui.settle()
    for analysis, options in QUICK.items():
        session().dock.form(analysis).set_values(options)
    return barge


def window_faults():
    if (size := FreeCADGui.getMainWindow().size()) != size.boundedTo(SCREEN):
        yield f"the window has grown to {size.toTuple()}"
    if FreeCADGui.ActiveDocument.ActiveView.getSize()[0] < 300:
        yield "the 3D view is squeezed"


def metres_in(widget):
    """Sentences are left out: they may quote a rule's own figures. Wave heights stay metric."""
    texts = (each for each in texts_in(widget) if not each.endswith(".") and each != "Hs, m")
    return (f"metric: {text}" for text in texts if METRIC.search(text))


def panel_faults(panel):
    holder = panel.form
    while not isinstance(holder, QtWidgets.QScrollArea):
        holder = holder.parentWidget()
    if over := holder.verticalScrollBar().maximum():
        yield f"{over} pixels too tall"
    if (over := holder.widget().width() - holder.viewport().width()) > 0:
        yield f"{over} pixels too wide"
    yield from window_faults()
    yield from metres_in(panel.form)


def result_faults(view):
    if view.sheet is None:
        yield gui.banner()
        return
    if view.sheet.plots and view.plot.image is None:
        yield "the plot is not drawn"
    table = view.table
    for index, column in enumerate(table.table.columns if table.table else ()):
        end = table.columnViewportPosition(index) + table.columnWidth(index)
        if column.key == "verdict" and end > table.viewport().width():
            yield "the verdicts are cut off"
    yield from window_faults()
    yield from metres_in(session().dock)


def test_the_toolbars_fit_one_row_in_the_order_of_work():
    pause(50)
    find = FreeCADGui.getMainWindow().findChild
    bars = [find(QtWidgets.QToolBar, f"Stability {stage.lower()}") for stage in TOOLBARS]
    assert sum(bar.sizeHint().width() for bar in bars) <= SCREEN.width()
    assert [bar.objectName() for bar in bars if bar.width() < bar.sizeHint().width()] == []
    assert sorted(bars, key=lambda bar: (bar.y(), bar.x())) == bars


def test_every_panel_fits(tanker):
    faults = []
    for name, panel in each_panel(tanker):
        gui.settle()
        gui.screenshot(f"panel-{name}")
        if isinstance(panel, Panel):
            faults += [f"{name}: {fault}" for fault in panel_faults(panel)]
        else:
            wait_while(lambda window=panel: window.busy)
            faults += [f"{name}: {fault}" for fault in metres_in(panel)]
            assert panel.size().boundedTo(SCREEN) == panel.size(), name
    assert not faults, "\n".join(faults)


def test_every_result_fits(tanker):
    faults = []
    for key in analyses(Shown.DOCK):
        session().show(key)
        gui.settle()
        wait_while(lambda: session().busy)
        gui.screenshot(f"result-{key}")
        faults += [f"{key}: {fault}" for fault in result_faults(session().dock.view)]
    assert not faults, "\n".join(faults)


def test_feet_and_long_tons_that_are_typed_are_stored_as_metres_and_tonnes(tanker):
    panel = gui.start("SolasSettings")
    gui.paste(panel.drafts, 0, 1, "20\t25")
    gui.press("Ok", wait=False)
    gui.type_in(gui.run("Freeboard").inputs.widgets["deck_thickness"], "0.1")
    gui.press("Ok")
    assert session().ship.solas.deepest.draft == pytest.approx(20 * 0.3048)
    assert session().ship.inputs["deck_thickness"] == pytest.approx(0.03048)
    panel = gui.start("Booklet")
    for form, chosen in ((panel.sections, "conditions"), (panel.outputs, "spreadsheets")):
        for key, box in form.widgets.items():
            box.setChecked(key == chosen)
    panel.button.click()
    gui.settle()
    cells = "".join(sheet.cells.Content for sheet in FreeCAD.ActiveDocument.BookletTables.Group)
    assert ", LT" in cells
    assert ', m"' not in cells


def test_the_ship_the_panel_and_the_results_are_all_in_sight(barge):
    def preferences():
        group = FreeCAD.ParamGet("User parameter:BaseApp/MainWindow/DockWindows")
        return group.GetContents(), group.GetGroup("OverlayRight").GetContents()

    def is_in_sight(widget):
        corners = widget.rect().adjusted(8, 8, -8, -8)
        points = corners.topLeft(), corners.center(), corners.bottomRight()
        found = (window.childAt(widget.mapTo(window, point)) for point in points)
        return all(each is widget or widget.isAncestorOf(each) for each in found)

    window, before = FreeCADGui.getMainWindow(), preferences()
    panel = gui.run("AddBulkhead")
    pause(400)
    gui.screenshot("together")
    view = window.findChild(QtWidgets.QMdiArea).currentSubWindow()
    assert [is_in_sight(each) for each in (view, panel.form, session().dock)] == [True] * 3
    gui.press("Cancel")

    other = type("Other", (), {"form": QtWidgets.QLabel("A task of another workbench")})()
    FreeCADGui.Control.showDialog(other)
    pause(900)
    gui.screenshot("other-task")
    width = other.form.visibleRegion().boundingRect().width()
    FreeCADGui.Control.closeDialog()
    assert width > 150
    assert preferences() == before
