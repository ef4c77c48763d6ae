"""Seeded ships with wings, decks, trunks, openings and tanks, each loaded near its limits."""

import numpy as np

from stability_wb import (
    Bulkhead,
    Cell,
    Compartment,
    Condition,
    Fill,
    IndexDraft,
    Opening,
    Ship,
    Solas,
    Weight,
    hydrostatics,
)
from support.forms import block, cambered, united


def generated_ship(seed, shortest=30.0):
    """Its true depth, length and breadth are typed, so that they can be left out."""
    random = np.random.default_rng(seed)
    pick = random.uniform
    length = pick(shortest, 150)
    breadth = length / pick(4.5, 7)
    depth = breadth * pick(0.5, 0.8)
    draft = depth * pick(0.5, 0.85)
    hull = _hull(random, length, breadth, depth)
    ends = np.linspace(0, length, random.integers(5, 9))
    ends[1:-1] += pick(-0.03, 0.03, len(ends) - 2) * length
    tank = Cell((ends[2], ends[3]), (-0.3 * breadth, 0.3 * breadth), (0, pick(0.15, 0.3) * depth))
    fill = Fill("Tank", fraction=random.choice([1.0, pick(0.1, 0.9)]), density=0.9)
    table = hydrostatics(hull, [draft, 0.6 * draft])
    mass, kg = table.displacement[0], table.km[0] - breadth * pick(0.005, 0.12)
    liquid = 0.9 * fill.fraction * np.prod([np.ptp(getattr(tank, axis)) for axis in "xyz"])
    house = block(
        (0.1 * length, pick(0.2, 0.5) * length), 0.3 * breadth, (depth, pick(1.3, 2) * depth)
    )
    cargo = (0.6 * mass - liquid, (length / 2, 0, kg))
    return Ship(
        hull,
        name=f"Ship {seed}",
        design_draft=draft,
        depth=depth,
        service_speed_kn=pick(10, 22),
        bulkheads=[Bulkhead(f"B{n}", "x", x) for n, x in enumerate(ends[1:-1])],
        compartments=[Compartment("Tank", [tank], purpose="fuel")],
        openings=[random_opening(random, length, breadth, depth)][: random.integers(2)],
        lightship=[
            Weight.of_solid("House", 0.02 * mass, house),
            Weight("Steel", 0.38 * mass, cargo[1]),
        ],
        conditions=[Condition("Laden", [Weight("Cargo", *cargo)], [fill])],
        solas=Solas(
            deepest=IndexDraft(draft, kg),
            partial=IndexDraft(kg=kg),
            light=IndexDraft(0.6 * draft, kg),
        ),
        inputs={
            "rule_length": 0.96 * length,
            "moulded_breadth": breadth,
            "crew_positions": [(0.15 * length, 0, 2 * depth)],
        },
    )


def random_opening(random, length, breadth, depth, name="Vent"):
    pick = random.uniform
    place = pick(0.1, 0.9) * length, random.choice([-1, 1]) * pick(0.2, 0.5) * breadth
    kind = random.choice(["unprotected", "unprotected", "weathertight"])
    leads_to = "Tank" if random.random() < 0.6 else None
    return Opening(name, (*place, pick(0.9, 1.4) * depth), str(kind), leads_to)


def _hull(random, length, breadth, depth):
    pick, half = random.uniform, breadth / 2

    def raised(aft, forward, share, height):
        return block((aft * length, forward * length), share * half, (0.8 * depth, depth + height))

    bridge = raised(0.1, 0.2, 0.7, 0.9 * depth)
    wings = block((0.14 * length, 0.17 * length), 1.3 * half, (1.7 * depth, 2 * depth))
    features = (
        [raised(pick(0.4, 0.9), 1, 1, 0.25 * depth)],  # a forecastle, perhaps past amidships
        [raised(0, pick(0.15, 0.3), 1, 0.12 * depth)],  # a raised quarterdeck
        [raised(0.25, 0.8, pick(0.5, 0.95), pick(0.08, 0.2) * depth)],  # a trunk or coaming
        [bridge, wings],
    )
    camber, bilge = breadth * random.choice([0, 0.02]), breadth * random.choice([0, 0.08])
    parts = [part for feature in features if random.random() < 0.4 for part in feature]
    return united(cambered(length, breadth, depth, camber, bilge), *parts)
