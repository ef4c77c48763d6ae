"""Arranging and loading a ship through the real panels."""

import FreeCAD
import Part
import pytest

from stability_wb import load_ship
from stability_wb.document import edit
from stability_wb.gui import files
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.session import session
from stability_wb.rules.check import check_condition
from stability_wb.rules.sets import rule_sets
from stability_wb.solver.loaded_ship import LoadedShip
from support import gui, loading
from support.documents import add_box


def volumes():
    gui.settle()
    return {name: room.volume for name, room in session().ship.layout.rooms.items()}


def add(command, **texts):
    panel = gui.start(command)
    for key, text in texts.items():
        key = key.replace("_", " ")
        gui.type_in((panel.fields.widgets | panel.extent.widgets)[key], text)
    gui.press("Ok", wait=False)
    assert Panel.active is None, panel.banner.text()


@pytest.fixture
def tanked(barge):
    """A tank from x = 40 to 60 above z = 2, over a double bottom."""
    add("AddBulkhead", Position="40")
    add("AddBulkhead", Position="60")
    add("AddDeck", Position="2", x_from="40", x_to="60")
    panel = gui.start("Compartments")
    gui.paste(panel.table, 2, 0, "Tank\tliquid-cargo")
    gui.press("Ok")
    return barge


def fill(ship, text):
    panel = gui.double_click(ship.Document.Condition)
    loading.paste(panel, "Tank", "Fill", text)
    return panel


def test_bulkheads_make_compartments_that_follow_them(tanked):
    assert list(volumes().values()) == pytest.approx([3200, 8000, 800, 8000])
    tanked.Document.Bulkhead001.Position = 70_000
    assert volumes()["Tank"] == pytest.approx(4800)
    assert len(volumes()) == 4


def test_a_click_on_the_hull_places_a_bulkhead_on_the_nearest_frame(barge):
    edit(barge, FrameSpacing=2)
    panel = gui.run("AddBulkhead")
    gui.look("Front")
    gui.click_at((30.3, -10, 7))
    assert panel.fields.values()["Frame"] == 15
    gui.screenshot("bulkhead")
    steps = barge.Document.UndoCount
    gui.press("Ok")
    assert list(volumes().values()) == pytest.approx([6000, 14000])
    assert barge.Document.UndoCount == steps + 1


def test_a_fill_lowers_gm_and_an_overfill_is_named(tanked):
    panel = fill(tanked, "50\tper cent\t1")
    mass, draft = 11850, 11850 / 2050
    kg = (10250 * 7 + 1600 * 4) / mass
    expected = draft / 2 + 400 / 12 / draft - kg - 20 * 20**3 / 12 / mass
    assert gui.criterion("is-code/gm")["value"] == pytest.approx(expected)
    loading.paste(panel, "Tank", "Mass", "5000")
    gui.press("Ok")
    assert "'Tank' is overfilled: 5000 t" in panel.banner.text()
    assert loading.stored(panel, "Weights")[0]["mass"] == 10250


def test_merged_and_renamed_compartments_keep_their_fills(tanked):
    fill(tanked, "800\tvolume")
    gui.press("Ok")
    panel = gui.run("Compartments")
    gui.look("Front")
    gui.click_at((50, -10, 6))
    assert panel.table.selected_names() == ["Tank"]
    panel.table.item(2, 0).setSelected(True)
    panel.buttons["Merge"].click()
    gui.paste(panel.table, 0, 0, "Deep tank")
    gui.screenshot("compartments")
    gui.press("Ok")
    assert volumes()["Deep tank"] == pytest.approx(4000)
    (tank,) = session().outcome.stability.load.tanks
    assert (tank.name, tank.cog[2]) == ("Deep tank", pytest.approx(1))


def test_a_modelled_solid_is_a_compartment_and_a_face_a_bulkhead(barge):
    document = barge.Document
    solid = add_box(document, 10, 30, 4, "Sump")
    corners = [(39, -11, -1), (39, 11, -1), (51, 11, 11), (51, -11, 11), (39, -11, -1)]
    face = document.addObject("Part::Feature", "Slope")
    face.Shape = Part.Face(Part.makePolygon([FreeCAD.Vector(*c) * 1000 for c in corners]))
    gui.run("AddBulkhead", face)
    gui.press("Ok")
    panel = gui.run("Compartments", solid)
    panel.buttons["Add solid"].click()
    gui.press("Ok")
    assert list(volumes().values()) == pytest.approx([800, 8200, 11000])
    solid.Height = 5000
    document.recompute()
    assert volumes()["Sump"] == pytest.approx(1000)


def test_a_clicked_opening_floods_and_turns_red(tanked):
    panel = gui.run("Openings")
    gui.look("Top", zoom=3)
    gui.click_at((50, -8, 10))
    (row,) = panel.table.rows()
    assert (row["y"], row["z"], row["compartment"]) == (pytest.approx(-8, abs=0.3), 10, "Tank")
    gui.screenshot("openings")
    gui.press("Ok")
    assert gui.result()["conditions"][0]["flooding_angle_deg"] == pytest.approx(32, abs=1)
    assert "Opening 1 (under)" not in gui.drawn_texts()
    session().ship_view.heel_to(35)
    assert "Opening 1 (under)" in gui.drawn_texts()


def test_a_weight_takes_its_centre_from_a_solid(barge):
    crate = add_box(barge.Document, 10, 4, 6, "Crate")
    crate.Placement.Base = FreeCAD.Vector(45_000, -2000, 10_000)
    barge.Document.recompute()
    panel = gui.double_click(barge.Document.Condition)
    gui.select(crate)
    panel.buttons["Add solid"].click()
    loading.paste(panel, "Crate", "Mass", "250")
    gui.press("Ok")
    assert session().ship_view.position.cog[2] == pytest.approx((10250 * 7 + 250 * 13) / 10500)
    wind = gui.criterion("is-code/weather-heel")["details"]["wind_area"]
    assert wind == pytest.approx(100 * (10 - 10500 / 2050) + 60)


def test_a_rule_without_its_input_is_not_evaluated_until_it_is_given(barge):
    panel = gui.run("Rules")
    panel.rules.widgets["grain"].click()
    gui.screenshot("rules")
    gui.press("Ok")
    assert gui.result()["verdict"] == "not evaluated"
    panel = gui.double_click(barge.Document.Condition)
    gui.type_in(panel.inputs.widgets["grain_moment"], "1000")
    gui.type_in(panel.inputs.widgets["stowage_factor"], "1,25")
    assert gui.criterion("grain/heel")["value"] == pytest.approx(2.05, abs=0.03)


def test_conditions_are_copied_exported_and_imported(tanked, tmp_path):
    fill(tanked, "25")
    gui.press("Ok")
    gui.run("CopyCondition")
    gui.press("Ok")
    files.export(str(tmp_path / "conditions.csv"))
    before = session().ship.conditions
    tanked.Document.undo()
    files.import_conditions(str(tmp_path / "conditions.csv"))
    gui.settle()
    assert session().ship.conditions == before
    assert [each.name for each in before] == ["Solid", "Solid, copy 1"]


def test_a_deck_that_stops_short_is_reported(tanked):
    edit(tanked.Document.Bulkhead002, Extent={"x": [40, 55]})
    gui.settle()
    assert "closes off nothing" in session().dock.view.notes.toPlainText()


def test_standard_conditions_are_judged_together_and_set_against_the_limit(tanked):
    edit(tanked, Lightship=[{"name": "Steel", "mass": 7000, "cog": [50, 0, 6]}])
    edit(tanked.Document.Condition, WithLightship=False)
    gui.run("StandardConditions")
    assert len(gui.result()["conditions"]) == 5
    gui.screenshot("conditions")
    session().set_options("limits", {"drafts": "4,5"})
    gui.run("LimitingKG")
    assert len(gui.result()["conditions"]) == 5
    session().show("soundings")
    assert gui.result()["rows"][-1]["fill_percent"] == pytest.approx(100)


def test_the_tanker_gives_the_same_verdicts_in_freecad_and_from_its_files(tmp_path):
    gui.run("OpenTanker")
    values, ship = [each["value"] for each in gui.result()["criteria"]], session().ship
    assert (len(ship.conditions), len(ship.layout.rooms) >= 35) == (18, True)
    gui.screenshot("tanker")
    panel = gui.double_click(session().condition_object)
    gui.screenshot("tanker-condition")
    assert sum(not line.is_weight for line in panel.sheet.lines) >= 30
    gui.press("Cancel")
    files.export(str(tmp_path / "tanker.toml"))
    FreeCAD.ActiveDocument.saveAs(str(tmp_path / "tanker.FCStd"))
    for name in ("tanker.toml", "tanker.FCStd"):
        again = load_ship(tmp_path / name)
        assert (again.conditions, again.rules) == (ship.conditions, ship.rules)
        intact = [each for each in rule_sets(None, again) if each.intact]
        judged = check_condition(LoadedShip(again, again.conditions[0]), intact)
        found = [each.value for each in judged.criteria]
        assert found == pytest.approx(values, rel=1e-6, abs=1e-6)
