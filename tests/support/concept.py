"""The paper's test ship, and a metamodel whose answers are known in closed form."""

from dataclasses import replace

import numpy as np

from stability_wb.design.concept.metamodel import (
    Derived,
    FloodableSurfaces,
    GzByAngle,
    Metamodel,
    Parent,
    Response,
)
from stability_wb.design.concept.parameters import Factor
from stability_wb.design.concept.surface import FitStatistics, Surface

TEST_SHIP = {
    "length": 223, "cb": 0.708, "lcb": -2.25, "l_b": 6.08, "b_t": 4.545, "d_t": 3.098, "kg_t": 1.8,
}  # fmt: skip


def constant(value):
    return Surface(((0, 0),), (value,))


def own_model(**changes):
    """At its middle: L 100, B 20, T 5, D 10, KG 6, GM 2, and GZ = sin(2·heel).

    GM/B falls by 0.05 for each coded unit of KG/T. The floodable length is 0.3 L throughout.
    """
    heels = tuple(range(5, 55, 5))
    levers = np.sin(np.radians(heels) * 2) / 20
    gm = Surface(((0, 0), (0, 1)), (0.1, -0.05))
    index = Surface(((0, 0, 0), (3, 0, 1)), (0, 1), 0, 0.1, FitStatistics(0.99, 0.98, 0.1, 0.01))
    model = Metamodel(
        "Own <model>",
        (Factor("b_t", 3, 5), Factor("kg_t", 1.0, 1.4)),
        {"length": 100, "cb": 0.7, "lcb": 0, "l_b": 5, "d_t": 2},
        GzByAngle(heels, tuple(map(constant, levers)), "B"),
        FloodableSurfaces((0, 0.5, 1), (constant(0.3),) * 3),
        (Response("roll", "Roll index", index, limit=0.06, at_most=True),),
        (Derived(Factor("gm_b", 0.05, 0.15), gm),),
        Parent("Coaster", {"bulb": True, "bilge_radius_t": 0.3}),
        "Made for these tests, at Åland",
    )
    return replace(model, **changes)
