"""What the booklet says: its verdicts, what it leaves unjudged, and its record."""

import math
from dataclasses import replace

import numpy as np
import pytest

from stability_wb import (
    Condition,
    Hull,
    InputError,
    Mesh,
    Ship,
    Verdict,
    Weight,
    floodable_length,
    load_ship,
    save_ship,
)
from stability_wb.analyses.booklet import booklet, booklet_sections
from stability_wb.errors import CancelledError
from stability_wb.progress import watched
from stability_wb.report.booklet.blocks import Chapter
from stability_wb.report.booklet.checksum import ship_checksum
from stability_wb.report.booklet.outputs import booklet_grids, write_booklet
from stability_wb.report.booklet.work import add_sheet
from stability_wb.report.damage.floodable import floodable_sheet
from stability_wb.rules.sets import RULE_SETS, RuleSet
from support.booklet import FORMULA, MARKUP, named_barge
from support.whole_ship import whole_ship

SECTIONS = booklet_sections()


@pytest.fixture(scope="module")
def barge():
    ship = named_barge()
    return replace(ship, conditions=ship.conditions[:1], rules=("is-code-general",))


def words(made, title):
    return "\n".join(" ".join(map(str, row)) for row in booklet_grids(made)[title])


def section(made, key):
    return next(each for each in made.sections if each.key == key)


def test_a_failing_condition_is_named_on_the_first_page():
    made = booklet(named_barge(), "conditions")
    assert made.verdict == Verdict.FAIL
    assert f"Initial GM, in '{MARKUP}'." in words(made, "Summary")


def test_sections_left_out_are_named_beside_a_pass(barge):
    made = booklet(barge, "conditions")
    assert made.verdict == Verdict.PASS
    left_out = next(line for line in words(made, "Summary").split("\n") if line.startswith("Left"))
    assert all((each.title in left_out) == (key != "conditions") for key, each in SECTIONS.items())


def test_a_booklet_that_judges_nothing_is_no_pass(barge):
    assert booklet(barge, "hydrostatics,tanks").verdict == Verdict.NOT_EVALUATED


def test_a_bare_hull_has_its_tables_and_says_what_it_lacks(barge):
    made = booklet(barge.hull, "hydrostatics,conditions,damage,solas,sgisc,lightship")
    assert [each.key for each in made.chapters] == ["hydrostatics", "record"]
    assert made.verdict == Verdict.NOT_EVALUATED
    assert "Loading conditions not evaluated Needs a loading condition." in words(made, "Summary")


def test_a_condition_that_sinks_stops_no_other_and_is_no_pass(barge):
    sunk = Condition("Sunk", [Weight("Lead", 30000, (50, 0, 5))])
    made = booklet(replace(barge, conditions=(sunk, *barge.conditions)), "conditions,damage")
    for key in ("conditions", "damage"):
        assert section(made, key).verdict == Verdict.NOT_EVALUATED
        assert section(made, key).gaps[0].startswith("Sunk: ")
    assert f"{FORMULA} pass" in words(made, "Loading conditions")
    assert "Sunk: " in words(made, "Summary")


def test_a_missing_input_is_named_on_the_first_page(barge):
    made = booklet(replace(barge, rules=("grain",)), "conditions")
    assert made.verdict == Verdict.NOT_EVALUATED
    assert "Needs" in words(made, "Summary")


def test_a_fault_in_a_users_rule_stops_only_what_needs_it(barge, monkeypatch):
    monkeypatch.setitem(RULE_SETS, "own", RuleSet("own", "Own", (lambda _: [1 / 0],)))
    made = booklet(replace(barge, rules=("own",)), "conditions,max-kg,tanks")
    assert [section(made, key).status for key in ("conditions", "max-kg", "tanks")] == [
        "? not evaluated", "? not evaluated", "included",
    ]  # fmt: skip
    assert "ZeroDivisionError" in words(made, "Summary")


def test_a_section_that_passes_and_then_breaks_is_no_pass(barge, monkeypatch):
    def halfway(work, chapter):
        SECTIONS["conditions"].fill(work, chapter)
        raise InputError("No more.")

    broken = SECTIONS | {"tanks": replace(SECTIONS["tanks"], fill=halfway)}
    monkeypatch.setattr("stability_wb.analyses.booklet.booklet_sections", lambda: broken)
    assert booklet(barge, "tanks").verdict == Verdict.NOT_EVALUATED


def test_the_index_and_the_freeboard_bring_their_verdicts(shared):
    made = booklet(load_ship(shared / "cases/solas_barge.toml"), "solas,statutory")
    assert section(made, "solas").verdict in (Verdict.PASS, Verdict.FAIL)
    assert "A = 0." in words(made, "Summary")
    assert "Summer freeboard" in words(made, SECTIONS["statutory"].title)


def test_the_record_lists_what_is_unchecked_in_the_subdivision_index(shared):
    made = booklet(load_ship(shared / "cases/solas_barge.toml"), "solas")
    record = words(made, "Record of the calculation")
    assert "Not checked against the official text: that p, r, v" in record
    assert "† Not checked" not in record


@pytest.mark.parametrize("criterion", ["margin-line", "igc"])
def test_a_chapter_keeps_what_is_unchecked_in_the_floodable_length(barge, criterion):
    curve = floodable_length(barge, criterion=criterion, stations=[50])
    chapter = Chapter("floodable", "Floodable length")
    add_sheet(chapter, floodable_sheet(barge, curve))
    (note,) = chapter.unchecked
    assert note.endswith("not checked against the official text.")


def test_the_criteria_that_bound_the_lightship_are_no_failures(barge):
    cargo = Condition("Loaded", [Weight("Cargo", 8000, (50, 0, 6))])
    ship = Ship(
        barge.hull, lightship=[Weight("Steel", 2250, (49.9, 0, 5))], conditions=[cargo],
        rules=["is-code-general"],
    )  # fmt: skip
    limits = section(booklet(ship, "lightship"), "lightship")
    assert limits.blocks
    assert (limits.verdict, limits.failures) == (Verdict.NOT_EVALUATED, [])
    assert "damage" in limits.gaps[0]


def test_the_record_has_the_mesh_the_repairs_and_the_unchecked_rules():
    ship = whole_ship()
    record = words(booklet(ship, "conditions"), "Record of the calculation")
    for expected in (
        ship_checksum(ship), "0.010 %", "Closed the deck. 1.5", "Mind it.", "free trim",
        "IS Code A 2.3: Weather area", "No classification society",
    ):  # fmt: skip
        assert expected in record


def test_imperial_hydrostatics_are_at_round_feet_in_long_tons(barge):
    rows = booklet_grids(booklet(barge, "hydrostatics", imperial=True))["Hydrostatics"]
    assert ("Draught, ft", "Displ., LT") in [tuple(row[:2]) for row in rows]
    row = next(r for r in rows if r and isinstance(r[0], float) and math.isclose(r[0], 10))
    assert row[1] == pytest.approx(2000 * 3.048 * 1.025 / 1.0160469)


def test_an_unknown_section_is_refused_with_the_nearest(barge):
    with pytest.raises(InputError, match="hydrostatics"):
        booklet(barge, "hydrostatic")


def test_progress_never_goes_back(barge):
    seen = []
    with watched(lambda fraction, _: seen.append(fraction)):
        booklet(barge, "hydrostatics,conditions,damage")
    assert seen == sorted(seen)
    assert 0.6 < seen[-1] <= 1


def test_cancelling_the_last_file_leaves_none(barge, tmp_path):
    def cancel(_, text):
        if "PDF" in text:
            raise CancelledError

    made = booklet(barge, "tanks")
    with pytest.raises(CancelledError), watched(cancel):
        write_booklet(made, tmp_path / "a.html", tmp_path / "a.pdf")
    assert not list(tmp_path.iterdir())


def test_the_checksum_survives_a_ship_file(tmp_path):
    save_ship(ship := whole_ship(), tmp_path / "ship.toml")
    assert ship_checksum(load_ship(tmp_path / "ship.toml")) == ship_checksum(ship)


def test_the_checksum_ignores_the_order_of_triangles_and_rounding():
    ship = replace(whole_ship(), bulkheads=(), compartments=(), openings=())
    mesh, order = ship.hull.mesh, np.random.default_rng(1).permutation(len(ship.hull.mesh))
    corners = np.roll(mesh.triangles[order], 1, axis=1) * (1 + 1e-15)
    other = replace(ship, hull=Hull(Mesh.from_triangles(corners, mesh.skin[order])))
    assert ship_checksum(other) == ship_checksum(ship)


def test_the_checksum_changes_with_every_part_of_the_ship():
    ship = whole_ship()
    first, (room, *rooms), (wall, *walls) = ship.conditions[0], ship.compartments, ship.bulkheads
    mesh, (zone, *zones) = ship.hull.mesh, ship.solas.zones
    changes = {
        "hull": Hull(Mesh(mesh.vertices * (1, 1.0001, 1), mesh.faces, mesh.skin)),
        "name": "Other", "design_draft": 5.001, "perpendiculars": (2, 98.001), "depth": 9.501,
        "density": 1.011, "service_speed_kn": 0.0, "frame_spacing": 0.7,
        "bulkheads": (replace(wall, position=20.001), *walls),
        "compartments": (replace(room, permeability=0.94), *rooms),
        "conditions": (replace(first, rule_98=False), *ship.conditions[1:]),
        "inputs": {**ship.inputs, "passenger_ship": True},
        "solas": replace(ship.solas, zones=(replace(zone, barriers=None), *zones)),
        **dict.fromkeys(("openings", "lightship", "damages", "superstructures", "deck_edge"), ()),
        **dict.fromkeys(("windage_profile", "rules"), ()),
    }  # fmt: skip
    sums = {key: ship_checksum(replace(ship, **{key: value})) for key, value in changes.items()}
    assert [key for key, each in sums.items() if each == ship_checksum(ship)] == []
