"""Damage stability in the workbench, and dragging bulkheads with the display's own mouse."""

import pytest

from stability_wb import check, damage_matrix
from stability_wb.document import edit, make_bulkhead, make_condition, settle_arrangement, ship_of
from stability_wb.gui.demo import wait_while
from stability_wb.gui.dragging import dragger
from stability_wb.gui.session import session
from stability_wb.report.damage.matrix import MATRIX
from stability_wb.store import forget_results
from support import gui
from support.dragging import Drag


@pytest.fixture
def divided(barge):
    """Frames of 1 m, and bulkheads at 8, 22, 40, 60, 78 and 92 m."""
    edit(barge, FrameSpacing=1, Rules=["marpol-28"], Inputs={"deadweight": 8000})
    for frame in (8, 22, 40, 60, 78, 92):
        make_bulkhead(barge, f"At {frame}", Frame=frame, Fixed=frame in (8, 92))
    settle_arrangement(barge)
    barge.Document.recompute()
    gui.run("DamageStability")
    gui.look("Front")
    return barge


def frame_of(ship, label):
    return ship.Document.getObjectsByLabel(label)[0].Frame


def test_a_drag_goes_from_pass_to_fail_and_back_and_is_one_undo_step(divided):
    assert gui.result()["passed"] is True
    steps, drag = divided.Document.UndoCount, Drag(78)
    assert drag.to(62) == "fail"
    strip = dragger().strip
    wait_while(lambda: not {62, 76} <= strip.points.keys())
    assert (strip.points[62].verdict, strip.points[76].verdict) == ("fail", "pass")
    assert frame_of(divided, "At 78") == 78
    gui.screenshot("drag")
    assert drag.to(76) == "pass"
    drag.release()
    assert (frame_of(divided, "At 78"), divided.Document.UndoCount) == (76, steps + 1)
    shown = {
        (c["condition"], c["damage"]): c["criteria"][-1]["value"] for c in gui.result()["cases"]
    }
    forget_results()
    fresh = damage_matrix(ship_of(divided)).cells
    assert shown == pytest.approx({key: cell.criteria[-1].value for key, cell in fresh.items()})
    divided.Document.undo()
    assert frame_of(divided, "At 78") == 78


def test_escape_puts_the_bulkhead_back_and_it_cannot_pass_its_neighbour(divided):
    steps, drag = divided.Document.UndoCount, Drag(78)
    drag.to(62)
    drag.to(50)
    assert dragger().drag.position == 61
    gui.xdotool("key", "Escape")
    drag.release()
    assert (frame_of(divided, "At 78"), divided.Document.UndoCount) == (78, steps)
    assert gui.result()["passed"] is True


def test_editing_the_position_does_the_same_and_no_old_verdict_stays(divided):
    divided.Document.getObjectsByLabel("At 78")[0].Frame = 62
    assert not session().current
    assert "PASS" not in gui.banner()
    assert gui.result()["passed"] is False


def test_a_click_on_a_cell_shows_that_case_at_its_waterline(divided):
    table = session().dock.view.table
    names = [row[0] for row in session().dock.view.sheet.tables[MATRIX].rows]
    table.clicked.emit(table.model().index(names.index("Side: Space 4"), 1))
    gui.settle()
    assert session().ship_view.position.draft_mid == pytest.approx(10000 / (2000 - 0.95 * 400))
    assert "Space 4" in session().dock.view.plot.plots[0].title


def test_cases_are_made_by_picking_compartments_and_by_placing_a_box(divided):
    panel = gui.run("AddDamage")
    gui.look("Front")
    gui.click_at((30, -10, 5))
    gui.click_at((50, -10, 5))
    panel.table.setCurrentCell(1, 0)
    panel.fields.widgets["click"].setCurrentIndex(1)
    gui.click_at((61, -10, 5))
    gui.screenshot("damage-cases")
    gui.press("Ok")
    flooded = {each["damage"]: each["flooded"] for each in gui.result()["cases"]}
    assert (flooded["Damage 1"], flooded["Damage 2"]) == (
        ["Space 3", "Space 4"],
        ["Space 4", "Space 5"],
    )


def test_proposed_bulkheads_are_inserted_as_one_undo_step(divided):
    gui.run("FloodableLength")
    gui.screenshot("floodable")
    steps, panel = divided.Document.UndoCount, gui.run("ProposeBulkheads")
    positions = sorted([8, *panel.proposal.positions, 92])
    gui.screenshot("proposal")
    gui.press("Ok")
    assert sorted(each.position for each in ship_of(divided).bulkheads) == pytest.approx(positions)
    assert divided.Document.UndoCount == steps + 1
    divided.Document.undo()
    assert len(ship_of(divided).bulkheads) == 6


def test_the_limit_under_damage_joins_the_intact_one(divided):
    edit(divided, Rules=["is-code-general"])
    gui.run("LimitingKG")
    session().set_options("limits", {"drafts": "5", "damage": True})
    intact, damaged = (row["max_kg_m"] for row in gui.result()["rows"])
    assert damaged < intact
    assert check(session().ship, 10250, (50, 0, damaged - 0.001), rules="marpol-28").passed


def test_the_active_condition_is_shown_first_and_then_all(divided):
    make_condition(divided, "Light", [{"name": "All", "mass": 8000, "cog": [50, 0, 6]}])
    first = []
    session().listeners.append(record := lambda: first.append(gui.banner()))
    gui.settle()
    session().listeners.remove(record)
    assert "This condition only" in first[0]
    assert {each["condition"] for each in gui.result()["cases"]} == {"Solid", "Light"}
    assert "only" not in gui.banner()
