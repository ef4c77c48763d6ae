import numpy as np
import pytest

from stability_wb.errors import CancelledError, InputError, NoSolutionError
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.progress import watched
from stability_wb.solver.gz import cross_curves, gz_curve
from support import reference
from support.hulls import DENSITY, box, catamaran, cylinder, moved, wigley

CIRCLE = np.arange(-180, 181, 15)
MASS, COG = 16400, (50, 0, 7.2)
WIGLEY = wigley(steps=8)
each_method = pytest.mark.parametrize("method", ["newton", "simplified"])


def wall_sided(heel, draft=8, kg=7.2):
    bm, angle = 20**2 / (12 * draft), np.radians(heel)
    return np.sin(angle) * (draft / 2 + bm - kg + bm * np.tan(angle) ** 2 / 2)


@each_method
def test_a_box_follows_the_wall_sided_formula(method):
    heel = np.arange(-38, 39, 2)
    assert gz_curve(box(), MASS, COG, heel, method=method).gz == pytest.approx(
        wall_sided(heel), abs=1e-6
    )


def test_a_box_on_its_side_and_upside_down():
    curve = gz_curve(box(), MASS, (50, 0.3, 7.2), [90, -90, 180, -180])
    assert curve.gz == pytest.approx([0.8, -0.8, -0.3, -0.3], abs=1e-9)


@each_method
@pytest.mark.parametrize("immersed", [0.02, 0.5, 0.9])
def test_buoyancy_passes_through_the_axis_of_a_cylinder_at_every_heel(immersed, method):
    mass = immersed * DENSITY * cylinder().mesh.volume
    curve = gz_curve(cylinder(), mass, (30, 0.4, 3), CIRCLE, method=method)
    heel = np.radians(CIRCLE)
    assert curve.gz == pytest.approx(2 * np.sin(heel) + 0.4 * np.cos(heel), abs=1e-6)


def test_a_catamaran_flying_a_hull_stands_on_the_other():
    heel = np.radians([30, 40])
    across = 5 * np.cos(heel) + np.sin(heel) * (1 + 0.375 - 3 + 0.375 * np.tan(heel) ** 2 / 2)
    curve = gz_curve(catamaran(), 240 * DENSITY, (20, 0, 3), [30, 40])
    assert curve.gz == pytest.approx(across, abs=1e-6)


def test_a_catamaran_on_its_side_needs_no_waterplane():
    curve = gz_curve(catamaran(), 480 * DENSITY, (20, 0, 1.5), [90], trim=0)
    assert curve.gz == pytest.approx([0.5], abs=1e-6)


@each_method
@pytest.mark.parametrize(
    ("hull", "mass", "cog"),
    [(box(), 12000, (44, 1, 7)), (WIGLEY, 2500, (53, 0, 4)), (catamaran(), 300, (18, -0.5, 3))],
    ids=["box", "wigley", "catamaran"],
)
def test_free_trim_matches_a_plain_solver(hull, mass, cog, method):
    heels = [-135, 0, 25, 60, 90, 180]
    gz, pitch = np.transpose(
        [reference.free_trim(hull.mesh, mass / DENSITY, cog, np.radians(heel)) for heel in heels]
    )
    curve = gz_curve(hull, mass, cog, heels, method=method)
    assert curve.gz == pytest.approx(gz, abs=1e-5)
    assert curve.trim == pytest.approx(-hull.mesh.extents[0] * np.tan(pitch), abs=1e-3)


def test_fixed_trim_matches_a_plain_solver_and_reports_the_lever_left_over():
    cog, heels, pitch = (53, 0, 4), [0, 40, 90, -150], -np.arctan(0.02)
    levers = np.array(
        [reference.levers(WIGLEY.mesh, 2500 / DENSITY, cog, a, pitch) for a in np.radians(heels)]
    )
    curve = gz_curve(WIGLEY, 2500, cog, heels, trim=2)
    assert curve.trim == pytest.approx(2)
    assert curve.gz == pytest.approx(-levers[:, 1], abs=1e-5)
    assert curve.lever_residual == pytest.approx(levers[:, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"method": " Newton"}, "free trim, Newton"),
        ({"method": "simplified", "trim": 1.5}, "trim fixed at 1.5 m, simplified Newton"),
    ],
)
def test_a_curve_names_its_method(options, text):
    assert gz_curve(box(), MASS, COG, [10], **options).method == text


@pytest.mark.parametrize(
    ("scale", "offset"),
    [(1, (1e6, -2e6, 3e5)), (1e-3, (0, 0, 0)), (0.02, (5, 5, 5)), (50, (0, 0, 0))],
)
def test_gz_scales_with_the_ship_and_ignores_where_it_is(scale, offset):
    cog = np.array([53, 0.2, 4])
    curve = gz_curve(moved(WIGLEY, offset, scale), 2500 * scale**3, cog * scale + offset, CIRCLE)
    assert curve.gz / scale == pytest.approx(gz_curve(WIGLEY, 2500, cog, CIRCLE).gz, abs=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_mirroring_the_load_mirrors_the_curve(seed):
    mass, x, y, z = np.random.default_rng(seed).uniform((500, -4, -1, 2), (4000, 4, 1, 6))
    curve = gz_curve(WIGLEY, mass, (50 + x, y, z), CIRCLE)
    mirrored = gz_curve(WIGLEY, mass, (50 + x, -y, z), -CIRCLE)
    assert mirrored.gz == pytest.approx(-curve.gz, abs=1e-9)
    assert mirrored.trim == pytest.approx(curve.trim, abs=1e-9)


def test_only_the_ratio_of_mass_to_density_matters():
    assert gz_curve(box(), 16000, COG, [20], density=1).gz == pytest.approx(wall_sided(20))


@pytest.mark.parametrize("free_trim", [True, False])
def test_kn_of_a_box_is_wall_sided(free_trim):
    heel, draft = np.array([5, 15, 25]), np.array([[5], [8], [11]])
    curves = cross_curves(box(), 2050 * draft.ravel(), heel, free_trim=free_trim, kg=6)
    assert curves.kn == pytest.approx(wall_sided(heel, draft, kg=0), abs=1e-6)


def test_cross_curves_place_g_to_give_the_trim():
    lcb, kb = 50 - 100 * 2 / (12 * 8), 4 + 2**2 / (24 * 8)
    assert cross_curves(box(), [MASS], trim=2, kg=7).lcg == pytest.approx(
        [lcb + (7 - kb) * 2 / 100]
    )


@pytest.mark.parametrize(
    ("file", "scale", "mass", "cog", "table"),
    [
        ("dtmb5415.stl", 1, 8635, (71.67, 0, 7.555),
         {10: 0.3247, 20: 0.6522, 30: 0.9715, 40: 1.0602, 60: 0.6129, 80: -0.0947}),
        ("DTC-scaled.stl.gz", 59.407, 177733, (174.056, 0, 23.68),
         {10: 0.243, 30: 1.113, 45: 1.583, 60: 0.473, 70: -0.931, 80: -2.582}),
    ],
    ids=["DTMB 5415", "DTC"],
)  # fmt: skip
def test_real_hulls_match_their_reference_levers_in_few_cuts(shared, file, scale, mass, cog, table):
    hull = load_hull(shared / "hulls/mesh" / file, scale=scale)
    for method in ("newton", "simplified"):
        found = gz_curve(hull, mass, cog, table, method=method).gz
        assert found == pytest.approx(list(table.values()), abs=0.001)
    curve = gz_curve(hull, mass, cog)
    assert curve.evaluations.mean() <= 4
    assert curve.evaluations.max() <= 12
    assert np.abs(curve.volume_residual).max() <= 1e-6
    assert np.abs(curve.lever_residual).max() <= 1e-4


@pytest.mark.parametrize("mass", [32800, 40000])
def test_a_ship_heavier_than_its_hull_sinks(mass):
    with pytest.raises(NoSolutionError, match="sinks"):
        gz_curve(box(), mass, COG)
    with pytest.raises(NoSolutionError, match="sinks"):
        cross_curves(box(), [MASS, mass])


@each_method
def test_a_ship_that_founders_by_the_head_has_no_curve(method):
    with pytest.raises(NoSolutionError, match="founders by the head"):
        gz_curve(box(), MASS, (90, 0, 8), method=method)


def test_a_solve_that_cannot_converge_gives_no_number():
    with pytest.raises(NoSolutionError, match="did not converge"):
        gz_curve(box(), 1e-12, COG, [10])


@pytest.mark.parametrize(
    "options",
    [{"heels": [181]}, {"heels": []}, {"heels": [np.nan]}, {"trim": np.inf}, {"method": "x"}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        gz_curve(box(), MASS, COG, **options)


def test_a_cancelled_curve_leaves_the_hull_usable():
    def cancel(*_):
        raise CancelledError

    hull = box()
    with watched(cancel), pytest.raises(CancelledError):
        gz_curve(hull, MASS, COG)
    assert gz_curve(hull, MASS, COG, [20]).gz == pytest.approx(wall_sided(20))
