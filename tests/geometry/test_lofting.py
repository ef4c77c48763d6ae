import numpy as np
import pytest

from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.lofting import (
    OffsetBody,
    Offsets,
    OffsetSection,
    body_of_outlines,
    offsets_mesh,
)
from stability_wb.geometry.sections import area_below, station
from support.offsets import STATIONS, WATERLINES, WIGLEY


def closed_mesh(body):
    mesh = offsets_mesh(Offsets((body,)))
    index = np.unique(mesh.vertices + 0.0, axis=0, return_inverse=True)[1].ravel()[mesh.faces]
    start, end = index.ravel(), np.roll(index, 1, axis=1).ravel()
    assert np.array_equal(np.sort(start * len(start) + end), np.sort(end * len(start) + start))
    return mesh


def lofted(*sections):
    return closed_mesh(
        body_of_outlines([OffsetSection(x, np.array(p, float)) for x, p in sections])
    )


def areas(mesh):
    a, b, c = mesh.triangles.swapaxes(0, 1)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2


def grid(x, y, z):
    rows = zip(x, y, strict=True)
    return OffsetBody(
        tuple(OffsetSection(at, np.column_stack([row, z])) for at, row in rows), "waterlines"
    )


def box(bottom, top):
    return [(0, bottom), (5, bottom), (5, top)]


def test_wigley_is_right_between_its_waterlines():
    volume = cut_level(closed_mesh(grid(STATIONS, WIGLEY, WATERLINES)), 4).volume[0]
    assert volume == pytest.approx(2 / 3 * 1000 * (4**2 / 6 - 4**3 / 108), rel=1e-3)


def test_only_the_deck_is_not_skin():
    mesh = lofted((0, box(0, 4)), (30, box(0, 4)))
    assert areas(mesh)[~mesh.skin].sum() == pytest.approx(300)
    assert areas(mesh)[mesh.skin].sum() == pytest.approx(300 + 2 * 120 + 2 * 40)


def test_rakes_of_a_barge_stay_straight():
    mesh = lofted((0, box(3, 4)), (6, box(0, 4)), (24, box(0, 4)), (30, box(2, 4)))
    assert mesh.volume == pytest.approx(10 * (120 - 9 - 6))


def test_deck_steps_between_two_sections_at_one_station():
    mesh = lofted((0, box(0, 7)), (10, box(0, 7)), (10, box(0, 4)), (30, box(0, 4)))
    assert mesh.volume == pytest.approx(1200 + 300, rel=1e-4)
    assert cut_level(mesh, 3.9).volume[0] == pytest.approx(1170)


def test_round_sections_are_faired():
    angles = np.linspace(0, np.pi / 2, 7)
    arc = np.column_stack([np.sin(angles), 1 - np.cos(angles)])
    assert lofted((0, arc), (10, arc)).volume == pytest.approx(5 * np.pi, rel=1e-3)


def test_neck_of_a_bulb_has_no_faces():
    outline = [(0, 0), (1, 1), (0, 2), (0, 4), (2, 6)]
    mesh = lofted((0, outline), (10, outline))
    assert mesh.volume == pytest.approx(10 * (2 + 4))
    assert areas(mesh)[mesh.skin].sum() == pytest.approx(80 * np.sqrt(2) + 12)


def test_lopsided_sections_are_not_mirrored():
    ring = [(-1, 0), (3, 0), (3, 3), (-1, 1)]
    mesh = lofted((0, ring), (10, ring[::-1]))
    assert (mesh.volume, mesh.centroid[1]) == pytest.approx((80, 4 / 3))


@pytest.mark.parametrize("seed", range(20))
def test_rough_table_stays_closed_and_within_its_offsets(seed):
    random = np.random.default_rng(seed)
    x, z = np.cumsum(random.uniform(2, 9, 7)), np.cumsum(random.uniform(0.3, 1, 5))
    y = np.sort(random.uniform(-2, 6, (7, 5)), axis=1).clip(0, 4)
    y[:, -1] = 4
    mesh = closed_mesh(grid(x, y, z))
    assert mesh.bounds[:, 1] == pytest.approx((-4, 4))
    assert z[0] - 1e-9 <= mesh.bounds[0, 2] < mesh.bounds[1, 2] <= z[-1] + 1e-9
    for at, row in zip(x[1:-1], y[1:-1], strict=True):
        found = area_below(station(mesh, at), 10)[0]
        assert 2 * row[:-1] @ np.diff(z) - 0.02 <= found <= 2 * row[1:] @ np.diff(z) + 0.02
