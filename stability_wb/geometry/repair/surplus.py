"""Finding the faces that are not part of the envelope: second layers, bulkheads and fins."""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers, weighted_quantile
from stability_wb.geometry.repair.findings import SurfaceError, describe_region
from stability_wb.geometry.repair.patchwork import Patchwork, dots, lengths, unit
from stability_wb.geometry.repair.sheets import borders, find_sheets
from stability_wb.geometry.repair.sight import Sightings, layers, look_all_round
from stability_wb.geometry.repair.topology import components

_LAYER_THICKNESS = 1e-4  # of the length
_COVERED = 0.9
_FEWEST_SAMPLES = 6
_UNSEEN = 0.03  # Of the lines of sight. A few pass through any gap.
_DEBRIS = 1e-4  # of the area
_ROUNDS = 12


def doubled_faces(work: Patchwork) -> Booleans:
    """The open patches that lie all over on larger ones."""
    edges = work.edges
    sides = edges.first[edges.uses == 2]
    one, other = edges.face[sides], edges.face[sides + 1]
    normals = unit(work.area_vectors)
    sense = np.where(edges.ascending[sides] == edges.ascending[sides + 1], -1, 1)
    # Two layers with a common rim are joined there by a fold.
    unfolded = sense * dots(normals[one], normals[other]) > -0.9999
    patch = components(len(work), one[unfolded], other[unfolded])
    count = patch.max() + 1
    is_open = np.bincount(patch[one[unfolded]], minlength=count) * 2 < np.bincount(patch) * 3
    dropped = np.zeros(count, bool)
    if count == 1:
        return dropped[patch]
    face, stack = layers(work, _LAYER_THICKNESS * work.mesh.extents.max())
    owner, height = patch[face], np.bincount(stack)
    samples = np.bincount(owner, minlength=count)
    covered = np.bincount(owner, height[stack] > 1, count)
    candidates = np.flatnonzero(
        is_open & (samples >= _FEWEST_SAMPLES) & (covered >= _COVERED * samples)
    )
    stacks = np.split(stack[np.argsort(owner)], np.cumsum(samples)) if len(candidates) else []
    for candidate in candidates[np.argsort(np.bincount(patch, work.areas)[candidates])]:
        remaining = height[stacks[candidate]]
        if (remaining > 1).mean() >= _COVERED:
            dropped[candidate] = True
            height[stacks[candidate]] = remaining - 1
    return dropped[patch]


def stray_faces(work: Patchwork) -> tuple[Booleans, Booleans]:
    """Faces inside the hull, and plates without thickness outside it.

    Both are judged a sheet at a time, so a tunnel or a well counts as the skin it is joined to.
    """
    inside, outside = np.zeros(len(work), bool), np.zeros(len(work), bool)
    sightings = None
    for _ in range(_ROUNDS):
        kept = np.flatnonzero(~(inside | outside))
        remaining = work.only(~(inside | outside))
        sheet, turn = find_sheets(remaining)
        if not sheet.any():
            break
        sightings = sightings or look_all_round(work)
        sheets = _Sheets(remaining.flipped(turn), sheet, _seen(sightings, kept, sheet, turn))
        stray = sheets.stray()
        if not stray.any() or stray.all():
            break
        is_outer = (sheets.seen.below.max(axis=1) > 0.15) | sheets.is_above_deck
        inside[kept[(stray & ~is_outer)[sheet]]] = True
        outside[kept[(stray & is_outer)[sheet]]] = True
    return inside, outside


@dataclass(frozen=True)
class _Seen:
    """For each sheet, its samples and the shares of them in view, (n, 2), front and back."""

    samples: Floats
    below: Floats
    above: Floats


def _seen(sightings: Sightings, kept: Integers, sheet: Integers, turn: Booleans) -> _Seen:
    samples = np.bincount(sheet, sightings.crossings[kept]).astype(float)

    def shares(counts: Floats) -> Floats:
        agreed = np.where(turn[:, None], counts[kept, ::-1], counts[kept])
        return np.transpose([np.bincount(sheet, side) / samples.clip(1) for side in agreed.T])

    return _Seen(samples, shares(sightings.from_below), shares(sightings.from_above))


class _Sheets:
    """The measures of each sheet that tell what it is."""

    def __init__(self, work: Patchwork, sheet: Integers, seen: _Seen):
        self.work, self.sheet, self.seen = work, sheet, seen
        self.border = borders(work, sheet)
        self.area = np.bincount(sheet, work.areas).clip(1e-300)
        self.is_main = np.arange(len(self.area)) == self.area.argmax()
        self.is_sampled = seen.samples >= _FEWEST_SAMPLES
        self.in_view = seen.below + seen.above
        sharing = self.border.sharing
        self.free = self._border_length(sharing == 1)
        self.branching = self._border_length(sharing > 2)
        self.paired = self._border_length(sharing % 2 == 0)
        heights = work.vertices[work.faces, 2] - work.mesh.bounds[0, 2]
        self.height = np.bincount(sheet, heights.mean(axis=1) * work.areas) / self.area
        self.lowest = np.full(len(self.area), np.inf)
        np.minimum.at(self.lowest, sheet, heights.min(axis=1))
        self.is_above_deck = self.lowest > 0.6 * heights[self.is_main[sheet]].max()
        self.is_above_deck &= self.in_view.min(axis=1) > _UNSEEN
        net: Floats = np.transpose([np.bincount(sheet, axis) for axis in work.area_vectors.T])
        self.is_flat = lengths(net) > 0.9 * self.area
        self.is_level = np.abs(net[:, 2]) > 0.5 * self.area

    def stray(self) -> Booleans:
        """The sheets to drop next, those that are surest first."""
        is_open = self.free + self.branching > 0
        for test in (self._hidden, self._fins, self._hanging_on, self._loose):
            if (found := test() & is_open).any():
                return found
        return np.zeros(len(self.area), bool)

    def _border_length(self, chosen: Booleans) -> Floats:
        border = self.border
        return np.bincount(border.owner, border.length * chosen, len(self.area)).astype(float)

    def _rim_height(self) -> float:
        """The height of the hull's open edge, or 0 if it has none to speak of."""
        border, work = self.border, self.work
        on_skin = (border.sharing == 1) & (self.seen.below.max(axis=1) > 0.15)[border.owner]
        if border.length[on_skin].sum() < work.mesh.extents.max():
            return 0.0
        heights = work.vertices[work.edges.ends[border.edge[on_skin]], 2].mean(axis=1)
        height = weighted_quantile(heights, border.length[on_skin], 0.6)
        return height - float(work.mesh.bounds[0, 2])

    def _hidden(self) -> Booleans:
        """Sheets that the sea cannot reach, unless they are a deck or stand on one."""
        rim = self._rim_height()
        is_high = (self.height >= 0.6 * rim) & (self.is_level | (self.lowest >= 0.5 * rim))
        is_deck = is_high & (self.seen.above.max(axis=1) > _UNSEEN)
        return np.asarray(self.is_sampled & (self.seen.below.max(axis=1) < _UNSEEN) & ~is_deck)

    def _fins(self) -> Booleans:
        """Plates that have the sea on both sides."""
        below = self.seen.below
        two_sided = below.min(axis=1) > np.maximum(0.4 * below.max(axis=1), _UNSEEN)
        return np.asarray(self.is_sampled & two_sided & (self.free > 0) & ~self.is_main)

    def _hanging_on(self) -> Booleans:
        """Of the sheets that end on a branch and could be spared there, the least."""
        is_dim = self.in_view.sum(axis=1) < 0.3
        spare = (self.branching > 0) & (self.paired == 0) & ~self.is_main
        spare &= (self.free > 0) | is_dim | ~self.is_sampled
        rank = np.argsort(np.lexsort((self.area, ~is_dim)))
        border = self.border
        at_branch = (border.sharing > 2) & spare[border.owner]
        edge, owner = border.edge[at_branch], border.owner[at_branch]
        least = np.full(len(self.work.edges.uses), len(rank))
        np.minimum.at(least, edge, rank[owner])
        spare[owner[rank[owner] > least[edge]]] = False
        return np.asarray(spare)

    def _loose(self) -> Booleans:
        """Flat plates, bulwarks and scraps that are joined to nothing."""
        is_scrap = self.area < _DEBRIS * self.area.sum()
        loose = (self.free > 0) & (self.branching == 0) & ~self.is_main
        is_deck = loose & self.is_level & self.is_flat & (self.seen.above.max(axis=1) > 0.3)
        is_deck &= self.height < 0.98 * self._rim_height()
        if self.area[is_deck].sum() > 0.05 * self.area.sum():
            at_fault = self.border.edge[is_deck[self.border.owner]]
            lines = self.work.vertices[self.work.edges.ends[at_fault]]
            raise SurfaceError(
                f"A deck at {describe_region(lines.reshape(-1, 3))} is not joined to the sides, "
                "which rise above it, so it is not clear how high the hull is watertight. Trim "
                "the sides at the deck, or remove that deck.",
                lines,
            )
        return np.asarray(loose & (is_scrap | self.is_flat | self.is_above_deck))
