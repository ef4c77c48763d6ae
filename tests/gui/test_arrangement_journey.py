"""From a bare hull to a subdivision that passes, with the display's own mouse and keyboard."""

import FreeCAD
import pytest

from stability_wb import damage_matrix
from stability_wb.document import make_hull, ship_of
from stability_wb.gui.arrangement.tools import Tool
from stability_wb.gui.demo import wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session
from support import gui
from support.arrangement import Hand


def test_a_ship_is_subdivided_named_judged_and_mended_in_thirty_clicks():
    document, hand, film = FreeCAD.newDocument(), Hand(), gui.Film("arrangement")
    make_hull(document, "Hull", Length=110, Breadth=18, Depth=11, Draft=5.5, BlockCoefficient=0.72)
    document.recompute()
    look_at_bow(document.Name)
    hand.click_in_3d_view()
    hand.command("CreateShip")
    hand.ok()
    hand.command("Arrangement")
    film.shoot()

    hand.tool(Tool.BULKHEAD)
    for x in (6, 22, 36, 42, 72, 84, 95, 104):
        hand.click("profile", (x, 8))
        film.shoot()
    hand.tool(Tool.DECK)
    hand.drag("profile", (22, 1.3), (104, 1.3))
    film.shoot()
    hand.tool(Tool.LONGITUDINAL)
    hand.drag("plan", (22, 7), (95, 7))
    hand.key("Escape")
    film.shoot()
    ship = hand.ship
    tank_top, wing = ship.bulkheads[-2:]
    assert [each.position for each in ship.bulkheads[:8]] == [6, 22, 36, 42, 72, 84, 95, 104]
    assert (tank_top.name, tank_top.x) == ("Tank top", (22, 104))
    assert (wing.x, wing.z[0], wing.mirrored) == ((22, 95), tank_top.position, True)
    assert {"Fore peak", "Aft peak", "DB 3", "Wing 2 S", "Wing 2 P"} <= ship.layout.rooms.keys()

    hand.click("profile", (14, 7))
    hand.type("Engine room\tM")
    assert hand.ship.layout.room("Engine room").compartment.purpose == "machinery"
    hand.click("profile", (57, 0.6))
    hand.type("\tW")
    assert hand.ship.layout.room("DB 4").compartment.purpose == "ballast"
    film.shoot()

    hand.command("AddCondition")
    hand.ok()
    hand.command("DamageStability")
    hand.choose(session().dock.form("damage").widgets["rules"], "IBC")
    hand.choose(hand.tab.controls.band, "Damage cases")
    assert gui.result()["verdict"] == "fail"
    assert hand.tab.marks.flooded
    gui.screenshot("arrangement-fails")
    film.shoot()

    steps, strip = document.UndoCount, hand.tab.marks.strip
    hand.press("profile", (42, 8))
    for x in (44, 46, 48, 50, 52, 54) if film.wanted else (44, 54):
        hand.move("profile", (x, 8))
        wait_while(lambda: strip.held not in strip.points)
        film.shoot()
    assert (strip.points[44].verdict, strip.points[54].verdict) == ("fail", "pass")
    assert "✓ pass" in hand.status
    gui.screenshot("arrangement-strip")
    hand.release()
    assert gui.result()["verdict"] == "pass"
    assert damage_matrix(ship_of(session().ship_object), rules="ibc").passed
    assert hand.ship.bulkheads[3].position == pytest.approx(54)
    assert (document.UndoCount, Panel.active) == (steps + 1, None)
    assert hand.clicks <= 30
    for _ in range(3):
        film.shoot()
    film.save()
