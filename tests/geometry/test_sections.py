import numpy as np
import pytest

from stability_wb.geometry.sections import (
    area_below,
    reach_along,
    section,
    station,
    waterline_bounds,
)
from support.hulls import box, catamaran, prism

VEE = prism([(0, 0), (4, 4), (-4, 4)], 10).mesh


@pytest.mark.parametrize("height", [3, 16])
def test_a_waterline_runs_anticlockwise_round_the_waterplane(height):
    start, end = section(box().mesh, (0, 0, 1), height).transpose(1, 0, 2)
    assert np.cross(start, end)[:, 2].sum() / 2 == pytest.approx(2000)


@pytest.mark.parametrize("height", [-1, 0, 17])
def test_a_plane_on_the_bottom_or_off_the_hull_has_no_waterline(height):
    assert waterline_bounds(box().mesh, height) is None


def test_the_waterline_of_a_vee_is_twice_its_draught_wide():
    assert waterline_bounds(VEE, 1.5) == pytest.approx(np.array([[0, -1.5, 1.5], [10, 1.5, 1.5]]))


@pytest.mark.parametrize("x", [0, 3.3, 10])
def test_a_vee_has_the_square_of_its_draught_as_area_from_end_to_end(x):
    assert area_below(station(VEE, x), [-1, 0, 1, 3, 4, 9]) == pytest.approx([0, 0, 1, 9, 16, 16])


@pytest.mark.parametrize("x", [-0.01, 10.01])
def test_a_station_off_the_hull_has_no_area(x):
    assert area_below(station(VEE, x), 2).tolist() == [0]


def test_the_gap_of_a_catamaran_is_not_area():
    assert area_below(station(catamaran().mesh, 7), 2) == pytest.approx([12])


@pytest.mark.parametrize(
    ("axis", "y", "z", "reach"),
    [
        (1, (-np.inf, np.inf), (1, 3), [-3, 3]),
        (2, (1, 2), (-np.inf, np.inf), [1, 4]),
        (0, (1, 2), (2.5, 3), [0, 10]),  # the box meets no vertex and no edge
        (0, (3, 4), (0, 2), []),
        (0, (-np.inf, np.inf), (4, 9), []),
    ],
)
def test_the_reach_of_a_vee_within_a_box(axis, y, z, reach):
    assert reach_along(VEE, axis, [(-np.inf, np.inf), y, z]) == pytest.approx(reach, abs=1e-6)
