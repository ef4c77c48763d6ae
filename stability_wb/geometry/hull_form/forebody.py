"""The entrance: level waterlines that end on a raked stem, with flare and an optional bulb."""

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.hull_form.midship import Midship
from stability_wb.geometry.hull_form.splines import Patch, basis, pole_parameters, uniform_knots

_KNOTS = uniform_knots(22)
_BULB_AXIS, _BULB_TOP = 0.55, 0.9  # over the draught


def _columns() -> Floats:
    """Share of the entrance abaft each column of poles. They crowd toward the stem."""
    return np.sin(pole_parameters(_KNOTS) * np.pi / 2)[:, None]


def _bulb_outline(height: Floats) -> Floats:
    """Two half ellipses over the heights, in draughts: 1 on the axis, 0 at keel and top."""
    half_axis = np.where(height < _BULB_AXIS, _BULB_AXIS, _BULB_TOP - _BULB_AXIS)
    return np.sqrt(np.maximum(1 - ((height - _BULB_AXIS) / half_axis) ** 2, 0))


def forebody(
    midship: Midship, length: float, entrance: float, fullness: float, flare: float, bulb: bool
) -> Patch:
    """The port side from x = `length` - `entrance` to the stem. `fullness` goes from 0 to 1."""
    v_knots, section = midship.refined
    middle_y, z = section.T
    # Heights on the section itself, since the two lowest rows of poles share the baseline.
    height = basis(v_knots, pole_parameters(v_knots)) @ z / midship.draft
    tuck = 1 - np.sqrt(1 - np.maximum(1 - height / (1.15 - 0.6 * fullness), 0) ** 2)
    topside = (height / max(height[-1], 1.5)) ** 3.6
    outline = _bulb_outline(height) * bulb
    forward = _columns()

    sharpness = 1 - fullness
    spread = 1 + 2.2 * flare * topside * (1 - 0.6 * fullness)
    power = (1.7 + 1.9 * fullness - 0.8 * fullness**2) * (1 - 0.3 * tuck) * spread
    hollow = (0.45 + 1.1 * sharpness + 1.2 * sharpness**5) * (1 + (0.9 + 2 * sharpness**5) * tuck)
    hollow = 0.45 + (hollow - 0.45) / spread**1.6
    waterline = (1 - forward**power) ** hollow

    nose_length = min(0.06 * length / entrance, 0.5)
    nose = np.maximum(1 - (1 - forward) / nose_length, 0)
    nose_width = 0.012 + (0.17 - 0.07 * sharpness**5) * outline**1.6
    y = middle_y * (waterline + nose_width * (1 - waterline) ** 4 * np.sqrt(1 - nose**2))
    y[:2] = middle_y  # tangent to the parallel body

    rake = (0.012 + 0.028 * flare) * length * topside
    stem = rake - (0.02 if bulb else 0.04) * length * tuck**1.5
    protrusion = (0.036 - 0.014 * fullness) * length * outline
    girth = basis(v_knots, np.linspace(0, 1, 801))
    stem -= np.interp(midship.draft, girth @ z, girth @ (stem + protrusion))
    x = length - entrance + forward * (entrance + stem) + protrusion * nose**2
    x[-2] = x[-1]  # waterlines cross the centreplane square, so the stem is round
    return Patch(np.stack(np.broadcast_arrays(x, y, z), axis=-1), _KNOTS, v_knots)
