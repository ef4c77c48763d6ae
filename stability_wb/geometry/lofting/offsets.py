"""A hull as sections of points, whatever file they came from. Lengths are in metres."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats

MAX_SECTIONS = 1000
MAX_SECTION_POINTS = 2000
_COORDINATE_LIMIT = 1e7


@dataclass(frozen=True, eq=False)
class OffsetSection:
    """points: (n, 2), y from the body's centre and z, from the keel up to the deck.

    knuckles: indices of points known to be corners. Evident corners are found without them.
    """

    x: float
    points: Floats = field(repr=False)
    knuckles: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class OffsetBody:
    """Sections from aft to forward. Two at the same x make a step.

    kind: "waterlines" and "points" are half sections, closed by level lines to the centre; the
    first rise steadily. "lines" are too, with one point on each chine and straight between.
    "rings" are whole sections, anticlockwise in (y, z).
    centre: y of the plane in which half sections are mirrored.
    is_ruled: the surface is straight from each section to the next.
    """

    sections: tuple[OffsetSection, ...] = field(repr=False)
    kind: Literal["waterlines", "lines", "points", "rings"] = "points"
    centre: float = 0.0
    is_ruled: bool = False

    def __post_init__(self) -> None:
        if len({section.x for section in self.sections}) < 2:
            raise InputError("A hull needs sections at two or more stations.")
        counts = [len(section.points) for section in self.sections]
        if len(counts) > MAX_SECTIONS or not 0 < min(counts) <= max(counts) <= MAX_SECTION_POINTS:
            raise InputError(
                f"Offsets are limited to {MAX_SECTIONS} sections of 1 to {MAX_SECTION_POINTS} "
                "points. Thin them out, or export the hull as a mesh."
            )
        stations = np.array([section.x for section in self.sections])
        if not (np.abs(np.append(self.points, stations)) < _COORDINATE_LIMIT).all():
            raise InputError("An offset is not finite, or is too large for a ship. Check the unit.")
        if (np.diff(stations) < 0).any():
            raise InputError("The sections must be in order, from aft to forward.")
        if not (np.ptp(self.points[:, 1]) > 0 and self.points[:, 0].any()):
            raise InputError("The offsets have no breadth or no depth, so they enclose no volume.")
        if self.kind != "rings" and self.points[:, 0].min() < 0:
            raise InputError("A half-breadth is negative. Give one side of the hull only.")

    @property
    def points(self) -> Floats:
        """Those of all sections, (n, 2)."""
        return np.concatenate([section.points for section in self.sections])

    @property
    def length(self) -> float:
        return self.sections[-1].x - self.sections[0].x

    @property
    def size(self) -> float:
        """The greater of half-breadth and depth, to which tolerances refer."""
        return float(np.ptp(self.points, axis=0).max())


@dataclass(frozen=True, eq=False)
class Offsets:
    """notes: how the file was understood. warnings: what the user should check."""

    bodies: tuple[OffsetBody, ...]
    name: str = "Hull"
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
