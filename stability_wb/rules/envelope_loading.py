"""A loading that stands for all the ship's conditions at a draught that may be none of theirs."""

import operator
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from stability_wb.errors import NoSolutionError
from stability_wb.model.basis import Windage
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.solver.loaded_ship import LoadedShip

_UP = np.array([0.0, 0.0, 1.0])


class EnvelopeLoading:
    """The deck cargo of every condition together, the greatest windage that any of them types,
    and their greatest moments from crowding and from grain.
    """

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        cargo = {w.solid: w for c in ship.conditions for w in c.weights if w.solid is not None}
        self._drawn = Condition("Limiting KG", tuple(cargo.values()))

    def condition(self, draft: float) -> Condition:
        """It lends windage and inputs. Its masses mean nothing."""
        inputs = dict(self._moments)
        windage = self.windage(draft)
        if windage != self._ship.basis.windage(self._drawn, _UP, draft):
            inputs |= {"wind_area": windage.area, "wind_lever": windage.lever}
        return Condition(self._drawn.name, self._drawn.weights, inputs=inputs)

    def windage(self, draft: float) -> Windage:
        """The one with the greatest moment, on an even keel."""
        drawn = self._ship.basis.windage(self._drawn, _UP, draft)
        return max(drawn, *self._typed_at(draft), drawn, key=lambda each: each.area * each.lever)

    def _typed_at(self, draft: float) -> Iterator[Windage]:
        """A lighter ship shows more of its side. A deeper one is given no credit for less."""
        basis = self._ship.basis
        for condition, own_draft in self._typed:
            typed = basis.windage(condition, _UP, own_draft)
            lever = typed.tall_lever or typed.lever
            bare = Condition(condition.name, condition.weights)
            before, now = (basis.windage(bare, _UP, each) for each in (own_draft, draft))
            if (rise := own_draft - draft) <= 0:
                yield Windage(typed.area, lever - now.depth, now.depth)
                continue
            area = typed.area + now.area - before.area
            strip = now.area * now.height - before.area * (before.height + rise)
            moment = typed.area * (lever - typed.depth + rise) + strip
            yield Windage(area, moment / area, now.depth)

    @cached_property
    def _typed(self) -> list[tuple[Condition, float]]:
        """The conditions that type their windage, each with its draught."""
        found = []
        for each in self._ship.conditions:
            if each.inputs.keys() & {"wind_area", "wind_lever"}:
                with suppress(NoSolutionError):  # one that sinks has no windage
                    found.append((each, LoadedShip(self._ship, each).upright.draft_mid or 0.0))
        return found

    @cached_property
    def _moments(self) -> dict[str, Any]:
        inputs: dict[str, Any] = {}
        for first, second, moment in (
            ("passengers", "crowd_lever", operator.mul),
            ("grain_moment", "stowage_factor", operator.truediv),
        ):
            given = [
                c.inputs for c in self._ship.conditions if first in c.inputs and second in c.inputs
            ]
            if given:
                worst = given[np.argmax([moment(each[first], each[second]) for each in given])]
                inputs |= {first: worst[first], second: worst[second]}
        return inputs
