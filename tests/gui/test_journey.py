"""docs/tutorial.md: from a half hull in an IGES file to a booklet, through the real panels."""

import FreeCAD
import pytest

from stability_wb import hydrostatics
from stability_wb.gui import files
from stability_wb.gui.demo import wait_while
from stability_wb.gui.lines_output import export_lines
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.session import session
from stability_wb.gui.watcher import ships_in
from stability_wb.rules.statutory.collision_bulkhead import collision_criteria
from support import gui, loading
from support.dragging import Drag


def fill(form, **texts):
    for key, text in texts.items():
        gui.type_in(form.widgets[key], str(text))


def hull_is_in_view():
    return gui.in_view(session().ship.hull.mesh.vertices[::500])


def import_hull(path):
    files.import_file(str(path))
    wait_while(lambda: Panel.active is None)
    panel = Panel.active
    fill(panel.fields, Label="KCS", Scale=31.6, DesignDraft=10.8, FrameSpacing=1, ServiceSpeed=24)
    gui.settle()
    guess = panel.fields.values()
    assert (guess["Bow"], guess["Up"], guess["z"]) == ("-x", "+z", pytest.approx(-10.8, abs=0.03))
    assert "B 32.2" in panel.banner.text()
    assert "irror" in panel.notes.toPlainText()
    gui.screenshot("journey-import")
    panel.from_aft.click()
    gui.settle()
    gui.press("Ok")
    assert hydrostatics(session().ship, 10.8).volume[0] == pytest.approx(52030, rel=0.005)


def subdivide():
    for frame in (14, 44, 60, 140, 180, 219):
        fill(gui.start("AddBulkhead").fields, Label=f"Bulkhead {frame}", Frame=frame)
        gui.press("Ok", wait=False)
    panel = gui.start("Compartments")
    names = ["Aft peak\tballast", "Engine room\tmachinery"]
    names += [f"Hold {number}\tcontainer" for number in (4, 3, 2, 1)] + ["Fore peak\tballast"]
    gui.paste(panel.table, 0, 0, "\n".join(names))
    gui.screenshot("journey-compartments")
    assert {each.passed for each in collision_criteria(session().ship)} == {True}
    gui.press("Ok", wait=False)


def load():
    panel = gui.start("AddCondition")
    fill(panel.fields, Label="Departure")
    loading.paste(
        panel, "Estimate", "Item", "Ship\t16000\t104\t0\t12\nContainers\t37300\t118\t0\t13"
    )
    gui.screenshot("journey-loading")
    assert gui.result()["passed"] is True
    assert hull_is_in_view()
    gui.press("Ok", wait=False)


def mend_a_damage_case():
    panel = gui.start("Rules")
    panel.rules.widgets["icll-27"].setChecked(True)
    panel.inputs.widgets["load_line_type"].setCurrentText("B-60")
    gui.press("Ok", wait=False)
    gui.run("DamageStability")
    gui.look("Rear", 1.05)
    gui.screenshot("journey-damage")
    worst = gui.result()["cases"][0]
    assert (worst["flooded"], worst["passed"]) == (["Hold 3"], False)
    drag = Drag(60)
    drag.to(94)
    gui.screenshot("journey-drag")
    drag.release()
    assert gui.result()["passed"] is True


def judge_in_waves():
    session().set_options("sgisc", {"level": 1})
    gui.run("SecondGeneration")
    gui.screenshot("journey-waves")
    assert gui.result()["parametric_roll"]["verdict"] == "fail"
    gui.press("Ok", wait=False)


def transform():
    before, steps = hydrostatics(session().ship, 10.8), FreeCAD.ActiveDocument.UndoCount
    assert before.cvp[0] == pytest.approx(0.783, abs=0.002)
    fill(gui.start("Transform").fields, cvp=0.8)
    wait_while(lambda: not session().current)
    gui.screenshot("journey-transform")
    gui.press("Ok")
    after = hydrostatics(session().ship, session().ship.design_draft)
    assert (after.cvp[0], after.volume[0]) == pytest.approx((0.8, before.volume[0]), rel=1e-3)
    assert FreeCAD.ActiveDocument.UndoCount == steps + 1
    assert hull_is_in_view()  # at full size, where the original is a model
    assert (gui.pixel_of((230, 0, 0)) - gui.pixel_of((0, 0, 0))).manhattanLength() > 150


def export(folder):
    gui.run("LinesPlan")
    gui.screenshot("journey-lines")
    export_lines(str(folder / "lines.pdf"))
    assert (folder / "lines.pdf").read_bytes().startswith(b"%PDF")
    panel = gui.start("Booklet")
    gui.type_in(panel.path, str(folder / "booklet"))
    panel.outputs.widgets[".html"].setChecked(True)
    for key, box in panel.sections.widgets.items():
        box.setChecked(key in ("conditions", "damage"))
    panel.button.click()
    gui.settle()
    gui.screenshot("journey-booklet")
    assert "Side: Hold 3" in (folder / "booklet.html").read_text(encoding="utf-8")
    assert (folder / "booklet.pdf").read_bytes().startswith(b"%PDF")
    gui.press("Close", wait=False)


def save_and_reopen(path):
    gui.run("GZCurve")
    before = gui.criterion("is-code/area-0-30")["value"]
    FreeCAD.ActiveDocument.saveAs(str(path))
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    session().show("gz", ships_in(FreeCAD.openDocument(str(path)))[1])
    assert gui.criterion("is-code/area-0-30")["value"] == pytest.approx(before, abs=1e-4)
    gui.screenshot("journey-reopened")


def test_from_an_iges_file_to_a_booklet_and_back_from_disk(shared, tmp_path):
    import_hull(shared / "hulls/brep/kcs_half.iges")
    subdivide()
    load()
    mend_a_damage_case()
    judge_in_waves()
    transform()
    export(tmp_path)
    save_and_reopen(tmp_path / "kcs.FCStd")
