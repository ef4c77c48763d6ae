"""Compartments, and the bulkheads and decks that bound them."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Point
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks

Limits = tuple[float, float]
UNLIMITED: Limits = (-math.inf, math.inf)


class Purpose(NamedTuple):
    """permeability: the rules' default. density: of the usual liquid, or None for a dry space."""

    title: str
    permeability: float
    density: float | None = None
    consumable: bool = False


# Permeabilities: SOLAS II-1/7-3, with cargo spaces as at the deepest subdivision draught.
PURPOSES = {
    "void": Purpose("Void", 0.95),
    "machinery": Purpose("Machinery", 0.85),
    "accommodation": Purpose("Accommodation", 0.95),
    "stores": Purpose("Stores", 0.60),
    "dry-cargo": Purpose("Dry cargo", 0.70),
    "container": Purpose("Containers", 0.70),
    "ro-ro": Purpose("Ro-ro", 0.90),
    "liquid-cargo": Purpose("Liquid cargo", 0.95, 0.9),
    "ballast": Purpose("Water ballast", 0.95, 1.025),
    "fuel": Purpose("Fuel oil", 0.95, 0.95, True),
    "diesel": Purpose("Diesel oil", 0.95, 0.9, True),
    "lubricant": Purpose("Lubricating oil", 0.95, 0.9, True),
    "fresh-water": Purpose("Fresh water", 0.95, 1.0, True),
}


def checked_limits(value: Any, what: str) -> Limits:
    """Two numbers in order, either of which may be infinite. None is no limit at all."""
    if value is None:
        return UNLIMITED
    if isinstance(value, list | tuple) and len(value) == 2:
        low, high = value
        if low == -math.inf or high == math.inf:
            return (
                low if low == -math.inf else checks.finite(low, what),
                high if high == math.inf else checks.finite(high, what),
            )
    return checks.interval(value, what)


@dataclass(frozen=True)
class Cell:
    """The part of the hull within some limits, inside some solids and outside others.

    Parameters
    ----------
    x, y, z : (float, float)
        The lower and upper limits, m. Either may be infinite; the default, or None, is no
        limit.
    inside : sequence of Mesh
        Closed solids. The cell lies within all of them.
    outside : sequence of Mesh
        Closed solids that are taken out of it.

    Raises
    ------
    InputError
        If limits are not two numbers with the lesser first.
    """

    x: Limits = UNLIMITED
    y: Limits = UNLIMITED
    z: Limits = UNLIMITED
    inside: Sequence[Mesh] = ()
    outside: Sequence[Mesh] = ()

    def __post_init__(self) -> None:
        for axis in "xyz":
            checks.store(self, axis, checked_limits(getattr(self, axis), f"The {axis} limits"))
        checks.store(self, "inside", tuple(self.inside))
        checks.store(self, "outside", tuple(self.outside))


@dataclass(frozen=True)
class Bulkhead:
    """A watertight division: a plane across one axis, or any surface.

    Parameters
    ----------
    name : str
        Unique among the ship's bulkheads.
    axis : {"x", "y", "z"}
        The plane's normal: x for a transverse bulkhead, y for a longitudinal one, z for a
        deck.
    position : float
        Where the plane crosses that axis, m.
    x, y, z : (float, float)
        Its extent, m; by default right through the hull. That along `axis` is not used.
    mirrored : bool
        Whether it has a mirror image on the other side of the centreline.
    surface : Mesh, optional
        An open, welded surface in place of the plane, for a stepped or sloping bulkhead.
    fixed : bool
        Whether proposals and optimisers must leave it where it is.

    Raises
    ------
    InputError
        If the axis is unknown, the position is not a number, or an extent is out of order.
    """

    name: str
    axis: str = "x"
    position: float = 0.0
    _: KW_ONLY
    x: Limits = UNLIMITED
    y: Limits = UNLIMITED
    z: Limits = UNLIMITED
    mirrored: bool = False
    surface: Mesh | None = None
    fixed: bool = False

    def __post_init__(self) -> None:
        with within(f"Bulkhead '{self.name}'"):
            checks.store(self, "axis", checks.one_of("xyz", self.axis, "axis"))
            checks.store(self, "position", checks.finite(self.position, "The position"))
            for axis in "xyz":
                checks.store(self, axis, checked_limits(getattr(self, axis), f"The {axis} extent"))


class Side(NamedTuple):
    """One side of a bulkhead.

    Attributes
    ----------
    bulkhead : str
        Its name.
    sign : int
        +1 for forward, to port or above, and -1 for the other side. Those of a mirror image
        are mirrored too.
    is_mirror_image : bool
        Whether it is a side of the image of a mirrored bulkhead.
    """

    bulkhead: str
    sign: int
    is_mirror_image: bool = False


@dataclass(frozen=True)
class Anchor:
    """Names one of the spaces that the bulkheads enclose.

    It is the space bounded most nearly by `sides`, so it holds when they move. Without sides,
    and between spaces with the same ones, `point` decides.

    Parameters
    ----------
    point : (float, float, float)
        x, y and z of a point in the space, m.
    sides : collection of Side
        The sides of the bulkheads that face the space, each as a Side or as (bulkhead, sign).

    Raises
    ------
    InputError
        If the point is not three numbers.
    """

    point: Point
    sides: frozenset[Side] = frozenset()

    def __post_init__(self) -> None:
        checks.store(self, "point", checks.point(self.point, "The point in a space"))
        checks.store(self, "sides", frozenset(Side(*side) for side in self.sides))


@dataclass(frozen=True)
class Compartment:
    """A watertight space: its own cells, or spaces between bulkheads, or both together.

    Parameters
    ----------
    name : str
        Unique among the ship's compartments.
    cells : sequence of Cell
        Parts of the hull given by their limits or solids.
    spaces : sequence of Anchor
        Spaces that the bulkheads enclose.
    purpose : str
        Sets the default permeability and liquid: "void", "machinery", "accommodation",
        "stores", "dry-cargo", "container", "ro-ro", "liquid-cargo", "ballast", "fuel",
        "diesel", "lubricant" or "fresh-water".
    permeability : float, optional
        The share of the volume that floods, from 0 to 1; by default that of the purpose.
    steel_deduction : float
        The share of the volume that a liquid cannot use, from 0 to 0.5.

    Attributes
    ----------
    floodable_share : float
        The permeability as given, or else that of the purpose.

    Raises
    ------
    InputError
        If it has no cell and no space, the purpose is unknown, or a share is out of range.
    """

    name: str
    cells: Sequence[Cell] = ()
    _: KW_ONLY
    spaces: Sequence[Anchor] = ()
    purpose: str = "void"
    permeability: float | None = None
    steel_deduction: float = 0.0

    def __post_init__(self) -> None:
        checks.store(self, "cells", tuple(self.cells))
        checks.store(self, "spaces", tuple(self.spaces))
        with within(f"Compartment '{self.name}'"):
            if not self.cells and not self.spaces:
                raise InputError("it has no cell and no space. Give it limits or a solid.")
            checks.store(self, "purpose", checks.one_of(PURPOSES, self.purpose, "purpose"))
            if self.permeability is not None:
                checks.store(self, "permeability", checks.share(self.permeability, "Permeability"))
            deduction = checks.share(self.steel_deduction, "The steel deduction", most=0.5)
            checks.store(self, "steel_deduction", deduction)

    @property
    def floodable_share(self) -> float:
        given = self.permeability
        return PURPOSES[self.purpose].permeability if given is None else given


OPENING_KINDS = ("unprotected", "weathertight", "watertight")


@dataclass(frozen=True)
class Opening:
    """A point where water can enter.

    Parameters
    ----------
    name : str
        Unique among the ship's openings.
    position : (float, float, float)
        x, y and z, m.
    kind : {"unprotected", "weathertight", "watertight"}
        How it is closed. An unprotected opening sets the angle of downflooding.
    compartment : str, optional
        The name of the one that it leads into; None for the ship at large.

    Raises
    ------
    InputError
        If the position is not three numbers, or the kind is unknown.
    """

    name: str
    position: Point
    kind: str = "unprotected"
    compartment: str | None = None

    def __post_init__(self) -> None:
        with within(f"Opening '{self.name}'"):
            checks.store(self, "position", checks.point(self.position, "The position"))
            checks.store(self, "kind", checks.one_of(OPENING_KINDS, self.kind, "kind of opening"))
