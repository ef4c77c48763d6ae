"""The results dock and the drawing."""

import csv
import math
import threading

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.document import edit
from stability_wb.gui import presentations
from stability_wb.gui.demo import wait_while
from stability_wb.gui.outcome import Presentation
from stability_wb.gui.qt import Qt, QtWidgets
from stability_wb.gui.session import session
from stability_wb.progress import checkpoint
from support import gui, loading


def test_the_heel_slider_turns_the_picture_and_moves_the_marker(barge):
    view, dock = FreeCADGui.ActiveDocument.ActiveView, session().dock
    camera, placement = view.getCameraOrientation(), barge.Hull[0].Placement.copy()
    dock.heel.slider.setValue(40)
    heel = math.radians(20)
    wall_sided = math.sin(heel) * (13 / 6 + 10 / 3 * math.tan(heel) ** 2)
    assert dock.view.plot.marker == pytest.approx((20, wall_sided))
    assert f"GZ {wall_sided:.3f} m" in gui.drawn_texts()
    turn = view.getCameraOrientation().multiply(camera.inverted())
    sea_up = turn.multVec(FreeCAD.Vector(0, 0, 1))
    assert tuple(sea_up) == pytest.approx(session().ship_view.position.frame[2], abs=1e-5)
    assert barge.Hull[0].Placement == placement
    dock.heel.let_go.click()
    assert view.getCameraOrientation().isSame(camera, 1e-5)


def test_results_look_old_from_an_edit_until_the_recompute(barge):
    barge.Hull[0].Length = 80_000
    assert not session().dock.view.isEnabled()
    gui.settle()
    assert gui.banner().startswith("Out of date")
    assert session().ship_view.scene.faded
    gui.screenshot("out-of-date")
    barge.Hull[0].Placement.Base.x = 10_000
    barge.Document.recompute()
    assert gui.criterion("is-code/gm")["value"] == pytest.approx(3.125 + 400 / 75 - 7)
    assert not session().ship_view.scene.faded


def test_typing_a_weight_refreshes_the_verdict_and_cancel_restores_it(barge):
    panel = gui.double_click(barge.Document.Condition)
    panel.sheet.edit(loading.cell(panel, "Everything", "VCG"))
    gui.type_in(panel.sheet.findChild(QtWidgets.QLineEdit), "9,1")
    assert gui.criterion("is-code/gm")["passed"] is False
    gui.screenshot("failing")
    gui.press("Cancel")
    assert gui.result()["passed"] is True


def test_a_bad_cell_is_named_and_the_other_entries_stay(barge):
    panel = gui.double_click(barge.Document.Condition)
    loading.paste(
        panel,
        "Add a weight…",
        "Item",
        "Name\tMass\tLCG\tTCG\tVCG\nCrane\tlots\t50\t\t20\nOil\t5\t9\t\t1\n",
    )
    gui.press("Ok")
    assert "Crane, Mass: 'lots' is not a number" in panel.banner.text()
    assert not session().current
    loading.paste(panel, "Crane", "Mass", "45")
    gui.press("Ok")
    assert session().ship_view.position.mass == 10300


def test_a_ship_that_sinks_says_so_and_shows_no_number(barge):
    edit(barge.Document.Condition, Weights=[{"name": "Ore", "mass": 30000, "cog": [50, 0, 5]}])
    gui.settle()
    assert "sinks in condition 'Solid'" in gui.banner()
    assert session().dock.view.sheet is None
    assert "G" not in gui.drawn_texts()


def test_position_sections_and_cross_curves_match_the_box(barge):
    gui.run("FloatingPosition")
    assert gui.result()["draft_m"] == pytest.approx(5)
    gui.screenshot("position")
    session().show("sections")
    assert gui.result()["area_m2"] == pytest.approx([100] * 101)
    gui.run("CrossCurves")
    gui.screenshot("cross-curves")
    curves = gui.result()
    assert [row[-1] for row in curves["kn_m"]] == pytest.approx([5] * len(curves["kn_m"]))


def test_tables_copy_and_export(barge, tmp_path):
    view = session().dock.view
    gui.key(view.table, Qt.Key_C, "c", Qt.ControlModifier)
    assert "Initial GM\t2.166666667\t0.15" in QtWidgets.QApplication.clipboard().text()
    view.tabs.setCurrentIndex(1)
    view.export_table(str(tmp_path / "gz.csv"))
    with open(tmp_path / "gz.csv", encoding="utf-8-sig") as stream:
        rows = {row["Heel, °"]: float(row["GZ, m"]) for row in csv.DictReader(stream)}
    assert rows["30"] == pytest.approx(1.5259, abs=1e-4)
    view.tabs.setCurrentIndex(0)


def test_imperial_units_are_shown_under_an_imperial_system(barge, imperial):
    gui.run("FloatingPosition")
    assert "Draught 16.40 ft" in gui.banner()


def test_a_saved_plot_warns_of_letters_that_no_font_has(barge, tmp_path):
    barge.Label = "Barge \U00012000"  # cuneiform
    gui.run("LinesPlan")
    session().set_options("lines", {"compare": barge.Name})
    gui.settle()
    session().dock.view.export_plot(str(tmp_path / "lines.png"))
    assert (tmp_path / "lines.png").exists()
    assert "font" in gui.message()


def test_plots_take_the_text_colour_of_a_dark_theme(barge):
    def lightest_ink():
        wait_while(lambda: session().busy)
        image = session().dock.view.plot.image
        title = (image.pixelColor(x, y) for x in range(15) for y in range(image.height()))
        return max(colour.lightness() for colour in title if colour.alpha() > 128)

    session().dock.setStyleSheet("QWidget { color: #f0f0f0; background: #202020 }")
    try:
        assert lightest_ink() > 200
    finally:
        session().dock.setStyleSheet("")
    assert lightest_ink() < 60


def test_the_heel_slider_is_offered_only_where_heel_matters(barge):
    session().dock.heel.slider.setValue(40)
    gui.run("Hydrostatics")
    assert not session().dock.heel.isVisible()
    assert session().ship_view.position.heel == pytest.approx(0)


@pytest.fixture
def endless(barge, monkeypatch):
    """A calculation that runs until it is cancelled; the event is set when it stops."""
    started, stopped = threading.Event(), threading.Event()

    def run(_subject):
        assert threading.current_thread() is not threading.main_thread()
        started.set()
        try:
            while not stopped.wait(0.005):
                checkpoint(0.5, "halfway")
        finally:
            stopped.set()

    monkeypatch.setitem(presentations._PRESENTATIONS, "gz", Presentation(sheet=run))
    session().show("gz")
    wait_while(lambda: not started.is_set() or "halfway" not in gui.banner())
    return stopped


def test_long_work_shows_progress_and_can_be_cancelled(endless):
    assert session().dock.banner.progress.value() == 50
    session().dock.banner.button.click()
    gui.settle()
    assert endless.is_set()
    assert "cancelled" in gui.banner()
    assert not session().dock.view.isEnabled()


def test_closing_the_document_stops_the_work(barge, endless):
    FreeCAD.closeDocument(barge.Document.Name)
    gui.settle()
    assert endless.is_set()
    assert session().dock.view.sheet is None
