"""Renaming and removing a compartment or an opening, as edits of the document's tables."""

from collections.abc import Collection, Iterator, Mapping

from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit, Model
from stability_wb.formats.freecad.rearranging import (
    flooded_names,
    name_meant,
    renaming_edits,
    row_name,
)
from stability_wb.formats.freecad.schema import LISTED_TABLES

_MOST_NAMED = 5


def row_renamed(model: Model, kind: str, old: str, new: str) -> list[Edit]:
    """kind: "Compartment" or "Opening". Raises if the new name is empty or in use."""
    table, word = LISTED_TABLES[kind], kind.lower()
    names = [*map(row_name, model.ship[table])]
    if old not in names:
        raise InputError(f"The ship no longer has the {word} '{old}'. Delete this item.")
    if not new:
        raise InputError(f"The {word} '{old}' needs a name. Type one.")
    for other in names:
        if other != old and other.casefold() == new.casefold():
            raise InputError(f"Another {word} is named '{other}'. Give '{old}' a name of its own.")
    rows = [row | {"name": new} if row_name(row) == old else row for row in model.ship[table]]
    if kind == "Opening":
        return [Edit("Ship", "", {table: rows})]
    return renaming_edits(model, {old: new}, {table: rows})


def rows_removed(model: Model, names: Mapping[str, Collection[str]]) -> Edit:
    """names: by their kind. Raises if what stays behind uses one of the compartments."""
    tables = {
        table: [row for row in model.ship[table] if row_name(row) not in names.get(kind, ())]
        for kind, table in LISTED_TABLES.items()
    }
    change = Edit("Ship", "", tables)
    known = {*map(row_name, model.ship["Compartments"])}
    users: dict[str, list[str]] = {}
    for used, user in _uses(model.edited([change])):
        name = name_meant(used, known)
        if name and name in names.get("Compartment", ()):
            users.setdefault(name, []).append(user)
    if users:
        name, found = next(iter(users.items()))
        listed = ", ".join(found[:_MOST_NAMED]) + (" and others" if found[_MOST_NAMED:] else "")
        raise InputError(
            f"Compartment '{name}' cannot be deleted. It is used by {listed}. "
            "Remove it there first."
        )
    return change


def uses_unnamed_spaces(model: Model) -> bool:
    """Whether anything refers to a name like "Space 2", which may pass to another space."""
    known = {*map(row_name, model.ship["Compartments"])}
    return any(name_meant(used, known) is None for used, _ in _uses(model))


def _uses(model: Model) -> Iterator[tuple[str, str]]:
    """Each mention of a compartment, with words for where it is."""
    for condition in model.conditions.values():
        for fill in condition["Fills"]:
            yield fill.get("compartment", ""), f"a fill of '{condition['Label']}'"
    for row in model.ship["Openings"]:
        if row.get("compartment"):
            yield row["compartment"], f"opening '{row_name(row)}'"
    for row in model.ship["Damages"]:
        for name in flooded_names(row):
            yield name, f"damage '{row_name(row)}'"
