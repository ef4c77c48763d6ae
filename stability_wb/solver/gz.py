"""Righting levers and cross curves at the heels that the user lists."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, Integers, Point, as_point
from stability_wb.model import checks
from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.solver.attitude import frames_of, pitch_of, trim_of
from stability_wb.solver.damaged import stability_of
from stability_wb.solver.equilibrium import find_equilibria
from stability_wb.solver.load import Load, chosen_condition, require_afloat
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.waves import Wave

DEFAULT_HEELS = range(0, 85, 5)
MAX_CROSS_CURVE_POINTS = 200_000


@dataclass(frozen=True, eq=False)
class GZCurve:
    """Righting levers `gz` and `trim` in metres, at each `heel` in degrees.

    volume_residual: share of the displacement left unbalanced. lever_residual: metres from G
    forward to B, which a fixed trim leaves unbalanced. evaluations: cuts of the hull.
    wave_gm: the upright GM, if the ship is on a wave.
    """

    condition: str
    mass: float
    cog: Point
    method: str
    heel: Floats
    gz: Floats
    trim: Floats
    volume_residual: Floats
    lever_residual: Floats
    evaluations: Integers
    wave_gm: float | None = None


@dataclass(frozen=True, eq=False)
class CrossCurves:
    """`kn` (masses, heels) in metres, with residuals of the same shape: GZ = KN - KG sin(heel)."""

    method: str
    mass: Floats
    lcg: Floats
    heel: Floats
    kn: Floats
    volume_residual: Floats
    lever_residual: Floats


def gz_curve(
    model: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    heels: Iterable[float] = DEFAULT_HEELS,
    *,
    condition: Condition | str | None = None,
    damage: Damage | str | None = None,
    wave: Wave | Sequence[float] | None = None,
    trim: float | None = None,
    method: str = "newton",
    density: float | None = None,
) -> GZCurve:
    """GZ for a mass and its centre, or for a condition, at free trim unless `trim` fixes it.

    wave: one along the ship, or its length, height and crest position.
    Raises NoSolutionError if the ship sinks or has no equilibrium at one of the heels.
    """
    ship = as_ship(model, density)
    heel = checked_heels(heels)
    stability = stability_of(ship, chosen_condition(ship, mass, cog, condition), damage)
    return levers_of(stability if wave is None else stability.on_wave(wave), heel, trim, method)


def levers_of(
    stability: LoadedShip,
    heels: Iterable[float],
    trim: float | None = None,
    method: str = "newton",
) -> GZCurve:
    """As `gz_curve`, for a ship whose load is made up already."""
    ship, load, heel = stability.ship, stability.load, checked_heels(heels)
    solved = find_equilibria(
        ship, [load], np.radians(heel), pitch=_fixed_pitch(ship, trim), method=method
    )
    solved.require_converged(f"{ship.name} in condition '{load.name}'")
    return GZCurve(
        load.name, load.mass, load.cog, method_text(trim, method, load),
        heel, solved.gz, trim_of(solved.pitch, ship.length), solved.volume_residual,
        solved.lever_residual, solved.evaluations, stability.gm if load.wave else None,
    )  # fmt: skip


def cross_curves(
    model: Hull | Ship,
    masses: Iterable[float],
    heels: Iterable[float] = range(10, 91, 10),
    *,
    trim: float = 0.0,
    free_trim: bool = True,
    kg: float = 0.0,
    density: float | None = None,
) -> CrossCurves:
    """KN for each displacement, with G on the centreline where it gives `trim` upright.

    kg: the height of G assumed while the ship trims; it has no effect at fixed trim.
    """
    ship = as_ship(model, density)
    mass, heel = checks.numbers(masses, "Displacements"), checked_heels(heels)
    if len(mass) * len(heel) > MAX_CROSS_CURVE_POINTS:
        raise InputError(
            f"Cross curves are limited to {MAX_CROSS_CURVE_POINTS} points. List fewer."
        )
    kg, pitch = checks.finite(kg, "KG"), _fixed_pitch(ship, trim)
    loads = [Load(f"{m:.6g} t", checks.positive(m, "A displacement"), (0, 0, kg)) for m in mass]
    for load in loads:
        require_afloat(ship, load)
    upright = find_equilibria(ship, loads, np.zeros(len(mass)), np.arange(len(mass)), pitch=pitch)
    upright.require_converged(ship.name)
    lcg = upright.lever_residual / frames_of(upright.heel, upright.pitch)[:, 0, 0]
    loads = [Load(a.name, a.mass, as_point((x, 0, kg))) for a, x in zip(loads, lcg, strict=True)]
    which, angle = np.arange(len(mass)).repeat(len(heel)), np.tile(np.radians(heel), len(mass))
    solved = find_equilibria(ship, loads, angle, which, pitch=None if free_trim else pitch)
    solved.require_converged(f"The cross curves of {ship.name}")
    kn, volume, lever = (
        values.reshape(len(mass), -1)
        for values in (
            solved.gz + kg * np.sin(angle),
            solved.volume_residual,
            solved.lever_residual,
        )
    )
    method = method_text(None if free_trim else trim, "newton")
    return CrossCurves(method, mass, lcg, heel, kn, volume, lever)


def checked_heels(heels: Iterable[float]) -> Floats:
    heel = checks.numbers(heels, "Heels")
    if np.abs(heel).max() > 180:
        raise InputError(f"Heels must be from -180° to 180°, not {heel[np.abs(heel).argmax()]:g}°.")
    return heel


def method_text(trim: float | None, method: str, load: Load | None = None) -> str:
    trimming = "free trim" if trim is None else f"trim fixed at {trim:g} m"
    solver = "Newton" if method.strip().lower() == "newton" else "simplified Newton"
    water = (load.free_surface, "lost buoyancy" * bool(load.floods), load.wave) if load else ()
    return ", ".join(map(str, filter(None, (trimming, *water, solver))))


def _fixed_pitch(ship: Ship, trim: float | None) -> float | None:
    return None if trim is None else pitch_of(checks.finite(trim, "The trim"), ship.length)
