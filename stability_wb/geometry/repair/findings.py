"""What repair reports: the changes it made, or why it gave up and where."""

from dataclasses import dataclass, field, replace

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh

NO_VOLUME = "The surface encloses no volume. A hull must be a solid or a closed surface."


@dataclass(frozen=True)
class Repair:
    """One change that was made to a surface to make it a hull.

    Attributes
    ----------
    kind : str
        A fixed word for scripts, such as "welded", "mirrored" or "deck"; see docs/repair.md.
    description : str
        What was done and where, in words.
    volume_change : float or None
        Its effect on the enclosed volume, m³; None if that has no meaning.
    faces : ndarray, shape (k, 3, 3)
        The triangles added, removed or turned, m, in the axes of the hull's mesh. May be
        empty.
    edges : ndarray, shape (k, 2, 3)
        The seams welded or rims closed, likewise.
    """

    kind: str
    description: str
    volume_change: float | None = None
    faces: Floats = field(default_factory=lambda: np.empty((0, 3, 3)), compare=False, repr=False)
    edges: Floats = field(default_factory=lambda: np.empty((0, 2, 3)), compare=False, repr=False)


@dataclass(frozen=True)
class Repaired:
    """A surface with the record of what has been done to it and of what remains doubtful."""

    mesh: Mesh
    repairs: tuple[Repair, ...] = ()
    warnings: tuple[str, ...] = ()

    def changed(self, mesh: Mesh, repair: Repair) -> "Repaired":
        """The same record with a new mesh and one more repair."""
        return replace(self, mesh=mesh, repairs=(*self.repairs, repair))

    def warned(self, warning: str) -> "Repaired":
        """The same record with one more warning."""
        return replace(self, warnings=(*self.warnings, warning))


class SurfaceError(InputError):
    """A surface bounds no trustworthy volume. `edges`, (n, 2, 3), are the lines at fault."""

    def __init__(self, message: str, edges: Floats | None = None):
        super().__init__(message)
        self.edges: Floats = np.empty((0, 2, 3)) if edges is None else edges


def describe_region(points: Floats) -> str:
    """The box round `points`, (n, 3), in words."""
    spans = []
    for axis, low, high in zip("xyz", points.min(axis=0), points.max(axis=0), strict=True):
        first, last = describe_coordinate(low), describe_coordinate(high)
        spans.append(f"{axis} = {first}" if first == last else f"{axis} = {first} to {last}")
    return ", ".join(spans) + " m"


def describe_coordinate(value: float) -> str:
    return f"{round(float(value), 3) + 0.0:.3f}"
