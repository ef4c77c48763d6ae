"""The facts that the rules rest on, each with its source."""

import numpy as np

from stability_wb.model.basis import Fact
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import BLUE, GREY, ORANGE, RED, Plot, Series, separated
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Amount, Cell, Column, Table
from stability_wb.rules.particulars import particulars

_DIGITS = {"m": 3, "m²": 1, "t": 1}


def particulars_sheet(ship: Ship) -> Sheet:
    facts = particulars(ship).values()
    data = {
        "facts": [vars(each) for each in facts],
        "deck_at_side_m": ship.basis.deck_line.tolist(),
        "questions": ship.basis.questions,
    }
    cautions = questions_of(ship)
    note = "A key under 'Typed as' gives that fact in a ship file, in place of what is found."
    return Sheet(
        ship,
        "Particulars",
        (facts_table(ship),),
        plots=(_plot(ship),),
        notes=(note,),
        cautions=cautions,
        data=data,
        headline=dimensions_of(ship),
    )


def dimensions_of(ship: Ship) -> tuple[str, ...]:
    """For a headline."""
    sizes = {"Lpp": ship.length, "B": ship.breadth, "D": ship.basis.depth, "T": ship.design_draft}
    return tuple(Measured("{} {:.2f m}", name, size) for name, size in sizes.items() if size)


def questions_of(ship: Ship) -> tuple[str, ...]:
    return tuple(Measured("A verdict may need {}.", text) for text in ship.basis.questions)


def facts_table(ship: Ship) -> Table:
    columns = (
        Column("title", "Fact"),
        Column("value", "Value"),
        Column("source", "Source"),
        Column("typed_as", "Typed as", detail=True),
        Column("note", "Note", detail=True),
    )
    rows = [
        (f.title, _value(f), str(f.source), f.typed_as, f.note) for f in particulars(ship).values()
    ]
    return Table.of_rows("Basis of the rules", columns, rows)


def _value(fact: Fact) -> Cell:
    if isinstance(fact.value, str):
        return fact.value
    return Amount(fact.value, fact.unit, _DIGITS[fact.unit])


def _plot(ship: Ship) -> Plot:
    basis = ship.basis
    along, up = separated(basis.outline()).T
    series = [
        Series(along, up, "Windage", style="thin", colour=GREY),
        Series(basis.deck_line[:, 0], basis.deck_line[:, 1], "Deck at side", colour=RED),
        Series(basis.length_ends, [basis.load_line_draft] * 2, "L", style="dashed", colour=ORANGE),
    ]
    if ship.design_draft is not None:
        series.append(Series(ship.ends, [ship.design_draft] * 2, "Design draught", colour=BLUE))
    if basis.openings:
        x, _, z = np.transpose([each.position for each in basis.openings])
        series.append(Series(x, z, "Water enters", style="crosses", colour=BLUE))
    return Plot("", ("x", "m"), ("z", "m"), series, to_scale=True)
