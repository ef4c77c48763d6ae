"""The condition's editor as a loading sheet, on box tanks whose figures are known."""

import pytest

from stability_wb.document import edit
from stability_wb.formats.freecad.model import Model
from stability_wb.gui.demo import wait_while
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import Qt, QtWidgets
from stability_wb.gui.session import session
from support import gui, loading

SPACES = [
    {"name": "Fuel", "purpose": "fuel", "x": [10, 20], "y": [-5, 5], "z": [0, 4]},
    {"name": "Wing P", "purpose": "ballast", "x": [40, 60], "y": [4, 10], "z": [0, 5]},
    {"name": "Hold", "purpose": "dry-cargo", "x": [70, 80], "y": [-5, 5], "z": [0, 10]},
    {"name": "Wing S", "purpose": "ballast", "x": [40, 60], "y": [-10, -4], "z": [0, 5]},
]
TANK = "Fill", "Mass", "Volume", "Sounding", "VCG", "FSM"


@pytest.fixture
def opened(barge):
    """Opens the panel on these fills."""

    def with_fills(*fills):
        steel = {"name": "Steel", "mass": 2000, "cog": [48, 0, 5]}
        edit(barge, Compartments=SPACES, Lightship=[steel])
        edit(barge.Document.Condition, Fills=list(fills))
        barge.Document.recompute()
        return gui.double_click(barge.Document.Condition)

    return with_fills


def test_a_tank_is_set_by_the_measure_that_is_typed_and_the_rest_follows(opened):
    panel = opened()
    assert loading.shown(panel, "Wing P", "Capacity", "Density") == ["600.0", "1.025"]
    for title, text, fill in (("Mass", "246", {"mass": 246}), ("Sounding", "2", {"sounding": 2})):
        loading.click(panel, "Wing P", title)
        gui.type_keys(text)  # the cell is still open
        assert loading.stored(panel, "Fills") == [{"compartment": "Wing P", **fill}]
        figures = loading.shown(panel, "Wing P", *TANK)
        assert figures == ["40.0", "246.0", "240.0", "2.00", "1.00", "369.0"]
    assert list(session().ship_view.emphasis.compartments) == ["Wing P"]
    assert loading.shown(panel, "Water ballast", "Fill", "TCG") == ["20.0", "7.00"]
    assert loading.shown(panel, "Deadweight", "Mass") == ["10496.0"]
    assert loading.shown(panel, "Displacement", "Mass") == ["12496.0"]
    assert loading.shown(panel, "KG fluid", "VCG") == [f"{(81750 + 246 + 369) / 12496:.2f}"]


def test_figures_are_grey_and_are_not_copied_until_they_are_current(opened, barge):
    panel = opened({"compartment": "Fuel", "fraction": 0.5})
    mass, total = (loading.cell(panel, name, "Mass") for name in ("Fuel", "Displacement"))
    loading.paste(panel, "Fuel", "Fill", "half")
    assert "Fuel, Fill: 'half' is not a number" in panel.banner.text()
    assert None not in (mass.data(Qt.ForegroundRole), total.data(Qt.ForegroundRole))
    assert mass.data(Qt.EditRole) == ""
    panel.sheet.undo()
    gui.settle()
    assert (mass.data(), mass.data(Qt.ForegroundRole)) == ("190.0", None)
    edit(barge, Compartments=[SPACES[0] | {"z": [0, 8]}, *SPACES[1:]])
    assert mass.data(Qt.ForegroundRole) is not None
    wait_while(lambda: not panel.sheet.cells.is_current)
    assert mass.data() == "380.0"


def test_ok_alone_changes_nothing_that_is_stored(opened, barge):
    panel = opened(
        {"compartment": "Hold", "volume": 100 / 3, "density": 1.1},
        {"compartment": "wing s", "fraction": 0.07},
        {"compartment": "Fuel", "mass": 0.0},
        {"compartment": "Wing P", "sounding": 1 / 3},
    )
    before = Model.of(barge)
    panel.sheet.edit(loading.cell(panel, "Wing P", "Mass"))
    gui.key(panel.sheet.findChild(QtWidgets.QLineEdit), Qt.Key_Return)
    gui.press("Ok")
    after = Model.of(barge)
    assert (Panel.active, after.ship, after.conditions) == (None, before.ship, before.conditions)


def test_an_unknown_or_overfilled_tank_is_named_until_it_is_removed(opened):
    panel = opened({"compartment": "Gone", "mass": 5}, {"compartment": "Fuel", "fraction": 1.2})
    for name, words in (("Gone", "no compartment 'Gone'"), ("Fuel", "'Fuel' is overfilled")):
        gui.press("Ok")
        assert words in panel.banner.text()
        assert loading.cell(panel, name, "Item").data(Qt.BackgroundRole) is not None
        assert loading.shown(panel, "Displacement", "Mass") == [""]
        assert loading.shown(panel, "Fuel", "Mass", "Capacity") == ["", "400.0"]
        panel.sheet.setCurrentIndex(loading.cell(panel, name, "Item"))
        gui.key(panel.sheet, Qt.Key_Delete)
        gui.settle()
    assert loading.shown(panel, "Fuel", "Fill", "Capacity") == ["0.0", "400.0"]
    assert loading.stored(panel, "Fills") == []


def test_pasted_fills_go_down_the_tanks_or_by_their_names(opened):
    panel = opened({"compartment": "Wing S", "fraction": 1})
    loading.paste(panel, "Wing P", "Fill", "10\n\n30\n")
    fills = {row["compartment"]: row["fraction"] for row in loading.stored(panel, "Fills")}
    assert fills == {"Wing P": 0.1, "Fuel": 0.3}
    loading.paste(panel, "Fuel", "Fill", "1\n2")
    assert "2 rows were copied" in gui.message()
    loading.paste(panel, "Wing P", "Item", "Tank\tVolume, m³\tDensity\nfuel\t100\t\nHold\t50\t2")
    assert loading.shown(panel, "Fuel", "Fill") == ["25.0"]
    assert loading.shown(panel, "Other liquids", "Mass") == ["100.0"]
    panel.sheet.undo()
    assert {row["compartment"]: row["fraction"] for row in loading.stored(panel, "Fills")} == fills
    loading.paste(panel, "Add an item…", "Item", "Mast\t100\t27\t0\t26")
    assert loading.shown(panel, "Lightship", "Mass", "LCG", "VCG") == ["2100.0", "47.00", "6.00"]


def test_the_sheet_is_in_feet_and_long_tons_under_an_imperial_system(imperial, opened):
    panel = opened()
    loading.paste(panel, "Fuel", "Sounding", "10")
    assert loading.stored(panel, "Fills")[0]["sounding"] == pytest.approx(3.048)
    assert loading.shown(panel, "Fuel", "VCG", "Mass") == ["5.00", "285.0"]


def test_the_sheet_fills_the_height_and_shows_the_main_columns(opened):
    panel = opened({"compartment": "Fuel", "fraction": 0.5})
    sheet, window = panel.sheet, panel.sheet.window()

    def room_below():
        return window.height() - sheet.totals.mapTo(window, sheet.totals.rect().bottomLeft()).y()

    wait_while(lambda: not 0 < room_below() < 90, seconds=20)
    gui.screenshot("loading-sheet")
    assert 0 < room_below() < 90
    assert sheet.viewport().height() >= 12 * sheet.rowHeight(0)
    assert (
        sheet.visualRect(loading.cell(panel, "Fuel", "Capacity")).right() < sheet.viewport().width()
    )
