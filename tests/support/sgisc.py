"""Ships for the second generation criteria: the box barge, and the example."""

import math
from functools import cache
from pathlib import Path

from stability_wb import Condition, Opening, Ship, Weight, load_ship
from stability_wb.rules.sgisc.choices import Resolution
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.solver.loaded_ship import LoadedShip
from support.hulls import box

EXAMPLE = Path(__file__).parents[2] / "resources/examples/container_ship.toml"
_HULL = box(100, 20, 10)


def barge(kg=7.0, tcg=0.0, speed=None, inputs=None, **given) -> Ship:
    """100 x 20 x 10 m at 5 m. Every waterline halves it, so its vents dip at 40°."""
    height = 5 + 10 * math.tan(math.radians(40))
    condition = Condition("Test", [Weight("All", 10250, (50, tcg, kg))], inputs=given)
    return Ship(
        _HULL,
        design_draft=5,
        service_speed_kn=speed,
        openings=[Opening(f"Vent {y}", (50, y, height)) for y in (10, -10)],
        conditions=[condition],
        inputs={"bilge": "sharp", "rule_length": 100, **(inputs or {})},
    )


def vessel(ship: Ship) -> Vessel:
    return Vessel(ImmersedHull(LoadedShip(ship, ship.conditions[0]), Resolution()))


@cache
def example() -> Ship:
    return load_ship(EXAMPLE)
