"""The lightship limits of the five examples: their time, and a fresh check on either side."""

import time
from collections.abc import Iterator, Sequence

from benchmarks.harness import CHECKOUT, Figure, fastest
from benchmarks.yardstick import yardstick
from stability_wb.design.lightship_limits import (
    LightshipLimits,
    lightship_limits,
    with_lightship_at,
)
from stability_wb.design.lightship_limits.covering import with_conditions_covered
from stability_wb.design.lightship_limits.demands import INDEX, Demands
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.model.ship import Ship
from stability_wb.rules.check import check
from stability_wb.rules.solas.index import subdivision_index
from stability_wb.store import forget_results

EXAMPLES = ("tanker", "gas_carrier", "bulk_carrier", "container_ship", "car_carrier")


def run(names: Sequence[str] = EXAMPLES) -> Iterator[Figure]:
    seconds = fastest({"P": yardstick()})["P"]
    yield Figure("P", 1000 * seconds, "ms")
    for name in names:
        ship = load_ship(CHECKOUT / f"resources/examples/{name}.toml")
        start, busy = time.perf_counter(), time.process_time()
        result = lightship_limits(ship)
        taken, busy = time.perf_counter() - start, time.process_time() - busy
        target = 150 if name == "tanker" else None
        yield Figure(f"{name}: limits and region", taken / seconds, "P", at_most=target)
        yield Figure(f"{name}: processor time", busy, "s")
        yield Figure(f"{name}: its own lightship passes", result.passed, at_least=1)
        yield Figure(f"{name}: lightship KG", result.actual.kg, "m")
        yield from _both_sides(name, result)


def _both_sides(name: str, result: LightshipLimits) -> Iterator[Figure]:
    inside, outside = [], []
    groups = {(key,): each for key, each in result.groups.items()}
    for keys, group in (groups | {tuple(result.groups): result.together}).items():
        label = keys[0] if len(keys) == 1 else "all"
        for title, limit in (("KG", group.kg), ("aft", group.aft), ("forward", group.forward)):
            if limit is None:
                continue
            value = limit.centre.kg if title == "KG" else limit.centre.lcg
            cause = limit.governing.criterion.id if limit.governing else "end of the search"
            yield Figure(f"  {label}, {title}: {cause}", value, "m")
            for centre, verdicts in (limit.centre, inside), (limit.beyond, outside):
                if centre is not None:
                    moved = with_lightship_at(result.ship, *centre)
                    verdicts.append(all(passes(moved, result.demands, key) for key in keys))
    yield Figure(f"{name}: limits checked", len(inside), at_least=6)
    yield Figure(f"{name}: failing at a limit", inside.count(False), at_most=0)
    yield Figure(f"{name}: passing a step beyond", outside.count(True), at_most=0)


def passes(ship: Ship, demands: Demands, group: str) -> bool:
    """By the functions that users call, with nothing remembered from the search."""
    forget_results()
    if group != "damage":
        return check(ship, rules=getattr(demands, group)).passed
    return all(
        (
            subdivision_index(with_conditions_covered(ship))
            if rule == INDEX
            else check(ship, rules=rule)
        ).passed
        for rule in demands.damage
    )
