"""The shortcuts change no verdict, and A hardly at all."""

import os
from dataclasses import replace

import numpy as np
import pytest

from stability_wb import (
    Bulkhead,
    Hull,
    IndexDraft,
    InputError,
    Opening,
    Ship,
    Solas,
    damage_matrix,
    subdivision_index,
)
from stability_wb.formats.ship.reader import solas_of
from stability_wb.formats.ship.writer import solas_table
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.solver.load import Flood, Load
from stability_wb.solver.mirroring import mirror_images
from support.generated_ships import generated_ship
from support.hulls import box

SHIPS = int(os.environ.get("STABILITY_SHORTCUT_SHIPS", 4))
PASSENGERS = {"ship_type": "passenger", "persons": 500, "passengers": 450, "craft_moment": 50}


def subdivided_ship(seed):
    """With wings and a double bottom on some, and passengers on every third."""
    ship, random = generated_ship(seed, shortest=80), np.random.default_rng([seed, 1])
    breadth, first, last = ship.inputs["moulded_breadth"], ship.bulkheads[0], ship.bulkheads[-1]
    span = first.position, last.position
    more = [
        Bulkhead("Wing", "y", random.uniform(0.33, 0.45) * breadth, x=span, mirrored=True),
        Bulkhead("Bottom", "z", random.uniform(0.08, 0.14) * ship.depth, x=span),
    ]
    bulkheads = [*ship.bulkheads, *(each for each in more if random.random() < 0.6)]
    solas = replace(ship.solas, **PASSENGERS) if seed % 3 == 0 else ship.solas
    return replace(ship, bulkheads=bulkheads, solas=solas)


def verdicts(criteria):
    return [(each.id, each.verdict) for each in criteria]


@pytest.mark.parametrize("seed", range(SHIPS))
def test_a_generated_ship_is_judged_as_it_is_the_long_way(seed, monkeypatch, record_property):
    ship, rule, results = subdivided_ship(seed), ("marpol-28", "igc", "icll-27")[seed // 2 % 3], []
    for word in ("on", "off"):
        monkeypatch.setenv("STABILITY_SHORTCUTS", word)
        results.append((subdivision_index(ship), damage_matrix(ship, rules=rule)))
    (index, matrix), (long_index, long_matrix) = results
    record_property("difference in A", abs(index.attained - long_index.attained))
    assert long_index.solved == index.solved > 0
    assert index.partial == pytest.approx(long_index.partial, abs=5e-4)
    assert verdicts(index.criteria) == verdicts(long_index.criteria)
    for key, cell in long_matrix.cells.items():
        assert verdicts(matrix.cells[key].criteria) == verdicts(cell.criteria), key


def test_an_unknown_word_for_the_shortcuts_is_refused(monkeypatch):
    monkeypatch.setenv("STABILITY_SHORTCUTS", "no")
    with pytest.raises(InputError, match="Set it to on or off"):
        subdivision_index(subdivided_ship(1))


def test_only_true_mirror_images_share_a_sweep():
    def flooded(*boxes, y=0.0, permeability=0.95):
        mesh = Mesh.joined(box_mesh((x, side, 0), (x + 5, side + 4, 8)) for x, side in boxes)
        return Load("", 9000, (50, y, 6), floods=(Flood(mesh, permeability),))

    loads = [
        flooded((40, 6)),
        flooded((40, -10)),
        flooded((40, -10), y=0.001),
        flooded((40, -10), permeability=0.85),
        flooded((40, 6), (40, -10)),
        flooded((40, 6), (45, -10)),  # its bounds and its centre are symmetric, and it is not
    ]
    assert mirror_images(Ship(box(100, 20, 10)), loads) == [None, 0, None, None, 4, None]
    lopsided = Ship(Hull(box_mesh((0, -10, 0), (100, 10.001, 10))))
    assert mirror_images(lopsided, loads) == [None] * 6


def ferry(openings=(), **settings):
    draft = IndexDraft(5, 7.6)
    solas = Solas(
        deepest=draft,
        partial=IndexDraft(kg=7.6),
        light=IndexDraft(4.5, 7.6),
        **PASSENGERS,
        **settings,
    )
    bulkheads = [Bulkhead(f"At {x}", "x", x) for x in range(10, 100, 10)]
    return Ship(box(100, 20, 10), bulkheads=bulkheads, openings=openings, solas=solas)


def stages_of(index, spreads):
    floodings = (index.flooding(case) for case in index.cases if case.flooded and case.s > 0)
    return {len(each.intermediate) for each in floodings if bool(each.inlets) == spreads}


def test_a_passenger_ship_has_stages_where_flooding_spreads_or_if_it_asks():
    pipe = Opening("Pipe", (55, 0, 5.3), compartment="Space 6")
    index = subdivision_index(ferry([pipe]))
    assert (stages_of(index, False), stages_of(index, True)) == ({0}, {4})
    assert any("no intermediate stages" in each for each in index.grounds.assumptions)
    asked = subdivision_index(ferry([pipe], all_stages=True))
    assert stages_of(asked, False) == {4}
    assert asked.attained <= index.attained
    assert not any("intermediate stages" in each for each in asked.grounds.assumptions)
    assert solas_of(solas_table(asked.solas)).all_stages
