"""Brackets a limit on the grid, and aims the search at it by the margins of all criteria."""

import math
from collections.abc import Callable, Sequence

from stability_wb.design.edge_search import find_edge, signed_margin
from stability_wb.design.lightship_limits.judges import CaseCriterion, all_met

Probe = tuple[float, Sequence[CaseCriterion]]
_TRUSTED = 3  # secant steps, before the search makes sure of its progress


def last_passing_step(
    findings_at: Callable[[int], Sequence[CaseCriterion]],
    start: int,
    inner: int,
    outer: int,
    stride: int,
    known: Sequence[Probe] = (),
) -> tuple[int | None, int | None]:
    """The neighbours that pass and fail, next to `start`. Steps count outwards.

    The first is None if even `inner` fails, and the second if even `outer` passes.
    stride: of the first move; later ones are up to 16 times as long. known: helps to aim.
    """
    probes = list(known)

    def margin_at(step: float) -> float:
        findings = findings_at(round(step))
        probes.append((step, findings))
        return signed_margin(all_met(findings))

    good = bad = None
    step = min(max(start, inner), outer)
    while True:
        if margin_at(step) >= 0:
            good, outwards = step, 1
        else:
            bad, outwards = step, -1
        if good is not None and bad is not None:
            break
        if good == outer or bad == inner:
            return good, bad
        root = _root(*probes[-2:]) if len(probes) > 1 else None
        most = stride * 4 ** min(len(probes) - 1, 2)
        least = 2 ** max(0, len(probes) - _TRUSTED)
        move = most if root is None else outwards * (math.floor(root) - step)
        move = most if move < 0 else min(max(move, least), most)
        step = min(max(step + outwards * move, inner), outer)

    passing, failing = find_edge(
        margin_at, good, bad, 1, aim=lambda: _root(*probes[-2:]), whole_steps=True
    )
    return round(passing), round(failing)


def _root(first: Probe, second: Probe) -> float | None:
    """Where the first margin runs out, if each is straight. None if that cannot be told."""
    (a, near), (b, far) = sorted((first, second), key=lambda probe: probe[0])
    before = {(each.case, each.criterion.id): each.criterion.margin for each in near}
    roots = []
    for each in far:
        was, now = before.get((each.case, each.criterion.id)), each.criterion.margin
        if was is not None and now is not None and now < was:
            roots.append(a + (b - a) * was / (was - now))
        elif not each.met:
            return None
    return min(roots, default=None)
