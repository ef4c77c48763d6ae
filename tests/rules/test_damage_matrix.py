from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stability_wb import load_ship
from stability_wb.model.damage import Damage
from stability_wb.model.ship import with_bulkhead_at, with_conditions
from stability_wb.rules.damage.matrix import damage_matrix, partial_matrix
from stability_wb.store import forget_results
from support.subdivided import barge, holds

TANKER = Path(__file__).parents[2] / "resources/examples/tanker.toml"
CONDITION = "Tanks 2 and 4, arrival"


def random_edit(ship, random):
    if random.random() < 0.6:
        name = random.choice(
            ["Bulkhead 2", "Bulkhead 3", "Bulkhead 4", "Inner side", "Inner bottom"]
        )
        moving = next(each for each in ship.bulkheads if each.name == name)
        shift = random.uniform(-1, 1) * (1.5 if moving.axis == "x" else 0.2)
        return with_bulkhead_at(ship, str(name), moving.position + shift)
    condition = ship.condition(CONDITION)
    fills = list(condition.fills)
    index = random.integers(len(fills))
    fills[index] = replace(
        fills[index], fraction=random.random(), mass=None, volume=None, sounding=None
    )
    return with_conditions(ship, [replace(condition, fills=fills)])


def values(ship):
    cells = damage_matrix(ship, conditions=[CONDITION]).cells
    return {(case, c.id): c.value for (_, case), cell in cells.items() for c in cell.criteria}


def test_after_random_edits_the_remembered_result_is_that_of_a_full_recomputation():
    random, ships = np.random.default_rng(3), [load_ship(TANKER)]
    for _ in range(4):
        partial_matrix(
            ships[-1], ["marpol-28"], [CONDITION], only_touching=["Cargo 3 S", "Cargo 2 P"]
        )
        ships.append(random_edit(ships[-1], random))
    assert ships[-1].bulkheads != ships[0].bulkheads
    assert ships[-1].conditions != ships[0].conditions
    remembered = [values(ships[n]) for n in (-1, 1)]
    for ship, found in zip((ships[-1], ships[1]), remembered, strict=True):
        forget_results()
        fresh = replace(load_ship(TANKER), bulkheads=ship.bulkheads, conditions=ship.conditions)
        fresh = replace(
            fresh, hull=replace(fresh.hull, mesh=fresh.hull.mesh.transformed(np.eye(4)))
        )
        assert found == pytest.approx(values(fresh), abs=1e-7)


@pytest.fixture
def ship():
    return replace(barge(holds(*range(0, 101, 10)), draft=5), rules=["marpol-28"])


def test_a_partial_matrix_is_never_a_pass(ship):
    assert damage_matrix(ship).passed
    part = partial_matrix(ship, ["marpol-28"], only_touching=["C"])
    assert (list(part.cells), part.pending, part.passed) == ([("Loaded", "Side: C")], 9, False)


def test_an_own_damage_stands_for_the_same_case_of_the_rule(ship):
    names = [
        each.name for each in damage_matrix(replace(ship, damages=[Damage("Mine", ("c",))])).cases
    ]
    assert (names[0], len(names), "Side: C" in names) == ("Mine", 10, False)


def test_without_a_design_draught_there_is_no_pass(ship):
    assert damage_matrix(replace(ship, design_draft=None)).verdict == "not evaluated"


def test_only_marpol_exempts_ballast_conditions():
    tanker = load_ship(TANKER)
    ballast = tuple(each.name for each in tanker.conditions if "allast" in each.name)
    assert partial_matrix(tanker, ["marpol-28"], only_condition="").exempt == ballast
    assert partial_matrix(tanker, ["ibc"], only_condition="").exempt == ()
