"""The loading condition object."""

from collections.abc import Iterable
from typing import Any

import FreeCAD

from stability_wb.document.proxy import Proxy, add_member, edit
from stability_wb.document.solids import mesh_keys
from stability_wb.formats.freecad.model import CONDITION_KEYS
from stability_wb.formats.freecad.schema import Values, defaults, members
from stability_wb.formats.ship.writer import ShipTables
from stability_wb.model.condition import Condition, ReadConditions


class ConditionProxy(Proxy):
    KIND = "Condition"


def make_condition(ship: Any, label: str, Weights: Iterable[Values] = (), **values: Any) -> Any:
    """A condition of `ship`. Weights and Fills are lists of dicts, with the ship file's keys."""
    condition = ConditionProxy.create(ship.Document, label, Weights=list(Weights), **values)
    return add_member(ship, condition, "Conditions")


def add_conditions(ship: Any, conditions: Iterable[Condition]) -> list[Any]:
    """Add conditions as objects. One with the name of an existing condition replaces it."""
    existing, writer = (
        {obj.Label: obj for obj in members(ship, "Condition")},
        ShipTables(mesh_keys(ship)),
    )
    for warning in conditions.warnings if isinstance(conditions, ReadConditions) else ():
        FreeCAD.Console.PrintWarning(f"{warning}\n")
    made = []
    for condition in conditions:
        table = writer.condition(condition)
        values: Values = {
            name: table.get(key, defaults("Condition")[name])
            for name, key in CONDITION_KEYS.items()
        }
        label = values.pop("Label")
        made.append(
            edit(existing[label], **values)
            if label in existing
            else make_condition(ship, label, **values)
        )
    return made
