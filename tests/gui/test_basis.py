"""The facts in the Ship panel, and the grounds of a verdict in the dock, with real keys."""

import FreeCAD
import Part
import pytest

from stability_wb.document import (
    edit,
    make_bulkhead,
    make_condition,
    make_ship,
    settle_arrangement,
    ship_of,
)
from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session
from support import gui
from support.documents import add_box


def sources(panel):
    return {row[0]: row[2] for row in panel.facts.table.rows}


def test_the_ship_panel_lists_draws_and_takes_each_fact(barge):
    house = add_box(barge.Document, 20, 12, 18, "House")
    edit(barge, Superstructures=[house])
    panel = gui.double_click(barge)
    tabs = panel.fields.tabs
    assert {"L 96.00 m", "B 20.00 m", "D 10.00 m", "Deck at side", "Windage"} <= {
        *gui.drawn_texts()
    }
    assert sources(panel)["Moulded breadth B"] == "measured"

    gui.click_tab(tabs, "Dimensions")
    gui.click_on(panel.fields.widgets["rule_length"])
    gui.type_keys("98\t19.5")
    gui.screenshot("basis-dimensions")
    gui.click_tab(tabs, "Profile")
    gui.click_cell(panel.deck, 0, 0)
    gui.type_keys("0\t9\t100\t9")
    gui.click_cell(panel.windage, 0, 0)
    gui.type_keys("60\t10\t64\t10\t62\t30")
    gui.click_tab(tabs, "Facts")
    gui.screenshot("basis-facts")
    assert {"L 98.00 m", "B 19.50 m", "D 9.00 m"} <= {*gui.drawn_texts()}
    typed = {name for name, source in sources(panel).items() if source == "typed"}
    assert typed >= {"Load line length L", "Moulded breadth B", "Deck at side", "Windage area"}

    gui.press("Ok")
    facts = {each.key: each.value for each in ship_of(barge).basis.facts}
    found = [facts[key] for key in ("length", "breadth", "depth", "wind_area")]
    assert found == pytest.approx([98, 19.5, 9, 500 + 160 + 40], rel=1e-4)
    barge.Document.undo()
    assert ship_of(barge).basis.length == pytest.approx(96)


def test_a_slip_in_the_ship_panel_is_named_and_not_stored(barge):
    panel = gui.double_click(barge)
    gui.click_tab(panel.fields.tabs, "Dimensions")
    gui.click_on(panel.fields.widgets["moulded_breadth"])
    gui.type_keys("2000")
    gui.press("Ok")
    assert "'moulded_breadth' is 2000 m" in panel.banner.text()
    assert not ship_of(barge).inputs


def test_an_undecked_boat_has_no_pass_until_one_tick_says_that_it_is_decked():
    document = FreeCAD.newDocument()
    solid = Part.makeBox(10000, 3400, 1400, FreeCAD.Vector(0, -1700, 0))
    skin = document.addObject("Part::Feature", "Skin")
    skin.Shape = Part.Shell([face for face in solid.Faces if face.BoundBox.ZMin < 1399])
    boat = make_ship([skin], "Boat", DesignDraft=0.7)
    make_condition(boat, "Laden", [{"name": "Boat", "mass": 24, "cog": [5, 0, 0.7]}])
    document.recompute()
    look_at_bow(document.Name)
    gui.run("GZCurve")
    assert gui.banner().startswith("? NOT EVALUATED")
    assert "decked or open" in gui.banner()
    gui.screenshot("basis-unsaid")

    for tick, verdict in (("open", "fail"), ("decked", "pass")):
        panel = gui.double_click(boat)
        assert ("Tick Decked or Open" in panel.banner.text()) == (tick == "open")
        gui.click_on(panel.fields.widgets[tick])
        assert ("Open rim" in gui.drawn_texts()) == (tick == "open")
        gui.screenshot(f"basis-{tick}")
        gui.press("Ok")
        assert (gui.result()["verdict"], ship_of(boat).inputs["deck"]) == (verdict, tick)


def test_the_banner_names_the_rule_the_criterion_and_the_assumptions(barge):
    verdict, rule, assumed = gui.banner().splitlines()[:3]
    assert "PASS" in verdict
    assert rule.startswith("IS Code")
    assert "Governed by: Angle of largest GZ" in rule
    assert "bare hull" in assumed
    session().show("particulars")
    assert gui.result()["facts"][0]["source"] == "measured"
    assert "Deck at side" in gui.drawn_texts()
    gui.screenshot("basis-dock")


def test_with_no_damage_rule_the_dock_asks_for_one_and_floods_the_engine_room():
    document = FreeCAD.newDocument()
    ship = make_ship([add_box(document, 60, 12, 6)], "Coaster", DesignDraft=3.7)
    make_condition(ship, "Laden", [{"name": "Ship", "mass": 2700, "cog": [30, 0, 4]}])
    for x in (22, 30, 38, 46, 54):
        make_bulkhead(ship, f"At {x}", Position=x)
    edit(ship, Compartments=[{"name": "Engine room", "purpose": "machinery", "at": [9, 0, 3]}])
    settle_arrangement(ship)
    document.recompute()
    look_at_bow(document.Name)
    gui.run("DamageStability")
    found = gui.result()
    gui.screenshot("basis-no-rule")
    assert (found["verdict"], found["rule_chosen"]) == ("fail", False)
    assert "Engine room" in found["cases"][0]["flooded"]
    assert "Choose the damage rule" in gui.banner()


def test_a_superstructure_is_made_buoyant_with_one_button(barge):
    house = add_box(barge.Document, 100, 20, 16, "House")
    before = gui.criterion("is-code/gz-30")["value"]
    panel = gui.run("Rules")
    gui.click_tab(panel.tabs, "Windage")
    gui.select(house)
    buttons = panel.form.findChildren(QtWidgets.QPushButton)
    gui.click_on(next(each for each in buttons if "buoyant" in each.text()))
    gui.screenshot("basis-buoyant")
    gui.press("Ok")
    assert barge.BuoyantSuperstructures == [house]
    assert gui.criterion("is-code/gz-30")["value"] > before + 0.5
