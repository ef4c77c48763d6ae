"""What is inside the ship: bulkheads, compartments, liquids and openings."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import partial
from typing import Any, NamedTuple

from stability_wb.geometry.arrays import Floats, Point
from stability_wb.geometry.clipping import clip
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.compartment import Opening
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship
from stability_wb.report.colours import PURPOSE_COLOURS, colour_of
from stability_wb.solver.liquids import settled
from stability_wb.solver.load import Load
from stability_wb.solver.position import FloatingPosition

ALARM, PASSING, CHOSEN = "#ff2a1a", "#19d27a", "#ffe000"
OPENINGS = {
    "unprotected": ("Unprotected opening", "#ffb000"),
    "weathertight": ("Weathertight opening", PASSING),
    "watertight": ("Watertight opening", "#c0c0c0"),
    "under": ("Opening under water", ALARM),
}
_CARGO, _MENDED, _QUIET = PURPOSE_COLOURS["dry-cargo"], "#ff9f1c", "#7d8791"


class Bodies:
    """Keeps the nodes of meshes from one drawing to the next, since most stay the same."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}
        self._used: dict[Hashable, Any] = {}

    def __call__(
        self, mesh: Mesh, colour: str, transparency: float = 0.0, glow: float = 0.45
    ) -> Any:
        shape = self.kept(mesh, lambda: nodes.triangles(mesh.vertices, mesh.faces))
        return self.kept(
            (mesh, colour, transparency, glow),
            lambda: nodes.coloured(shape, colour, transparency, glow),
        )

    def kept(self, key: Hashable, make: Callable[[], Any]) -> Any:
        if key not in self._used:
            self._used[key] = self._kept[key] if key in self._kept else make()
        return self._used[key]

    def begin(self) -> None:
        self._kept, self._used = self._used, {}


def profile(hull: Mesh, bodies: Bodies) -> Any:
    """The hull's outline, which stays plain while its skin is seen through."""
    return bodies.kept((hull, _QUIET), lambda: nodes.lines(section(hull, (0, 1, 0), 0), _QUIET, 1))


def bulkheads(ship: Ship, bodies: Bodies, quiet: bool) -> Any:
    colour = _QUIET if quiet else "#303840"
    plates = [plate for each in ship.bulkheads for plate in plating(ship.hull.mesh, each)]
    return nodes.group(
        *(
            bodies.kept((p.mesh, "outline", colour), partial(nodes.lines, p.outline, colour, 1))
            for p in plates
        )
    )


def chosen_plates(ship: Ship, bodies: Bodies, chosen: Collection[str]) -> Any:
    plates = [p for b in ship.bulkheads if b.name in chosen for p in plating(ship.hull.mesh, b)]
    return nodes.on_top(
        *(bodies(plate.mesh, CHOSEN, 0.55) for plate in plates),
        *(nodes.lines(plate.outline, CHOSEN, 3) for plate in plates),
    )


def compartments(rooms: Iterable[Room], bodies: Bodies, solid: bool) -> Any:
    named, unnamed = (0.0, 0.0) if solid else (0.45, 0.75)
    return nodes.group(
        *(bodies(r.mesh, colour_of(r), named if r.named else unnamed) for r in rooms)
    )


def highlighted(meshes: Iterable[Mesh], bodies: Bodies, colour: str) -> Any:
    return nodes.on_top(*(bodies(mesh, colour, 0.45) for mesh in meshes))


def singled_out(mesh: Mesh, edges: Floats | None, bodies: Bodies, colour: str) -> Any:
    outline = [] if edges is None else [nodes.lines(edges, ink(), 1.5)]
    return nodes.on_top(bodies(mesh, colour, 0.3, glow=0.7), *outline)


class Contents(NamedTuple):
    """The liquid in a tank. surface: the segments round it, or None if the tank is full."""

    room: Room
    mesh: Mesh
    surface: Floats | None


def liquids(load: Load, position: FloatingPosition) -> list[Contents]:
    """The tanks' contents, with level surfaces."""
    up, slack = position.frame[2], [tank for tank in load.tanks if 0 < tank.fraction < 1]
    found = [Contents(t.room, t.room.mesh, None) for t in load.tanks if t.fraction == 1]
    if slack:
        meshes = [tank.room.mesh for tank in slack]
        volumes = [tank.fraction * tank.room.volume for tank in slack]
        levels = settled(meshes, volumes, position.frame).level
        for tank, mesh, level in zip(slack, meshes, levels, strict=True):
            found.append(Contents(tank.room, clip(mesh, up, level), section(mesh, up, level)))
    return found


def liquid(contents: Contents, bodies: Bodies) -> Any:
    body = bodies(contents.mesh, colour_of(contents.room))
    if contents.surface is None:
        return body
    return nodes.group(body, nodes.lines(contents.surface, "#ffffff", 1))


def deck_cargo(load: Load, bodies: Bodies) -> Any:
    return nodes.group(*(bodies(w.solid, _CARGO, 0.82) for w in load.weights if w.solid))


def is_under(opening: Opening, position: FloatingPosition | None) -> bool:
    if position is None or opening.kind == "watertight":
        return False
    return bool(position.heights(opening.position) <= 0)


def openings(marks: Iterable[tuple[Point, str]]) -> Any:
    """marks: the place and colour of each."""
    places = defaultdict(list)
    for point, colour in marks:
        places[colour].append(point)
    return nodes.on_top(*(nodes.dots(points, colour, True) for colour, points in places.items()))


def repairs(hull: Hull) -> Any:
    """The seams that were welded and the faces that were added or dropped."""
    parts = [nodes.lines(each.edges, _MENDED, 2) for each in hull.repairs]
    for each in hull.repairs:
        patch = Mesh.from_triangles(each.faces)
        parts.append(nodes.surface(patch.vertices, patch.faces, _MENDED, 0.55))
    return nodes.group(*parts)
