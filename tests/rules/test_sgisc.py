"""The second generation criteria as a whole."""

from dataclasses import replace

import numpy as np
import pytest

from stability_wb import InputError, Requirement, Ship, Verdict, check, load_hull, sgisc
from stability_wb.errors import CancelledError
from stability_wb.progress import watched
from stability_wb.report.intact.sgisc import entry_at, sgisc_sheet, worst_entry
from stability_wb.report.intact.sgisc_plots import evidence_plots
from stability_wb.rules.sgisc.assessment import MODES, assess
from stability_wb.rules.sgisc.choices import Resolution
from support.hulls import box
from support.sgisc import barge, example

PASS, FAIL, UNKNOWN = Verdict.PASS, Verdict.FAIL, Verdict.NOT_EVALUATED
BRIDGE = {"crew_positions": [(10, 0, 25)]}


@pytest.fixture(scope="module")
def low_gm():
    return sgisc(example(), condition="Low-GM arrival")


# Original arrival, modified departure and modified arrival of J. Mar. Sci. Eng. 2021, 9, 1416:
# C; GM_min, CR1, CR2; δGM/GM, C1, C2; the volume ratio; and the verdicts of the three modes.
PUBLISHED = [
    (0.137, -1.941, 0.999, 0.720, 3.288, 0.998, 0.064, 1.082, [PASS, FAIL, FAIL]),
    (2.35e-5, 0.674, 0.007, 0.001, 0.344, 0.062, 8.52e-5, 1.062, [PASS, PASS, PASS]),
    (2.50e-5, -0.060, 0.029, 0.012, 0.567, 0.436, 2.64e-4, 1.069, [PASS, PASS, PASS]),
]


@pytest.mark.parametrize("row", PUBLISHED)
def test_published_indices_combine_into_the_published_verdicts(low_gm, row):
    c, gm, cr1, cr2, change, c1, c2, volume, verdicts = row

    def having(level, *values):
        """The level's own standards and rule of combination, with other figures."""
        rules = [Requirement(c.id, "", "", "", c.at_most) for c in level.criteria]
        limits = [0.367 if c.id == "sgisc/parametric-gm" else c.limit for c in level.criteria]
        return replace(level, criteria=tuple(map(Requirement.judge, rules, values, limits)))

    wind, loss, roll = (low_gm.modes[k] for k in ("dead_ship", "pure_loss", "parametric_roll"))
    modes = (
        replace(wind, level2=having(wind.level2, c)),  # Level 1 passes in all three
        replace(loss, level1=having(loss.level1, gm, volume), level2=having(loss.level2, cr1, cr2)),
        replace(
            roll, level1=having(roll.level1, change, volume), level2=having(roll.level2, c1, c2)
        ),
    )
    assert [mode.verdict for mode in modes] == verdicts
    assert [mode.inconsistent for mode in modes] == [c > 0.06, False, False]
    sheet = sgisc_sheet(replace(low_gm, modes={mode.key: mode for mode in modes}))
    assert any("inconsistent" in text for text in sheet.cautions) == (c > 0.06)


def test_the_low_gm_arrival_meets_the_is_code_and_is_vulnerable_in_waves(low_gm):
    assert check(example(), condition="Low-GM arrival", rules="is-code").passed
    failed = [key for key, mode in low_gm.modes.items() if mode.verdict == FAIL]
    assert failed == ["pure_loss", "parametric_roll"]
    assert not low_gm.passed
    assert worst_entry(low_gm)[0] in failed


def test_doubling_the_resolution_moves_no_verdict_angle_or_large_roll(low_gm):
    usual = Resolution()
    doubled = Resolution(2 * usual.strips, usual.heel_step / 2, 2 * usual.time_steps)
    fine = assess(low_gm.vessel.stability, resolution=doubled)
    for key, mode in low_gm.modes.items():
        assert [each.verdict for each in mode.levels] == [
            each.verdict for each in fine.modes[key].levels
        ]
    for name in ("vanishing", "heel"):
        ours, finer = (each.modes["pure_loss"].level2.evidence[name] for each in (low_gm, fine))
        assert ours == pytest.approx(finer, rel=0.01)
    ours, finer = (
        each.modes["parametric_roll"].level2.evidence["rolls"] for each in (low_gm, fine)
    )
    large = np.maximum(ours, finer) > 10
    assert large.sum() > 20
    assert ours[large] == pytest.approx(finer[large], rel=0.01)


def test_a_listed_ship_and_its_mirror_image_agree():
    port, starboard = (
        sgisc(barge(8.3, tcg, 20, BRIDGE), modes=list(MODES)) for tcg in (0.08, -0.08)
    )
    for key in MODES:
        for ours, other in zip(port.modes[key].levels, starboard.modes[key].levels, strict=True):
            assert ours.values == pytest.approx(other.values, rel=1e-3)
            for name in {"vanishing", "heel", "rolls"} & set(ours.evidence):
                assert ours.evidence[name] == pytest.approx(
                    other.evidence[name], rel=2e-3, nan_ok=True
                )
    upright = sgisc(barge(8.3, 0, 20), modes="dead_ship").modes["dead_ship"]
    assert port.modes["dead_ship"].level2.values["c"] > upright.level2.values["c"]


@pytest.mark.parametrize("kg", [55 / 6, 9.3, 14])
def test_with_no_gm_a_ship_is_vulnerable_and_can_be_reported(kg):
    result = sgisc(barge(kg + 1e-9, 0, 20, BRIDGE), modes=list(MODES))
    for key in ("dead_ship", "pure_loss", "parametric_roll"):
        assert result.modes[key].verdict == FAIL
    assert result.modes["excessive_acceleration"].verdict == Verdict.NOT_APPLICABLE
    assert sgisc_sheet(result, worst_entry(result)).verdict == FAIL
    assert all(evidence_plots(result.vessel, result.modes["dead_ship"], level) for level in (1, 2))


def test_missing_inputs_give_no_pass():
    result = sgisc(barge())
    for key in ("excessive_acceleration", "surf_riding"):
        assert result.modes[key].verdict == UNKNOWN
    for key in ("pure_loss", "parametric_roll"):
        assert result.modes[key].level2.verdict == UNKNOWN
    assert not result.passed
    cautions = " ".join(sgisc_sheet(result).cautions)
    assert "service speed" in cautions
    assert "crew" in cautions


def test_a_fast_short_ship_without_propulsion_data_stays_vulnerable():
    (mode,) = sgisc(barge(speed=25), modes="surf_riding").modes.values()
    assert (mode.level2.verdict, mode.verdict) == (UNKNOWN, FAIL)


@pytest.mark.parametrize(
    ("key", "ship"),
    [
        ("dead_ship", barge(inputs={"low_weather_deck": True})),
        ("pure_loss", barge(speed=20, inputs={"low_weather_deck": True})),
        ("pure_loss", barge(speed=14.5)),
        ("excessive_acceleration", barge(7.6, inputs=BRIDGE)),
        ("excessive_acceleration", barge(inputs={"crew_positions": [(10, 0, 18.9)]})),
    ],
)
def test_a_mode_that_does_not_apply_is_computed_only_on_request(key, ship):
    unasked, asked = sgisc(ship).modes[key], sgisc(ship, modes=key).modes[key]
    assert unasked.verdict == asked.verdict == Verdict.NOT_APPLICABLE
    assert unasked.level2 is None
    assert asked.level2.values


def test_a_measured_roll_period_serves_every_mode():
    modes = sgisc(barge(speed=20, inputs=BRIDGE, roll_period=20)).modes
    assert modes["parametric_roll"].level2.values["roll_period_s"] == 20
    # Steepness 0.032 in place of 0.06873.
    roll = modes["dead_ship"].level1.values["roll_deg"]
    assert roll == pytest.approx(15.760 * (0.032 / 0.06873) ** 0.5, rel=1e-3)


def test_kcs_runs_through_every_mode(shared):
    pytest.importorskip("OCP")
    path = shared / "hulls/brep/kcs_half.iges"
    hull = load_hull(path, scale=31.6, bow="-x", origin=(-114, 0, -10.8))
    inputs = {
        "bilge_keel_length": 70, "bilge_keel_width": 0.4, "crew_positions": [(40, 0, 45)],
        "resistance": [(12, 350), (18, 800), (24, 1700), (30, 4500), (45, 20000), (65, 60000)],
        "thrust_curve": [(0, 0.53), (0.5, 0.29), (1, 0.03)], "propeller_diameter": 7.9,
        "thrust_deduction": 0.15, "wake_fraction": 0.2, "rule_length": 230,
    }  # fmt: skip
    ship = Ship(
        hull, design_draft=10.8, perpendiculars=(0, 230), service_speed_kn=24, inputs=inputs
    )
    result = sgisc(ship, 52030 * 1.025, (111.6, 0, 14.3), modes=list(MODES))
    assert (result.vessel.form.draft, result.vessel.form.block) == pytest.approx(
        (10.8, 0.6505), rel=0.005
    )
    for mode in result.modes.values():
        assert all(level.verdict in (PASS, FAIL) for level in mode.levels)
        assert all(evidence_plots(result.vessel, mode, level) for level in (1, 2))
    assert not result.modes["parametric_roll"].level1.passed


def test_the_roll_simulation_can_be_cancelled():
    def watcher(_, text):
        if text == "Simulating roll":
            raise CancelledError

    with watched(watcher), pytest.raises(CancelledError):
        sgisc(barge(speed=20), modes="parametric_roll")


@pytest.mark.parametrize("asked", [{"level": 3}, {"modes": "capsize"}, {"modes": []}])
def test_an_unknown_level_or_mode_is_refused(asked):
    with pytest.raises(InputError):
        sgisc(box(), 16400, (50, 0, 7), **asked)


def test_each_cell_of_the_sheet_stands_for_the_mode_and_level_that_it_shows(low_gm):
    modes, criteria = sgisc_sheet(low_gm).tables
    for number, row in enumerate(modes.rows):
        for column, level in ((0, 2), (1, 1), (2, 2)):
            key, found = entry_at(low_gm, 0, number, column)
            assert (MODES[key].title, found) == (row[0], level)
    for number, row in enumerate(criteria.rows):
        key, level = entry_at(low_gm, 1, number, 0)
        assert row[0] == f"{MODES[key].title} {level}"


def test_the_sheet_lists_what_its_notes_call_unchecked(low_gm):
    sheet = sgisc_sheet(low_gm)
    noted = [note.lstrip("† ") for note in sheet.notes if "not checked" in note.lower()]
    assert list(sheet.unchecked) == noted
    assert len(noted) == 1 + len(MODES)
