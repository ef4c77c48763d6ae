"""What lies over the drawing at the moment: the selection, a stroke in hand, the sea, the strip."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stability_wb.gui.arrangement.drawing import ShipDrawing
from stability_wb.gui.strip import Strip
from stability_wb.solver.position import FloatingPosition


class Ghost(NamedTuple):
    """A line that is not yet in the document: at `position` on `axis`, within `limits` by axis."""

    axis: int
    position: float
    limits: tuple[tuple[float, float], ...]
    text: str
    mirrored: bool = False


@dataclass
class PaneMarks:
    """The panes share it. position: how the ship floats in the result that the dock shows."""

    strip: Strip
    drawing: ShipDrawing | None = None
    bulkheads: list[str] = field(default_factory=list)
    spaces: list[str] = field(default_factory=list)
    flooded: frozenset[str] = frozenset()
    position: FloatingPosition | None = None
    ghost: Ghost | None = None
    is_to_scale: bool = False
