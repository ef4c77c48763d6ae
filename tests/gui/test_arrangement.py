"""The gestures of the arrangement view, on the barge of 100 x 20 x 10 m."""

import math

import FreeCAD
import FreeCADGui
import pytest

from stability_wb import damage_matrix
from stability_wb.design.travel import moved_to
from stability_wb.document import edit, make_bulkhead, settle_arrangement, ship_of
from stability_wb.document.listing import listed_object
from stability_wb.gui.arrangement.tools import Tool
from stability_wb.gui.arrangement.window import arrangement, window_area
from stability_wb.gui.demo import pause, wait_while
from stability_wb.gui.dragging import dragger
from stability_wb.gui.qt import QtCore, QtWidgets
from stability_wb.gui.scene.grips import grip_of
from stability_wb.gui.session import session
from support import gui
from support.arrangement import opened


def divide(barge):
    edit(barge, FrameSpacing=1, Rules=["marpol-28"], Inputs={"deadweight": 8000})
    for frame in (8, 22, 40, 60, 78, 92):
        make_bulkhead(barge, f"At {frame}", Frame=frame)
    make_bulkhead(barge, "Top", Axis="z", Position=2, Extent={"x": [40, 60]})
    settle_arrangement(barge)
    barge.Document.recompute()


@pytest.fixture
def hand(barge):
    divide(barge)
    return opened()


def bulkhead(hand, name):
    return hand.tab.marks.drawing.bulkhead(name) if hand.ship else None


def test_a_row_is_typed_by_frames_and_is_one_undo_step(barge):
    edit(barge, FrameSpacing=0.5)
    hand, steps = opened(), barge.Document.UndoCount
    hand.type("20,60:140:40,180\n")
    assert [each.position for each in hand.ship.bulkheads] == [10, 30, 50, 70, 90]
    assert hand.ship.layout.room("Fore peak").volume == pytest.approx(2000)
    for text, why in (("20\n", "already stands there"), ("900\n", "outside the hull")):
        hand.tab.controls.row.clear()
        hand.type(text)
        assert why in hand.status
    assert barge.Document.UndoCount == steps + 1
    hand.click("profile", (40, 8))
    hand.click("plan", (30, 0))
    hand.key("ctrl+z")
    assert (hand.ship.bulkheads, hand.ship.compartments) == ((), ())


def test_a_bulkhead_is_dragged_typed_shortened_and_deleted(hand, barge):
    steps = barge.Document.UndoCount
    hand.drag("plan", (60, 5), (66.2, 5))
    assert (bulkhead(hand, "At 60").position, bulkhead(hand, "Top").x) == (66, (40, 66))
    hand.type("63.5\n")
    assert (bulkhead(hand, "At 60").position, bulkhead(hand, "Top").x) == (63.5, (40, 63.5))
    hand.press("profile", (63.5, 7))
    hand.move("profile", (99, 7))
    assert hand.tab.marks.ghost.position == 77
    hand.key("Escape")
    hand.release()
    hand.click("profile", (50, 2))
    hand.drag("profile", (40, 2), (22.6, 2))
    assert bulkhead(hand, "Top").x == (22, 63.5)
    hand.drag("profile", (22, 2), (-1, 2))
    assert bulkhead(hand, "Top").x == (-math.inf, 63.5)
    hand.key("Delete")
    assert bulkhead(hand, "Top") is None
    assert barge.Document.UndoCount == steps + 5
    assert sum(room.volume for room in hand.ship.layout.rooms.values()) == pytest.approx(20000)


def test_a_wing_is_drawn_in_the_section_and_dragged_by_its_mirror_image(hand):
    hand.tool(Tool.LONGITUDINAL)
    hand.click("section", (-7, 6))
    hand.key("Escape")
    wing = hand.ship.bulkheads[-1]
    assert (wing.position, wing.z, wing.mirrored) == (7, (2, math.inf), True)
    hand.drag("section", (-7, 6), (-5, 6))
    assert hand.ship.bulkheads[-1].position == pytest.approx(5)


def test_a_tank_is_named_filled_by_its_level_and_flooded(hand, barge):
    hand.click("profile", (50, 7))
    hand.type("Slops 012345\tW")
    hand.drag("section", (0, 2), (0, 4))
    (fill,) = hand.ship.conditions[0].fills
    assert (fill.compartment, fill.fraction) == ("Slops 012345", pytest.approx(0.25, abs=0.011))
    hand.move("profile", (45, 8))
    assert "Water ballast" in hand.status
    assert "3200.0 m³" in hand.status
    hand.tool(Tool.FLOOD)
    for x in (30, 70, 15, 70):
        hand.click("profile", (x, 7))
    (damage,) = hand.ship.damages
    rooms = hand.ship.layout.rooms
    assert [tuple(rooms[name].mesh.bounds[:, 0]) for name in damage.compartments] == [
        pytest.approx((22, 40)),
        pytest.approx((8, 22)),
    ]
    assert hand.tab.marks.flooded == set(damage.compartments)
    gui.screenshot("arrangement-flooded")


def test_a_name_that_is_taken_is_refused_and_nothing_changes(hand, barge):
    hand.click("profile", (30, 7))
    hand.type("Hold\n")
    steps = barge.Document.UndoCount
    hand.click("profile", (70, 7))
    hand.type("hold\n")
    assert "is taken" in hand.status
    assert barge.Document.UndoCount == steps


def test_the_table_takes_typed_cells_and_pasted_rows(hand, barge):
    hand.click_on(hand.tab.controls.table)
    table, steps = hand.tab.table, barge.Document.UndoCount
    gui.click_cell(table, 3, 2)
    hand.type("64\t")
    assert (bulkhead(hand, "At 60").position, bulkhead(hand, "Top").x) == (64, (40, 64))
    hand.key("Escape")
    rows = "Extra\ttransverse\t30\nSide\tlongitudinal\t\t8\t22\t78\t\t\t\t\tyes"
    gui.paste(table, table.rowCount() - 1, 0, rows)
    side = bulkhead(hand, "Side")
    assert side, hand.status
    assert (bulkhead(hand, "Extra").position, side.x, side.mirrored) == (30, (22, 78), True)
    gui.screenshot("arrangement-table")
    gui.paste(table, 0, 2, "120")
    assert "'At 8'" in hand.status
    assert "outside the hull" in hand.status
    assert (bulkhead(hand, "At 8").position, barge.Document.UndoCount) == (8, steps + 2)


def test_the_strip_is_grey_until_judged_and_agrees_with_the_verdict(hand, barge):
    strip = hand.tab.marks.strip
    hand.press("profile", (78, 7))
    hand.move("profile", (62, 7))
    wait_while(lambda: not {62, 76, 78} <= strip.points.keys())
    coloured = [each for each in strip.stretches() if each[2] is not None]
    for place in set(strip.positions) - strip.points.keys():
        assert not any(low <= place <= high for low, high, _ in coloured)
    ship = ship_of(barge)
    for place, verdict in ((62, "fail"), (76, "pass")):
        assert strip.points[place].verdict == verdict
        assert damage_matrix(moved_to(ship, "At 78", place)).verdict == verdict
    assert "FAIL" in hand.status
    hand.release()
    session().show("damage")
    assert gui.result()["verdict"] == "fail"


def test_each_band_follows_the_ship_and_the_index_gives_a_against_r(hand, barge):
    drafts = {
        "deepest": {"draft": 5, "kg": 7},
        "partial": {"kg": 7},
        "light": {"draft": 3, "kg": 7},
    }
    edit(barge, Solas=drafts)
    for title in ("Floodable length", "Damage cases", "Index zones"):
        hand.choose(hand.tab.controls.band, title)
        assert hand.tab.band.is_current
        assert len(hand.tab.band.chart.figures) > 6
        gui.screenshot(f"arrangement-{hand.tab.band_key}")
    strip = hand.tab.marks.strip
    hand.press("profile", (78, 7))
    hand.move("profile", (70, 7))
    wait_while(lambda: 70 not in strip.points)
    attained = strip.points[70].attained
    assert f"A {attained:.4f} against R" in hand.status
    gui.screenshot("arrangement-index-strip")
    hand.release()
    session().show("solas")
    assert gui.result()["attained_index"] == pytest.approx(attained, abs=1e-6)


def test_the_wheel_zooms_about_the_pointer_and_the_plan_stays_under_the_profile(hand):
    _, profile, plan = hand.tab.panes
    before = profile.pixel(70, 5).x()
    hand.move("profile", (70, 5))
    gui.xdotool("click", "--repeat", 5, "--delay", 20, 4)
    assert profile.zoom.factor == pytest.approx(1.25**5)
    assert profile.pixel(70, 5).x() == pytest.approx(before, abs=3)
    hand.drag("profile", (70, 5), (74, 5))
    assert profile.pixel(70, 5).x() > before + 30
    for pane in (profile, plan):
        assert pane.pixel(60, 0).x() == pytest.approx(profile.pixel(60, 0).x())
        drawn = pane.viewportTransform().map(QtCore.QPointF(60, 2))
        assert (drawn - pane.pixel(60, 2)).manhattanLength() < 0.5


def test_the_selection_is_shared_with_the_tree_and_the_3d_view(hand, barge):
    hand.click("profile", (30, 7))
    hand.type("Hold\n")
    assert FreeCADGui.Selection.getSelection() == [listed_object(barge, "Compartment", "Hold")]
    assert list(session().ship_view.emphasis.compartments) == ["Hold"]
    gui.select(*barge.Document.getObjectsByLabel("At 78"))
    wait_while(lambda: hand.tab.marks.bulkheads != ["At 78"])
    assert list(session().ship_view.emphasis.bulkheads) == ["At 78"]
    area = window_area()
    pause(400)
    assert area.currentSubWindow() is hand.tab.parentWidget()
    tabs = area.findChild(QtWidgets.QTabBar)
    gui.click_on(tabs, tabs.tabRect(0).center())
    assert area.currentSubWindow() is area.subWindowList()[0]


def test_it_closes_with_its_document_and_edits_nothing_under_a_panel(hand, barge):
    gui.run("Rules")
    hand.drag("profile", (78, 7), (70, 7))
    assert "Close the open task panel" in hand.status
    assert bulkhead(hand, "At 78").position == 78
    gui.press("Cancel")
    FreeCAD.closeDocument(barge.Document.Name)
    wait_while(lambda: arrangement().is_open)
    assert FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea).subWindowList() == []


@pytest.mark.parametrize(("name", "look", "place"), [("Top", "Front", 4), ("Side", "Top", 4)])
def test_a_deck_and_a_longitudinal_have_grips_in_the_3d_view(barge, name, look, place):
    divide(barge)
    make_bulkhead(barge, "Side", Axis="y", Position=8, Mirrored=True, Extent={"x": [22, 78]})
    session().show("compartments")
    gui.settle()
    gui.look(look, 0.9)
    ship, corner = session().ship, gui.view_corner()
    held = next(each for each in ship.bulkheads if each.name == name)
    gui.move_to(grip_of(ship, held), corner)
    gui.press_button("mousedown")
    gui.move_to(grip_of(ship, held, place), corner)
    gui.screenshot(f"grip-{name}")
    gui.xdotool("mouseup", 1)
    wait_while(lambda: dragger().drag is not None, 10)
    (obj,) = barge.Document.getObjectsByLabel(name)
    assert obj.Position.Value == pytest.approx(1000 * place, abs=250)


def test_the_3d_view_fills_its_place_again_when_the_tab_is_closed(hand):
    hand.tab.parentWidget().close()
    wait_while(lambda: hand.tab.is_open)
    assert window_area().currentSubWindow().isMaximized()


def test_names_are_exchanged_an_end_is_cleared_and_no_bulkhead_lands_on_another(hand, barge):
    hand.click_on(hand.tab.controls.table)
    table = hand.tab.table
    gui.paste(table, 0, 0, "At 22\nAt 8")
    assert [bulkhead(hand, name).position for name in ("At 22", "At 8")] == [8, 22]
    gui.click_cell(table, 6, 4)
    hand.key("Delete")
    assert bulkhead(hand, "Top").x == (-math.inf, 60)
    hand.key("ctrl+z")
    assert bulkhead(hand, "Top").x == (40, 60)
    gui.paste(table, 0, 2, "22")
    assert "already stands there" in hand.status
    hand.click_on(hand.tab.controls.table)
    hand.click("profile", (78, 7))
    hand.type("92\n")
    assert "'At 92' already stands there" in hand.status
    assert [bulkhead(hand, name).position for name in ("At 22", "At 78")] == [8, 78]
