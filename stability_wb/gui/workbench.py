"""The workbench. FreeCAD imports this at start-up, so the rest is imported when first used."""

from collections.abc import Iterable
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.gui.panel_place import fold_empty_overlay
from stability_wb.gui.qt import TRANSLATIONS, icon_path, tr


def _names(commands: Iterable[Any]) -> list[str]:
    return [f"Stability_{command.name}" for command in commands]


class StabilityWorkbench(FreeCADGui.Workbench):
    MenuText = "Stability"
    ToolTip = "Ship hydrostatics and stability"
    Icon = icon_path("Workbench")

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"

    def Initialize(self) -> None:
        from stability_wb.geometry.cutting import compile_in_background
        from stability_wb.gui.commands import MENU_ONLY, TOOLBARS
        from stability_wb.gui.commands.command import menu_of
        from stability_wb.gui.session import session
        from stability_wb.gui.view_providers import attach_views

        FreeCADGui.addLanguagePath(str(TRANSLATIONS))
        FreeCADGui.updateLocale()
        compile_in_background()
        session().followers.append(attach_views)
        for group, commands in TOOLBARS.items():
            singles = menu_of(group, commands)
            # A drop-down comes after its members.
            for name, command in {c.name: c for c in (*singles, *commands)}.items():
                FreeCADGui.addCommand(f"Stability_{name}", command)
            self.appendToolbar(f"Stability {group.lower()}", _names(commands))
            self.appendMenu([tr("&Stability"), tr(group)], _names(singles))
        for command in MENU_ONLY:
            FreeCADGui.addCommand(f"Stability_{command.name}", command)
        self.appendMenu(tr("&Stability"), ["Separator", *_names(MENU_ONLY)])

    def Activated(self) -> None:
        from stability_wb.gui.dragging import dragger
        from stability_wb.gui.session import session
        from stability_wb.gui.shared_selection import shared_selection
        from stability_wb.gui.watcher import ships_in

        dragger()
        shared_selection()
        fold_empty_overlay(True)
        if ships_in(FreeCAD.ActiveDocument):
            session().show()

    def Deactivated(self) -> None:
        fold_empty_overlay(False)
