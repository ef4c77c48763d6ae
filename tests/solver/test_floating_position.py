import numpy as np
import pytest

from stability_wb.errors import InputError, NoSolutionError
from stability_wb.model.condition import Condition, Weight
from stability_wb.solver.floating import floating_position
from support.hulls import DENSITY, box, cylinder, loaded, moved

MASS = 16400
BM = 20**2 / (12 * 8)
KM = 4 + BM


def test_a_box_floats_level_at_its_draught():
    weights = (Weight("Aft", 4100, (20, 0, 6)), Weight("Forward", 12300, (60, 0, 7.6)))
    rest = floating_position(box(), condition=Condition("Two", weights))
    assert (rest.heel, rest.trim, rest.draft_aft, rest.draft_forward) == pytest.approx(
        (0, 0, 8, 8), abs=1e-9
    )
    assert (rest.gm, rest.gm_longitudinal) == pytest.approx((KM - 7.2, 4 + 100**2 / 96 - 7.2))
    assert (*rest.cob, *rest.metacentre) == pytest.approx((50, 0, 4, 50, 0, KM), abs=1e-9)


def test_weight_aft_trims_by_the_stern():
    bml, slope = 100**2 / 96, 0.04
    aft = slope * (4 + bml - 7.2 + bml * slope**2 / 2)
    rest = floating_position(box(), MASS, (50 - aft, 0, 7.2))
    assert (rest.trim, rest.draft_aft, rest.draft_mid, rest.draft_forward) == pytest.approx(
        (4, 10, 8, 6)
    )
    assert rest.heights([(0, 5, 10), (100, -5, 6)]) == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("gm", "heel"), [(1, 0.01), (1, 12), (1, -30), (0, 5), (-0.2, -25), (0.001, 0.3), (0.001, -0.3)]
)
def test_list_follows_the_wall_sided_formula(gm, heel):
    tangent = np.tan(np.radians(heel))
    tcg = -tangent * (gm + BM * tangent**2 / 2)
    assert floating_position(box(), MASS, (50, tcg, KM - gm)).heel == pytest.approx(heel, abs=0.005)


@pytest.mark.parametrize("gm", [-0.5, -0.05, -1e-3, -1e-6, 0])
def test_loll_follows_the_wall_sided_formula(gm):
    loll = np.degrees(np.arctan(np.sqrt(-2 * gm / BM)))
    assert floating_position(box(), MASS, (50, 0, KM - gm)).heel == pytest.approx(loll, abs=0.005)


def test_a_model_lists_as_its_ship_does():
    cog = np.array([48, 0.2, 7.2])
    model = floating_position(moved(box(), scale=0.001), MASS * 1e-9, cog * 0.001)
    assert model.heel == pytest.approx(floating_position(box(), MASS, cog).heel, abs=1e-3)


def test_a_cylinder_hangs_g_under_its_axis_and_has_no_draughts_on_its_side():
    rest = floating_position(cylinder(), 2000, (30, 1, 4.9))
    assert rest.heel == pytest.approx(-np.degrees(np.arctan(10)), abs=1e-3)
    assert rest.draft_mid is None


@pytest.mark.parametrize("cog", [(50, 0, 12), (50, 5, 8.5)])
def test_a_ship_with_no_rest_capsizes(cog):
    with pytest.raises(NoSolutionError, match="capsizes"):
        floating_position(box(), MASS, cog)


def test_a_ship_that_founders_by_the_stern_has_no_position():
    with pytest.raises(NoSolutionError, match="founders by the stern"):
        floating_position(box(), 16000 * DENSITY, (10, 0, 8))


def test_a_heel_that_is_not_a_number_is_refused():
    with pytest.raises(InputError, match="heel"):
        loaded(box(), MASS, (50, 0, 7)).at(np.nan)
