"""The loading condition object."""

from collections.abc import Collection, Iterable
from typing import Any

import FreeCAD

from stability_wb.document.listing import begin_listing
from stability_wb.document.proxy import Proxy, add_member, edit
from stability_wb.document.solids import mesh_keys
from stability_wb.formats.freecad.model import CONDITION_KEYS
from stability_wb.formats.freecad.schema import Values, defaults, members
from stability_wb.formats.ship.writer import ShipTables
from stability_wb.model.condition import Condition, ReadConditions


class ConditionProxy(Proxy):
    KIND = "Condition"

    def edited(self, obj: Any, names: Collection[str]) -> None:
        begin_listing(obj)


def make_condition(ship: Any, label: str, Weights: Iterable[Values] = (), **values: Any) -> Any:
    """Add a loading condition to a ship.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.
    label : str
        The condition's name.
    Weights : iterable of dict
        With the ship file's keys, as in ``{"name": "Cargo", "mass": 900, "cog": [50, 0, 6]}``,
        in t and m.
    **values
        Its other properties: `Fills`, also a list of dicts with the ship file's keys;
        `WithLightship`, `FreeSurface`, `Rule98` and `Inputs`, as the like fields of `Condition`.

    Returns
    -------
    document object
        The condition.

    Raises
    ------
    InputError
        If a property is not known, or cannot take its value.
    """
    condition = ConditionProxy.create(ship.Document, label, Weights=list(Weights), **values)
    begin_listing(add_member(ship, condition, "Conditions"))
    return condition


def add_conditions(ship: Any, conditions: Iterable[Condition]) -> list[Any]:
    """Add `Condition` values to a ship as objects.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.
    conditions : iterable of Condition
        One with the name of an existing condition replaces it.

    Returns
    -------
    list of document objects
        One for each condition.

    Raises
    ------
    InputError
        If a table of the ship is damaged, or the ship was saved by a later release.
    """
    existing = {obj.Label: obj for obj in members(ship, "Condition")}
    writer = ShipTables(mesh_keys(ship))
    if isinstance(conditions, ReadConditions):
        for warning in conditions.warnings:
            FreeCAD.Console.PrintWarning(f"{warning}\n")
    made = []
    for condition in conditions:
        table = writer.condition(condition)
        values: Values = {
            name: table.get(key, defaults("Condition")[name])
            for name, key in CONDITION_KEYS.items()
        }
        label = values.pop("Label")
        if label in existing:
            made.append(edit(existing[label], **values))
        else:
            made.append(make_condition(ship, label, **values))
    return made
