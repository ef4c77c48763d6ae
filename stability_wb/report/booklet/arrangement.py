"""The arrangement drawing: profile, plans and midship section, with compartments and openings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import OPENING_KINDS, PURPOSES, Opening
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint
from stability_wb.report.arrangement_cuts import (
    IN_CUT,
    clearance,
    cut_loops,
    edges_of,
    just_off,
    profile_level,
    spots_within,
)
from stability_wb.report.booklet.blocks import LANDSCAPE_WIDTH
from stability_wb.report.booklet.picture import (
    FAINT,
    INK,
    NAVY,
    Label,
    Picture,
    Shape,
    polylines,
    rectangle,
)
from stability_wb.report.booklet.typeface import width_of
from stability_wb.report.colours import colour_of
from stability_wb.report.plotting.plot import BLUE, RED
from stability_wb.report.plotting.ticks import round_step
from stability_wb.report.units import Units

_MOST_PLANS = 3
_SIDE, _ABOVE, _BELOW = 22.0, 24.0, 22.0  # points round a view
_TALLEST = 150.0
_TINT = 0.4
_MARKS: dict[str, tuple[ArrayLike, str]] = {  # told apart by shape
    "unprotected": ([(0, -3.4), (3, 2), (-3, 2)], RED),
    "weathertight": ([(0, -3), (3, 0), (0, 3), (-3, 0)], "#ffffff"),
    "watertight": ([(-2, -2), (2, -2), (2, 2), (-2, 2)], INK),
}


def arrangement_pictures(ship: Ship, units: Units) -> list[Picture]:
    """Compartments carry their numbers in the order of the layout, and openings theirs."""
    hull = ship.hull.mesh
    rooms = list(ship.layout.rooms.values())
    bodies = [mesh.bounds for mesh in (hull, *ship.houses)]
    points = np.vstack([*bodies, *([each.position] for each in ship.openings)])
    box = np.array([points.min(axis=0), points.max(axis=0)])
    length, breadth, height = box[1] - box[0]
    scale = min((LANDSCAPE_WIDTH - 2 * _SIDE) / length, _TALLEST / max(breadth, height))

    def at(name: str, level: float) -> str:
        return f"{name} = {units.text(level, 'm', 2)}"

    off = just_off(hull)
    centre = profile_level(hull) + off[1]
    views = [_View(f"Profile, cut at {at('y', centre - off[1])}", 1, centre, box, scale)]
    views += [
        _View(f"Plan, cut at {at('z', level)}", 2, level + off[2], box, scale, number == 0)
        for number, level in enumerate(_plan_levels(ship, rooms, off[2]))
    ]
    x = ship.midships + off[0]
    title = f"Midship section at {at('x', ship.midships)}, from aft"
    near = [[each.position] for each in ship.openings if _is_near(ship, each, x)]
    points = np.vstack([hull.bounds, *(b for b in bodies if b[0, 0] < x < b[1, 0]), *near])
    box = np.array([points.min(axis=0), points.max(axis=0)])
    _, breadth, height = box[1] - box[0]
    views.append(_View(title, 0, x, box, min(420 / breadth, 1.15 * _TALLEST / height)))
    pictures = [view.drawn(ship, rooms, units) for view in views]
    _legend(pictures[-1], ship, rooms)
    return pictures


def _is_near(ship: Ship, opening: Opening, x: float) -> bool:
    return abs(opening.position[0] - x) < 0.1 * ship.length


def _plan_levels(ship: Ship, rooms: Sequence[Room], off: float) -> list[float]:
    """The few heights that between them cut the most compartments."""
    spans = [room.mesh.bounds[:, 2] for room in rooms]
    levels: list[float] = []
    while spans and len(levels) < _MOST_PLANS:
        middles = [float(span.mean()) for span in spans]
        best = max(middles, key=lambda z: sum(low < z + off < high for low, high in spans))
        levels.append(best)
        spans = [span for span in spans if not span[0] < best + off < span[1]]
    return sorted(levels, reverse=True) or [
        min(0.9 * ship.basis.depth, ship.design_draft or float(ship.hull.mesh.centroid[2]))
    ]


@dataclass
class _View:
    """A cut across `axis`. box: the least and greatest coordinates. scale: points a metre."""

    title: str
    axis: int
    level: float
    box: Floats
    scale: float
    with_openings: bool = True

    def paper(self, points: ArrayLike) -> Floats:
        across, up = IN_CUT[self.axis]
        given = np.asarray(points, float)
        x = (given[..., across] - self.box[:, across].mean()) * self.scale
        x = 260 - x if self.axis == 0 else LANDSCAPE_WIDTH / 2 + x
        return np.stack([x, _ABOVE + (self.box[1, up] - given[..., up]) * self.scale], axis=-1)

    def cut(self, mesh: Mesh) -> list[Floats]:
        loops = cut_loops(mesh, self.axis, self.level)
        return [self.paper(np.insert(loop, self.axis, self.level, axis=1)) for loop in loops]

    def drawn(self, ship: Ship, rooms: Sequence[Room], units: Units) -> Picture:
        picture = Picture(LANDSCAPE_WIDTH, self.paper(self.box[0])[1] + _BELOW, self.title)
        picture.add(Label(0, 9, self.title, 8.4, bold=True))
        for mesh in ship.houses:
            if self.axis != 2 and (loops := self.cut(mesh)):
                picture.add(Shape(polylines(loops, True), "#f3f5f7", FAINT))
        labels: list[Label] = []
        marks = list(self._openings(ship)) if self.with_openings else []
        # Boxes that labels keep out of: their middles and half sizes.
        taken = [(m.x, m.y + 1.5, 8.0, 7.0) for m in marks if isinstance(m, Label)]
        if ship.design_draft is not None and self.axis != 2:
            taken.append((0.0, self.paper((0, 0, ship.design_draft))[1], 1e4, 0.5))
        for number, room in enumerate(rooms, 1):
            checkpoint()
            low, high = room.mesh.bounds[:, self.axis]
            if low < self.level < high and (loops := self.cut(room.skin)):
                picture.add(Shape(polylines(loops, True), _tinted(colour_of(room)), INK, 0.4))
                labels += _room_label(loops, str(number), room.name, np.reshape(taken, (-1, 4)))
        if loops := self.cut(ship.hull.mesh):
            picture.add(Shape(polylines(loops, True), None, NAVY, 1.0))
        self._references(picture, ship, units)
        picture.add(*labels, *marks)
        return picture

    def _references(self, picture: Picture, ship: Ship, units: Units) -> None:
        """The design waterline, a scale along the foot, and the profile's perpendiculars."""
        left, right = np.sort(self.paper(self.box)[:, 0])
        foot = picture.height - _BELOW + 6
        if ship.design_draft is not None and self.axis != 2:
            y = self.paper((0, 0, ship.design_draft))[1]
            waterline = polylines([[(left - 4, y), (right + 6, y)]])
            picture.add(Shape(waterline, stroke=BLUE, width=0.6, dashes=(5, 2)))
            picture.add(Label(right + 7, y + 2, "WL", 6, colour=BLUE))
        along = int(self.axis == 0)
        low, high = self.box[:, along] / units.size("m")
        step = round_step((high - low) * 26 / (right - left))
        picture.line([(left, foot), (right, foot)], FAINT, 0.4)
        for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
            x = self.paper(np.eye(3)[along] * n * step * units.size("m"))[0]
            picture.line([(x, foot), (x, foot + 2.5)], FAINT, 0.4)
            picture.add(Label(x, foot + 9, f"{n * step:g}", 6, "middle", FAINT))
        axis_title = f"{'xy'[along]}, {units.label('m')}"
        picture.add(Label(left - 6, foot + 2, axis_title, 6, "end", FAINT))
        if self.axis != 1:
            return
        for name, end in zip(("AP", "FP"), ship.ends, strict=True):
            x, y = self.paper((end, 0, ship.hull.mesh.bounds[1, 2]))
            ticks = polylines([[(x, y - 5), (x, y)], [(x, foot - 6), (x, foot)]])
            picture.add(Shape(ticks, stroke=INK, width=0.6))
            picture.add(Label(x, y - 7, name, 6, "middle", FAINT))

    def _openings(self, ship: Ship) -> Iterator[Shape | Label]:
        """All of them in the profile and a plan; in the section, those near it."""
        places: dict[tuple[int, int], list[int]] = {}
        for number, opening in enumerate(ship.openings, 1):
            if self.axis or _is_near(ship, opening, self.level):
                x, y = self.paper(opening.position)
                yield _mark(opening.kind, x, y)
                near = (p for p in places if abs(p[0] - x) < 20 and abs(p[1] - y) < 6)
                places.setdefault(next(near, (round(x), round(y))), []).append(number)
        for (x, y), found in places.items():
            listed = ",".join(map(str, found[:4]))
            text = f"O{listed}…" if len(found) > 4 else f"O{listed}"
            yield Label(x, y - 5, text, 5.5, "middle", "#a3271a")


def _room_label(loops: Sequence[Floats], number: str, name: str, taken: Floats) -> list[Label]:
    """Where the cut has most room: its number, with its name if that fits too."""
    edges = edges_of(loops)
    spots = spots_within(edges)
    middle = spots.mean(axis=0)
    across, inside = clearance(edges, spots, 0)
    upright, _ = clearance(edges, spots, 1)
    for lines, size in (([number, name], 6.0), ([number], 6.0), ([number], 4.5)):
        half = max(width_of(line, size, bold=n == 0) for n, line in enumerate(lines)) / 2 + 2
        fit = inside * np.minimum(across / half, upright / (0.55 * size * len(lines)))
        reach = taken[:, 2:] + (half, 0.55 * size * len(lines))
        hidden = np.any(np.all(np.abs(spots[:, None] - taken[:, :2]) < reach, axis=2), axis=1)
        fit = np.where(hidden, np.minimum(fit, 0.5), fit)
        if fit.max() >= (1 if size > 5 else 0.4):
            x, y = spots[(fit - 1e-3 * np.abs(spots - middle).sum(axis=1)).argmax()]
            top = y + 0.36 * size - 0.58 * size * (len(lines) - 1)
            return [
                Label(x, top + 1.16 * size * n, line, size, "middle", bold=n == 0)
                for n, line in enumerate(lines)
            ]
    return []


def _legend(picture: Picture, ship: Ship, rooms: Sequence[Room]) -> None:
    purposes = {
        PURPOSES[room.compartment.purpose].title if room.named else "Unassigned": colour_of(room)
        for room in rooms
    }
    kinds = [kind for kind in OPENING_KINDS if any(each.kind == kind for each in ship.openings)]
    x = LANDSCAPE_WIDTH - 200
    for line, title in enumerate([*purposes, *kinds]):
        y = _ABOVE + 11 * line
        if title in purposes:
            picture.add(Shape(rectangle(x - 6, y - 3.5, 12, 7), _tinted(purposes[title]), INK, 0.4))
        else:
            picture.add(_mark(title, x, y))
            title = f"{title.capitalize()} opening"
        picture.add(Label(x + 12, y + 2.5, title, 7.2))
        picture.height = max(picture.height, y + 8)


def _mark(kind: str, x: float, y: float) -> Shape:
    corners, fill = _MARKS[kind]
    return Shape(polylines([np.add(corners, (x, y))], True), fill, INK, 0.4)


def _tinted(colour: str) -> str:
    channels = (round(255 - _TINT * (255 - each)) for each in bytes.fromhex(colour[1:]))
    return f"#{bytes(channels).hex()}"
