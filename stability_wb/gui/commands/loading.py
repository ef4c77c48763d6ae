"""The commands that load the ship."""

import FreeCAD

from stability_wb.design.standard_conditions import standard_conditions
from stability_wb.document import add_conditions, ship_of
from stability_wb.formats.freecad.schema import members
from stability_wb.gui import files
from stability_wb.gui.actions import Python, call, undo_step
from stability_wb.gui.commands.command import CONDITION, SHIP, Command, Group, opens
from stability_wb.gui.panels import ConditionPanel
from stability_wb.gui.panels.panel import show
from stability_wb.gui.panels.rules import RulesPanel
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session


def _copy_condition() -> None:
    conditions = members(session().ship_object, "Condition")
    chosen = session().condition_object
    show(
        ConditionPanel,
        FreeCAD.ActiveDocument,
        like=chosen if chosen in conditions else conditions[0],
    )


def _standard_conditions() -> None:
    ship = session().ship_object
    with undo_step(ship.Document, tr("Standard conditions")):
        made = call(add_conditions, ship, Python(standard_conditions, Python(ship_of, ship)))
    session().show("conditions", condition=made[0])


COMMANDS: tuple[Command | Group, ...] = (
    Command(
        "AddCondition",
        "Add loading condition",
        "Lists weights and fills tanks.",
        opens(ConditionPanel),
        SHIP,
    ),
    Group(
        "MoreConditions",
        "More conditions",
        (
            Command(
                "StandardConditions",
                "Standard conditions",
                "Makes loaded and ballast, departure and arrival.",
                _standard_conditions,
                SHIP,
            ),
            Command(
                "CopyCondition",
                "Copy condition",
                "Starts a new condition from the chosen one.",
                _copy_condition,
                CONDITION,
            ),
            Command(
                "ImportConditions",
                "Import conditions",
                "Reads conditions from CSV or Excel.",
                files.import_conditions,
                SHIP,
            ),
        ),
    ),
    Command(
        "Rules",
        "Rules",
        "Chooses the rules that apply, and gives their inputs.",
        opens(RulesPanel),
        SHIP,
    ),
)
