"""Sheets: the pieces into which a surface falls at the edges where it branches."""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats, Integers
from stability_wb.geometry.keys import pair_keys
from stability_wb.geometry.repair.orientation import two_colouring
from stability_wb.geometry.repair.patchwork import Patchwork, lengths, unit


@dataclass(frozen=True)
class Borders:
    """Where sets of faces end, sorted by edge.

    For each: the `edge`, the `owner` set, its net `flow` along the edge, and in `sharing` the
    number of sets that end on that edge.
    """

    edge: Integers
    owner: Integers
    flow: Integers
    sharing: Integers
    length: Floats


def borders(work: Patchwork, label: Integers) -> Borders:
    """The borders of the sets that `label` gives for each face."""
    edges, count = work.edges, label.max() + 1
    edge, owner = np.repeat(np.arange(len(edges.uses)), edges.uses), label[edges.face]
    mixed = np.minimum.reduceat(owner, edges.first) != np.maximum.reduceat(owner, edges.first)
    sides = (mixed | edges.unbalanced)[edge]
    keys, group = np.unique(pair_keys(edge[sides], owner[sides], count), return_inverse=True)
    flow = np.bincount(group, 2 * edges.ascending[sides] - 1, len(keys)).astype(np.int64)
    edge, owner = np.divmod(keys[flow != 0], count)
    start, end = work.vertices[edges.ends[edge].T]
    return Borders(edge, owner, flow[flow != 0], np.bincount(edge)[edge], lengths(end - start))


def open_lines(work: Patchwork) -> tuple[Floats, Floats]:
    """The edges with a face left over, (n, 2, 3), and the way that face would continue."""
    edges = work.edges
    lines = work.vertices[edges.ends[edges.unpaired]]
    side = edges.first[edges.unpaired]
    along = (lines[:, 1] - lines[:, 0]) * np.where(edges.ascending[side], 1, -1)[:, None]
    return lines, unit(np.cross(along, work.area_vectors[edges.face[side]]))


def find_sheets(work: Patchwork) -> tuple[Integers, Booleans]:
    """The sheet of each face, and the faces to turn over so that each sheet agrees."""
    border, count = borders(work, work.patch), work.patch.max() + 1
    one, other = np.flatnonzero(border.sharing == 2).reshape(-1, 2).T
    keys = pair_keys(border.owner[one], border.owner[other], count)
    pairs, group = np.unique(keys, return_inverse=True)
    # Each pair of patches votes by length, so a few tangled slivers cannot turn a patch over.
    discord = np.sign(border.flow[one] * border.flow[other]) * border.length[one]
    votes = np.bincount(group, discord, len(pairs))
    order = np.argsort(-np.abs(votes))
    first, second = np.divmod(pairs[order], count)
    sheet, turn, twisted = two_colouring(count, first, second, votes[order] > 0)
    if twisted.any():
        turn = _by_strongest_links(count, first, second, votes[order] > 0)
    return np.unique(sheet[work.patch], return_inverse=True)[1], turn[work.patch]


def _by_strongest_links(
    count: int, first: Integers, second: Integers, differ: Booleans
) -> Booleans:
    """The items to turn so as to satisfy each link in order, unless earlier ones contradict it."""
    members = [[item] for item in range(count)]
    turn = [False] * count
    for one, other, unlike in zip(first.tolist(), second.tolist(), differ.tolist(), strict=True):
        small, large = sorted((members[one], members[other]), key=len)
        if small is not large:
            change = turn[one] ^ turn[other] ^ unlike
            for item in small:
                turn[item] ^= change
                members[item] = large
            large.extend(small)
    return np.array(turn)


def facing_outward(work: Patchwork) -> Patchwork:
    """With every sheet as one patch that faces away from the space it holds."""
    sheet, turn = find_sheets(work)
    work = work.flipped(turn)
    border, count = borders(work, sheet), sheet.max() + 1
    # Seen from the middle of its rim, an open sheet holds nearly what it will when closed.
    middles = work.vertices[work.edges.ends[border.edge]].mean(axis=1)
    rim_length = np.bincount(border.owner, border.length, count)[:, None]
    moments = [np.bincount(border.owner, border.length * axis, count) for axis in middles.T]
    apex = np.where(
        rim_length > 0,
        np.transpose(moments) / np.maximum(rim_length, 1e-300),
        work.mesh.bounds.mean(axis=0),
    )
    volumes = np.bincount(sheet, work.cone_volumes(apex[sheet]))
    return work.flipped(volumes[sheet] < 0).in_patches(sheet)
