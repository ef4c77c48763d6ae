import numpy as np
import pytest

from stability_wb.model.ship import Ship
from stability_wb.solver.equilibrium import Status, find_equilibria
from stability_wb.solver.load import Load
from support import reference
from support.hulls import DENSITY, box, catamaran, cylinder, wigley

HULLS = [box(), box(20, 20, 16), catamaran(), wigley(steps=4), cylinder(sides=12)]
COUNT = 240


@pytest.fixture(scope="module", params=HULLS, ids=lambda hull: hull.name)
def random_states(request):
    """Loads from nearly empty to nearly sunk, a quarter of them at a right angle of heel."""
    mesh, rng = request.param.mesh, np.random.default_rng(4)
    extreme = 10 ** rng.uniform(-5, -2, 20)
    volume = mesh.volume * np.concatenate([rng.uniform(0, 1, COUNT - 40), extreme, 1 - extreme])
    cog = mesh.centroid + mesh.extents * rng.uniform(-1, 1, (COUNT, 3)) * (0.15, 0.1, 0.5)
    cog[::8, :2] = mesh.centroid[:2]
    heel = rng.uniform(-np.pi, np.pi, COUNT)
    heel[::4] = rng.integers(-2, 3, COUNT // 4) * np.pi / 2
    loads = [Load("", DENSITY * v, tuple(g)) for v, g in zip(volume, cog, strict=True)]
    return Ship(request.param), loads, heel


@pytest.mark.parametrize("method", ["newton", "simplified"])
def test_every_solve_ends_and_its_residuals_are_true(random_states, method):
    ship, loads, heel = random_states
    solved = find_equilibria(ship, loads, heel, np.arange(COUNT), method=method)
    assert Status.FAILED not in solved.status
    balanced = np.flatnonzero(solved.status == Status.CONVERGED)
    assert len(balanced) > COUNT / 3
    assert np.abs(solved.volume_residual[balanced]).max() <= 1e-6
    assert np.abs(solved.lever_residual[balanced]).max() <= 1e-4
    assert solved.gm_longitudinal[balanced].min() > 0
    for i in balanced:
        frame = reference.frame_at(heel[i], solved.pitch[i])
        below = reference.integrals(
            ship.hull.mesh, frame, solved.level[i] + frame[2] @ solved.centre
        )
        forward, port, _ = below[1:4] / below[0] - frame @ loads[i].cog
        found = solved.volume_residual[i], solved.lever_residual[i], solved.gz[i]
        assert found == pytest.approx(
            (DENSITY * below[0] / loads[i].mass - 1, forward, -port), abs=1e-7
        )


def test_a_ship_said_to_go_over_an_end_has_no_rest_on_the_way(random_states):
    ship, loads, heel = random_states
    lost = np.flatnonzero(
        find_equilibria(ship, loads, heel, np.arange(COUNT)).status == Status.UPENDS
    )
    off_centre = lost[lost % 8 != 0][:4]
    assert len(off_centre)
    for i in off_centre:
        assert (
            reference.free_trim(ship.hull.mesh, loads[i].mass / DENSITY, loads[i].cog, heel[i])
            is None
        )


def test_fixed_trim_always_balances(random_states):
    ship, loads, heel = random_states
    solved = find_equilibria(ship, loads, heel, np.arange(COUNT), pitch=0.03)
    assert (solved.status == Status.CONVERGED).all()
    assert np.abs(solved.volume_residual).max() <= 1e-6


def test_an_unstable_even_keel_is_left_for_the_trim_of_loll():
    bm = 20**2 / (12 * 8)
    load = Load("", 20 * 100 * 8 * DENSITY, (10, 0, 4 + bm + 0.1))
    solved = find_equilibria(Ship(box(20, 100, 16)), [load], np.zeros(1), tolerance_factor=0.01)
    assert np.abs(np.tan(solved.pitch)) == pytest.approx([np.sqrt(2 * 0.1 / bm)], abs=1e-5)


@pytest.mark.parametrize("pitch", [None, 0.05], ids=["free trim", "fixed trim"])
def test_the_exact_slope_matches_finite_differences(pitch):
    ship, load = Ship(wigley(steps=8)), Load("", 2500, (57, 0.3, 4))
    heel, step = np.radians(np.arange(-173, 180, 20)), 1e-5
    before, here, after = (
        find_equilibria(ship, [load], heel + change, pitch=pitch, tolerance_factor=1e-5)
        for change in (-step, 0, step)
    )
    assert here.slope == pytest.approx((after.gz - before.gz) / (2 * step), abs=1e-5)
