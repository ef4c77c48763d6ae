"""Spanning the rim of an opening with triangles, by clipping its ears in space."""

import heapq
import math
from collections.abc import Sequence

import numpy as np

from stability_wb.geometry.arrays import Booleans, Integers
from stability_wb.geometry.repair.patchwork import unit
from stability_wb.geometry.repair.rims import Loop
from stability_wb.progress import checkpoint

_Vector = Sequence[float]
# Ears are clipped in this order. The last kinds still close the rim, but may overlap.
_NOTCH, _SOUND, _BLOCKED, _FOLDED = range(4)


def patch_over(loop: Loop) -> Integers:
    """Faces that continue the skin across a hole, by the shortest ways."""
    return _Clipping(loop, False, 0.0).clip_all()[0]


def rule_across(loop: Loop, notch_area: float) -> tuple[Integers, Booleans]:
    """Faces along straight lines across the ship, which follow sheer, steps and a transom.

    A notch in one side only, up to `notch_area`, is first filled in the plane of that side.
    The mask tells those faces.
    """
    return _Clipping(loop, True, notch_area).clip_all()


class _Clipping:
    """The part of a rim that is still open. Each corner stands for the edge that starts at it."""

    def __init__(self, loop: Loop, is_ruled: bool, notch_area: float):
        count = len(loop.corners)
        self.loop, self.is_ruled, self.notch_area = loop, is_ruled, notch_area
        self.points = loop.points.tolist()
        self.before, self.after = [count - 1, *range(count - 1)], [*range(1, count), 0]
        # The way that a face at the edge should point: a deck turns inward from the skin.
        onward = unit(np.cross(loop.normals, loop.runs))
        guides = onward + 0.3 * loop.normals if is_ruled else loop.normals
        if is_ruled and unit(loop.area_vector[None])[0, 2] > 0.7:
            heights = loop.points[:, 2]
            is_high = heights >= np.median(heights) - 0.02 * np.ptp(loop.points[:, 0])
            guides[is_high & (onward[:, 2] < -0.7)] = (0.0, 0.0, 1.0)  # the foot of a deckhouse
        self.guides = guides.tolist()
        self.skins: list[_Vector | None] = loop.normals.tolist()
        self.by_x = np.argsort(loop.points[:, 0])
        self.sorted_x = loop.points[self.by_x, 0]
        self.slack = 1e-3 * float(np.ptp(loop.points, axis=0).max())
        self.is_open = np.ones(count, bool)
        self.version = [0] * count
        self.waiting: dict[int, list[int]] = {}
        self.queue: list[tuple[int, float, int, int]] = []

    def clip_all(self) -> tuple[Integers, Booleans]:
        for tip in range(len(self.points)):
            self._offer(tip)
        faces: list[tuple[int, int, int]] = []
        notches = []
        while len(faces) < len(self.points) - 2:
            kind, cost, tip, version = heapq.heappop(self.queue)
            if version != self.version[tip] or not self.is_open[tip]:
                continue
            if kind <= _SOUND and (blocker := self._corner_within(tip)) is not None:
                self.waiting.setdefault(blocker, []).append(tip)
                heapq.heappush(self.queue, (_BLOCKED, cost, tip, version))
                continue
            faces.append((self.before[tip], tip, self.after[tip]))
            notches.append(kind == _NOTCH)
            self._clip(tip, kind == _NOTCH)
            if len(faces) % 1024 == 0:
                checkpoint(text="Closing the hull surface")
        return self.loop.corners[np.array(faces, int).reshape(-1, 3)], np.array(notches, bool)

    def _clip(self, tip: int, is_notch: bool) -> None:
        before, after = self.before[tip], self.after[tip]
        normal, area = self._facet(tip)
        if is_notch:
            run = _minus(self.points[after], self.points[before])
            self.guides[before] = [part / (math.hypot(*run) or 1) for part in _cross(normal, run)]
        elif area:
            self.guides[before] = normal
        self.skins[before] = normal if is_notch else None
        self.after[before] = after
        self.before[after] = before
        self.is_open[tip] = False
        for corner in (before, after, *self.waiting.pop(tip, ())):
            if self.is_open[corner]:
                self._offer(corner)

    def _facet(self, tip: int) -> tuple[_Vector, float]:
        """The normal and area of an ear; zeros if its corners are in line."""
        first = _minus(self.points[tip], self.points[self.before[tip]])
        second = _minus(self.points[self.after[tip]], self.points[tip])
        product = _cross(first, second)
        size = math.hypot(*product)
        if size <= 1e-9 * math.hypot(*first) * math.hypot(*second):
            return (0.0, 0.0, 0.0), 0.0
        return [part / size for part in product], size / 2

    def _offer(self, tip: int) -> None:
        before = self.before[tip]
        normal, area = self._facet(tip)
        x, y, z = _minus(self.points[self.after[tip]], self.points[before])
        cost = math.atan2(math.hypot(x, z), abs(y)) if self.is_ruled else math.hypot(x, y, z)
        if 0 < area <= self.notch_area and self._is_notch(tip, normal):
            kind, cost = _NOTCH, math.hypot(x, y, z)
        elif _dot(normal, self.guides[before]) + _dot(normal, self.guides[tip]) > 0:
            kind = _SOUND
        else:
            kind = _FOLDED
        self.version[tip] += 1
        heapq.heappush(self.queue, (kind, cost, tip, self.version[tip]))

    def _is_notch(self, tip: int, normal: _Vector) -> bool:
        """Whether the ear fills a sharp dent in the edge of one side, with none opposite."""
        before, point = self.before[tip], self.points[tip]
        skins = self.skins[before], self.skins[tip]
        if abs(normal[1]) < 0.5 or any(s is None or _dot(normal, s) < 0.7 for s in skins):
            return False
        first = _minus(point, self.points[before])
        second = _minus(self.points[self.after[tip]], point)
        if _dot(first, second) > 0.95 * math.hypot(*first) * math.hypot(*second):
            return False
        near = self._between(point[0] - self.slack, point[0] + self.slack)
        apart = np.abs(self.loop.points[near] - point)
        return not ((apart[:, 2] <= self.slack) & (apart[:, 1] > self.slack)).any()

    def _between(self, low: float, high: float) -> Integers:
        return self.by_x[
            self.sorted_x.searchsorted(low) : self.sorted_x.searchsorted(high, "right")
        ]

    def _corner_within(self, tip: int) -> int | None:
        """Another corner of the rim that the ear would cover."""
        ear = [self.points[corner] for corner in (self.before[tip], tip, self.after[tip])]
        margin = 1e-6 * self.slack
        near = self._between(min(p[0] for p in ear) - margin, max(p[0] for p in ear) + margin)
        near = near[self.is_open[near]]
        if len(near) <= 3:
            return None
        normal, area = self._facet(tip)
        first, second = _minus(ear[1], ear[0]), _minus(ear[2], ear[0])
        frame = np.array([_cross(second, normal), _cross(normal, first), normal])
        u, v, height = frame @ (self.loop.points[near] - ear[0]).T
        u, v = u / (2 * area), v / (2 * area)
        inside = (np.minimum(u, v) > -1e-9) & (u + v < 1 + 1e-9)
        at_corner = (np.maximum(u, v) > 1 - 1e-7) | (u + v < 1e-7)
        found = near[inside & ~at_corner & (np.abs(height) < 0.25 * math.sqrt(area))]
        return int(found[0]) if len(found) else None


def _minus(a: _Vector, b: _Vector) -> _Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _dot(a: _Vector, b: _Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
