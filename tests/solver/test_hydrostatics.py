from dataclasses import asdict

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.model.ship import Ship
from stability_wb.solver.hydrostatics import hydrostatics, sectional_areas
from support.hulls import DENSITY, box, catamaran, cylinder, moved, wigley


def row(model, draft, **options):
    table = asdict(hydrostatics(model, draft, **options))
    return {name: column[0] for name, column in table.items() if np.ndim(column)}


def expected_row(length, breadth, draft, volume, area, midship, lcb, kb, inertias, wetted, slope=0):
    """Every column of a hull that is symmetric fore and aft, from the textbook definitions."""
    bm, bml = np.divide(inertias, volume)
    secant = np.hypot(1, slope)
    return {
        "draft": draft, "volume": volume, "displacement": DENSITY * volume,
        "lcb": lcb, "tcb": 0, "kb": kb, "lcf": length / 2, "waterplane_area": area,
        "bm": bm, "km": kb + bm / secant,
        "bm_longitudinal": bml, "km_longitudinal": kb + bml / secant,
        "tpc": DENSITY * area / 100, "mct": DENSITY * inertias[1] / (100 * length),
        "wetted_area": wetted, "waterline_length": length * secant, "waterline_breadth": breadth,
        "cb": volume / (length * breadth * draft), "cp": volume / (length * midship),
        "cm": midship / (breadth * draft), "cwp": area / (length * breadth),
        "cvp": volume / (area * draft),
    }  # fmt: skip


@pytest.mark.parametrize(("draft", "trim"), [(0.01, 0), (8, 0), (16, 0), (8, 3), (6, -10)])
def test_every_column_of_a_box(draft, trim):
    ship = Ship(box(100, 20, 16), perpendiculars=(0, 100))
    waterline = np.hypot(100, trim)
    expected = expected_row(
        100, 20, draft, 2000 * draft, 20 * waterline, 20 * draft,
        lcb=50 - 100 * trim / (12 * draft), kb=draft / 2 + trim**2 / (24 * draft),
        inertias=(waterline * 20**3 / 12, 20 * waterline**3 / 12),
        wetted=2000 + 240 * draft, slope=trim / 100,
    )  # fmt: skip
    assert row(ship, draft, trim=trim) == pytest.approx(expected, rel=1e-9, abs=1e-9)


def test_every_column_of_a_wigley_hull():
    length, breadth, draft = 100, 10, 6.25
    nodes, weights = np.polynomial.legendre.leggauss(30)
    x, z = nodes[:, None], (nodes + 1) / 2
    slopes = 2 * breadth / length * x * (1 - z**2), breadth / draft * z * (1 - x**2)
    wetted = length * draft / 2 * weights @ np.sqrt(1 + slopes[0] ** 2 + slopes[1] ** 2) @ weights
    expected = expected_row(
        length, breadth, draft, 4 / 9 * length * breadth * draft, 2 / 3 * length * breadth,
        2 / 3 * breadth * draft, lcb=50, kb=5 / 8 * draft,
        inertias=(4 / 105 * length * breadth**3, breadth * length**3 / 30), wetted=wetted,
    )  # fmt: skip
    assert row(wigley(), draft) == pytest.approx(expected, rel=2e-4, abs=1e-9)


@pytest.mark.parametrize("draft", [2, 5, 8.5])
def test_every_column_of_a_cylinder(draft):
    angle = 2 * np.arccos(1 - draft / 5)
    segment, chord = 25 / 2 * (angle - np.sin(angle)), 10 * np.sin(angle / 2)
    expected = expected_row(
        60, chord, draft, 60 * segment, 60 * chord, segment,
        lcb=30, kb=5 - chord**3 / (12 * segment),
        inertias=(60 * chord**3 / 12, chord * 60**3 / 12), wetted=300 * angle + 2 * segment,
    )  # fmt: skip
    assert row(cylinder(), draft) == pytest.approx(expected, rel=2e-5, abs=1e-9)


def test_a_catamaran_has_the_inertia_of_its_parallel_axes():
    assert row(catamaran(40, 3, 4, apart=10), 2)["bm"] == pytest.approx((3**2 / 12 + 5**2) / 2)


def test_a_hull_far_from_the_origin_keeps_its_table():
    near, far = (row(moved(wigley(steps=8), (x, -x, 0)), 5, trim=1) for x in (0, 1e6))
    for column, shift in (("lcb", 1e6), ("lcf", 1e6), ("tcb", -1e6)):
        far[column] -= shift
    assert far == pytest.approx(near, rel=1e-8, abs=1e-8)


def test_displacement_follows_the_density():
    assert row(box(), 8, density=1.0)["displacement"] == pytest.approx(16000)


def test_no_volume_has_no_centre():
    table = hydrostatics(box(), [0, 8])
    assert table.volume[0] == 0
    assert np.isnan([table.lcb[0], table.kb[0], table.bm[0], table.cb[0]]).all()


def test_default_draughts_are_round_and_below_the_deck():
    assert hydrostatics(box()).draft.tolist() == list(range(1, 16))


@pytest.mark.parametrize("draft", [-1, 0, 17])
def test_a_draught_that_misses_the_hull_is_refused(draft):
    with pytest.raises(InputError, match="misses the hull"):
        hydrostatics(box(), draft)


def test_sectional_areas_of_a_wigley_hull_are_a_parabola():
    curve = sectional_areas(wigley(), 6.25, stations=np.linspace(0, 100, 21))
    assert curve.area == pytest.approx(
        2 / 3 * 62.5 * (1 - (curve.x / 50 - 1) ** 2), rel=1e-4, abs=1e-6
    )


def test_sectional_areas_of_a_box_follow_its_trim():
    curve = sectional_areas(box(), 8, trim=2)
    assert curve.area == pytest.approx(20 * (9 - curve.x / 50))


def test_dtmb_5415_matches_its_reference_hydrostatics(shared):
    found = row(load_hull(shared / "hulls/mesh/dtmb5415.stl"), 6.15)
    areas = [found[name] for name in ("volume", "waterplane_area", "wetted_area")]
    assert areas == pytest.approx([8386.5, 2092.6, 2985.4], abs=0.05)
    lengths = [found[name] for name in ("lcb", "kb", "bm", "km")]
    assert lengths == pytest.approx([70.282, 3.663, 5.822, 9.485], abs=5e-4)
    assert found["cvp"] == pytest.approx(0.6516, abs=1e-4)
