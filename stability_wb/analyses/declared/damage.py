"""Damage stability, floodable length and the subdivision index."""

from dataclasses import dataclass, replace
from typing import Any

from stability_wb.analyses.declaration import Analysis, Section, Shown, declare
from stability_wb.analyses.options import Numbers, Use, labelled, option
from stability_wb.analyses.shared import (
    AnyLoading,
    WithDamage,
    damage_of,
    is_given,
    output_option,
    require_ending,
    rules_option,
    with_written,
)
from stability_wb.analyses.values import number
from stability_wb.design.floodable import floodable_length, propose_bulkheads
from stability_wb.design.index_search import improve_index
from stability_wb.errors import InputError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS, EDITIONS, Solas
from stability_wb.report.booklet import design_sections, rule_sections
from stability_wb.report.damage.floodable import floodable_sheet, proposal_sheet
from stability_wb.report.damage.matrix import damage_sheet
from stability_wb.report.damage.solas import improvement_sheet, solas_sheet, with_case_marked
from stability_wb.report.sheet import Sheet
from stability_wb.rules.damage.check import CaseCheck
from stability_wb.rules.damage.matrix import DamageMatrix, partial_matrix
from stability_wb.rules.sets import damage_rules
from stability_wb.rules.solas.index import subdivision_index
from stability_wb.solver.load import chosen_condition

_RULES = {"marpol-28": "MARPOL I/28", "ibc": "IBC", "igc": "IGC", "icll-27": "ICLL 27"}


@dataclass(frozen=True)
class DamageOptions(WithDamage, AnyLoading):
    """only_condition, only_touching: for a quick first part. shown: the case to plot."""

    rules: str | None = rules_option(label="Rule", offered=_RULES, usual="the ship's own")
    stages: int | None = option(
        None, "intermediate stages of flooding", "Stages", usual="by the rule"
    )
    only_condition: str | None = option(None)
    only_touching: tuple[str, ...] = option(())
    shown: CaseCheck | None = option(None, use=Use.SHEET)


def _matrix(
    ship: Ship,
    rules: str | None,
    damage: str | None,
    flood: str | None,
    stages: int | None,
    only_condition: str | None,
    only_touching: tuple[str, ...],
    **loading: Any,
) -> DamageMatrix:
    case = damage_of(damage, flood)
    is_one = is_given(loading) or not ship.conditions
    return partial_matrix(
        ship,
        conditions=[chosen_condition(ship, **loading)] if is_one else None,
        rules=damage_rules(rules, ship),
        damages=None if case is None else [case],
        stages=stages,
        only_condition=only_condition,
        only_touching=only_touching,
    )


declare(
    Analysis(
        key="damage",
        title="Damage stability",
        summary="every condition against every damage case",
        group="Damage",
        options=DamageOptions,
        run=_matrix,
        sheet=damage_sheet,
        sections=(Section(7, "damage", "Damage stability", rule_sections.damage, "Damage"),),
    )
)


def _permeability(text: str) -> float | str:
    return text if text[:1].isalpha() else number(text)


@dataclass(frozen=True)
class FloodingOptions(AnyLoading):
    criterion: str = option(
        "margin-line",
        "what limits the length",
        "Criterion",
        choices={"margin-line": "Margin line", "igc": "IGC, D1 to D3"},
    )
    permeability: float | str | None = option(
        1.0,
        "0 to 1, or 'compartments' for the ship's own",
        "Perm.",
        parse=_permeability,
        tip="Permeability, 0 to 1",
        dock_default=None,
        in_dock="the compartments' own, or 0.95 with none",
    )
    factor: float = option(1.0, "of subdivision", "Factor", limits=(0.05, 1, 0.05))


@dataclass(frozen=True)
class FloodableOptions(FloodingOptions):
    stations: Numbers | None = option(
        None, "their x", unit="m", usual="81 along the hull, or 21 for igc"
    )


def _with_permeability(ship: Ship, asked: dict[str, Any]) -> dict[str, Any]:
    """With the dock's default, where its field is left blank."""
    if asked["permeability"] is not None:
        return asked
    return asked | {"permeability": "compartments" if ship.layout.rooms else 0.95}


FLOODABLE = declare(
    Analysis(
        key="floodable",
        title="Floodable length",
        summary="the floodable length and the compartments' triangles",
        group="Damage",
        options=FloodableOptions,
        run=lambda ship, **asked: floodable_length(ship, **_with_permeability(ship, asked)),
        sheet=floodable_sheet,
        shown=Shown.ON_SCREEN,
    )
)


@dataclass(frozen=True)
class ProposalOptions(FloodingOptions):
    count: int = option(
        1,
        "adjacent compartments that flood",
        "Standard",
        choices={1: "One compartment", 2: "Two compartments"},
    )
    equal: bool = option(
        True, "let the holds differ in length", "Holds of equal length", flag="--free"
    )
    keep_tanks: bool = option(
        True, "free the tanks' bulkheads too", "Keep the bulkheads of tanks", flag="--move-tanks"
    )
    shortest: float | None = option(
        None, "the least length of a hold", unit="m", usual="the rule's length of damage"
    )
    output: str | None = output_option("write the ship with them (.toml)")

    def __post_init__(self) -> None:
        require_ending(self.output, "write the ship to", ".toml")


def _write_new_ship(_ship: Ship, result: Any, sheet: Sheet, output: str) -> Sheet:
    save_ship(result.ship, output)
    return with_written(sheet, output)


PROPOSAL = declare(
    Analysis(
        key="propose-bulkheads",
        title="Propose bulkheads",
        summary="the fewest bulkheads that pass",
        group="Damage",
        options=ProposalOptions,
        run=lambda ship, **asked: propose_bulkheads(ship, **_with_permeability(ship, asked)),
        sheet=lambda _, proposal: proposal_sheet(proposal),
        write=_write_new_ship,
        shown=Shown.COMMAND_LINE,
    )
)


def _under_edition(ship: Ship, edition: str) -> Ship:
    return replace(ship, solas=replace(ship.solas or Solas(), edition=edition))


def _with_all_stages(ship: Ship, _wanted: bool) -> Ship:
    return replace(ship, solas=replace(ship.solas or Solas(), all_stages=True))


@dataclass(frozen=True)
class IndexOptions:
    edition: str | None = option(
        None,
        "of SOLAS",
        usual="the ship's own, or 2020",
        choices=labelled(EDITIONS),
        on_ship=_under_edition,
    )
    all_stages: bool = option(
        False,
        "intermediate stages in every case of a passenger ship",
        on_ship=_with_all_stages,
    )
    cases: int = option(20, "how many to list, or 0 for all", use=Use.SHEET, in_dock="all")

    def __post_init__(self) -> None:
        checks.not_negative(self.cases, "--cases")


@dataclass(frozen=True)
class SolasOptions(IndexOptions):
    """before: an earlier A to compare with. case: the draught and the spaces of that to mark."""

    draft: str | None = option(
        None,
        "list and plot the cases of one draught",
        "Draught",
        flag="--at",
        usual="all",
        choices={name: name.title() for name in DRAFTS},
        use=Use.SHEET,
    )
    before: float | None = option(None, use=Use.SHEET)
    case: tuple[str, tuple[str, ...]] | None = option(None, use=Use.SHEET)


SOLAS = declare(
    Analysis(
        key="solas",
        title="Subdivision index",
        summary="SOLAS's A against R, and where it is lost",
        group="Damage",
        options=SolasOptions,
        run=subdivision_index,
        sheet=lambda _, index, cases, draft, before, case: with_case_marked(
            solas_sheet(index, cases or None, draft, before), case
        ),
        sections=(Section(8, "solas", "Subdivision index", design_sections.subdivision),),
    )
)

_Range = tuple[str, tuple[float, float]]


def _range(text: str) -> _Range:
    name, _, limits = text.rpartition("=")
    if not name or limits.count(",") != 1:
        raise InputError(f"'{text}' is not NAME=FROM,TO such as 'Bulkhead 3=125,140'")
    low, high = map(number, limits.split(","))
    return name, (low, high)


@dataclass(frozen=True)
class ImprovementOptions(IndexOptions):
    move: tuple[_Range, ...] = option(
        (),
        "a bulkhead and its range",
        unit="m",
        usual="the free transverse ones",
        metavar="NAME=FROM,TO",
        parse=_range,
        repeated=True,
    )
    trials: int = option(100, "at most")
    output: str | None = output_option("write the new ship (.toml)")

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ending(self.output, "save a ship as", ".toml")


declare(
    Analysis(
        key="improve-index",
        title="Improve the index",
        summary="bulkheads moved to raise the subdivision index",
        group="Damage",
        options=ImprovementOptions,
        run=lambda ship, move, trials: improve_index(ship, dict(move) or None, trials=trials),
        sheet=lambda _, found, cases: improvement_sheet(found, cases or None),
        write=_write_new_ship,
        shown=Shown.COMMAND_LINE,
    )
)
