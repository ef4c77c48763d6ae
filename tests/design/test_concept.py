"""Estimates from metamodels, against the paper's tables and closed forms."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest

from stability_wb.design.concept import Assumptions, estimate_concept, published_model
from stability_wb.design.concept.building import concept_ship
from stability_wb.design.concept.direct import estimate_for
from stability_wb.design.concept.holds import least_floodable
from stability_wb.design.concept.metamodel import FloodableSurfaces, GzByAngle, GzPolynomial, Parent
from stability_wb.design.concept.parameters import Factor
from stability_wb.design.concept.surface import Surface
from stability_wb.errors import InputError
from stability_wb.rules.criterion import Verdict
from stability_wb.solver.loaded_ship import LoadedShip
from support.concept import TEST_SHIP, constant, own_model


def criteria(estimate):
    return {each.id.removeprefix("is-code/"): each for each in estimate.criteria}


def rows_of(shared, name):
    with (shared / "papers" / "data" / name).open() as file:
        return list(csv.DictReader(file))


def with_floodable(shares, **options):
    stations = tuple(np.linspace(0, 1, len(shares)))
    return own_model(floodable=FloodableSurfaces(stations, tuple(map(constant, shares)), **options))


@pytest.mark.parametrize(
    ("model", "printed", "peak"),
    [
        ("angle", (0.766, 1.262, 0.497, 2.961), 47.2),
        ("polynomial", (0.761, 1.257, 0.497, 2.966), 50),
    ],
)
def test_the_test_ship_has_the_values_of_table_11(model, printed, peak):
    found = [each.value for each in estimate_concept(model, **TEST_SHIP).criteria]
    assert found[:4] == pytest.approx(printed, abs=0.002)
    assert found[4] == pytest.approx(peak, abs=0.2)


def test_the_test_ship_has_the_floodable_length_of_the_printed_coefficients():
    shares = estimate_concept(**TEST_SHIP).floodable[::5] / 223
    assert shares == pytest.approx([0.466, 0.345, 0.480, 0.263, 0.565], abs=0.0006)


@pytest.mark.parametrize("table", ["angle_based", "floodable_length"])
def test_every_packaged_surface_is_the_printed_one(shared, table):
    printed = {row.pop("term"): row for row in rows_of(shared, f"cng_{table}_as_printed.csv")}
    model, x = published_model(), np.random.default_rng(1).uniform(-1, 1, 6)
    named = {"1": 1} | {f"x{number}": value for number, value in enumerate(x, 1)}
    terms = {term: math.prod(map(named.get, term.split("*"))) for term in list(printed)[:28]}
    group = model.gz if table == "angle_based" else model.floodable
    for column, surface in zip(printed["1"], group.surfaces, strict=True):
        coded = sum(float(printed[term][column]) * value for term, value in terms.items())
        low, high = (float(printed[end][column]) for end in ("min", "max"))
        assert surface(x) == pytest.approx(low + (coded + 1) * (high - low) / 2)


def test_the_papers_nine_unfeasible_ships_are_those_that_may_flood_nothing(shared):
    unfeasible = []
    for row in rows_of(shared, "cng_database.csv"):
        row["lcb"] = row["lcb_pct"]
        estimate = estimate_concept(**{key: float(row[key]) for key in list(TEST_SHIP)[1:]})
        assert not estimate.warnings
        assert estimate.design.volume == pytest.approx(float(row["volume_m3"]), abs=1)
        if not estimate.floodable.any():
            assert (estimate.verdict, estimate.holds.least) == (Verdict.FAIL, None)
            unfeasible.append(int(row["ship"]))
    assert unfeasible == [2, 5, 9, 14, 17, 22, 26, 29, 44]


def test_a_sine_curve_has_its_areas_peak_and_slope():
    estimate = estimate_concept(own_model(derived=(), responses=()))
    assert estimate.area(30) == pytest.approx(0.25, abs=1e-4)
    assert estimate.area(40) == pytest.approx(math.sin(math.radians(40)) ** 2, abs=1e-4)
    assert estimate.heeling.peak == pytest.approx((45, 1), abs=0.01)
    assert estimate.gm == pytest.approx(2, abs=1e-3)


def test_the_weather_criterion_follows_the_codes_formulas():
    found = criteria(estimate_concept(own_model(), Assumptions(wind_area=900, wind_lever=8)))
    lever = 504 * 900 * 8 / (1000 * 9.81 * 1.025 * 7000)
    heel, gust = math.asin(lever) / 2, math.asin(1.5 * lever) / 2
    period = 2 * (0.373 + 0.023 * 4 - 0.043) * 20 / math.sqrt(2)
    steepness = 0.093 + (period - 8) / 4 * (0.065 - 0.093)
    start = heel - math.radians(109 * 0.8 * math.sqrt((0.73 + 0.6 / 5) * steepness))

    def excess(a, b):
        return (math.cos(2 * a) - math.cos(2 * b)) / 2 - 1.5 * lever * (b - a)

    areas = found["weather-area"].limit, found["weather-area"].value
    assert found["weather-heel"].value == pytest.approx(math.degrees(heel), abs=1e-3)
    assert areas == pytest.approx((-excess(start, gust), excess(gust, math.radians(50))), abs=1e-4)


def test_the_windage_is_by_default_that_of_the_bare_side():
    details = criteria(estimate_concept(own_model()))["weather-heel"].details
    assert (details["wind_area"], details["wind_lever"]) == pytest.approx((500, 5))


def test_a_flooding_angle_ends_the_areas():
    found = criteria(estimate_concept(own_model(), Assumptions(flooding_angle=31)))
    assert found["area-0-40"].value == pytest.approx(math.sin(math.radians(31)) ** 2, abs=1e-4)
    assert found["area-30-40"].verdict == Verdict.FAIL


def test_a_model_without_gz_or_floodable_length_passes_nothing():
    estimate = estimate_concept(own_model(gz=None, floodable=None))
    assert {each.verdict for each in estimate.criteria} == {Verdict.NOT_EVALUATED}
    assert (estimate.area(30), estimate.holds.least) == (None, None)


def test_criteria_that_need_more_of_gz_than_the_model_has_are_not_evaluated():
    gz = own_model().gz
    estimate = estimate_concept(own_model(gz=GzByAngle(gz.heels[:7], gz.surfaces[:7], "B")))
    open_ = [key for key, c in criteria(estimate).items() if c.verdict == Verdict.NOT_EVALUATED]
    assert open_ == ["area-0-40", "area-30-40", "weather-area"]
    assert estimate.area(40) is None


def test_a_low_gz_that_still_rises_at_the_end_is_not_failed():
    model = own_model(gz=GzPolynomial((constant(0.003),), scale="1"))
    assert criteria(estimate_concept(model))["gz-30"].verdict == Verdict.NOT_EVALUATED


def test_a_roll_past_the_end_of_the_curve_is_not_evaluated():
    model = own_model(derived=(), responses=())
    found = criteria(estimate_concept(model, kg_t=30))
    assert found["weather-area"].verdict == Verdict.NOT_EVALUATED


def test_a_response_of_any_degree_takes_the_predicted_gm():
    # B/T is coded 0.5 and GM/B 1, so the coded response is 0.5³ · 1.
    estimate = estimate_concept(own_model(), b_t=4.5, kg_t=1.0)
    assert estimate.gm == pytest.approx(0.15 * 20)
    assert estimate.responses[0].value == pytest.approx(0.05 * 1.125)
    assert estimate.responses[0].verdict == Verdict.PASS
    assert estimate_concept(own_model(), b_t=5, kg_t=1.0).responses[0].verdict == Verdict.FAIL


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"b_t": 5.01}, "B/T is 5.01, outside the fitted range of 3 to 5"),
        ({"kg_t": 1.5}, "The estimated GM/B is 0.025, outside"),
        ({"cb": 0.71}, "every fitted hull had 0.7"),
        ({"length": 110}, "L is 110 m"),
        ({"cvp": 0.8}, "knows nothing of CVP"),
    ],
)
def test_leaving_what_was_fitted_gives_a_warning(given, words):
    assert words in " ".join(estimate_concept(own_model(), **given).warnings)


@pytest.mark.parametrize(
    ("count", "share", "least"), [(1, 0.42, 1), (1, 0.41, 2), (2, 0.3, 3), (2, 0.27, 4)]
)
def test_a_level_floodable_length_gives_the_holds_by_division(count, share, least):
    # The holds take 0.69 · 0.6 = 0.414 L of it between them.
    estimate = estimate_concept(with_floodable([share] * 3), Assumptions(count=count))
    assert estimate.holds.least == least


def test_a_model_fitted_at_another_permeability_is_scaled_to_the_holds():
    model = with_floodable([0.7] * 3, permeability=0.6)
    assert estimate_concept(model, Assumptions(count=1)).holds.least == 1
    assert estimate_concept(model, Assumptions(count=1, permeability=0.62)).holds.least == 2


def test_an_engine_room_that_is_too_long_is_named():
    holds = estimate_concept(with_floodable([0.1] * 3), Assumptions(count=1)).holds
    assert holds.least is None
    assert "Engine room is too long" in holds.reason


def test_the_margin_lines_fall_to_the_ends_does_not_fail_the_peaks():
    x = np.linspace(0, 1, 21)
    shares = np.minimum(0.5, 2 * np.minimum(x, 1 - x))
    model = with_floodable(shares, criterion="margin-line", permeability=0.6)
    assert estimate_concept(model).holds.least == 3


def test_a_negative_floodable_length_is_zero():
    assert estimate_concept(with_floodable([0.2, -0.1, 0.2])).floodable == pytest.approx(
        [20, 0, 20]
    )


def test_the_ship_of_a_concept_has_its_proportions_and_spaces():
    estimate = estimate_concept(own_model(), b_t=3.5)
    ship = concept_ship(estimate)
    stability = LoadedShip(ship, ship.conditions[0])
    measured = estimate_for(stability, estimate.model, estimate.assumptions)
    assert measured.design.values == pytest.approx(estimate.design.values, rel=0.002, abs=0.02)
    assert not measured.warnings
    assert stability.upright.trim == pytest.approx(0, abs=1e-3)
    assert (ship.hull.form.bulb, ship.hull.form.bilge_radius) == (True, pytest.approx(6 / 3.5))
    assert list(ship.layout.rooms) == [each.name for each in estimate.holds.spaces]
    volume = sum(room.mesh.volume for room in ship.layout.rooms.values())
    assert volume == pytest.approx(ship.hull.mesh.volume)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: estimate_concept(d_t=0.9), "D/T must be from"),
        (lambda: estimate_concept(kgt=2), "Did you mean 'kg_t'"),
        (lambda: estimate_concept("angel"), "Did you mean 'angle'"),
        (lambda: Assumptions(holds_to=99), "between the peak bulkheads"),
        (lambda: own_model(fixed={"length": 100}), "'cb' is neither a factor nor fixed"),
        (lambda: own_model(derived=()), "have 3 exponents"),
        (lambda: replace(own_model().gz, heels=(5,) * 10), "must rise"),
        (lambda: Surface(((0.5,),), (1,)), "whole number"),
        (lambda: Factor("cb", 0.7, 0.7), "lesser number first"),
        (lambda: Parent(generator={"flair": 1}), "Did you mean 'flare'"),
        (lambda: concept_ship(estimate_concept(cb=0.2)), "generator cannot make"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(InputError, match=words):
        make()


@pytest.mark.parametrize(("kg_t", "judged"), [(1.4, True), (4, False)])
def test_no_pass_is_given_far_outside_the_fitted_ranges(kg_t, judged):
    # With G above the deck, the published polynomials turn back to a GM of 7 m.
    estimate = estimate_concept(kg_t=kg_t)
    assert estimate.gm > 0
    assert estimate.verdict == ("pass" if judged else "not evaluated")
    assert (estimate.holds.least is not None) == judged


def test_the_least_floodable_length_is_not_that_which_the_hulls_end_cuts_short():
    lengths = np.array([0, 20, 18, 25, 30, 35, 30, 25, 19, 20, 0.0])
    assert least_floodable(lengths, 100, "margin-line") == 18
    assert least_floodable(lengths, 100, "igc") == 0
