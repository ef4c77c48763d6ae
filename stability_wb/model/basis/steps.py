"""The steps of a deck in profile, and the deck as it would run without them."""

import numpy as np

from stability_wb.geometry.arrays import Booleans, Floats

_STEEPEST_SHEER = 0.2
_LIKE_STEPS = 0.7  # two steps nearer than this in height are the ends of one house on a sheer


def steps_of(x: Floats, z: Floats, least: float) -> Booleans:
    """For each pair of neighbouring points, whether the deck steps by `least` or more there."""
    spacing = np.diff(x)
    spacing = spacing.clip(max=2 * spacing.min(initial=np.inf))
    return np.abs(np.diff(z)) > np.maximum(_STEEPEST_SHEER * spacing, least)


def runs_of(steps: Booleans) -> list[tuple[int, int]]:
    """The first and the last point of each stretch between steps."""
    cuts = np.flatnonzero(steps).tolist()
    return list(zip([0, *(cut + 1 for cut in cuts)], [*cuts, len(steps)], strict=True))


def lowest_line(x: Floats, z: Floats, least: float) -> Floats:
    """The lowest part of the deck, continued parallel to the raised ones: ICLL 3(9)(b)."""
    return _without_raised(x, z, least, np.inf)


def over_recesses(x: Floats, z: Floats, least: float, longest: float) -> Floats:
    """The deck carried on over each low part that is shorter than `longest`."""
    return -_without_raised(x, -z, least, longest)


def _without_raised(x: Floats, z: Floats, least: float, longest: float) -> Floats:
    z, steps = z.copy(), steps_of(x, z, least)
    while True:
        for first, last in runs_of(steps):
            up = z[first] - z[first - 1] if first else None
            down = z[last] - z[last + 1] if last < len(steps) else None
            heights = [height for height in (up, down) if height is not None]
            if heights and min(heights) > 0 and x[last] - x[first] < longest:
                break
        else:
            return z
        if up and down and min(heights) > _LIKE_STEPS * max(heights) and last > first:
            z[first : last + 1] -= np.interp(x[first : last + 1], x[[first, last]], heights)
            steps[[first - 1, last]] = False
        else:
            z[first : last + 1] -= min(heights)
            for step, height in ((first - 1, up), (last, down)):
                if height is not None and height <= min(heights) + 1e-9:
                    steps[step] = False
