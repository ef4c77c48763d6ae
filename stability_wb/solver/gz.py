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
    """Righting levers at the heels that were asked for.

    Attributes
    ----------
    condition : str
        The name of the loading.
    mass : float
        Displacement in t.
    cog : tuple of float
        The upright centre of gravity in ship axes, in m.
    method : str
        How trim, liquids, damage and wave were treated, and by which solver.
    heel : ndarray
        Degrees to starboard. The other arrays have a value for each.
    gz : ndarray
        The righting lever in m.
    trim : ndarray
        Metres by the stern.
    volume_residual : ndarray
        The share of the displacement that is left unbalanced.
    lever_residual : ndarray
        Metres from G forward to B, which a fixed trim leaves unbalanced.
    evaluations : ndarray of int
        How many cuts of the hull each heel took.
    wave_gm : float or None
        The upright GM in m, if the ship is on a wave.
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
    """Cross curves of stability, from which GZ = KN - KG sin(heel).

    Attributes
    ----------
    method : str
        How trim was treated, and by which solver.
    mass : ndarray (masses,)
        Displacements in t.
    lcg : ndarray (masses,)
        The x of G that gives each its upright trim, in m.
    heel : ndarray (heels,)
        Degrees to starboard.
    kn : ndarray (masses, heels)
        In m.
    volume_residual, lever_residual : ndarray (masses, heels)
        The share of the displacement that is left unbalanced, and metres from G forward to B.
    """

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

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    mass : float, optional
        Displacement in t, given with `cog` in place of a condition.
    cog : sequence of float, optional
        The centre of gravity (x, y, z) in ship axes, in m.
    heels : iterable of float
        Degrees to starboard, from -180 to 180.
    condition : Condition or str, optional
        A loading condition or its name; by default the ship's only one.
    damage : Damage or str, optional
        A damage or its name. The ship is then in its final stage of flooding, by lost buoyancy.
    wave : Wave or sequence of float, optional
        A wave along the intact ship, or its length, height and x of a crest in m.
    trim : float, optional
        Metres by the stern, held at every heel.
    method : str
        "newton", or "simplified" for the method of J. Mar. Sci. Eng. 2022, 10, 1030.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    GZCurve
        The levers and trims, with their residuals.

    Raises
    ------
    InputError
        If the loading is missing, an argument is invalid, or both a wave and a damage are given.
    NoSolutionError
        If the ship sinks, floods through an opening to no one compartment, or has no equilibrium
        trim at one of the heels.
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
        condition=load.name,
        mass=load.mass,
        cog=load.cog,
        method=method_text(trim, method, load),
        heel=heel,
        gz=solved.gz,
        trim=trim_of(solved.pitch, ship.length),
        volume_residual=solved.volume_residual,
        lever_residual=solved.lever_residual,
        evaluations=solved.evaluations,
        wave_gm=stability.gm if load.wave else None,
    )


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

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    masses : iterable of float
        Displacements in t.
    heels : iterable of float
        Degrees to starboard, from -180 to 180.
    trim : float
        Metres by the stern when upright.
    free_trim : bool
        Whether the ship trims as it heels.
    kg : float
        The height of G in m that is assumed while the ship trims; it has no effect at fixed trim.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    CrossCurves
        KN by displacement and heel.

    Raises
    ------
    InputError
        If an argument is invalid, or there are over 200,000 points.
    NoSolutionError
        If the ship sinks or has no equilibrium trim at one of the points.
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
    shape = len(mass), len(heel)
    kn = (solved.gz + kg * np.sin(angle)).reshape(shape)
    volume, lever = solved.volume_residual.reshape(shape), solved.lever_residual.reshape(shape)
    method = method_text(None if free_trim else trim, "newton")
    return CrossCurves(method, mass, lcg, heel, kn, volume_residual=volume, lever_residual=lever)


def checked_heels(heels: Iterable[float]) -> Floats:
    heel = checks.numbers(heels, "Heels")
    if np.abs(heel).max() > 180:
        raise InputError(f"Heels must be from -180° to 180°, not {heel[np.abs(heel).argmax()]:g}°.")
    return heel


def method_text(trim: float | None, method: str, load: Load | None = None) -> str:
    parts = ["free trim" if trim is None else f"trim fixed at {trim:g} m"]
    if load and load.free_surface:
        parts.append(load.free_surface)
    if load and load.floods:
        parts.append("lost buoyancy")
    if load and load.wave:
        parts.append(str(load.wave))
    parts.append("Newton" if method.strip().lower() == "newton" else "simplified Newton")
    return ", ".join(parts)


def _fixed_pitch(ship: Ship, trim: float | None) -> float | None:
    return None if trim is None else pitch_of(checks.finite(trim, "The trim"), ship.length)
