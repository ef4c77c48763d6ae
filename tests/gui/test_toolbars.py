"""The toolbars, their tooltips and the menu."""

import re

import FreeCAD
import FreeCADGui

from stability_wb.document import make_ship
from stability_wb.document.importing import EXAMPLES
from stability_wb.gui.commands import MENU_ONLY, TOOLBARS
from stability_wb.gui.commands.command import single_commands
from stability_wb.gui.qt import QtGui, QtWidgets
from support import gui
from support.documents import add_barge, add_box

ENTRIES = [entry for bar in TOOLBARS.values() for entry in bar]
COMMANDS = single_commands([*ENTRIES, *MENU_ONLY])


def buttons(stage):
    bar = FreeCADGui.getMainWindow().findChild(QtWidgets.QToolBar, f"Stability {stage.lower()}")
    return [bar.widgetForAction(action) for action in bar.actions()]


def plain(tip):
    """Without FreeCAD's markup and line breaks."""
    return " ".join(re.sub("<[^>]*>", " ", tip).split())


def test_every_command_has_its_own_icon_and_tooltip():
    resources = [command.GetResources() for command in COMMANDS]
    for key in ("Pixmap", "ToolTip"):
        assert len({each[key] for each in resources}) == len(resources)
    assert not any(QtGui.QIcon(each["Pixmap"]).pixmap(24).isNull() for each in resources)


def test_the_tooltip_of_every_disabled_command_says_what_it_needs():
    shown = [button.toolTip() for stage in TOOLBARS for button in buttons(stage)]
    tips = {each.name: each.GetResources()["ToolTip"] for each in COMMANDS}
    tips |= {each.name: plain(tip) for each, tip in zip(ENTRIES, shown, strict=True)}

    def check(*wants):
        off = [name for name in tips if not FreeCADGui.Command.get(f"Stability_{name}").isActive()]
        assert [name for name in off if not any(want in tips[name] for want in wants)] == []
        return set(off)

    assert {"CreateShip", "GZCurve"} < check("Needs a ship", "a loading condition", "selected")
    make_ship([add_box(FreeCAD.newDocument())], "Bare")
    assert "MakeItPass" in check("Needs a loading condition", "selected")
    gui.select(add_barge(FreeCAD.newDocument()).Hull[0])
    assert check() == set()
    gui.start("AddBulkhead")
    assert "Booklet" in check("Needs any task panel closed")


def test_an_entry_of_a_drop_down_runs_or_says_what_it_needs():
    make_ship([add_box(FreeCAD.newDocument())], "Bare")
    FreeCADGui.runCommand("Stability_MoreConditions", 1)
    assert gui.message().startswith("Copy condition: Needs a loading condition.")
    FreeCADGui.runCommand("Stability_HullTables", 1)
    assert "kn_m" in gui.result()


def test_the_menu_ends_with_the_installation_of_packages():
    bar = FreeCADGui.getMainWindow().menuBar()
    # FreeCAD keeps the menus of earlier activations.
    menu = [each for each in bar.findChildren(QtWidgets.QMenu) if each.title() == "&Stability"][-1]
    entries = [action.text() for action in menu.actions() if not action.isSeparator()]
    assert entries == [*TOOLBARS, "Install optional packages…"]


def test_one_button_offers_every_example():
    bar = FreeCADGui.getMainWindow().findChild(QtWidgets.QToolBar, "Stability hull")
    menus = [each.menu() for each in bar.findChildren(QtWidgets.QToolButton) if each.menu()]
    offered = {action.text().partition(": ")[2] for menu in menus for action in menu.actions()}
    ships = {file.stem.replace("_", " ") for file in EXAMPLES.glob("*.toml")}
    assert offered - {""} == ships - {"barge"}
