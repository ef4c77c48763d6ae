"""The floating ship in the 3D view."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.gui.actions import user_units
from stability_wb.gui.outcome import Outcome
from stability_wb.gui.scene import afloat, interior, nodes, wave
from stability_wb.gui.scene.camera import HeelingCamera, look_at_bow
from stability_wb.gui.scene.overlay import Overlay
from stability_wb.report.plotting.plot import GREY
from stability_wb.solver.position import FloatingPosition

_SKIN = "#e4ebf0"
LOOKS = {"liquids": "Show liquids", "compartments": "Show compartments", "outside": "Show outside"}


@dataclass(frozen=True)
class Emphasis:
    """The names of what is drawn highlighted."""

    bulkheads: Collection[str] = ()
    compartments: Collection[str] = ()


class _Place(NamedTuple):
    document: str
    middle: Floats
    size: float


def _place_of(document: str, axes: Axes, hull: Mesh) -> _Place:
    low, high = np.column_stack([hull.bounds, (1, 1)]) @ to_document(axes)[:3].T
    return _Place(document, (low + high) / 2, float(np.linalg.norm(high - low)))


class ShipScene:
    def __init__(self) -> None:
        self.overlay = Overlay("StabilityResults")
        self.bodies = interior.Bodies()
        self._camera = HeelingCamera()
        self._place: _Place | None = None
        self._fading = nodes.override_colour(GREY)

    @property
    def faded(self) -> bool:
        return self.overlay.root.findChild(self._fading) >= 0

    def show(
        self,
        document: str,
        axes: Axes,
        outcome: Outcome,
        position: FloatingPosition | None,
        look: str,
        emphasis: Emphasis,
        steady: bool = False,
    ) -> None:
        """A ship with no condition lies at its design draught. With no position there is no sea.

        steady: for a drag. The camera does not turn with the sea, and the centres are left out.
        """
        ship, units = outcome.subject.ship, user_units()
        self.bodies.begin()
        inside = look != "outside" and outcome.arranged
        parts = [interior.openings(ship, position)]
        parts += (
            self._inside(outcome, position, look, emphasis)
            if inside
            else [interior.repairs(ship.hull)]
        )
        parts += outcome.presentation.draw(outcome, self.bodies)
        if position is not None and outcome.stability is not None:
            load, clear = outcome.stability.load, 0.8 if inside else 0.6
            parts.append(interior.deck_cargo(load, self.bodies))
            if load.wave:
                parts.append(wave.sea(ship, position, load.wave, clear))
            else:
                named = (
                    not outcome.presentation.draggable
                )  # the grips are where the figures would be
                parts.append(afloat.sea(ship, position.frame, position.level, clear))
                parts.append(afloat.draughts(ship, position, units, named))
            if not steady:
                parts.append(afloat.centres(ship, position, units))
        elif not ship.conditions and ship.design_draft is not None:
            parts.append(afloat.sea(ship, np.eye(3), ship.design_draft))
        self.overlay.show(document, axes, *parts, see_through=inside)
        self._follow(document, axes, ship.hull.mesh)
        if steady:
            return
        pivot = ship.hull.mesh.bounds.mean(axis=0)
        self._camera.heel_to(document, to_document(axes), pivot, position.heel if position else 0.0)

    def _follow(self, document: str, axes: Axes, hull: Mesh) -> None:
        """Another ship may lie far from the last, as a full-size hull does from its model."""
        place = _place_of(document, axes, hull)
        last, self._place = self._place, place
        if last and last.document == document:
            shift = np.linalg.norm(place.middle - last.middle)
            if shift > last.size / 2 or not 0.5 < place.size / last.size < 2:
                self._camera.release()
                look_at_bow(document, axes, hull.bounds)

    def _inside(
        self, outcome: Outcome, position: FloatingPosition | None, look: str, emphasis: Emphasis
    ) -> list[Any]:
        ship, rooms = outcome.subject.ship, outcome.subject.ship.layout.rooms
        chosen = [rooms[name].mesh for name in emphasis.compartments if name in rooms]
        parts = [
            interior.profile(ship.hull.mesh, self.bodies),
            interior.bulkheads(ship, self.bodies, emphasis.bulkheads),
            interior.highlighted(chosen, self.bodies, interior.CHOSEN),
        ]
        if look == "liquids" and position is not None and outcome.stability is not None:
            liquids = interior.liquids(outcome.stability.load, position, self.bodies)
            return [*parts, liquids, self.bodies(ship.hull.mesh, _SKIN, 0.78)]
        return [*parts, interior.compartments(ship, self.bodies, 0.45)]

    def fade(self) -> None:
        """Turn grey, being out of date."""
        if not self.faded:
            self.overlay.root.insertChild(self._fading, 0)

    def clear(self) -> None:
        self.overlay.clear()
        self._camera.release()
