"""Floodable length and proposed bulkheads, as sheets."""

from collections.abc import Iterator, Sequence

import numpy as np

from stability_wb.design.floodable import (
    BulkheadProposal,
    FloodableLength,
    Triangle,
    main_bulkheads,
    triangles,
)
from stability_wb.design.floodable.margin_line import MARGIN
from stability_wb.errors import InputError
from stability_wb.model.basis import Topic
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, RED, Plot, Series, Style
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table, counted
from stability_wb.rules.criterion import Verdict
from stability_wb.solver.load import unchecked_load

_METHODS = {
    "margin-line": (
        f"The margin line lies {MARGIN} m below the deck at side. The ship stays upright and the "
        "vertical shift of B is ignored. Near an end, the length is that of the compartment which "
        "reaches it. The definition is not checked against the official text."
    ),
    "igc": (
        "D1: a range of 20°. D2: a GZ of 0.1 m within it. D3: an area of 0.0175 m·rad within it. "
        "Openings are ignored, and a damage near an end reaches past the hull. The criteria are "
        "not checked against the official text."
    ),
}
_AFT, _FORWARD = Column("aft_m", "From", "m", 2), Column("forward_m", "To", "m", 2)


def floodable_sheet(ship: Ship, curve: FloodableLength) -> Sheet:
    """The curve with the ship's main compartments. It is an aid to design, and has no verdict."""
    stations = Table.of_columns(
        "Floodable length",
        [
            (Column("x_m", "x", "m", 2), curve.x),
            (Column("length_m", "Floodable", "m"), curve.length),
            (Column("permissible_m", "Permissible", "m"), curve.permissible),
            (Column("governing", "Limited by"), curve.governing),
        ],
    )
    found = triangles(ship, curve)
    spans = _triangle_table(found)
    data = {**stations.lists(), **_settings(curve), "triangles": spans.records()}
    return Sheet(
        ship,
        "Floodable length",
        tables=(spans, stations) if found else (stations,),
        plots=(_plot(ship, curve, found),),
        notes=_notes(curve),
        cautions=_cautions(curve),
        data=data,
        unchecked=(_METHODS[curve.study.criterion],),
        headline=tuple(_headline(curve, found)),
    )


def _headline(curve: FloodableLength, found: Sequence[Triangle]) -> Iterator[str]:
    if not found:
        yield Measured("Floodable length up to {:.2f m}", np.nanmax(curve.length, initial=0))
    for count, noun in ((1, "compartment"), (2, "pair")):
        if passes := [each.passes for each in found if each.count == count]:
            yield f"{passes.count(False)} of {counted(len(passes), noun)} too long"


def proposal_sheet(proposal: BulkheadProposal) -> Sheet:
    ship, curve = proposal.ship, proposal.curve
    allowed = curve.allowed([(each.aft + each.forward) / 2 for each in proposal.direct])
    checks = proposal.direct
    direct = Table.of_columns(
        "Flooded directly",
        [
            (_AFT, [each.aft for each in checks]),
            (_FORWARD, [each.forward for each in checks]),
            (Column("length_m", "Length", "m", 2), [each.forward - each.aft for each in checks]),
            (Column("permissible_m", "Permissible", "m", 2), allowed),
            (Column("clearance_m", "Margin line above water", "m"), [c.clearance for c in checks]),
            (Column("heel_deg", "Heel", "°", 1), [each.heel for each in checks]),
            (Column("gm_m", "GM", "m"), [each.gm for each in checks]),
            (Column("governing", "Nearest limit", detail=True), [c.governing for c in checks]),
            (Column("verdict", "Verdict"), [_verdict(each.passes) for each in checks]),
        ],
    )
    bulkheads = Table.of_rows(
        "Bulkheads",
        (Column("name", "Bulkhead"), Column("x_m", "x", "m"), Column("state", "State")),
        [(b.name, b.position, _state(b, proposal)) for b in main_bulkheads(ship)],
    )
    notes = [
        Measured(
            "{} bulkheads in place of {}, for each {}, with no new hold under {:.2f m}.",
            len(proposal.positions),
            len(proposal.replaced),
            "compartment" if proposal.count == 1 else "adjacent pair",
            proposal.shortest,
        ),
        *proposal.notes,
        *_notes(curve),
    ]
    if proposal.rejected:
        notes.append(
            f"The direct calculation turned down {len(proposal.rejected)} lengths that the curve "
            "allows."
        )
    data = {
        "positions_m": proposal.positions,
        "replaced": proposal.replaced,
        "confirmed": proposal.confirmed,
        "direct": direct.records(),
        "bulkheads": bulkheads.records(),
        **_settings(curve),
    }
    drawn = [each for each in triangles(ship, curve) if each.count <= proposal.count]
    return Sheet(
        ship,
        "Proposed bulkheads",
        tables=(direct, bulkheads),
        plots=(_plot(ship, curve, drawn),),
        notes=tuple(notes),
        cautions=_cautions(curve) + proposal.warnings + _layout_warnings(proposal),
        data=data,
        unchecked=(_METHODS[curve.study.criterion],),
    )


def _layout_warnings(proposal: BulkheadProposal) -> tuple[str, ...]:
    """What the new bulkheads do to the compartments, and so to the loading that they are for."""
    ship, study = proposal.ship, proposal.curve.study
    try:
        mass = unchecked_load(ship, study.condition).mass
    except InputError:
        mass = np.nan
    if abs(mass - study.load.mass) < 1e-6 * mass:
        return tuple(ship.layout.warnings)
    again = f"The new bulkheads change the tanks of condition '{study.load.name}'. Check it again."
    return (*ship.layout.warnings, again)


def _state(bulkhead: Bulkhead, proposal: BulkheadProposal) -> str:
    if bulkhead.fixed:
        return "fixed"
    return "proposed" if bulkhead.position in proposal.positions else "kept"


def _verdict(passes: bool) -> Verdict:
    return Verdict.PASS if passes else Verdict.FAIL


def _triangle_table(found: Sequence[Triangle]) -> Table:
    lengths = [
        Column(f"{key}_m", key.title(), "m", 2) for key in ("length", "permissible", "margin")
    ]
    count = Column("count", "Flooded", "", 0)
    columns = _AFT, _FORWARD, count, *lengths, Column("verdict", "Verdict")
    rows = [
        (t.aft, t.forward, t.count, t.length, t.allowed, t.margin, _verdict(t.passes))
        for t in found
    ]
    return Table.of_rows("Compartments and pairs", columns, rows)


def _settings(curve: FloodableLength) -> dict[str, str | float]:
    study = curve.study
    return {
        "condition": study.load.name,
        "criterion": study.criterion,
        "permeability": study.permeability,
        "factor": curve.factor,
    }


def _notes(curve: FloodableLength) -> tuple[str, ...]:
    study = curve.study
    share = "of the compartments" if isinstance(study.permeability, str) else study.permeability
    return (
        joined(
            Measured(
                "{}: {:.1f t}, all of which stays on board.", study.load.name, study.load.mass
            ),
            f"Permeability {share}, factor of subdivision {curve.factor:g}.",
        ),
        _METHODS[study.criterion],
        *study.ship.basis.assumptions([Topic.DECK]),
        "This is an aid to design. It does not replace the rules' damage cases.",
    )


def _cautions(curve: FloodableLength) -> tuple[str, ...]:
    study = curve.study
    if study.cause:
        return (f"Nothing may flood in condition '{study.load.name}': {study.cause}.",)
    text = "The deck at side can be read in another way. Give {}."
    doubts = tuple(Measured(text, each.question) for each in study.ship.basis.deck.readings[:1])
    if study.criterion == "margin-line" and abs(study.heel) > 0.1:
        return *doubts, f"The ship lists about {abs(study.heel):.1f}°, which this curve leaves out."
    return doubts


def _profile(ship: Ship) -> Series:
    """Each strip of the hull's shadow, with a gap after it, since a bulb lies below another."""
    x, width, low, high = Ship(ship.hull).basis.profile()
    keel = ship.hull.mesh.bounds[0, 2]
    sides = np.column_stack([x - width / 2, x + width / 2, np.nan * x]).ravel()
    return Series(sides, high.repeat(3) - keel, "", "area", GREY, low.repeat(3) - keel)


def _plot(ship: Ship, curve: FloodableLength, found: Sequence[Triangle]) -> Plot:
    """Lengths stand on the keel, which is the foot of the profile."""
    keel, series = ship.hull.mesh.bounds[0, 2], [_profile(ship)]
    if curve.criterion == "margin-line":
        edge = ship.basis.bulkhead_deck_edge
        edge = edge[edge[:, 0].argsort()]
        series.append(Series(edge[:, 0], edge[:, 2] - MARGIN - keel, "Margin line", "thin", GREY))
    labels = set()
    for each in found:
        flooded = "Compartment" if each.count == 1 else "Pair"
        label = f"{flooded} passes" if each.passes else f"{flooded} fails"
        shown = "" if label in labels else label
        labels.add(label)
        colour = GREEN if each.passes else RED
        corners = (each.aft, (each.aft + each.forward) / 2, each.forward), (0, each.length, 0)
        if each.count == 1:
            hatch = None if each.passes else "xxx"
            series.append(Series(*corners, shown, "shape", colour, hatch=hatch))
        else:
            series.append(Series(*corners, shown, "thin" if each.passes else "dashed", colour))
    order = curve.x.argsort()
    x = curve.x[order]
    # A few chosen stations say nothing of the curve between them.
    style: Style = "line" if len(x) > 10 else "points"
    series.append(Series(x, curve.length[order], "Floodable length", style, BLUE))
    if curve.factor < 1:
        series.append(Series(x, curve.allowed(x), "Permissible length", style, ORANGE))
    return Plot("", ("x", "m"), ("Length", "m"), series)
