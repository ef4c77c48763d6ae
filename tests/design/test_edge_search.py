"""The one search for the edge between pass and fail."""

import math

import numpy as np
import pytest

from stability_wb.design.edge_search import find_edge, find_edges, signed_margin
from stability_wb.errors import NoSolutionError


def searched(margin, passing, failing, tolerance, **options):
    """The two ends, and the points that were tried between them."""
    tried = []

    def margin_at(x):
        tried.append(x)
        return margin(x)

    ends = margin(passing), margin(failing)
    return *find_edge(margin_at, passing, failing, tolerance, ends, **options), tried


def test_a_straight_margin_takes_two_trials():
    good, _, tried = searched(lambda x: 3.3 - x, 0, 10, 1e-6)
    assert 3.3 - 1e-6 <= good <= 3.3
    assert len(tried) == 2


@pytest.mark.parametrize(
    ("margin", "passing", "failing", "root"),
    [(lambda x: 2 - x * x, 0, 2, 2**0.5), (math.cos, 0, 3, math.pi / 2), (math.log, 3, 0.2, 1)],
)
def test_a_smooth_margin_is_solved_sooner_than_by_bisection(margin, passing, failing, root):
    good, _, tried = searched(margin, passing, failing, 1e-9)
    assert good == pytest.approx(root, abs=1e-9)
    assert len(tried) <= 15


@pytest.mark.parametrize(
    ("inside", "outside"), [(1, -1), (1e-9, -1e9), (0, -1), (1, -math.inf), (math.inf, -1)]
)
def test_a_step_is_found_however_uneven(inside, outside):
    good, bad, _ = searched(lambda x: inside if x <= 0.7 else outside, 0, 1, 1e-6)
    assert good <= 0.7 < bad <= good + 1e-6


def test_verdicts_alone_are_bisected():
    *_, tried = searched(lambda x: signed_margin(x < 5.5), 0, 16, 1)
    assert tried == [8, 4, 6, 5]


def test_a_margin_that_contradicts_its_verdict_is_no_measure():
    assert [signed_margin(True, each) for each in (2, 0, -2)] == [2, 0, math.inf]
    assert [signed_margin(False, each) for each in (-2, 0, None)] == [-2, -math.inf, -math.inf]


@pytest.mark.parametrize("seed", range(100))
def test_the_point_was_judged_and_passes_and_one_tolerance_beyond_fails(seed):
    random = np.random.default_rng(seed)
    edge, way = random.uniform(-9, 9), random.choice([-1, 1])
    tolerance, power = 10 ** random.uniform(-8, 0), random.choice([0, 0.3, 1, 3, 9])
    scales, measured = 10 ** random.uniform(-3, 3, 2), random.uniform(0, 20)

    def margin(x):
        spare = way * (edge - x)
        if abs(spare) > measured:
            return signed_margin(spare >= 0)
        return scales[0] * spare**power if spare >= 0 else -scales[1] * (-spare) ** power

    good, _, tried = searched(margin, -10 * way, 10 * way, tolerance)
    assert good in (-10 * way, *tried)
    assert margin(good) >= 0 > margin(good + way * tolerance)


def test_climbing_finds_the_first_edge_or_ends_at_the_highest_point():
    good, bad = find_edges(
        lambda _, x: np.cos(x), 0, np.inf, 1e-6, (1, -np.inf), stride=1, highest=[20, 1.2]
    )
    assert good == pytest.approx([math.pi / 2, 1.2], abs=1e-6)
    assert bad[1] == math.inf


def test_a_closed_bracket_is_not_judged():
    assert searched(lambda x: 1 - x, 1, 1.01, 0.1) == (1, 1.01, [])


@pytest.mark.parametrize("estimate", [None, 41.5, 0, 99, -1e9])
def test_whole_steps_end_on_neighbours_wherever_the_caller_aims(estimate):
    good, bad, tried = searched(
        lambda x: signed_margin(x < 41.5), 0, 100, 1, aim=lambda: estimate, whole_steps=True
    )
    assert (good, bad) == (41, 42)
    assert all(x == round(x) for x in tried)
    assert estimate != 41.5 or tried == [41, 42]


def test_a_search_that_cannot_end_says_so():
    with pytest.raises(NoSolutionError, match="did not converge"):
        find_edges(lambda _, x: np.ones(len(x)), 0, np.inf, 1e-6, stride=1)
