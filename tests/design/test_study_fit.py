"""Stepwise regression, and the models fitted to studies."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stability_wb import InputError
from stability_wb.design.concept import estimate_concept, published_model
from stability_wb.design.concept.surface import term_values
from stability_wb.design.study.fitting import fit_study
from stability_wb.design.study.plan import Fitting
from stability_wb.design.study.running import StudyResults, solve_study
from stability_wb.design.study.sampling import face_centred
from stability_wb.design.study.solving import Solved
from stability_wb.design.study.stepwise import Regression, polynomial
from stability_wb.formats.study.study_file import load_study
from support.studies import barge_study

POINTS = 2 * face_centred(6) - 1


@pytest.fixture(scope="module")
def barges(tmp_path_factory):
    study = load_study(barge_study(tmp_path_factory.mktemp("study"), 16))
    study = replace(study, factors={"b_t": (3, 5), "kg_t": (0.8, 2)})
    solved = {}
    for variant, hull in solve_study(study, workers=1).pairs:
        # The closed form amidships stands for every station, since solving them takes long.
        length = 100 * (1 - 1 / (2 - 0.076 * variant.values["b_t"] / 20)) * (not hull.unstable)
        solved[hull.number] = replace(hull, floodable=(length,) * 21)
    return StudyResults(replace(study, floodable="margin-line"), solved)


def test_the_papers_terms_are_found_again_from_its_own_surfaces():
    regression = Regression(POINTS, polynomial(6, 2))
    for printed in published_model("angle").gz.surfaces:
        fitted = regression.fit(printed(POINTS), 0.06)
        terms = zip(printed.exponents, printed.coefficients, strict=True)
        assert set(fitted.exponents) == {powers for powers, size in terms if size}
        assert fitted(POINTS / 2) == pytest.approx(printed(POINTS / 2))


@pytest.mark.parametrize("seed", range(4))
def test_no_term_is_left_that_a_t_test_would_move(seed):
    random, every = np.random.default_rng(seed), polynomial(4, 2)
    points = random.uniform(-1, 1, (40, 4))
    response = term_values(points, every) @ random.normal(size=15) ** 3 + random.normal(size=40)
    kept = Regression(points, every).fit(response, 0.06).exponents
    for term in every[1:]:
        matrix = term_values(points, [*(each for each in kept if each != term), term])
        solution, sse, *_ = np.linalg.lstsq(matrix, response, rcond=None)
        freedom = 40 - matrix.shape[1]
        error = np.sqrt(sse[0] / freedom * np.linalg.inv(matrix.T @ matrix)[-1, -1])
        assert (2 * stats.t.sf(abs(solution[-1]) / error, freedom) < 0.06) == (term in kept)


def test_the_statistics_are_those_of_anscombes_first_set():
    x = np.array([10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5.0])
    y = np.array([8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68])
    found = Regression((x[:, None] - 9) / 5, polynomial(1, 2)).fit(y, 0.06).statistics
    assert (found.r2, found.adjusted_r2) == pytest.approx((0.6665, 0.6295), abs=1e-4)
    assert found.sse * (np.ptp(y) / 2) ** 2 == pytest.approx(13.76, abs=0.01)


def test_a_fitted_model_gives_the_gm_of_a_box_that_it_has_not_seen(barges):
    model = fit_study(barges).model
    estimate = estimate_concept(model, b_t=4, kg_t=1.4)
    gm = next(each for each in estimate.responses if each.id == "is-code/gm")
    assert (gm.value, gm.limit) == pytest.approx((2.5 + 400 / 60 - 7, 0.15))
    assert estimate.floodable[10] == pytest.approx(100 * (1 - 5 / 9.924), rel=0.25)
    assert not estimate_concept(model, b_t=3, kg_t=2).floodable.any()


def test_gm_as_a_regressor_is_estimated_from_the_factors(barges):
    model = fit_study(barges, Fitting(gm=True, unstable="left out")).model
    estimate = estimate_concept(model, b_t=4, kg_t=1.4)
    assert estimate.gm == pytest.approx(2.5 + 400 / 60 - 7, abs=0.03)
    assert estimate.floodable[10] == pytest.approx(100 * (1 - 5 / 9.924), abs=0.1)


def test_only_the_papers_handling_gives_unstable_hulls_a_negative_length(barges):
    def least(handling):
        return fit_study(barges, Fitting(unstable=handling)).model.floodable.surfaces[10].low

    assert least("negative") < least("zero") == 0 < least("left out")


def test_held_out_hulls_test_the_fit_and_take_no_part_in_it(barges):
    spoilt = {n: replace(e, gz=(9.0,) * 10) for n, e in barges.solved.items() if n > 16}
    true, other = (
        fit_study(StudyResults(barges.study, {**barges.solved, **more})).model.gz.surfaces[0]
        for more in ({}, spoilt)
    )
    assert true.coefficients == other.coefficients
    assert true.statistics.held_out_error < 0.01 < 0.5 < other.statistics.held_out_error


def test_a_model_claims_no_range_in_which_the_variants_failed(barges):
    failed = {v.number: Solved(v.number, "No") for v, _ in barges.pairs if v.values["b_t"] > 4.5}
    fit = fit_study(StudyResults(barges.study, {**barges.solved, **failed}))
    assert "outside the fitted range" in estimate_concept(fit.model, b_t=4.8).warnings[0]
    assert "4 variants of the design failed" in fit.cautions[0]


def test_an_unfinished_study_is_not_fitted(barges):
    with pytest.raises(InputError, match="Run it to the end"):
        fit_study(StudyResults(barges.study, {1: barges.solved[1]}))


def test_a_polynomial_with_more_terms_than_hulls_is_refused(barges):
    with pytest.raises(InputError, match="too few"):
        fit_study(barges, Fitting(degree=4, gm=True))
