"""The lines of a hull as plots and tables."""

import numpy as np

from stability_wb.design.lines_plan import Line, LinesPlan
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.lines import outline_segments
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.report.lines.views import Trace, views
from stability_wb.report.plotting.plot import BLUE, GREY, ORANGE, SKY, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table, counted

_SHARES = np.array([0, 0.5, 1, 2, 3, 4, 5, 5, 6, 7, 8, 9, 9.5, 10]) / 10


def body_plan(model: Hull | Ship, compare: Hull | Ship | None = None) -> Plot:
    """A quick body plan, aft half on the left. Each hull is cut at tenths of its own length."""
    ship = as_ship(model)
    series = [Series(*_body(ship), "" if compare is None else ship.name, style="thin", colour=BLUE)]
    if compare is not None:
        other = as_ship(compare)
        series.insert(0, Series(*_body(other), other.name, style="thin", colour=GREY))
    if ship.design_draft is not None:
        across = np.array([-0.53, 0.53]) * ship.breadth
        series.append(Series(across, [ship.design_draft] * 2, style="dashed", colour=SKY))
    return Plot("Body plan", ("Aft | fore", "m"), ("Height", "m"), series, to_scale=True)


def _body(ship: Ship) -> tuple[Floats, Floats]:
    """Loose segments with gaps between them, since joining them would take longer than cutting."""
    halves = []
    for index, x in enumerate(ship.ends[0] + _SHARES * ship.length):
        segments = outline_segments(ship.hull.mesh, 0, x)[..., 1:]
        start, end = segments[segments[..., 0].max(axis=1) > 0].swapaxes(0, 1)
        for point, other in ((start, end), (end, start)):
            over = point[:, 0] < 0
            point[over] += (other - point)[over] * point[over, :1] / (point - other)[over, :1]
        side = -1 if 2 * index < len(_SHARES) else 1
        halves.append(np.stack([start, end, start * np.nan], axis=1).reshape(-1, 2) * (side, 1))
    y, z = np.concatenate(halves).T
    return y, z


def lines_sheet(plan: LinesPlan) -> Sheet:
    tables = offset_tables(plan)
    data = {
        "stations_m": [line.position for line in plan.stations],
        "waterlines_m": [line.position for line in plan.waterlines],
        "buttocks_m": [line.position for line in plan.buttocks],
        "half_breadths_m": [list(row[2:-1]) for row in tables[0].rows],
        "heights_m": [list(row[3:-1]) for row in tables[1].rows],
    }
    note = "Half-breadths are the outermost and heights the lowest. WL and B are named in metres."
    return Sheet(
        plan.ship,
        "Lines plan",
        tables,
        plots=_plots(plan),
        notes=(note,),
        cautions=plan.warnings,
        data=data,
        headline=(
            counted(len(plan.stations), "station"),
            counted(len(plan.waterlines), "waterline"),
            counted(len(plan.buttocks), "buttock"),
        ),
    )


def offset_tables(plan: LinesPlan) -> tuple[Table, ...]:
    """The table of offsets as a loft reads it, a row for each station."""

    def table(title: str, *columns: tuple[str, Floats]) -> Table:
        every = [("x", np.array([line.position for line in plan.stations])), *columns]
        return Table.of_columns(
            title,
            [
                (Column("station", "Station"), [line.label for line in plan.stations]),
                *((Column(name, name, "m"), values) for name, values in every),
            ],
        )

    def by(lines: tuple[Line, ...], offsets: Floats) -> list[tuple[str, Floats]]:
        return [(line.label, values) for line, values in zip(lines, offsets.T, strict=True)]

    deck_y, deck_z = plan.deck_at_side.T
    inner = plan.inner_half_breadths
    tables = (
        table("Half-breadths", *by(plan.waterlines, plan.half_breadths), ("Deck", deck_y)),
        table("Heights", ("Keel", plan.keel), *by(plan.buttocks, plan.heights), ("Deck", deck_z)),
    )
    if np.isnan(inner).all():
        return tables
    return (*tables, table("Inner half-breadths", *by(plan.waterlines, inner)))


def _plots(plan: LinesPlan) -> tuple[Plot, ...]:
    ship, other = plan.ship, plan.compared
    own = views(plan, ship.midships)
    others = views(other, ship.midships) if other else {}
    plots: list[Plot] = []
    for title, across, up in (
        ("Body plan", "Aft | fore", "z"),
        ("Sheer plan", "x", "z"),
        ("Half-breadth plan", "x", "y"),
    ):
        is_named = other is not None and not plots
        series = [
            Series(*_gapped(own[title]), ship.name if is_named else "", style="thin", colour=BLUE)
        ]
        if other:
            name = other.ship.name if is_named else ""
            series.insert(0, Series(*_gapped(others[title]), name, style="thin", colour=ORANGE))
        plots.append(Plot(title, (across, "m"), (up, "m"), series, to_scale=True))
    return tuple(plots)


def _gapped(traces: list[Trace]) -> tuple[Floats, Floats]:
    gap = np.full((1, 2), np.nan)
    across, up = np.vstack([gap, *(part for each in traces for part in (each.points, gap))]).T
    return across, up
