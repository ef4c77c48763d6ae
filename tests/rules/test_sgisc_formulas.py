"""The formulas of the second generation criteria, against values worked out apart from them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from stability_wb import Ship, sgisc
from stability_wb.rules.sgisc import choices, dead_ship, sea, surf_riding
from stability_wb.rules.sgisc.form import Stations
from stability_wb.rules.sgisc.ikeda import Ikeda
from stability_wb.rules.sgisc.parametric_roll import roll_amplitudes
from stability_wb.rules.sgisc.roll_simulation import HEELS, Runs, settled_rolls
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.rules.weather import KNOT
from support.hulls import box
from support.sgisc import barge, example, vessel

WIND = {"wind_area": 1500, "wind_lever": 10}
BRIDGE = {"crew_positions": [(10, 0, 25)]}
SCATTER = sea.north_atlantic()
CELL = int(np.flatnonzero((SCATTER.hs == 8.5) & (SCATTER.tz == 9.5))[0])


def table(shared, name):
    return np.loadtxt(shared / f"rules/data/sgisc_{name}.csv", delimiter=",", skiprows=1)


def test_ikeda_damping_has_the_published_total_and_parts():
    ikeda = Ikeda(300, 50, 12.5, 15, 0.65, 0.98, 0.6 / math.sqrt(50 / 19.62), 1.25, 60)
    amplitude = np.radians(10)
    parts = list(ikeda.parts(amplitude).values())
    assert parts == pytest.approx([1.48798e-5, 3.49354e-3, 9.95030e-4, 5.65270e-3], rel=1e-5)
    assert ikeda.at_rest(amplitude) / ikeda.scale == pytest.approx(0.01015615, rel=1e-6)
    assert ikeda.outside == []


def test_a_small_bilge_keel_is_named_as_outside_ikedas_range():
    (words,) = Ikeda(300, 50, 12.5, 15, 0.65, 0.98, 0.3, 0.25, 60).outside
    assert "width" in words
    assert "0.005" in words


def test_the_wave_cases_follow_from_the_scatter_table(shared):
    _, weight, length, height = table(shared, "pr_wave_cases").T
    found = sea.wave_cases(SCATTER)
    assert found[0] == pytest.approx(weight, abs=5.1e-7)
    assert np.array(found[1:]) == pytest.approx(np.array([length, height]), abs=5.1e-4)


def test_speed_factors_steepnesses_and_sea_states_are_the_tabulated_ones(shared):
    assert pytest.approx(table(shared, "pr_speed_factors")[:, 1]) == choices.SPEED_FACTORS
    assert np.transpose(sea.STEEPNESS) == pytest.approx(table(shared, "wave_steepness"))
    counts = table(shared, "scatter_north_atlantic")[:, 1:]
    assert SCATTER.weight == pytest.approx(counts[counts > 0] / 1e5)


@pytest.mark.parametrize(("first", "last", "c1"), [(3, 16, 0.998), (9, 9, 0.062), (7, 12, 0.436)])
def test_published_values_of_c1_are_sums_of_wave_cases(first, last, c1):
    assert sea.wave_cases(SCATTER)[0][first - 1 : last].sum() == pytest.approx(c1, abs=5e-4)


def test_wind_speed_and_gusts():
    assert sea.wind_speed(5.5) == pytest.approx(18.856, rel=1e-4)
    assert sea.gust_spectrum(np.array(0.5), 20) == pytest.approx(3.1973, rel=1e-4)


@pytest.mark.parametrize(
    ("length", "expected"), [(100, (0.9924, 0.8233, 0.4755)), (262, (0.5277, 0.9246, 0.9032))]
)
def test_grims_wave(length, expected):
    seas = sea.scatter_of(tuple((5.5, tz, 1) for tz in (6.5, 8.5, 12.5)))
    assert sea.grim_deviations(seas, length) == pytest.approx(expected, rel=1e-3)


def test_the_barges_period_levers_and_wave_slope():
    ship = vessel(barge())
    assert ship.rolling.period == pytest.approx(11.468, rel=1e-4)
    assert np.interp(ship.rolling.period, *sea.STEEPNESS) == pytest.approx(0.06873, rel=1e-3)
    gz = ship.stability.curve(np.array([10, 20, 30, 40]))
    assert gz == pytest.approx([0.3942, 0.8921, 1.5259, 1.4529], rel=1e-3)
    slope = ship.form.wave_slope(np.array([0.3, 0.5, 0.8, 1.2]), ship.gm)
    assert slope == pytest.approx([0.91794, 0.78500, 0.52801, 0.25228], rel=1e-3)


def test_dead_ship_level_1_of_the_barge():
    level = dead_ship.level1(vessel(barge(**WIND)))
    assert level.criteria[0].details["lw1"] == pytest.approx(0.07518, rel=1e-3)
    expected = {
        "heel_deg": 1.985,
        "roll_deg": 15.760,
        "area_a_m_rad": 0.09520,
        "area_b_m_rad": 0.55061,
    }
    assert level.values == pytest.approx(expected, rel=2e-3)


def test_dead_ship_level_2_of_the_barge():
    ship = vessel(barge(**WIND, roll_damping_linear=0.01, roll_damping_quadratic=0.3))
    level = dead_ship.level2(ship)
    expected = {
        "lever": 0.07065, "heel": 1.865, "gm": 2.1761, "leeward": 0.7290, "windward": 0.7887,
        "rate": 0.10227, "damping": 0.03448, "roll": 0.19697, "period": 10.275, "cells": 0.3855,
    }  # fmt: skip
    assert {key: each[CELL] for key, each in level.evidence.items()} == pytest.approx(
        expected, rel=0.01
    )
    assert level.values["c"] == pytest.approx(0.009075, rel=0.01)


def test_acceleration_of_the_barge_at_both_levels():
    ship = barge(inputs=BRIDGE, roll_damping_linear=0.03)
    (mode,) = sgisc(ship, modes="excessive_acceleration").modes.values()
    expected = {
        "position_factor": 1.0625, "height_m": 19, "wave_slope": 0.74667,
        "roll_deg": math.degrees(0.13264), "acceleration_m_s2": 2.1864,
    }  # fmt: skip
    assert mode.level1.values == pytest.approx(expected, rel=1e-3)
    assert mode.level2.evidence["deviation"][CELL] == pytest.approx(2.8767, rel=1e-3)
    assert mode.level2.values["c"] == pytest.approx(1.115e-4, rel=0.01)


def test_a_wall_sided_barge_loses_no_gm_at_level_1():
    modes = sgisc(barge(speed=20), level=1).modes
    loss, roll = modes["pure_loss"].level1, modes["parametric_roll"].level1
    assert loss.values == pytest.approx(
        {"gm_m": 2.1667, "gm_min_m": 2.1667, "volume_ratio": 1}, rel=1e-4
    )
    assert (roll.values["delta_gm_m"], roll.values["r_pr"]) == pytest.approx((0, 1.87), abs=1e-9)
    assert loss.passed
    assert roll.passed


@pytest.mark.parametrize("steps", [40, 80])
def test_mathieus_equation_with_cubic_damping_settles_at_its_known_amplitude(steps):
    gm = 1 + 0.4 * np.cos(2 * np.pi * np.arange(10) / 10)
    levers = (gm[:, None] * np.radians(HEELS))[None]
    values = 0, 0.5 / (2 * np.pi), 2 * np.pi / 0.25, 0.0625, 0.0, 0.005, 3.0, 5.0
    runs = Runs(*(np.array([each]) for each in values))
    assert settled_rolls(levers, runs, steps) == pytest.approx([30.70], rel=0.003)


def test_the_compiled_simulation_rolls_as_the_plain_one(monkeypatch):
    pytest.importorskip("numba")
    form, rolls = vessel(replace(example(), conditions=example().conditions[:1])).form, []
    for kernel in ("numba", "numpy"):
        monkeypatch.setenv("STABILITY_KERNEL", kernel)
        rolls.append(roll_amplitudes([Vessel(form, 0.3)]))
    assert rolls[0].max() > 25
    assert rolls[0] == pytest.approx(rolls[1], rel=1e-4)


def test_the_weights_of_local_waves():
    assert surf_riding.wave_weights(40, 3.5, 6.5)[20, 25] == pytest.approx(1.5539e-4, rel=1e-4)
    sums = [
        surf_riding.wave_weights(40, *s).sum() for s in zip(SCATTER.hs, SCATTER.tz, strict=True)
    ]
    assert SCATTER.weight @ sums == pytest.approx(0.10175, rel=1e-4)


RESISTANCE = Polynomial([0, 1500, -200, 60, 5, 1.5])
THRUST = Polynomial([0.35, -0.25, -0.15])
_X = np.arange(-19.5, 20)
FISHING_BOAT = Stations(_X, 1.0, 18 * (1 - (_X / 20) ** 2), np.ones(40), np.full(40, 2.7))


def propelled(froude):
    """A vessel with the fishing boat's sections, resistance and propeller."""
    inputs = {
        "resistance": [(u / KNOT, RESISTANCE(u) / 1000) for u in range(1, 15)],
        "thrust_curve": [(j, THRUST(j)) for j in (0, 0.3, 0.6, 0.9)],
        "propeller_diameter": 2.6, "thrust_deduction": 0.15, "wake_fraction": 0.15,
        "rule_length": 40,
    }  # fmt: skip
    knots = froude * math.sqrt(9.81 * 40) / KNOT
    ship = Ship(box(40, 8, 5), service_speed_kn=knots, inputs=inputs)
    found = sgisc(ship, 1.025 * FISHING_BOAT.area.sum(), (20, 0, 2), level=1).vessel
    found.form.stations = FISHING_BOAT
    return found


def test_the_surf_riding_threshold():
    a, b, c = (0.85 * 1025 * THRUST.coef[n] * 0.85**n * 2.6 ** (4 - n) for n in range(3))
    propulsion = surf_riding.Propulsion(RESISTANCE, (a, b, c))
    found = surf_riding.thresholds(40, FISHING_BOAT, FISHING_BOAT.area.sum(), 1025, propulsion)
    assert [each[20, 25] for each in found] == pytest.approx([493334, 3.12291, 6.47189], rel=1e-4)


@pytest.mark.parametrize(("froude", "index"), [(0.3, 0.002242), (0.35, 0.03048), (0.4, 0.06373)])
def test_the_surf_riding_index(froude, index):
    level = surf_riding.level2(propelled(froude))
    assert level.evidence["critical_froude"][20, 25] == pytest.approx(0.32671, rel=1e-4)
    assert level.values["c"] == pytest.approx(index, rel=0.01)
