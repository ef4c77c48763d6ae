"""From a bare hull to a subdivision that passes, with the display's own mouse and keyboard."""

import FreeCAD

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
    hand.click_on(Panel.active.fields.widgets["FrameSpacing"])
    hand.key("ctrl+a")
    hand.type("1")
    hand.ok()
    hand.command("Arrangement")
    film.shoot()

    frame, frames = hand.ship.frame_x, (8, 24, 38, 44, 74, 86, 97, 106)
    hand.tool(Tool.BULKHEAD)
    for number in frames:
        hand.click("profile", (frame(number), 8))
        film.shoot()
    hand.tool(Tool.DECK)
    hand.drag("profile", (frame(24), 1.3), (frame(106), 1.3))
    film.shoot()
    hand.tool(Tool.LONGITUDINAL)
    hand.drag("plan", (frame(24), 7), (frame(97), 7))
    hand.key("Escape")
    film.shoot()
    ship = hand.ship
    tank_top, wing = ship.bulkheads[-2:]
    assert [each.position for each in ship.bulkheads[:8]] == list(map(frame, frames))
    assert (tank_top.name, tank_top.x) == ("Tank top", (frame(24), frame(106)))
    assert (wing.x, wing.z[0], wing.mirrored) == ((frame(24), frame(97)), tank_top.position, True)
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
    hand.press("profile", (frame(44), 8))
    for number in range(45, 57) if film.wanted else (45, 56):
        hand.move("profile", (frame(number), 8))
        wait_while(lambda: strip.held not in strip.points)
        film.shoot()
    assert [strip.points[frame(number)].verdict for number in (45, 56)] == ["fail", "pass"]
    assert "✓ pass" in hand.status
    gui.screenshot("arrangement-strip")
    hand.release()
    assert gui.result()["verdict"] == "pass"
    assert damage_matrix(ship_of(session().ship_object), rules="ibc").passed
    assert hand.ship.bulkheads[3].position == frame(56)
    assert (document.UndoCount, Panel.active) == (steps + 1, None)
    assert hand.clicks <= 30
    for _ in range(3):
        film.shoot()
    film.save()
