"""The cut as compiled loops, which release the GIL and share large batches between threads."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting.code_cache import cache_folder
from stability_wb.geometry.cutting.threads import in_turns
from stability_wb.geometry.cutting.tree import BRANCHES, SUMS, Forest
from stability_wb.optional import require

numba = require("numba", "The compiled kernel")

_CROSSINGS_A_THREAD = 8_000  # less work than this does not pay for waking a thread


def cut(forest: Forest, roots: Integers, frames: Floats, levels: Floats, out: Floats) -> None:
    """Fill `out` (planes, 11) with the integrals of Cuts, about each body's centre."""
    tree = forest.children, forest.boxes, forest.node_sums, forest.corners, forest.triangle_sums
    work = partial(_cut_planes, *tree, roots, frames, levels, out)
    in_turns(work, len(levels) * forest.crossings / _CROSSINGS_A_THREAD)


def compiled(function: Callable[..., None]) -> Callable[..., None]:
    # No fastmath: a vertex must get the same height in every triangle that shares it.
    options = {"nogil": True, "error_model": "numpy"}
    chosen = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = chosen or str(cache_folder(Path(function.__code__.co_filename)) or "")
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # nowhere to keep the cache
        return numba.njit(**options)(function)
    finally:
        numba.config.CACHE_DIR = chosen  # other add-ons may use numba too


@compiled
def _cut_planes(
    children: Integers,
    boxes: Floats,
    node_sums: Floats,
    corners: Floats,
    triangle_sums: Floats,
    roots: Integers,
    frames: Floats,
    levels: Floats,
    out: Floats,
    first_plane: int,
    stride: int,
) -> None:
    stack = np.empty(32 * BRANCHES, np.int64)
    sums = np.empty(SUMS)
    for plane in range(first_plane, len(levels), stride):
        ex, ey, ez = frames[plane, 0, 0], frames[plane, 0, 1], frames[plane, 0, 2]
        tx, ty, tz = frames[plane, 1, 0], frames[plane, 1, 1], frames[plane, 1, 2]
        nx, ny, nz = frames[plane, 2, 0], frames[plane, 2, 1], frames[plane, 2, 2]
        level = levels[plane]
        for k in range(SUMS):
            sums[k] = 0.0
        volume = mu = mv = mw = area = au = av = auu = avv = auv = wetted = 0.0
        stack[0] = roots[plane]
        waiting = 1
        while waiting:
            waiting -= 1
            node = np.uint64(stack[waiting])  # unsigned indices skip the test for wrapping round
            middle = boxes[node, 0] * nx + boxes[node, 1] * ny + boxes[node, 2] * nz - level
            reach = boxes[node, 3] * abs(nx) + boxes[node, 4] * abs(ny) + boxes[node, 5] * abs(nz)
            if middle + reach < 0:
                for k in range(SUMS):
                    sums[k] += node_sums[node, k]
                continue
            if middle - reach >= 0:
                continue
            first = children[node]
            if first >= 0:
                for k in range(BRANCHES):
                    stack[waiting + k] = first + BRANCHES - 1 - k
                waiting += BRANCHES
                continue
            for sibling in range(BRANCHES):
                i = np.uint64(~first + sibling)
                ha = corners[i, 0, 0] * nx + corners[i, 0, 1] * ny + corners[i, 0, 2] * nz - level
                hb = corners[i, 1, 0] * nx + corners[i, 1, 1] * ny + corners[i, 1, 2] * nz - level
                hc = corners[i, 2, 0] * nx + corners[i, 2, 1] * ny + corners[i, 2, 2] * nz - level
                wet = (ha < 0) + (hb < 0) + (hc < 0)
                if wet >= 2:
                    for k in range(SUMS):
                        sums[k] += triangle_sums[i, k]
                if wet == 0 or wet == 3:
                    continue
                a, b, c = 0, 1, 2  # turned until a is alone on its side
                if (ha < 0) == (hc < 0):
                    a, b, c, ha, hb, hc = 1, 2, 0, hb, hc, ha
                elif (ha < 0) == (hb < 0):
                    a, b, c, ha, hb, hc = 2, 0, 1, hc, ha, hb
                ua = corners[i, a, 0] * ex + corners[i, a, 1] * ey + corners[i, a, 2] * ez
                ub = corners[i, b, 0] * ex + corners[i, b, 1] * ey + corners[i, b, 2] * ez
                uc = corners[i, c, 0] * ex + corners[i, c, 1] * ey + corners[i, c, 2] * ez
                va = corners[i, a, 0] * tx + corners[i, a, 1] * ty + corners[i, a, 2] * tz
                vb = corners[i, b, 0] * tx + corners[i, b, 1] * ty + corners[i, b, 2] * tz
                vc = corners[i, c, 0] * tx + corners[i, c, 1] * ty + corners[i, c, 2] * tz
                share1, share2 = ha / (ha - hb), ha / (ha - hc)
                u1, u2 = ua + share1 * (ub - ua), ua + share2 * (uc - ua)
                v1, v2 = va + share1 * (vb - va), va + share2 * (vc - va)
                sign = 3.0 - 2.0 * wet
                cross = sign * (u1 * v2 - v1 * u2)
                sixfold = ha * cross
                su, sv = u1 + u2, v1 + v2
                volume += sixfold
                mu += sixfold * (ua + su)
                mv += sixfold * (va + sv)
                mw += sixfold * ha
                area += cross
                au += cross * su
                av += cross * sv
                auu += cross * (su * su - u1 * u2)
                avv += cross * (sv * sv - v1 * v2)
                auv += cross * (su * sv + u1 * v1 + u2 * v2)
                wetted += sign * share1 * share2 * triangle_sums[i, 16]

        # The whole triangles, as tetrahedra with their apex on the plane.
        px, py, pz = level * nx, level * ny, level * nz
        whole = sums[0] - (px * sums[1] + py * sums[2] + pz * sums[3])
        mx = sums[4] - (px * sums[7] + py * sums[8] + pz * sums[9])
        my = sums[5] - (px * sums[10] + py * sums[11] + pz * sums[12])
        mz = sums[6] - (px * sums[13] + py * sums[14] + pz * sums[15])
        out[plane, 0] = (volume + whole) / 6
        out[plane, 1] = (mu + mx * ex + my * ey + mz * ez) / 24
        out[plane, 2] = (mv + mx * tx + my * ty + mz * tz) / 24
        out[plane, 3] = (mw + mx * nx + my * ny + mz * nz + (4 * volume + whole) * level) / 24
        out[plane, 4] = -area / 2
        out[plane, 5] = -au / 6
        out[plane, 6] = -av / 6
        out[plane, 7] = -auu / 12
        out[plane, 8] = -avv / 12
        out[plane, 9] = -auv / 24
        out[plane, 10] = wetted + sums[16]
