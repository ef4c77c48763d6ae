"""What a command of the toolbars is."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.analyses.declaration import Shown, analyses
from stability_wb.document.proxy import owner_of
from stability_wb.errors import InputError
from stability_wb.formats.freecad.schema import kind_of, members
from stability_wb.gui.actions import errors_shown
from stability_wb.gui.panel_place import is_task_open
from stability_wb.gui.panels.panel import Panel, show
from stability_wb.gui.qt import icon_path, tr
from stability_wb.gui.selection import selected_hull, selected_shapes, unused_text
from stability_wb.gui.session import session
from stability_wb.gui.watcher import ships_in


@dataclass(frozen=True)
class Need:
    """What a command needs, in words for its tooltip and as a test."""

    text: str
    is_met: Callable[[], Any]


NOTHING = Need("", lambda: True)
SELECTION = Need("Needs the hull's solids or meshes selected.", selected_hull)
SHIP = Need("Needs a ship.", lambda: ships_in(FreeCAD.ActiveDocument))
CONDITION = Need(
    "Needs a loading condition.",
    lambda: SHIP.is_met() and members(session().ship_object, "Condition"),
)


@dataclass(frozen=True)
class Command:
    name: str
    title: str
    tip: str
    run: Callable[[], None]
    need: Need = NOTHING
    beside_panel: bool = False
    hint: str = ""
    analysis: str = ""  # the one that it shows

    @property
    def needs(self) -> str:
        """All that can disable it, since FreeCAD reads a tooltip only once."""
        alone = "" if self.beside_panel else tr("Needs any task panel closed.")
        return f"{tr(self.need.text)} {alone}".strip()

    def GetResources(self) -> dict[str, str]:
        tip = " ".join(filter(None, [tr(self.tip), tr(self.hint), self.needs]))
        resources = {"MenuText": tr(self.title), "ToolTip": tip}
        if os.path.exists(icon := icon_path(self.name)):
            resources["Pixmap"] = icon
        return resources

    def IsActive(self) -> bool:
        free = self.beside_panel or not is_task_open()
        return free and bool(self.need.is_met())

    def Activated(self) -> None:
        with errors_shown():
            _choose_selected()
            foreign, before = _foreign_selection(), Panel.active
            self.run()
            _say_unused(foreign, None if Panel.active is before else Panel.active)


@dataclass(frozen=True)
class Group:
    """Commands under one drop-down button."""

    name: str
    title: str
    commands: tuple[Command, ...]

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(f"Stability_{each.name}" for each in self.commands)

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": tr(self.title), "ToolTip": self.commands[0].GetResources()["ToolTip"]}

    def IsActive(self) -> bool:
        return any(each.IsActive() for each in self.commands)

    def Activated(self, index: int = 0) -> None:
        """FreeCAD does not grey out single entries of a drop-down, so one says what it lacks."""
        command = self.commands[index]
        with errors_shown():
            if not command.IsActive():
                raise InputError(f"{tr(command.title)}: {command.needs}")
            FreeCADGui.runCommand(f"Stability_{command.name}")


def single_commands(entries: Iterable[Command | Group]) -> list[Command]:
    return [
        command
        for each in entries
        for command in (each.commands if isinstance(each, Group) else (each,))
    ]


def _choose_selected() -> None:
    for obj in FreeCADGui.Selection.getSelection():
        if ship := owner_of(obj):
            session().choose_ship(ship.Name)
        if kind_of(obj) == "Condition":
            session().choose_condition(obj.Name)


def _foreign_selection() -> list[str]:
    """The labels of what is selected and is no part of a ship, which it would choose."""
    return [obj.Label for obj in selected_shapes() if owner_of(obj) is None]


def _say_unused(labels: list[str], opened: Panel | None) -> None:
    if not labels or (opened and opened.TAKES_SELECTION):
        return
    text = unused_text(labels)
    FreeCAD.Console.PrintMessage(f"{text}\n")
    FreeCADGui.getMainWindow().statusBar().showMessage(text, 10_000)
    if opened:
        opened.notice.advise(text)


def opens(kind: type[Panel], **options: Any) -> Callable[[], None]:
    return lambda: show(kind, FreeCAD.ActiveDocument or FreeCAD.newDocument(), **options)


def shows(name: str, key: str, hint: str = "") -> Command:
    """The command that turns the dock to an analysis."""
    analysis = analyses()[key]
    return Command(
        name,
        analysis.title,
        analysis.tip,
        lambda: session().show(key),
        SHIP,
        beside_panel=True,
        hint=hint,
        analysis=key,
    )


def menu_of(group: str, toolbar: Iterable[Command | Group]) -> list[Command]:
    """The commands of a toolbar, and one for each analysis of its group that has no button."""
    commands = single_commands(toolbar)
    with_buttons = {each.analysis for each in commands}
    for key, analysis in analyses(Shown.DOCK).items():
        if analysis.group == group and key not in with_buttons:
            commands.append(shows("Show" + key.title().replace("-", ""), key))
    return commands
