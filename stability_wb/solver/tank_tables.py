"""Sounding tables."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.cutting import cut, tree_of
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.solver.attitude import frames_of, pitch_of


@dataclass(frozen=True, eq=False)
class SoundingTable:
    """A tank's contents by sounding. Volume and inertia are net of the steel deduction.

    Attributes
    ----------
    compartment : str
        The tank's name.
    trim, heel : float
        Metres by the stern, and degrees to starboard.
    pipe : tuple of float
        x and y of the sounding pipe, in m.
    sounding, ullage : ndarray
        In m along the pipe: up from the tank's lowest point, and down from its highest.
    volume, fraction : ndarray
        The contents in m³, and as a share of the capacity.
    centroid : ndarray (n, 3)
        Of the contents in ship axes, in m; not a number if the tank is empty.
    inertia : ndarray
        The transverse moment of inertia of the free surface, in m⁴.
    """

    compartment: str
    trim: float
    heel: float
    pipe: tuple[float, float]
    sounding: Floats
    ullage: Floats
    volume: Floats
    fraction: Floats
    centroid: Floats
    inertia: Floats


def sounding_table(
    ship: Ship,
    compartment: str,
    soundings: Iterable[float] | None = None,
    *,
    trim: float = 0.0,
    heel: float = 0.0,
    pipe: tuple[float, float] | None = None,
) -> SoundingTable:
    """The contents of a tank at each sounding.

    Parameters
    ----------
    ship : Ship
        The ship.
    compartment : str
        The tank's name.
    soundings : iterable of float, optional
        In m from the tank's lowest point; by default 21 up to its highest.
    trim : float
        Metres by the stern.
    heel : float
        Degrees to starboard, up to 60 either way.
    pipe : tuple of float, optional
        x and y in m of the pipe, which is vertical in the ship; by default the tank's centroid.

    Returns
    -------
    SoundingTable
        Volume, centroid and inertia by sounding.

    Raises
    ------
    InputError
        If there is no such compartment, or a sounding or the heel is out of range.
    """
    room = ship.layout.room(compartment)
    mesh, trim, heel = room.mesh, checks.finite(trim, "The trim"), checks.finite(heel, "The heel")
    if abs(heel) > 60:
        raise InputError(f"A tank can be sounded up to 60° of heel, not {heel:g}°.")
    x, y = (checks.finite(value, "The pipe's position") for value in pipe or mesh.centroid[:2])
    bottom, height = mesh.bounds[0, 2], mesh.extents[2]
    depth = (
        np.linspace(0, height, 21) if soundings is None else checks.numbers(soundings, "Soundings")
    )
    if depth.min() < 0 or depth.max() > 1.001 * height:
        raise InputError(f"The soundings of '{room.name}' must be from 0 to {height:.3f} m.")
    frame = frames_of(np.radians([heel]), np.array([pitch_of(trim, ship.length)]))[0]
    levels = frame[2] @ (x, y, bottom) + frame[2, 2] * depth
    cuts = cut(tree_of(mesh), np.tile(frame, (len(depth), 1, 1)), levels, origin=np.zeros(3))
    fraction = np.clip(cuts.volume / mesh.volume, 0, 1)
    centroid = cuts.moment @ frame / np.where(fraction > 1e-12, cuts.volume, np.nan)[:, None]
    inertia = (
        np.where(fraction < 1 - 1e-9, cuts.inertia_transverse, 0) * room.capacity / room.volume
    )
    return SoundingTable(
        compartment=room.name,
        trim=trim,
        heel=heel,
        pipe=(x, y),
        sounding=depth,
        ullage=height - depth,
        volume=fraction * room.capacity,
        fraction=fraction,
        centroid=centroid,
        inertia=inertia,
    )
