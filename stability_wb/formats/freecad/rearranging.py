"""What a change of a document's bulkheads does to its compartments, fills, openings and damages."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from stability_wb.design.rearranging import Rearranged, with_bulkheads
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit, Mesher, Model, prepare_ship, renamed_sides
from stability_wb.formats.freecad.schema import Values
from stability_wb.formats.ship.writer import anchor_table
from stability_wb.model import checks
from stability_wb.model.compartment import Compartment
from stability_wb.model.ship import Ship

_HARMLESS = ("Fixed", "Label")


def may_redivide(before: Model, after: Model) -> bool:
    """Whether bulkheads are added, removed, moved or reshaped."""

    def forms(model: Model) -> dict[str, Values]:
        return {
            name: {key: value for key, value in values.items() if key not in _HARMLESS}
            for name, values in model.bulkheads.items()
        }

    # A compartment that is known only by a point is waiting for the bulkheads round it.
    is_settled = not any("at" in row for row in before.ship["Compartments"])
    return is_settled and forms(before) != forms(after)


def prepare_rearranged(before: Model, after: Model, mesher: Mesher) -> Callable[[], Rearranged]:
    """As `prepare_ship` of `after`, with the compartments of `before` split and joined to suit."""
    make_after = prepare_ship(after, mesher)
    if not may_redivide(before, after):
        return lambda: Rearranged(make_after())
    # A ship knows its bulkheads by their labels, which may have changed too.
    labelled = {
        name: values | {"Label": after.bulkheads.get(name, values)["Label"]}
        for name, values in before.bulkheads.items()
    }
    make_before = prepare_ship(replace(before, bulkheads=labelled), mesher)

    def make() -> Rearranged:
        ship = make_after()
        try:
            _ = (earlier := make_before()).layout
        except InputError:  # the change may be the very remedy for that
            return Rearranged(ship)
        return with_bulkheads(earlier, ship.bulkheads)

    return make


def table_edits(model: Model, ship: Ship) -> list[Edit]:
    """Those that give a model the compartments, fills, openings and damages of `ship`."""
    names = {values["Label"]: name for name, values in model.bulkheads.items()}
    rows = {row.get("name"): row for row in model.ship["Compartments"]}
    tables = {
        "Compartments": [
            renamed_sides(_row(c, rows.get(c.name)), names) for c in ship.compartments
        ],
        "Openings": [
            _given(row | {"compartment": each.compartment})
            for row, each in zip(model.ship["Openings"], ship.openings, strict=True)
        ],
        "Damages": [
            row | {"compartments": list(each.compartments)} if each.compartments else row
            for row, each in zip(model.ship["Damages"], ship.damages, strict=True)
        ],
    }
    edits = [Edit("Ship", "", tables)]
    for (name, values), each in zip(model.conditions.items(), ship.conditions, strict=True):
        if (fills := [_given(vars(fill)) for fill in each.fills]) != list(values["Fills"]):
            edits.append(Edit("Condition", name, {"Fills": fills}))
    return edits


def renaming_edits(model: Model, names: Mapping[str, str], ship: Values) -> list[Edit]:
    """Edits that make fills, openings and damages follow their compartments' new names.

    names: the new by the old. ship: other values for the ship, to go into the same edit.
    """
    new_names = {old.strip(): new for old, new in names.items()}
    known = {*map(row_name, model.ship["Compartments"]), *new_names}

    def new_name(used: str) -> str:
        return new_names.get(name_meant(used, known) or "", used)

    def renamed(rows: Sequence[Values]) -> list[Values]:
        return [
            row | {"compartment": new_name(row["compartment"])} if row.get("compartment") else row
            for row in rows
        ]

    damages = [
        row | {"compartments": [new_name(name) for name in flooded_names(row)]}
        if "compartments" in row
        else row
        for row in model.ship["Damages"]
    ]
    edits = [
        Edit("Ship", "", ship | {"Openings": renamed(model.ship["Openings"]), "Damages": damages})
    ]
    return edits + [
        Edit("Condition", name, {"Fills": fills})
        for name, values in model.conditions.items()
        if (fills := renamed(values["Fills"])) != list(values["Fills"])
    ]


def row_name(row: Values) -> str:
    """As the ship will have it; empty if the row has none."""
    name = row.get("name")
    return name.strip() if isinstance(name, str) else ""


def flooded_names(damage: Values) -> list[str]:
    """The compartments that a row of `Damages` names. A single one need not be in a list."""
    names = damage.get("compartments") or []
    return list(names) if isinstance(names, list | tuple) else [names]


def name_meant(used: str, names: Collection[str]) -> str | None:
    """The one of `names` that the solver takes `used` for, in any letter case."""
    if (name := str(used).strip()) in names:
        return name
    try:
        return checks.one_of(names, name, "compartment")
    except InputError:
        return None


def _row(compartment: Compartment, earlier: Values | None) -> Values:
    """With no spaces and no place of its own, a row is the whole hull."""
    keys = "name", "purpose", "permeability", "steel_deduction"
    row = earlier or {key: getattr(compartment, key) for key in keys}
    spaces = [anchor_table(anchor) for anchor in compartment.spaces]
    return _given(row | {"at": None, "spaces": spaces or None})


def _given(row: Values) -> Values:
    return {key: value for key, value in row.items() if value is not None}
