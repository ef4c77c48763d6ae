"""The load line, against the Convention's tables and calculations by hand."""

from dataclasses import replace

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.geometry.mesh import box_mesh
from stability_wb.geometry.solids import union
from stability_wb.rules.statutory.freeboard import freeboard
from stability_wb.rules.statutory.freeboard_rule import least_bow_height, tabular
from stability_wb.rules.statutory.sheer import sheer_correction, standard_sheer
from stability_wb.rules.statutory.superstructures import Erection
from support.statutory import box, by_id, prism, ship_of

# Its mean breadth up to d1 = 11.05 m is 20 m of 25, so Cb is 0.80.
HULL = prism(150, [(7.5, 0), (12.5, 11.05), (12.5, 13)])
FORECASTLE = (135, 150, 2.3, 25)


def worked(hull=HULL, draft=8, **inputs):
    return freeboard(ship_of(hull, draft=draft, **inputs))


def added(found):
    """In millimetres."""
    return {step.key: 1000 * step.change for step in found.steps}


def test_a_flush_decked_type_b_without_sheer():
    found = worked()
    after = {step.key: 1000 * step.freeboard for step in found.steps}
    assert (after["tabular"], after["block"]) == pytest.approx((2315, 2519.3), abs=0.05)
    assert (added(found)["depth"], added(found)["sheer"]) == pytest.approx((750, 562.8), abs=0.05)
    assert found.figures.sheer[2:4] == pytest.approx((0.50025, 1.0005))
    criterion = by_id(found)["icll/freeboard"]
    assert (criterion.value, criterion.limit) == pytest.approx((5, 3.832), abs=5e-4)


def test_the_least_bow_height():
    assert least_bow_height(150, 0.8, 0.88, 11.05) == pytest.approx(5.465, abs=5e-4)


def test_the_tables():
    lengths = 24, 50, 75, 100, 125, 150, 200, 250, 300, 365, 400
    a = 200, 443, 773, 1135, 1546, 1968, 2612, 3012, 3262, 3433, 3460
    b = 200, 443, 800, 1271, 1793, 2315, 3264, 4018, 4630, 5303, 5605
    assert [1000 * tabular(each, "A") for each in lengths] == pytest.approx(a)
    assert [1000 * tabular(each, "B") for each in lengths] == pytest.approx(b)
    assert tabular(24.5, "B") == pytest.approx(0.204)


@pytest.mark.parametrize(("kind", "basic"), [("A", 1968), ("B-100", 1968), ("B-60", 2106.8)])
def test_reduced_freeboards(kind, basic):
    steps = added(worked(load_line_type=kind))
    assert steps["tabular"] + steps.get("reduction", 0) == pytest.approx(basic)


def test_portable_covers_add_their_increase_and_rule_out_type_a():
    assert added(worked(box(200, 30, 16), portable_covers=True))["covers"] == pytest.approx(358)
    with pytest.raises(InputError, match="type B"):
        worked(load_line_type="A", portable_covers=True)


def test_a_short_type_b_with_little_superstructure():
    rows = [(72, 80, 1.85, 14)]
    found = worked(box(80, 14, 7), 4, enclosed_superstructures=rows)
    assert added(found)["length"] == pytest.approx(7.5 * 20 * (0.35 - 0.1))
    assert added(found)["depth"] == pytest.approx((7 - 80 / 15) * 80 / 0.48)


@pytest.mark.parametrize(
    ("inputs", "percent"),
    [
        ({"enclosed_superstructures": [FORECASTLE, (-5, 30, 3, 25)]}, 21),
        ({"enclosed_superstructures": [FORECASTLE, (0, 30, 1.15, 25)]}, 14),
        ({"enclosed_superstructures": [FORECASTLE, (0, 30, 3, 20)]}, 7),
        ({"enclosed_superstructures": [FORECASTLE], "trunks": [(30, 130, 2.3, 15)]}, 41),
        ({"enclosed_superstructures": [(0, 30, 3, 25)]}, 0),
        ({"enclosed_superstructures": [(0, 30, 3, 25)], "load_line_type": "A"}, 14),
        ({"quarterdeck_length": 120, "quarterdeck_height": 1.8, "load_line_type": "A"}, 52),
        ({"enclosed_superstructures": [(0, 150, 2.3, 25)]}, 100),
    ],
)
def test_the_deduction_for_superstructures(inputs, percent):
    assert added(worked(**inputs))["superstructures"] == pytest.approx(-10.7 * percent)


@pytest.mark.parametrize(
    ("rows", "change"),
    [([], 0), ([(30, 120, 2.3, 25)], -250), ([(30, 120, 1.15, 25)], -125), ([(0, 100, 3, 25)], 0)],
)
def test_a_shallow_ship_gains_only_under_a_long_superstructure(rows, change):
    found = worked(box(150, 25, 9), enclosed_superstructures=rows)
    assert added(found)["depth"] == pytest.approx(change)


def test_standard_sheer_needs_no_correction_and_raises_the_bow():
    deck = np.column_stack([np.linspace(0, 150, 7), 13 + standard_sheer(150)])
    found = worked(freeboard_deck=deck.tolist())
    assert added(found)["sheer"] == pytest.approx(0, abs=1e-6)
    assert by_id(found)["icll/bow-height"].value == pytest.approx(5 + 3)


def test_sheer_is_read_off_the_hull():
    tilt = np.eye(4)
    tilt[2, 0] = 0.01
    found = worked(box(150, 25, 13).transformed(tilt))
    assert found.figures.ordinates == pytest.approx(np.linspace(-0.75, 0.75, 7), abs=1e-6)


@pytest.mark.parametrize(
    ("aft", "forward", "counted"),
    [
        (2, 0.5, (0, 0.5)),
        (0.75, 2, (0.25, -1)),
        (0.625, 2, (0.375, -0.5)),
        (0.4, 2, (0.6, 0)),
        (2, 2, (-1, -1)),
    ],
)
def test_an_excess_of_sheer_in_one_half_counts_as_the_other_allows(aft, forward, counted):
    found = sheer_correction(150, standard_sheer(150) * np.repeat([aft, forward], [3, 4]), [])
    assert (found.aft / 0.50025, found.forward / 1.0005) == pytest.approx(counted)


def test_an_excess_of_sheer_is_deducted_only_with_cover_amidships_and_within_a_limit():
    def correction(factor, *erections):
        return sheer_correction(150, factor * standard_sheer(150), erections).correction

    half = Erection("superstructure", 0.3, 0.5, 2.3, 2.3)
    assert correction(1.2) == 0
    assert correction(1.2, half) == pytest.approx(-0.2 * 0.750375 * 0.65 / 2)
    assert correction(3, half) == pytest.approx(-0.1875)


def test_a_high_forecastle_earns_sheer():
    found = worked(enclosed_superstructures=[(135, 150, 2.9, 25)])
    assert added(found)["sheer"] == pytest.approx((750.375 - 600 * 15 / 450) * (0.75 - 0.05))


@pytest.mark.parametrize(
    ("inputs", "height"),
    [
        ({"enclosed_superstructures": [(139.5, 150, 2.3, 25)]}, 7.3),
        ({"enclosed_superstructures": [(140, 150, 2.3, 25)]}, 5),
        ({"freeboard_deck": [(0, 13), (127.5, 13), (150, 14)]}, 6),
        ({"freeboard_deck": [(0, 13), (130, 13), (150, 14)]}, 5),
    ],
)
def test_a_forecastle_or_sheer_raises_the_bow_only_if_it_is_long_enough(inputs, height):
    assert by_id(worked(**inputs))["icll/bow-height"].value == pytest.approx(height)


@pytest.mark.parametrize("rows", [[], [FORECASTLE]])
def test_the_greatest_draught_just_passes(rows):
    draft = worked(load_line_type="A", enclosed_superstructures=rows).greatest_draft
    for step, verdict in ((-1e-4, "pass"), (1e-4, "fail")):
        found = worked(draft=draft + step, load_line_type="A", enclosed_superstructures=rows)
        assert found.verdict == verdict


def test_reserve_buoyancy_is_the_side_area_forward():
    found = by_id(worked(enclosed_superstructures=[FORECASTLE]))["icll/reserve-buoyancy"]
    assert found.value == pytest.approx(22.5 * 5 + 15 * 2.3)
    assert found.limit == pytest.approx((0.15 * 3269.3 + 240) * 0.15, abs=0.01)


def test_the_deepest_draught_keeps_the_reserve_buoyancy():
    # All the sheer is at the bow: it gives the bow height, but little area.
    deck = [(0, 9), (120, 9), (145, 9.1), (150, 15)]
    found = worked(box(150, 25, 9), freeboard_deck=deck)
    assert found.steps[-1].key == "reserve"
    reserve = by_id(worked(box(150, 25, 9), found.greatest_draft, freeboard_deck=deck))
    assert reserve["icll/reserve-buoyancy"].margin == pytest.approx(0, abs=1e-6)


def test_the_seasonal_marks_of_a_box():
    found = worked(box(90, 20, 8), 4)
    draft = found.greatest_draft
    expected = np.array([0, -draft / 48, draft / 48, draft / 48 + 0.05, -draft / 40]) + 8 - draft
    assert list(found.marks.values()) == pytest.approx(expected)


def test_the_deck_plate_and_the_deck_line():
    found = worked(deck_thickness=0.02, deck_line_depth=12.8)
    assert (added(found)["depth"], added(found)["deck_line"]) == pytest.approx((755, -220))
    assert by_id(found)["icll/freeboard"].value == pytest.approx(4.8)


def test_an_unmanned_barge_gets_a_quarter_less_and_needs_no_bow():
    found = by_id(worked(unmanned_barge=True))
    assert found["icll/freeboard"].limit == pytest.approx(0.75 * 3.832, abs=5e-4)
    assert found["icll/bow-height"].verdict == "not applicable"


def test_no_freeboard_is_under_50_mm():
    found = worked(box(24, 6, 1.6), 1, enclosed_superstructures=[(0, 24, 1.8, 6)])
    assert by_id(found)["icll/freeboard"].limit == pytest.approx(0.05)


def test_a_forecastle_in_the_mesh_is_not_taken_for_sheer():
    ship = ship_of(union(box(150, 25, 13), box_mesh((135, -12.5, 5), (150, 12.5, 15.3))), draft=8)
    assert added(freeboard(ship))["sheer"] == pytest.approx(562.8, abs=0.05)
    found = freeboard(replace(ship, inputs={"freeboard_deck": [(0, 13), (150, 13)]}))
    assert added(found)["sheer"] == pytest.approx(562.8, abs=0.05)


@pytest.mark.parametrize(("length", "verdict"), [(23, "not applicable"), (380, "not evaluated")])
def test_lengths_beyond_the_tables(length, verdict):
    assert worked(box(length, 20, 12)).verdict == verdict


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"enclosed_superstructures": [FORECASTLE], "trunks": [(30, 140, 2, 20)]}, "overlap"),
        ({"trunks": [(50, 30, 2, 20)]}, "aft end first"),
        ({"quarterdeck_length": 30}, "quarterdeck_height"),
        ({"freeboard_deck": [(0, 13), (100, 13)]}, "must span L"),
    ],
)
def test_bad_inputs_are_refused(inputs, words):
    with pytest.raises(InputError, match=words):
        worked(**inputs)
