"""What is inside the ship: bulkheads, compartments, liquids and openings."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import partial
from typing import Any

from stability_wb.geometry.clipping import clip
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.sections import section
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.overlay import ink
from stability_wb.model.arrangement.plates import plating
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship
from stability_wb.report.colours import colour_of
from stability_wb.solver.liquids import settled
from stability_wb.solver.load import Load
from stability_wb.solver.position import FloatingPosition

ALARM, PASSING, CHOSEN, FLOOD = "#ff2a1a", "#19d27a", "#ffe000", "#1e7fe8"
_DRY = {"unprotected": "#ffb000", "weathertight": "#19d27a", "watertight": "#c0c0c0"}
_CARGO, _MENDED = "#d9822b", "#ff9f1c"


class Bodies:
    """Keeps the nodes of meshes from one drawing to the next, since most stay the same."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Any] = {}
        self._used: dict[Hashable, Any] = {}

    def __call__(self, mesh: Mesh, colour: str, transparency: float = 0.0) -> Any:
        shape = self.kept(mesh, lambda: nodes.triangles(mesh.vertices, mesh.faces))
        return self.kept(
            (mesh, colour, transparency), lambda: nodes.coloured(shape, colour, transparency)
        )

    def kept(self, key: Hashable, make: Callable[[], Any]) -> Any:
        if key not in self._used:
            self._used[key] = self._kept[key] if key in self._kept else make()
        return self._used[key]

    def begin(self) -> None:
        self._kept, self._used = self._used, {}


def profile(hull: Mesh, bodies: Bodies) -> Any:
    """The hull's outline, which stays plain while its skin is seen through."""
    return bodies.kept((hull, ink()), lambda: nodes.lines(section(hull, (0, 1, 0), 0), ink(), 1))


def bulkheads(ship: Ship, bodies: Bodies, chosen: Collection[str]) -> Any:
    plates = [(b.name, plate) for b in ship.bulkheads for plate in plating(ship.hull.mesh, b)]
    picked = [plate for name, plate in plates if name in chosen]
    return nodes.group(
        *(
            bodies.kept((p.mesh, "outline"), partial(nodes.lines, p.outline, "#202830", 1))
            for _, p in plates
        ),
        nodes.on_top(
            *(bodies(plate.mesh, CHOSEN, 0.55) for plate in picked),
            *(nodes.lines(plate.outline, CHOSEN, 3) for plate in picked),
        ),
    )


def compartments(ship: Ship, bodies: Bodies, transparency: float) -> Any:
    rooms = ship.layout.rooms.values()
    return nodes.group(
        *(bodies(r.mesh, colour_of(r), transparency if r.named else 0.85) for r in rooms)
    )


def highlighted(meshes: Iterable[Mesh], bodies: Bodies, colour: str) -> Any:
    return nodes.on_top(*(bodies(mesh, colour, 0.45) for mesh in meshes))


def liquids(load: Load, position: FloatingPosition, bodies: Bodies) -> Any:
    """The tanks' contents and any flood water, with level surfaces."""
    up, slack = position.frame[2], [tank for tank in load.tanks if tank.fraction < 1]
    parts = [bodies(t.room.mesh, colour_of(t.room), 0.1) for t in load.tanks if t.fraction == 1]
    levels = [(flood.mesh, position.level, FLOOD) for flood in load.floods]
    if slack:
        meshes = [tank.room.mesh for tank in slack]
        found = settled(
            meshes, [tank.fraction * tank.room.volume for tank in slack], position.frame
        )
        levels += zip(meshes, found.level, (colour_of(tank.room) for tank in slack), strict=True)
    for mesh, level, colour in levels:
        liquid = clip(mesh, up, level)
        parts += [
            nodes.surface(liquid.vertices, liquid.faces, colour, 0.1),
            nodes.lines(section(mesh, up, level), "#ffffff", 1),
        ]
    return nodes.group(*parts)


def deck_cargo(load: Load, bodies: Bodies) -> Any:
    return nodes.group(*(bodies(w.solid, _CARGO, 0.82) for w in load.weights if w.solid))


def openings(ship: Ship, position: FloatingPosition | None) -> Any:
    """An opening that is under water turns red and says so."""
    labels, places = [], defaultdict(list)
    for each in ship.openings:
        wet = (
            position is not None
            and each.kind != "watertight"
            and position.heights(each.position) <= 0
        )
        places[ALARM if wet else _DRY[each.kind]].append(each.position)
        if wet:
            labels.append(nodes.label(each.position, tr("{} (under)").format(each.name), ink()))
    dots = (nodes.dots(points, colour, square=True) for colour, points in places.items())
    return nodes.on_top(*dots, *labels)


def repairs(hull: Hull) -> Any:
    """The seams that were welded and the faces that were added or dropped."""
    parts = [nodes.lines(each.edges, _MENDED, 2) for each in hull.repairs]
    for each in hull.repairs:
        patch = Mesh.from_triangles(each.faces)
        parts.append(nodes.surface(patch.vertices, patch.faces, _MENDED, 0.55))
    return nodes.group(*parts)
