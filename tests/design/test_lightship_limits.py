"""Limits of the lightship's centre of gravity, against closed forms and fresh checks."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from stability_wb import Condition, Fill, Ship, Weight, check, load_ship
from stability_wb.design.lightship_limits import lightship_limits, with_lightship_at
from stability_wb.design.lightship_limits.demands import demands_of
from stability_wb.design.lightship_limits.edge import last_passing_step
from stability_wb.design.lightship_limits.judges import Case, CaseCriterion, all_met, judges_of
from stability_wb.design.lightship_limits.moving import lightship_of
from stability_wb.errors import CancelledError, InputError
from stability_wb.model.compartment import Cell, Compartment, Opening
from stability_wb.model.solas import DRAFTS
from stability_wb.progress import watched
from stability_wb.report.intact.lightship import lightship_sheet
from stability_wb.rules.criterion import Requirement, Verdict
from stability_wb.rules.solas.index import subdivision_index
from stability_wb.store import forget_results
from support import boxes
from support.hulls import box

LIGHT, CARGO = 6400, 10000


def barge(lcg=49.0, kg=7.0, cargo_x=50, **inputs):
    """The wall-sided box, at 8 m when loaded."""
    return Ship(
        box(),
        perpendiculars=(0, 100),
        lightship=[Weight("Steel", LIGHT, (lcg, 0, kg))],
        conditions=[
            Condition("Part load", [Weight("Cargo", 6000, (50, 0, 2))]),
            Condition("Loaded", [Weight("Cargo", CARGO, (cargo_x, 0, 7))]),
        ],
        rules=["is-code-general"],
        inputs=inputs,
    )


def intact_limits(ship, stations=0):
    return lightship_limits(ship, damage=False, stations=stations)


def lcg_for_trim(trim, cargo, cargo_z, kg=7.0):
    """The lightship's, from the centroid of a trapezium."""
    mass = LIGHT + cargo
    draft, height = mass / 2050, (LIGHT * kg + cargo * cargo_z) / mass
    lcb, kb = 50 - 100 * trim / (12 * draft), draft / 2 + trim**2 / (24 * draft)
    return (mass * (lcb + (height - kb) * trim / 100) - cargo * 50) / LIGHT


def test_the_kg_limit_of_a_box_is_the_closed_form_rounded_down():
    ship_kg = min(boxes.KM - 0.15, brentq(lambda kg: boxes.area(30, kg) - 0.055, 5, 9))
    exact = (boxes.MASS * ship_kg - CARGO * 7) / LIGHT
    limit = intact_limits(barge(lcg=50)).together.kg
    assert exact - 0.01 <= limit.centre.kg <= exact
    assert limit.governing.case.condition == "Loaded"
    assert limit.governing.criterion.id == "is-code/gm"


def test_the_lcg_limits_of_a_box_are_the_closed_form_rounded_inwards():
    limits = intact_limits(barge(max_trim_forward=0.5)).together
    aft = max(lcg_for_trim(1.5, *cargo) for cargo in ((CARGO, 7), (6000, 2)))
    forward = min(lcg_for_trim(-0.5, *cargo) for cargo in ((CARGO, 7), (6000, 2)))
    assert aft <= limits.aft.centre.lcg <= aft + 0.01
    assert forward - 0.01 <= limits.forward.centre.lcg <= forward
    governing = [each.governing.criterion.id for each in (limits.aft, limits.forward)]
    assert governing == ["trim/aft", "trim/forward"]


def test_the_draught_forward_limits_the_lcg_aft():
    trim = 2 * (12400 / 2050 - 5.7)
    limit = intact_limits(barge(least_draft_forward=5.7)).together.aft
    assert limit.centre.lcg == pytest.approx(lcg_for_trim(trim, 6000, 2) + 0.005, abs=0.005)
    assert limit.governing.case.condition == "Part load"


def test_the_ballast_draught_is_asked_of_ballast_conditions_alone():
    ship = barge(least_ballast_draft=7)
    assert intact_limits(ship).passed
    in_ballast = replace(ship, conditions=[*ship.conditions, Condition("Empty")])
    obstacles = intact_limits(in_ballast).together.obstacles
    assert (obstacles[0].case.condition, obstacles[0].criterion.id) == ("Empty", "draft/ballast")


def test_a_lightship_outside_the_region_is_shown_the_way_in():
    inside = intact_limits(barge(), stations=2).together
    result = intact_limits(barge(lcg=42, kg=12), stations=2)
    assert result.verdict == Verdict.FAIL
    assert result.together.kg.centre.kg == pytest.approx(inside.kg.centre.kg, abs=0.03)
    assert result.together.forward.centre.lcg == 50
    assert "actual lightship is not admissible" in lightship_sheet(result).cautions[0]
    for point in result.together.outline:
        assert check(barge(*point)).passed
        assert lcg_for_trim(1.5, CARGO, 7, point.kg) <= point.lcg <= 50


def test_conditions_that_trim_opposite_ways_leave_no_lightship_admissible():
    result = intact_limits(barge(cargo_x=54))
    assert result.together.kg is None
    assert {(f.case.condition, f.criterion.id) for f in result.together.obstacles} == {
        ("Part load", "trim/aft"),
        ("Loaded", "trim/forward"),
    }
    assert result.groups["intact"].kg is not None
    sheet = lightship_sheet(result)
    assert sheet.cautions[0].startswith("No lightship is admissible")
    assert sheet.data["admissible"] is False


def test_no_kg_makes_up_for_an_opening_at_the_waterline():
    ship = replace(barge(), openings=[Opening("Vent", (50, 10, 8.5))])
    assert intact_limits(ship).together.obstacles[0].case.condition == "Loaded"


@pytest.mark.parametrize("kind", [None, "tanker", "gas-carrier", "car-carrier"])
def test_damage_that_is_not_evaluated_admits_nothing(kind):
    result = lightship_limits(barge(ship_type=kind, deadweight=9000), stations=0)
    assert result.verdict == Verdict.NOT_EVALUATED
    assert result.together.kg is None
    assert result.undamaged.kg is not None
    assert lightship_sheet(result).data["admissible"] is None


def test_deterministic_limits_pass_a_fresh_check_and_fail_a_step_beyond():
    ends = 0, 12, 30, 50, 70, 88, 100
    rooms = [
        Compartment(f"Tank {n}", (Cell(x=ends[n : n + 2]),), purpose="liquid-cargo")
        for n in range(6)
    ]
    stores = Weight("Stores", 9000, (50, 0, 7))
    ship = replace(
        barge(ship_type="tanker"),
        design_draft=8,
        compartments=rooms,
        openings=[Opening(f"Vent {x}", (x, 10, 15.6), "weathertight") for x in (5, 95)],
        conditions=[Condition("Loaded", [stores], [Fill("Tank 2", 0.05), Fill("Tank 3", 0.05)])],
    )
    result = lightship_limits(ship, stations=0)
    forget_results()
    damage = result.groups["damage"]
    for limit, rules in (
        (damage.kg, "marpol-28"),
        (damage.aft, "marpol-28"),
        (damage.forward, "marpol-28"),
        (result.together.kg, "is-code-general,marpol"),
    ):
        inside, outside = (
            check(replace(ship, lightship=[Weight("Steel", LIGHT, (x, 0, z))]), rules=rules)
            for x, z in (limit.centre, limit.beyond)
        )
        assert np.hypot(*np.subtract(limit.centre, limit.beyond)) == pytest.approx(0.01)
        assert inside.passed
        assert limit.governing.criterion.id in [c.id for c in outside.criteria if c.passed is False]


@pytest.fixture
def solas_barge(shared):
    return replace(
        load_ship(shared / "cases/solas_barge.toml"),
        lightship=[Weight("Steel", 4000, (59.5, 0, 7))],
        conditions=[Condition("Loaded", [Weight("Cargo", 8000, (60, 0, 5))])],
        rules=["is-code-general"],
    )


def test_a_typed_solas_kg_rises_by_the_lightships_moment_over_its_own_mass(solas_barge):
    solas = with_lightship_at(solas_barge, kg=8).solas
    assert [solas.deepest.kg, solas.partial.kg, solas.light.kg] == pytest.approx(
        [7.5 + 4000 / (120 * 20 * 1.025 * draft) for draft in (6, 5, 3.5)]
    )


def test_the_index_meets_r_at_its_limit_and_not_a_step_beyond(solas_barge):
    limit = lightship_limits(solas_barge, stations=0).groups["damage"].kg
    forget_results()
    assert subdivision_index(with_lightship_at(solas_barge, *limit.centre)).passed
    assert not subdivision_index(with_lightship_at(solas_barge, *limit.beyond)).passed


def test_a_typed_kg_lower_than_the_conditions_does_not_flatter_the_index(solas_barge):
    def typed(kg):
        drafts = {n: replace(getattr(solas_barge.solas, n), kg=kg) for n in DRAFTS}
        return replace(solas_barge, solas=replace(solas_barge.solas, **drafts))

    def verdict(ship):
        judge = judges_of(ship, demands_of(ship), damage=True)["damage"]
        return all_met(judge.every(lightship_of(ship)[1]))

    high = [Condition("High", [Weight("Cargo", 8000, (60, 0, 10.5))])]
    flattered = subdivision_index(replace(typed(5), conditions=high))
    assert flattered.attained > flattered.required
    assert not subdivision_index(replace(typed(None), conditions=high)).passed
    assert not verdict(replace(typed(5), conditions=high))
    assert verdict(typed(5))


@pytest.mark.parametrize(
    ("inputs", "damage"),
    [
        ({"ship_type": "tanker"}, "marpol-28"),
        ({"ship_type": "gas-carrier"}, "igc"),
        ({"ship_type": "bulk-carrier"}, "solas"),
        ({"ship_type": "bulk-carrier", "load_line_type": "B-60"}, "solas"),
        ({"ship_type": "bulk-carrier", "load_line_type": "B-60", "rule_length": 101}, "icll-27"),
        (
            {"ship_type": "car-carrier", "load_line_type": "B-60", "rule_length": 101},
            "solas icll-27",
        ),
        ({"ship_type": "container-ship"}, "solas"),
        ({"ship_type": "car-carrier"}, "solas"),
    ],
)
def test_each_type_of_ship_has_its_damage_rule(inputs, damage):
    assert demands_of(barge(**inputs)).damage == tuple(damage.split())


@pytest.mark.parametrize("seed", range(20))
def test_the_edge_is_found_whatever_the_shape_of_the_margin(seed):
    random, asked = np.random.default_rng(seed), Requirement("test", "", "Test", "")
    edge, power, tried = int(random.integers(-900, 900)), random.choice([0, 0.3, 1, 3]), []

    def findings(step):
        tried.append(step)
        margin = np.sign(edge + 0.5 - step) * abs(edge + 0.5 - step) ** power
        lost = step > edge + 100
        return [CaseCriterion(Case(), asked.failed(0, "") if lost else asked.judge(margin, 0))]

    assert last_passing_step(findings, 0, -1000, 1000, 40) == (edge, edge + 1)
    assert len(tried) <= (12 if power == 1 else 32)


def test_progress_only_rises_and_the_search_can_be_cancelled():
    shares = []

    def watch(share, _):
        shares.extend([share] * (share is not None))
        if shares and shares[-1] > 0.5:
            raise CancelledError

    with watched(watch), pytest.raises(CancelledError):
        intact_limits(barge())
    assert shares == sorted(shares)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"lightship": ()}, "no lightship"), ({"conditions": ()}, "No loading condition")],
)
def test_a_ship_with_nothing_to_limit_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        lightship_limits(replace(barge(), **change))
