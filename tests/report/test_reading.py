"""What a reader of a result sees first, and plots in which nothing covers anything."""

from dataclasses import replace
from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from stability_wb import check, damage_matrix, gz_curve, hydrostatics, max_kg
from stability_wb.model.condition import Condition, Weight
from stability_wb.report.damage.matrix import MATRIX, damage_sheet
from stability_wb.report.hull.hydrostatics import hydrostatics_sheet
from stability_wb.report.intact.limits import limits_sheet
from stability_wb.report.intact.stability import check_sheet, gz_sheet, verdicts_sheet
from stability_wb.report.plotting.plot import Plot, Series, draw, new_figure
from stability_wb.report.summary import details_of, notes_of, summary
from stability_wb.report.units import IMPERIAL, METRIC
from support.subdivided import barge, holds

GENERAL = "is-code-general"
SHIP = barge(holds(0, 20, 40, 60, 80, 100))  # KM is 8.167 m


def drawn(plots):
    """At the size that they have in the dock."""
    figure = new_figure((4.8, 2.6))
    every = draw(figure, plots)
    FigureCanvasAgg(figure).draw()
    return every


def test_a_pass_leads_with_gm_and_the_margin_in_the_users_units():
    sheet = check_sheet(SHIP, check(SHIP, rules=GENERAL))
    first, rule, *_ = summary(sheet, METRIC)
    assert first.startswith("✓ PASS  ·  GM 1.17 m  ·  Least margin +")
    assert "Governed by" in rule
    assert "GM 3.83 ft" in summary(sheet, IMPERIAL)[0]


def test_a_failure_leads_with_its_reason_and_claims_no_margin():
    ship = barge([], kg=8.16)
    first, second, *_ = summary(check_sheet(ship, check(ship, rules=GENERAL)), METRIC)
    assert first == "✗ FAIL  ·  Initial GM: 0.007 m against at least 0.150 m."
    assert second.startswith("GM 0.01 m  ·  IS Code")
    assert "margin" not in second


def test_the_limiting_kg_names_its_rule_though_it_has_no_verdict():
    curve = max_kg(SHIP, drafts=[8], rules=GENERAL)
    first, rule, *_ = summary(limits_sheet(SHIP, [curve]), METRIC)
    assert first == f"Limiting KG {curve.max_kg[0]:.2f} m at a draught of 8.00 m"
    assert rule.startswith("IS Code")


def test_damage_counts_its_failures_and_marks_the_case_that_is_plotted():
    ship = barge(holds(0, 10, 90, 100))
    matrix = damage_matrix(ship, rules="ibc")
    failing = sum(cell.verdict == "fail" for cell in matrix.cells.values())
    first, second, *_ = summary(damage_sheet(ship, matrix), METRIC)
    assert first.startswith("✗ FAIL  ·  It ")
    assert second.startswith(f"{failing} of {len(matrix.cells)} cases fail")
    for (condition, case), cell in matrix.cells.items():
        sheet = damage_sheet(ship, matrix, cell)
        table, row, column = sheet.marks[0]
        found = sheet.tables[table].columns[column].name, sheet.tables[table].rows[row][0]
        assert (table, found) == (MATRIX, (condition, case))


def test_the_solver_is_folded_away_on_screen_and_kept_in_text_and_json():
    sheet = gz_sheet(SHIP, gz_curve(SHIP, heels=[0, 10]))
    (method,), residuals = details_of(sheet, METRIC)
    assert "Method" in method
    assert method not in notes_of(sheet, METRIC)
    assert "volume_residual" in residuals.lists()
    assert method in sheet.as_text()
    assert "Volume residual" in sheet.as_text()
    assert method in sheet.as_json()["notes"]


def test_of_many_conditions_the_shown_one_and_the_worst_are_named():
    conditions = [
        Condition(f"No. {n}", (Weight("All", 16400, (50, 0, 6 + n / 4)),)) for n in range(1, 9)
    ]
    ship = replace(SHIP, conditions=conditions)
    sheet = verdicts_sheet(ship, check(ship, rules=GENERAL), "No. 3")
    labels = {each.label for each in sheet.plots[0].series}
    assert labels == {"", "Others", "No. 3", "Worst: No. 8"}
    assert sheet.tables[0].rows[sheet.marks[0].row][0] == "No. 3"


@pytest.mark.parametrize("count", [1, 2, 4])
def test_legends_and_titles_cover_nothing_and_stay_in_the_figure(count):
    series = [Series([0, 1], [n, 3 - n], f"Curve {n}") for n in range(4)]
    title = "A long title that must be broken to fit"
    every = drawn([Plot(title, ("x", "m"), ("y", "m"), series)] * count)
    parts = [
        part.get_window_extent()
        for axes in every
        for part in (axes, axes.get_legend(), axes.title, axes.xaxis.label)
    ]
    assert not any(one.overlaps(other) for one, other in combinations(parts, 2))
    assert all(every[0].figure.bbox.count_contains(each.corners()) == 4 for each in parts)


def test_the_constant_coefficients_of_a_box_are_not_magnified():
    *_, coefficients = drawn(hydrostatics_sheet(SHIP, hydrostatics(SHIP)).plots)
    assert coefficients.get_xlim() == pytest.approx((0.9, 1.1))
    assert coefficients.xaxis.get_offset_text().get_text() == ""
