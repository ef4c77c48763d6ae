"""Damage cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.geometry.clipping import clip_box
from stability_wb.model import checks
from stability_wb.model.arrangement.audit import overlaps
from stability_wb.model.arrangement.cells import is_empty
from stability_wb.model.arrangement.layout import Layout, Room
from stability_wb.model.compartment import Cell, Compartment

UNDIVIDED = "Undivided hull"
_NEGLIGIBLE = 0.005  # of what the box holds of the hull


@dataclass(frozen=True)
class Damage:
    """A damage case: what is open to the sea.

    Parameters
    ----------
    name : str
        Unique among the ship's damages.
    compartments : str or sequence of str
        The name of the compartment that floods, or those of several.
    box : Cell, optional
        Every compartment that reaches within its limits floods too.

    Raises
    ------
    InputError
        If it has neither compartments nor a box.
    """

    name: str
    compartments: Sequence[str] = ()
    box: Cell | None = None

    def __post_init__(self) -> None:
        if not (self.compartments or self.box):
            raise InputError(f"Damage '{self.name}' needs a list of compartments, or a box.")
        checks.store(self, "compartments", tuple(dict.fromkeys(checks.texts(self.compartments))))

    def breached(self, layout: Layout) -> tuple[Room, ...]:
        """Find the compartments that it opens.

        Parameters
        ----------
        layout : Layout
            That of the ship, `ship.layout`.

        Returns
        -------
        tuple of Room
            Each once. Any part of the box that no compartment holds comes last, as a room too.

        Raises
        ------
        InputError
            If a name is unknown, the box misses the hull, or two of the compartments overlap.
        """
        with within(f"Damage '{self.name}'"):
            rooms = [layout.room(name) for name in self.compartments]
            if self.box is not None:
                rooms += _in_box(layout, self.box)
            if not rooms:
                raise InputError("its box misses the hull. Move it.")
            rooms = list(dict.fromkeys(rooms))
            for overlap in overlaps(room for room in rooms if not is_undivided(room)):
                raise InputError(f"{overlap.text} That space would flood twice. Keep one of them.")
        return tuple(rooms)


def is_undivided(room: Room) -> bool:
    """Whether it is the part of a damage's box that no compartment holds, so nothing bounds it."""
    return not room.named and bool(room.compartment.cells)


def _in_box(layout: Layout, box: Cell) -> list[Room]:
    hull = layout.hull
    (low, high) = np.transpose([box.x, box.y, box.z])
    parts = {room: clip_box(room.mesh, low, high) for room in layout.rooms.values()}
    touched = [room for room, part in parts.items() if not is_empty(part, hull)]
    whole = clip_box(hull, low, high)
    spare = whole.volume - sum(parts[room].volume for room in touched)
    if is_empty(whole, hull) or spare <= _NEGLIGIBLE * whole.volume:
        return touched
    cells = (Cell(box.x, box.y, box.z, outside=tuple(room.mesh for room in touched)),)
    return [*touched, Room(hull, Compartment(UNDIVIDED, cells), cells, named=False)]
