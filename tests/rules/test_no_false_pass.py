"""On generated ships, no change that should be harmless turns a failure into a pass.

STABILITY_SHIPS sets how many ships are tried. Each is judged by one of the verdicts, in turn.
"""

import os
from dataclasses import replace

import numpy as np
import pytest

from stability_wb import (
    Condition,
    Fill,
    StabilityError,
    Weight,
    check,
    damage_matrix,
    floodable_length,
    freeboard,
    hydrostatics,
    max_kg,
    sgisc,
    subdivision_index,
)
from stability_wb.solver.load import load_of
from support.forms import block
from support.generated_ships import generated_ship, random_opening

VERDICTS = {
    "intact": (check, ("is-code",), ("offshore", "is-code-general", "marpol-27")),
    "damage": (damage_matrix, ("icll-27",), ("marpol-28", "ibc")),
    "weather": (check, ("weather",), ("is-code", "pontoon")),
    "freeboard": (freeboard, (), ()),
    "tanker": (lambda ship: damage_matrix(ship, stages=1), ("marpol-28",), ("icll-27", "igc")),
    "index": (subdivision_index, (), ()),
    "waves": (lambda ship: sgisc(ship, level=1), (), ()),
}
SEEDS = range(int(os.environ.get("STABILITY_SHIPS", 14)))


def passes(judge, ship):
    try:
        return judge(ship).verdict in ("pass", "not applicable")
    except StabilityError:
        return False


def failing_ship(seed, judge, rules):
    """The ship of this seed, with G raised and the design draught deepened until it fails."""
    ship = replace(generated_ship(seed, 82 if judge is subdivision_index else 30), rules=rules)
    for _ in range(12):
        if judge(ship).verdict == "fail":
            return ship
        if judge is freeboard:
            ship = replace(ship, design_draft=ship.design_draft + 0.03 * ship.depth)
        else:
            ship = raised(ship, 0.025 * ship.basis.breadth)
    return None


def raised(ship, rise):
    (condition,), solas = ship.conditions, ship.solas
    (cargo,) = condition.weights
    cargo = replace(cargo, cog=np.add(cargo.cog, (0, 0, 1.8 * rise)))
    drafts = {name: getattr(solas, name) for name in ("deepest", "partial", "light")}
    solas = replace(solas, **{name: replace(d, kg=d.kg + rise) for name, d in drafts.items()})
    return replace(ship, conditions=[replace(condition, weights=[cargo])], solas=solas)


def loaded(ship, **changes):
    return replace(ship, conditions=[replace(ship.conditions[0], **changes)])


def with_inputs(ship, **inputs):
    return replace(ship, inputs={**ship.inputs, **inputs})


def additions(ship, random, other_rules):
    length, breadth, depth = ship.length, ship.basis.breadth, ship.depth
    for number in range(2):
        opening = random_opening(random, length, breadth, depth, "Added")
        yield f"opening {number}", replace(ship, openings=[*ship.openings, opening])
    top = depth * random.uniform(1.05, 1.6)
    house = block((0.5 * length, 0.7 * length), breadth / 4, (depth, top))
    yield "superstructure", replace(ship, superstructures=[house])
    outline = [(0, depth), (length, depth), (length, top), (0, top)]
    yield "windage profile", replace(ship, windage_profile=outline)
    for rule in random.permutation(other_rules)[:1]:
        yield f"{rule} after", replace(ship, rules=[*ship.rules, str(rule)])
        yield f"{rule} before", replace(ship, rules=[str(rule), *ship.rules])


def omissions(ship):
    yield "no depth", replace(ship, depth=None)
    bare = with_inputs(ship, rule_length=None, moulded_breadth=None)
    yield "no L or B", bare
    yield "no dimensions", replace(bare, depth=None)


def restatements(ship):
    (condition,) = ship.conditions
    load = load_of(ship, condition)
    by_mass = Fill("Tank", mass=load.tanks[0].mass * (1 - 1e-12), density=0.9)
    yield "fill by mass", loaded(ship, fills=[by_mass])
    solids = [*ship.lightship, *condition.weights]
    mass = sum(each.mass for each in solids)
    total = Weight("All", mass, sum(each.mass * np.array(each.cog) for each in solids) / mass)
    yield "one weight", loaded(ship, weights=[total], with_lightship=False)


def slips(ship, random):
    """Millimetres, centimetres or kilograms for metres or tonnes, or the other way round."""
    (condition,) = ship.conditions
    (cargo,), (fill,) = condition.weights, condition.fills
    large, any_way = random.choice([100, 1000]), random.choice([0.001, 100, 1000])
    wrong = {
        "density": lambda: replace(ship, density=ship.density * any_way),
        "depth": lambda: replace(ship, depth=ship.depth * any_way),
        "draught": lambda: replace(ship, design_draft=ship.design_draft * any_way),
        "perpendiculars": lambda: replace(ship, perpendiculars=np.multiply(ship.ends, any_way)),
        "L": lambda: with_inputs(ship, rule_length=ship.basis.length * any_way),
        "B": lambda: with_inputs(ship, moulded_breadth=ship.basis.breadth * any_way),
        "mass": lambda: loaded(ship, weights=[replace(cargo, mass=cargo.mass * 1000)]),
        "G": lambda: loaded(ship, weights=[replace(cargo, cog=np.multiply(cargo.cog, large))]),
        "liquid": lambda: loaded(ship, fills=[replace(fill, density=fill.density * any_way)]),
        "openings": lambda: replace(
            ship,
            openings=[replace(o, position=np.multiply(o.position, large)) for o in ship.openings],
        ),
    }
    for name, make in wrong.items():
        try:
            yield f"{name} by {large} or {any_way}", make()
        except StabilityError:
            continue


@pytest.mark.parametrize("seed", SEEDS)
def test_a_failure_never_becomes_a_pass(seed):
    judge, rules, other_rules = [*VERDICTS.values()][seed % len(VERDICTS)]
    if (ship := failing_ship(seed, judge, rules)) is None:
        pytest.skip("this ship does not fail")
    random = np.random.default_rng(seed)
    changed = (
        *additions(ship, random, other_rules),
        *omissions(ship),
        *restatements(ship),
        *slips(ship, random),
    )
    assert [name for name, each in changed if passes(judge, each)] == []


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_limit_agrees_with_a_direct_check(seed):
    rules = "is-code,marpol-28" if seed % 15 == 0 else "is-code"
    ship = replace(generated_ship(seed), depth=None)
    table = hydrostatics(ship, [0.9 * ship.design_draft])
    (limit,) = max_kg(ship, table.draft, rules=rules).max_kg

    def is_passed(kg):
        weight = Weight("All", table.displacement[0], (table.lcb[0], table.tcb[0], kg))
        condition = Condition("At the limit", [weight], with_lightship=False)
        return passes(lambda each: check(each, condition=condition, rules=rules), ship)

    if np.isnan(limit):
        assert not any(map(is_passed, np.linspace(0.3, 0.9, 4) * ship.basis.depth))
    else:
        assert not is_passed(limit + 0.002)
        assert is_passed(limit - 0.002) or limit < 0.1 * ship.basis.depth


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_no_floodable_length_grows_when_the_depth_is_left_out(seed):
    ship = generated_ship(seed)
    stations = np.multiply([0.2, 0.5, 0.8], ship.length)
    typed, measured = (
        floodable_length(each, stations=stations).length
        for each in (ship, replace(ship, depth=None))
    )
    assert (measured <= typed + 1e-3 * ship.length).all()
