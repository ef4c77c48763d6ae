"""Options that several analyses have, to inherit, and what their calculations share."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from stability_wb.analyses.options import Use, labelled, option
from stability_wb.errors import InputError
from stability_wb.files import FilePath
from stability_wb.geometry.arrays import Point
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import Ship
from stability_wb.report.intact.stability import criteria_table, criterion_record
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.grounds import grounds_of, withheld
from stability_wb.rules.loading_basis import loading_doubts
from stability_wb.rules.sets import RULE_SETS
from stability_wb.solver.load import chosen_condition
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.store import remembered

_GENERAL = "is-code-general"


@dataclass(frozen=True)
class NoOptions:
    pass


@dataclass(frozen=True)
class AnyLoading:
    """For an analysis that says for itself what no loading means."""

    mass: float | None = option(None, "displacement", unit="t")
    cog: Point | None = option(None, "centre of gravity", unit="m")
    condition: str | None = option(None, "a condition of the ship", metavar="NAME")


@dataclass(frozen=True)
class OneLoading(AnyLoading):
    """The dock gives its chosen condition, and the booklet each condition in turn."""


@dataclass(frozen=True)
class WithDamage:
    damage: str | None = option(None, "a damage of the ship or of its rule", metavar="NAME")
    flood: str | None = option(None, "or compartments to flood, as 'A + B'", metavar="NAMES")


@dataclass(frozen=True)
class WithTrim:
    trim: float = option(0.0, "by the stern, between the perpendiculars", "Trim", unit="m")


@dataclass(frozen=True)
class InUnits:
    """For a sheet whose words depend on the units. Each front end gives its own."""

    units: Units = option(METRIC, use=Use.SHEET)


class ModelFile(NamedTuple):
    """Where the command line found the ship. It gives this to an option named `source`."""

    path: str
    hull_options: tuple[tuple[str, Any], ...]
    conditions_file: str | None


def rules_option(**traits: Any) -> Any:
    traits.setdefault("usual", "the ship's own, or is-code")
    return option(None, "sets of rules", names=RULE_SETS.keys, **traits)


def output_option(help: str, **traits: Any) -> Any:
    """For a field named `output`. If it is given, the analysis's `write` is called."""
    traits.setdefault("flag", "-o --output")
    traits.setdefault("use", Use.WRITE)
    return option(() if traits.get("repeated") else None, help, metavar="FILE", **traits)


def draft_option(help: str) -> Any:
    """In place of the ship's design draught."""

    def at_draft(ship: Ship, draft: float) -> Ship:
        return replace(ship, design_draft=draft)

    return option(None, help, unit="m", usual="the design draught", on_ship=at_draft)


def input_option(key: str, **traits: Any) -> Any:
    """In place of one of the ship's inputs."""
    declared = INPUTS[key]
    label = declared.label[0].lower() + declared.label[1:]
    traits = {
        "help": label,
        "unit": declared.unit,
        "usual": "the ship's own",
        "choices": labelled(declared.choices) if declared.kind == "choice" else None,
        "on_ship": lambda ship, value: with_input(ship, key, value),
    } | traits
    return option(() if traits.get("repeated") else None, **traits)


def with_input(ship: Ship, key: str, value: Any) -> Ship:
    return replace(ship, inputs={**ship.inputs, key: value})


def is_given(loading: dict[str, Any]) -> bool:
    return any(each is not None for each in loading.values())


def damage_of(damage: str | None, flood: str | None) -> Damage | str | None:
    """What the options of `WithDamage` stand for."""
    if flood is None:
        return damage
    if damage is not None:
        raise InputError("Give --damage or --flood, not both.")
    return Damage(flood, tuple(name.strip() for name in flood.split(" + ")))


def loaded(
    ship: Ship,
    mass: float | None = None,
    cog: Point | None = None,
    condition: Condition | str | None = None,
) -> LoadedShip:
    """The intact ship under a loading. Results and drawings share its solutions."""
    return _loaded(ship, chosen_condition(ship, mass, cog, condition))


@remembered(4)
def _loaded(ship: Ship, condition: Condition) -> LoadedShip:
    return LoadedShip(ship, condition)


def require_ending(path: str | None, action: str, *endings: str) -> None:
    """Refuse a file's name before the work, which may be long. action: as 'export to'."""
    if path and not path.lower().endswith(endings):
        *others, last = endings
        listed = f"{', '.join(others)} or {last}" if others else last
        raise InputError(f"Cannot {action} {path}. End the name in {listed}.")


def with_written(sheet: Sheet, *paths: FilePath) -> Sheet:
    return replace(sheet, notes=(*sheet.notes, *(f"Wrote {path}." for path in paths)))


def with_cautions(sheet: Sheet, *cautions: str) -> Sheet:
    return replace(sheet, cautions=(*sheet.cautions, *cautions))


def with_verdict(
    sheet: Sheet, rule: str, criteria: Iterable[Criterion], stability: LoadedShip
) -> Sheet:
    """The sheet with these criteria, their verdict and its grounds, in its tables and its data.

    rule: names it. Whatever withholds a pass under the IS Code withholds this one too.
    """
    ship, doubts = stability.ship, loading_doubts(stability)
    judged = [*criteria, *withheld(ship, [_GENERAL], doubts)]
    verdict = overall(each.verdict for each in judged)
    basis = grounds_of(
        ship,
        [_GENERAL],
        [(stability.condition.name, each) for each in judged],
        rule=rule,
        doubts=doubts,
    )
    data = {
        "passed": verdict == Verdict.PASS,
        "verdict": verdict,
        "criteria": [criterion_record(each) for each in judged],
    }
    return replace(
        sheet,
        tables=(*sheet.tables, criteria_table("Criteria", judged)),
        verdict=verdict,
        grounds=replace(basis, not_covered=(), left_to_user=()),
        data={**sheet.data, **data},
    )
