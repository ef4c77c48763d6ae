"""What stands above the profile."""

from dataclasses import replace

import pytest

from stability_wb import (
    Condition,
    IndexDraft,
    Solas,
    Weight,
    damage_matrix,
    subdivision_index,
)
from stability_wb.report.damage.bands import case_spans, zone_fields
from stability_wb.rules.damage.matrix import partial_matrix
from support.subdivided import barge, holds


@pytest.fixture(scope="module")
def ship():
    made = barge(holds(0, 45, 60, 75, 90, 100), (100, 20, 10), 5, 6, rules=["marpol-28"])
    light = Condition("Light", [Weight("All", 6000, (50, 0, 5))])
    return replace(made, conditions=(light, *made.conditions))


def spans(matrix):
    return {each.name: each for each in case_spans(matrix)}


def test_each_case_spans_its_rooms_at_its_worst(ship):
    matrix = damage_matrix(ship, stages=1)
    found = spans(matrix)
    assert list(found) == [each.name for each in matrix.cases]
    assert found["Side: A"][1:5] == (0, 45, "fail", None)
    cells = [matrix.cells[name, "Side: C"] for name in ("Light", "Loaded")]
    assert found["Side: C"][1:5] == (60, 75, "pass", min(e.worst.severity[1] for e in cells))
    assert "against" in found["Side: C"].text
    assert (
        matrix.cells[found["Side: C"].condition, "Side: C"].worst.severity[1]
        == found["Side: C"].margin
    )


@pytest.mark.parametrize(
    ("change", "rule", "only"),
    [({}, "marpol-28", "Loaded"), ({}, "unchosen", None), ({"design_draft": None}, "ibc", None)],
)
def test_a_case_that_is_not_judged_in_full_may_fail_but_never_passes(ship, change, rule, only):
    matrix = partial_matrix(replace(ship, **change), [rule], stages=1, only_condition=only)
    assert {
        (each.verdict, each.margin) for each in case_spans(matrix) if each.verdict != "fail"
    } == {("not evaluated", None)}
    assert spans(matrix)["Side: A"].verdict == "fail"


def test_a_case_judged_in_every_condition_passes_while_others_wait(ship):
    found = spans(partial_matrix(ship, ["marpol-28"], stages=1, only_touching=["C"]))
    assert (found["Side: C"].verdict, found["Side: A"].verdict) == ("pass", "not evaluated")


def test_zone_fields_are_the_triangles_of_the_index(ship):
    assert zone_fields(subdivision_index(replace(ship, conditions=()))) == []
    solas = Solas(deepest=IndexDraft(5, 7), partial=IndexDraft(kg=7), light=IndexDraft(3, 7))
    index = subdivision_index(replace(ship, conditions=(), solas=solas))
    fields = {each.text.partition(":")[0]: each for each in zone_fields(index)}
    assert fields["Zone 3"][:2] == (((60, 0), (67.5, 15), (75, 0), (67.5, 0)), 1)
    assert fields["Zones 2–3"].corners == ((52.5, 15), (60, 30), (67.5, 15), (60, 0))
    lost = sum(float(each.text.split()[-3]) for each in fields.values())
    assert lost == pytest.approx(1 - index.attained, abs=1e-3)
