"""The mean outflow of oil, tank by tank."""

from dataclasses import replace

import numpy as np

from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.plotting.plot import BLUE, ORANGE, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.statutory.verdicts import verdict_sheet
from stability_wb.report.table import Amount, Column, Table
from stability_wb.rules.statutory.outflow import Outflow, OutflowParticulars
from stability_wb.rules.statutory.tanks import tank_codes

_TANK = Column("tank", "Tank")
_SHARES = (
    _TANK,
    Column("volume_m3", "At 98 %", "m³", 1),
    Column("side_m3", "Side", "m³", 2),
    Column("bottom_m3", "Bottom", "m³", 2),
    Column("share_percent", "Of OM", "%", 1),
)
_SIDE = (
    _TANK,
    Column("xa_m", "Xa", "m", 2, detail=True),
    Column("xf_m", "Xf", "m", 2, detail=True),
    Column("zl_m", "Zl", "m", 2, detail=True),
    Column("zu_m", "Zu", "m", 2, detail=True),
    Column("y_starboard_m", "y stbd", "m"),
    Column("y_port_m", "y port", "m"),
    Column("ps_starboard", "PS stbd", "", 5),
    Column("ps_port", "PS port", "", 5),
)
_BOTTOM = (
    _TANK,
    Column("z_m", "z", "m"),
    Column("pb", "PB", "", 5),
    Column("cdb", "CDB", "", 1),
    Column("hc_0_m", "hc(0)", "m", detail=True),
    Column("hc_low_m", "hc(low)", "m", detail=True),
    Column("ob_0_m3", "OB(0)", "m³", 1),
    Column("ob_low_m3", "OB(low)", "m³", 1),
)
_METHOD = (
    "The simplified method, with tanks 98 % full at a permeability of 0.99. Low tide is −2.5 m."
)
_BOTH_SIDES = (
    "Side outflow is the mean of damage to starboard and to port. For a ship that is not "
    "symmetric, that is not checked against the official text."
)


def outflow_sheet(ship: Ship, found: Outflow) -> Sheet:
    sheet = verdict_sheet(ship, "Oil outflow", found.criteria, found.grounds)
    basis = found.basis
    if basis is None:
        return sheet
    by_tank = _by_tank(found, basis)
    tables = [*sheet.tables, *by_tank, _figures(found, basis)]
    data = dict(sheet.data)
    if found.lengths:
        columns = _TANK, Column("length_m", "Length", "m"), Column("limit_m", "Limit", "m")
        rows = [(room.name, c.value, c.limit, c.verdict) for room, c in found.lengths]
        tables.append(Table.of_rows("Lengths", (*columns, Column("verdict", "Verdict")), rows))
        data["lengths"] = tables[-1].records()
    data |= {
        "om": found.parameter,
        "oms_m3": found.side,
        "omb_m3": found.bottom,
        "capacity_m3": basis.capacity,
        "c3": basis.c3,
        "tanks": [a | b | c for a, b, c in zip(*(t.records() for t in by_tank), strict=True)],
    }
    no_oil = "The ship's rules and type name no oil cargo. Its liquid cargo is taken for oil here."
    cautions = ship.layout.warnings
    if "marpol" not in tank_codes(ship):
        cautions += (no_oil,)
    return replace(
        sheet,
        tables=tuple(tables),
        plots=(_plot(found),),
        notes=(_METHOD, _BOTH_SIDES),
        cautions=cautions,
        data=data,
        unchecked=(_BOTH_SIDES,),
        headline=(
            Measured("Mean outflow {:.1f m³}", sum(each.mean for each in found.tanks)),
            f"OM {found.parameter:.5f}",
        ),
    )


def _by_tank(found: Outflow, basis: OutflowParticulars) -> list[Table]:
    whole = sum(each.mean for each in found.tanks) or 1.0
    shares, side, bottom = [], [], []
    for t in found.tanks:
        name = t.room.name
        x, _, z = t.room.mesh.bounds.T
        shares.append((name, t.volume, t.side, t.bottom, 100 * t.mean / whole))
        side.append((name, *(x - basis.aft), *z.clip(max=basis.depth), *t.y, *t.side_probabilities))
        bottom.append((name, t.z, t.bottom_probability, t.capture, *t.oil_heights, *t.losses))
    return [
        Table.of_rows("Tanks", _SHARES, shares),
        Table.of_rows("Side", _SIDE, side),
        Table.of_rows("Bottom", _BOTTOM, bottom),
    ]


def _figures(found: Outflow, basis: OutflowParticulars) -> Table:
    high, low = np.sum([each.bottoms for each in found.tanks], axis=0).tolist()
    facts = {
        "Length L": Amount(basis.length, "m"),
        "Summer draught ds": Amount(basis.draft, "m"),
        "Depth Ds": Amount(basis.depth, "m"),
        "Breadth Bs": Amount(basis.side_breadth, "m"),
        "Breadth BB": Amount(basis.bottom_breadth, "m"),
        "Capacity C": Amount(basis.capacity, "m³", 1),
        "Nominal density": Amount(basis.density, "t/m³", 4),
        "Inert gas overpressure": Amount(basis.pressure, "kPa", 1),
        "C3": Amount(basis.c3, "", 2),
        "Side, OMS": Amount(found.side, "m³", 1),
        "Bottom, OMB(0)": Amount(high, "m³", 1),
        "Bottom, OMB(low)": Amount(low, "m³", 1),
        "Bottom, OMB": Amount(found.bottom, "m³", 1),
        "OM": Amount(found.parameter, "", 5),
    }
    return Table.of_facts("Figures", facts.items())


def _plot(found: Outflow) -> Plot:
    """The weighted outflow of the tanks, summed from aft."""
    ends = np.array([each.room.mesh.bounds[:, 0] for each in found.tanks])
    x = np.unique(ends)
    passed = ((x[:, None] - ends[:, 0]) / (ends[:, 1] - ends[:, 0])).clip(0, 1)
    side = passed @ [0.4 * each.side for each in found.tanks]
    both = passed @ [each.mean for each in found.tanks]
    series = [
        Series(x, side, "0.4 × side", style="area", colour=BLUE),
        Series(x, both, "0.6 × bottom", style="area", colour=ORANGE, base=side, hatch="//"),
        Series(x, both, colour=ORANGE),
    ]
    if found.basis and (limit := found.criteria[0].limit):
        series.append(Series(x[[0, -1]], [limit * found.basis.capacity] * 2, "Limit", "dashed"))
    return Plot("", ("Summed from aft to x", "m"), ("Mean outflow", "m³"), series)
