import numpy as np
import pytest

from stability_wb import (
    Cell,
    Compartment,
    Condition,
    Fill,
    InputError,
    Ship,
    Wave,
    Weight,
    gz_curve,
)
from stability_wb.model.condition import FREE_SURFACE_METHODS
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.wave_levers import wave_gms, wave_levers
from support.hulls import box, loaded, moved, wigley

BARGE, HEELS = box(100, 20, 10), [0, 10, 25, 40, 60]


def with_slack_tank(free_surface):
    tank = Compartment("Tank", [Cell(x=(20, 50), y=(-8, 6), z=(0, 4))], purpose="ballast")
    condition = Condition(
        "Slack", [Weight("All", 9000, (52, 0, 7))], [Fill("Tank", 0.4)], free_surface=free_surface
    )
    return Ship(BARGE, compartments=[tank], conditions=[condition])


def test_a_box_on_a_wave_of_its_own_length_gains_the_rise_of_b():
    gm = loaded(BARGE, 10250, (50, 0, 7)).on_wave((100, 2, 50)).gm
    assert gm == pytest.approx(13 / 6 + 2**2 / (16 * 5), abs=2e-4)


def test_a_box_trims_to_the_line_that_best_fits_the_wave():
    """With G at the height of B, and a quarter wave from midships, the slope is 6 a / (π L)."""
    curve = gz_curve(BARGE, 10250, (50, 0, 2.5), heels=[0], wave=(100, 0.5, 75))
    assert curve.trim[0] == pytest.approx(6 * 0.25 / np.pi, rel=0.005)


def test_a_wave_of_no_height_is_calm_water():
    hull = wigley(steps=16)
    mass, cog = 0.3 * hull.mesh.volume, (hull.mesh.bounds[:, 0].mean() - 1, 0.02, 3)
    calm, flat = (gz_curve(hull, mass, cog, heels=HEELS, wave=w) for w in (None, (70, 0, 10)))
    assert flat.gz == pytest.approx(calm.gz, abs=2e-5)
    assert flat.trim == pytest.approx(calm.trim, abs=2e-4)


@pytest.mark.parametrize("free_surface", FREE_SURFACE_METHODS)
def test_a_wave_of_no_height_is_calm_water_with_a_slack_tank(free_surface):
    ship = with_slack_tank(free_surface)
    calm, flat = (gz_curve(ship, heels=HEELS, wave=w) for w in (None, (100, 0, 10)))
    assert flat.gz == pytest.approx(calm.gz, abs=2e-5)
    stability, wave = LoadedShip(ship, ship.conditions[0]), Wave(100, 0, 10)
    assert [flat.wave_gm, *wave_gms(stability, [wave])] == pytest.approx(
        [stability.gm] * 2, abs=1e-5
    )
    levers = wave_levers(stability, [[wave]], np.array(HEELS, float), symmetric=False)
    assert levers.gz[0, 0] == pytest.approx(gz_curve(ship, heels=levers.heel).gz, abs=1e-4)


def test_the_levers_do_not_depend_on_the_origin_or_on_which_crest_is_named():
    here = gz_curve(BARGE, 10250, (48, 0, 7), heels=HEELS, wave=(80, 5, 30))
    there = gz_curve(moved(BARGE, (-500, 0, 0)), 10250, (-452, 0, 7), heels=HEELS, wave=(80, 5, 10))
    assert there.gz == pytest.approx(here.gz, abs=2e-5)


def test_levers_in_batches_are_those_of_single_curves():
    ship = with_slack_tank("shift")
    waves = [[Wave(100, height, x) for x in (20, 50)] for height in (0, 2, 4, 6)]
    heels = np.arange(0.0, 61, 10)
    levers = wave_levers(LoadedShip(ship, ship.conditions[0]), waves, heels, symmetric=False)
    single = gz_curve(ship, heels=levers.heel, wave=waves[3][0])
    assert levers.gz[3, 0] == pytest.approx(single.gz, abs=2e-4)


@pytest.mark.parametrize(
    ("wave", "words"),
    [((5, 100, 0), "breaks"), ((0, 0, 0), "length"), ((100, -1, 0), "height"), ((9, 1), "wave")],
)
def test_an_impossible_wave_is_refused(wave, words):
    with pytest.raises(InputError, match=words):
        gz_curve(BARGE, 10250, (50, 0, 7), heels=[10], wave=wave)


def test_a_wave_too_short_for_the_strips_is_refused():
    with pytest.raises(InputError, match="too short"):
        gz_curve(BARGE, 10250, (50, 0, 7), heels=[10], wave=(0.5, 0.05, 0))
