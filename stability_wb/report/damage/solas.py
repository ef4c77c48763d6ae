"""The subdivision index, and where it is lost."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.design.index_search import IndexImprovement
from stability_wb.errors import InputError
from stability_wb.model.measured import Measured, joined
from stability_wb.report.damage.bands import zone_fields
from stability_wb.report.intact.stability import criteria_table, criterion_record
from stability_wb.report.plotting.plot import GREEN, GREY, ORANGE, RED, SKY, Plot, Series
from stability_wb.report.sheet import Mark, Sheet
from stability_wb.report.table import Amount, Column, Grade, Table
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.solas.cases import IndexCase
from stability_wb.rules.solas.index import SubdivisionIndex
from stability_wb.rules.solas.zoning import Zoning

CASES = 1  # of the sheet's tables
METHOD_NOTE = "Lost buoyancy at free trim."
_SIDES = {-1: "starboard", 0: "both", 1: "port"}
_CLASSES = (
    (0.99, "s ≥ 0.99", GREEN, None),
    (0.7, "0.7 to 0.99", SKY, ".."),
    (0.3, "0.3 to 0.7", ORANGE, "//"),
    (-math.inf, "s < 0.3", RED, "xxx"),
)


def solas_sheet(
    index: SubdivisionIndex,
    listed: int | None = 30,
    draft: str | None = None,
    before: float | None = None,
) -> Sheet:
    """listed: how many cases the table has; None for all. draft: keeps it and the diagram to one.

    before: an earlier A, from which the change is given.
    """
    if draft is not None and draft not in index.edition.weights:
        raise InputError(
            f"The {index.solas.edition} edition has no {draft} draught. "
            f"Choose {' or '.join(index.edition.weights)}."
        )
    ranked = ranked_at(index, draft)
    tables = [criteria_table("Index", index.criteria)]
    details = {}
    if index.zoning:
        tables.append(_cases(ranked[:listed]))
        details = {"loadings": _loadings(index), "zones": _zones(index.zoning)}
        if len(index.trims) > 1:
            details["trims"] = _trims(index)
    data = {
        "required_index": index.required,
        "attained_index": index.attained,
        "partial_indices": {k: index.partial.get(k) for k in ("deepest", "partial", "light")},
        "passed": index.passed,
        "verdict": index.verdict,
        "edition": index.solas.edition,
        "subdivision_length_m": index.length,
        "criteria": [criterion_record(each) for each in index.criteria],
        **{key: table.records() for key, table in details.items()},
        "cases": [_record(case) for case in ranked[:listed]],
    }
    return Sheet(
        index.ship,
        "Subdivision index",
        tables=(*tables, *details.values()),
        plots=(_triangles(index, draft),) if index.zoning else (),
        notes=tuple(_notes(index, len(ranked[:listed]))),
        cautions=tuple(_cautions(index)),
        verdict=index.verdict,
        data=data,
        headline=_headline(index, before),
        grounds=index.grounds,
        unchecked=_unchecked(index),
    )


def ranked_at(index: SubdivisionIndex, draft: str | None) -> list[IndexCase]:
    return [case for case in index.ranked if draft in (None, case.draft)]


def with_case_marked(sheet: Sheet, case: tuple[str, tuple[str, ...]] | None) -> Sheet:
    """case: its draught and what it floods, which several rows may share."""
    listed = enumerate(sheet.data["cases"])
    rows = (row for row, each in listed if (each["draft"], each["flooded"]) == case)
    return replace(sheet, marks=tuple(Mark(CASES, row) for row in rows))


def improvement_sheet(result: IndexImprovement, listed: int | None = 30) -> Sheet:
    sheet = solas_sheet(result.after, listed, before=result.before.attained)
    old = {each.name: each.position for each in result.before.ship.bulkheads}
    moves = Table.of_rows(
        "Moves",
        [Column("bulkhead", "Bulkhead"), Column("from_m", "From", "m"), Column("to_m", "To", "m")],
        [(name, old[name], place) for name, place in result.moves.items()],
    )
    data = {"attained_index_before": result.before.attained, "moves": moves.records()}
    notes = (improvement_text(result), *sheet.notes)
    return replace(sheet, tables=(*sheet.tables, moves), notes=notes, data={**sheet.data, **data})


def improvement_text(result: IndexImprovement) -> str:
    before, after = result.before.attained, result.after.attained
    found = f"A goes from {before:.4f} to {after:.4f}" if result.moves else "No move raises A"
    more = "" if result.finished else " More trials may find more."
    return f"{found}, in {result.trials} trials.{more} Check the other rules after any move."


def _headline(index: SubdivisionIndex, before: float | None) -> tuple[str, ...]:
    if index.attained is None:
        return ()
    change = "" if before is None else f" ({index.attained - before:+z.4f})"
    required = "" if index.required is None else f" against R {index.required:.4f}"
    return (f"A {index.attained:.4f}{change}{required}",)


def _cases(cases: Sequence[IndexCase]) -> Table:
    def measure(case: IndexCase, value: float | None, unit: str, digits: int) -> Amount:
        return Amount(value, unit, digits, "≥ " if case.survival.at_least else "", bare=True)

    columns: list[tuple[Column, list[Any]]] = [
        (Column("zones", "Zones"), ["–".join(map(str, dict.fromkeys(c.zones))) for c in cases]),
        (Column("draft", "Draught"), [c.draft for c in cases]),
        (Column("loss", "p·v·(1−s)", digits=4), [c.loss for c in cases]),
        (Column("s", "s"), [_grade(c.s) for c in cases]),
        (Column("flooded", "Flooded"), [" + ".join(c.flooded) for c in cases]),
        (Column("why", "Why", detail=True), [c.survival.why for c in cases]),
        (Column("side", "Side"), [_SIDES[c.side] for c in cases]),
        (Column("b_m", "b", "m", 2), [c.b for c in cases]),
        (Column("deck_m", "H", "m", 2), [_deck(c) for c in cases]),
        (Column("p", "p", digits=5), [c.p for c in cases]),
        (Column("v", "v"), [c.v for c in cases]),
        (Column("heel_deg", "Heel", "°", 1), [c.survival.heel for c in cases]),
        (Column("gz_m", "GZ", "m"), [measure(c, c.survival.gz, "m", 3) for c in cases]),
        (Column("range_deg", "Range", "°"), [measure(c, c.survival.range, "°", 1) for c in cases]),
    ]
    return Table.of_columns("Cases", columns)


def _deck(case: IndexCase) -> float | None:
    return case.deck if case.deck < math.inf else None


def _grade(s: float) -> Grade:
    # Rounded down, so that only a full survival reads 1.000.
    return Grade(
        f"{math.floor(1000 * s) / 1000:.3f}",
        Verdict.PASS if s else Verdict.FAIL,
        s - 0.5 if s > 0.5 else 0.0,
    )


def _record(case: IndexCase) -> dict[str, Any]:
    survival = case.survival
    return {
        "draft": case.draft,
        "zones": case.zones,
        "side": _SIDES[case.side],
        "b_m": case.b,
        "deck_m": _deck(case),
        "flooded": case.flooded,
        "p": case.p,
        "v": case.v,
        "s": case.s,
        "loss": case.loss,
        "s_final": survival.final,
        "s_intermediate": survival.intermediate,
        "s_moment": survival.moment,
        "heel_deg": survival.heel,
        "why": survival.why,
    }


def _loadings(index: SubdivisionIndex) -> Table:
    columns = [
        Column("name", "Loading"),
        Column("draft_m", "Draught", "m"),
        Column("trim_m", "Trim", "m"),
        Column("mass_t", "Mass", "t", 0),
        Column("kg_m", "KG", "m"),
        Column("gm_m", "GM", "m"),
        Column("weight", "Weight", digits=1),
        Column("index", "Index", digits=4),
    ]
    weights, partial = index.edition.weights, index.partial
    rows = [
        (e.name, e.draft, e.trim, e.mass, e.kg, e.gm, weights[e.name], partial[e.name])
        for e in index.loadings
    ]
    return Table.of_rows("Loadings", columns, rows)


def _trims(index: SubdivisionIndex) -> Table:
    columns = [Column(f"{name}_trim_m", f"Trim, {name}", "m", 2) for name in index.partial]
    rows = [(*(each.trim for each in one.loadings), one.attained) for one in index.trims]
    return Table.of_rows("Trims", [*columns, Column("attained_index", "A", digits=4)], rows)


def _zones(zoning: Zoning) -> Table:
    columns = [
        Column("zone", "Zone"),
        Column("aft_m", "Aft", "m", 2),
        Column("forward_m", "Forward", "m", 2),
        Column("barriers_m", "Barriers", "m"),
        Column("decks_m", "Decks", "m"),
    ]
    rows = [
        (number, zone.aft, zoning.limits[number], _listed(zone.barriers), _listed(zone.decks))
        for number, zone in enumerate(zoning.described(), 1)
    ]
    return Table.of_rows("Zones", columns, rows)


def _listed(values: Sequence[float] | None) -> str:
    return joined(*(Measured("{:.2f [m]}", each) for each in values or ()), between="; ")


def _triangles(index: SubdivisionIndex, draft: str | None) -> Plot:
    """A damage is a point: its middle, and its length. Each field is one group of zones."""
    grid = []
    fields: dict[float, list[tuple[float, float]]] = defaultdict(list)
    for corners, s, _ in zone_fields(index, draft):
        outline = [*corners, corners[0], (math.nan, math.nan)]
        fields[next(least for least, *_ in _CLASSES if s >= least)] += outline
        grid += outline
    series = [
        Series(xy[0], xy[1], label, "shape", colour, hatch=hatch)
        for least, label, colour, hatch in _CLASSES
        if len(xy := np.transpose(fields[least]))
    ]
    along, up = np.transpose(grid)
    series.append(Series(along, up, style="thin", colour=GREY))
    top = 1.35 * float(np.nanmax(up))
    title = f"Mean s at the {draft} draught" if draft else "Mean s over the draughts"
    return Plot(
        title, ("Middle of the damage, x", "m"), ("Its length", "m"), series, y_range=(0, top)
    )


def _notes(index: SubdivisionIndex, listed: int) -> Iterator[str]:
    solas = index.solas
    yield Measured("{}, {} ship, Ls {:.2f m}.", index.edition.clause, solas.ship_type, index.length)
    if index.missing:
        yield f"It needs {index.missing}."
    if index.zoning:
        yield (
            f"{len(index.cases)} cases, of which {listed} are listed: first those that take most "
            "from A. Each shows the worst of its lesser extents. A is the mean of both sides; "
            "a case on both names the compartments to starboard."
        )
        yield METHOD_NOTE
    if len(index.trims) > 1:
        yield "The index is worked out at each trim of service. The least is shown."
    yield from (f"† {text}" for text in _unchecked(index))


def _unchecked(index: SubdivisionIndex) -> tuple[str, ...]:
    recalled = index.edition.recalled
    return (f"Not checked against the official text: {recalled}.",) if recalled else ()


def _cautions(index: SubdivisionIndex) -> Iterator[str]:
    """Where the index does not speak for the ship as it sails."""
    if index.solas.zones:
        yield "The zones are typed, and do not follow the bulkheads."
    if any(case.p < -1e-9 for case in index.cases):
        yield "Some p are negative, as the formulas give them. They are counted so."
    if not index.loadings:
        return
    if index.solas.edition == "1992" and index.loadings[-1].typed and index.ship.lightship:
        yield "In 1992 the partial draught counts from the lightship. Check that its KG suits it."
    for each in index.uncovered:
        yield f"The index does not cover {each}."
