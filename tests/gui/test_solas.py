"""The subdivision index in the workbench."""

import pytest

from stability_wb import subdivision_index
from stability_wb.document import edit, make_bulkhead, settle_arrangement, ship_of
from stability_wb.gui.session import session
from stability_wb.report.damage.solas import CASES
from support import gui
from support.dragging import Drag


@pytest.fixture
def divided(barge):
    edit(barge, FrameSpacing=1)
    for frame in (8, 22, 34, 66, 78, 92):
        make_bulkhead(barge, f"At {frame}", Frame=frame, Fixed=frame != 34)
    settle_arrangement(barge)
    barge.Document.recompute()
    return barge


def test_the_index_is_set_up_shows_a_case_follows_a_drag_and_is_improved(divided):
    document = divided.Document
    panel = gui.run("SolasSettings")
    gui.paste(panel.drafts, 0, 1, "6\t7.5")
    panel.fill_drafts()
    panel.fill_zones()
    gui.settle()
    assert [row["aft"] for row in panel.zones.rows()] == [0, 8, 22, 34, 66, 78, 92]
    panel.clear_zones()
    gui.settle()
    gui.screenshot("solas-settings")
    gui.press("Ok")
    first = gui.result()["attained_index"]
    assert ship_of(divided).solas.light.draft == pytest.approx(5)
    assert first == pytest.approx(subdivision_index(ship_of(divided)).attained)

    row, case = next((n, c) for n, c in enumerate(gui.result()["cases"]) if c["s"] > 0)
    session().dock.view.tabs.setCurrentIndex(CASES)
    session().pick(CASES, row, 0)
    gui.settle()
    assert session().outcome.stability.load.open_to_sea == set(case["flooded"])
    gui.screenshot("solas-case")

    gui.look("Front")
    drag = Drag(34)
    drag.to(28)
    change = session().outcome.sheet.data["attained_index"] - first
    assert change != 0
    assert f"({change:+.4f})" in gui.banner()
    gui.screenshot("solas-drag")
    drag.release()
    dragged, steps = gui.result()["attained_index"], document.UndoCount

    panel = gui.run("ImproveIndex")
    gui.paste(panel.table, 0, 2, "26\t50")
    panel.search()
    gui.settle()
    gui.screenshot("solas-improve")
    gui.press("Ok")
    assert gui.result()["attained_index"] > dragged
    assert document.UndoCount == steps + 1
    document.undo()
    assert gui.result()["attained_index"] == pytest.approx(dragged)
