"""Errors against closed forms, beside IACS UR L5's tolerances. Of a pair, the lesser counts."""

from collections.abc import Iterator
from math import atan, cos, degrees, inf, radians, sin, tan

import numpy as np

from benchmarks.harness import Figure
from stability_wb import (
    Cell,
    Compartment,
    Condition,
    Fill,
    Opening,
    Ship,
    Weight,
    cross_curves,
    hydrostatics,
    sounding_table,
)
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.loaded_ship import LoadedShip
from tests.support.hulls import DENSITY, box, cylinder, wigley

L, B, T = 100.0, 10.0, 6.25
_WIGLEY = wigley(L, B, T, steps=40)  # as coarse as a B-rep is tessellated


def run() -> Iterator[Figure]:
    yield from _hull()
    yield from _compartment()
    yield from _condition()


def _share(name: str, found: float, exact: float, percent: float) -> Figure:
    return Figure(name, 100 * abs(found / exact - 1), "%", at_most=percent)


def _length(name: str, found: float, exact: float, percent: float, most: float) -> Figure:
    allowed = min(percent / 100 * abs(exact) if percent else inf, most)
    return Figure(name, 1000 * abs(found - exact), "mm", at_most=round(1000 * allowed))


def _hull() -> Iterator[Figure]:
    table, mass = hydrostatics(_WIGLEY, T), DENSITY * 4 / 9 * L * B * T
    kb, bml = 5 / 8 * T, 3 * L**2 / (40 * T)
    yield _share("Displacement", table.displacement[0], mass, 2)
    yield _share("Moment to trim", table.mct[0], mass * bml / (100 * L), 2)
    yield _length("LCB", table.lcb[0], L / 2, 1, 0.5)
    yield _length("LCF", table.lcf[0], L / 2, 1, 0.5)
    yield _length("Longitudinal metacentre", table.km_longitudinal[0], kb + bml, 1, 0.5)
    yield _length("VCB", table.kb[0], kb, 1, 0.05)
    yield _length("Transverse metacentre", table.km[0], kb + 3 * B**2 / (35 * T), 1, 0.05)
    yield _length("TCB", table.tcb[0], 0, 0, 0.005 * B)
    heels = np.arange(5, 95, 5)
    kn = cross_curves(cylinder(sides=50), [1000, 2000, 4000], heels).kn
    yield _length("Cross curves", np.abs(kn - 5 * np.sin(np.radians(heels))).max(), 0, 0, 0.05)


def _compartment() -> Iterator[Figure]:
    """The Wigley hull's forward half on the port side, filled to its draught."""
    ship = Ship(_WIGLEY, compartments=[Compartment("Tank", [Cell(x=(L / 2, L), y=(0, B))])])
    table = sounding_table(ship, "Tank", [T])
    x, y, z = table.centroid[0]
    half = B / 2
    area, moment, inertia = L / 2 * np.array([2 / 3 * half, 4 / 15 * half**2, 16 / 105 * half**3])
    yield _share("Tank volume", table.volume[0], L * B * T / 9, 2)
    yield _share("Free-surface moment", table.inertia[0], inertia - moment**2 / area, 2)
    yield _length("Tank LCG", x, L / 2 + 3 / 16 * L, 1, 0.5)
    yield _length("Tank VCG", z, 5 / 8 * T, 1, 0.05)
    yield _length("Tank TCG", y, 8 / 25 * half, 0, 0.005 * B)


def _condition() -> Iterator[Figure]:
    """A box at 8 m with a half-full tank and a list of 5°, by the wall-sided formulas."""
    mass, liquid, kg = DENSITY * 100 * 20 * 8, 20 * 10 * 5.0, 6.5
    free = 20 * 10**3 / 12 / mass
    bm = 20**2 / (12 * 8) - free
    gm = 4 + bm - kg
    tcg = tan(radians(5)) * (gm + bm / 2 * tan(radians(5)) ** 2)
    solid = (50, -tcg * mass / (mass - liquid), (kg * mass - 2.5 * liquid) / (mass - liquid))
    condition = Condition("Listing", [Weight("All", mass - liquid, solid)], [Fill("Tank", 0.5, 1)])
    ship = Ship(
        box(),
        compartments=[Compartment("Tank", [Cell((40, 60), (-5, 5), (0, 10))])],
        openings=[Opening("Vent", (50, -10, 14))],
    )
    stability = LoadedShip(ship, condition)
    rest, at = stability.position, radians(30)
    gz = sin(at) * (gm + bm / 2 * tan(at) ** 2) - tcg * cos(at)
    area = gm * (1 - cos(at)) + bm / 2 * (1 / cos(at) + cos(at) - 2) - tcg * sin(at)
    height = 6 * cos(radians(5)) - 10 * sin(radians(5))
    flooding = Heeling(stability, 1).flooding_angle or inf
    yield _length("Draught", rest.draft_mid or inf, 8, 1, 0.05)
    yield _length("GM", stability.gm, gm, 1, 0.05)
    yield _length("GZ at 30°", stability.at(30).gz, gz, 5, 0.05)
    yield _share("Free-surface correction", stability.load.free_surface_correction, free, 2)
    yield Figure("Downflooding angle", abs(flooding - degrees(atan(0.6))), "°", at_most=2)
    yield Figure("Equilibrium angle", abs(rest.heel - 5), "°", at_most=1)
    yield _length("Height of an opening", float(rest.heights((50, -10, 14))), height, 5, 0.05)
    yield Figure("Area to 30°", abs(stability.curve.area(0, 30) - area), "m·rad", at_most=0.0012)
