"""Damage cases."""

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
    """What is open to the sea: the compartments named, and all that the limits of `box` touch."""

    name: str
    compartments: tuple[str, ...] = ()
    box: Cell | None = None

    def __post_init__(self) -> None:
        if isinstance(self.compartments, str) or not (self.compartments or self.box):
            raise InputError(f"Damage '{self.name}' needs a list of compartments, or a box.")
        checks.store(self, "compartments", tuple(dict.fromkeys(self.compartments)))

    def breached(self, layout: Layout) -> tuple[Room, ...]:
        """The rooms that it opens. What its box holds of no compartment is the last of them."""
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
    hull, (low, high) = layout.hull, np.transpose([box.x, box.y, box.z])
    parts = {room: clip_box(room.mesh, low, high) for room in layout.rooms.values()}
    touched = [room for room, part in parts.items() if not is_empty(part, hull)]
    whole = clip_box(hull, low, high)
    spare = whole.volume - sum(parts[room].volume for room in touched)
    if is_empty(whole, hull) or spare <= _NEGLIGIBLE * whole.volume:
        return touched
    cells = (Cell(box.x, box.y, box.z, outside=tuple(room.mesh for room in touched)),)
    return [*touched, Room(hull, Compartment(UNDIVIDED, cells), cells, named=False)]
