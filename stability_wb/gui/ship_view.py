"""What the 3D view shows of an outcome: the look, the heel, the cut and the highlights."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from stability_wb.errors import StabilityError
from stability_wb.geometry.axes import Axes
from stability_wb.gui.outcome import Outcome, Presentation
from stability_wb.gui.scene.cutting import Cut
from stability_wb.gui.scene.ship_scene import Emphasis, ShipScene
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.position import FloatingPosition


class Showing(NamedTuple):
    """is_visible: the ship is, in the tree. is_moving: a bulkhead is being dragged."""

    outcome: Outcome | None
    document: str
    axes: Axes
    is_visible: bool
    is_current: bool
    is_moving: bool


class ShipView:
    """position: that of the ship as drawn. drawn: called after each drawing."""

    def __init__(self, showing: Callable[[], Showing]) -> None:
        self._showing = showing
        self.scene = ShipScene(self.draw)
        self.look = "liquids"
        self.heel: float | None = None
        self.cut: Cut | None = None
        self.position: FloatingPosition | None = None
        self.drawn: list[Callable[[], None]] = []
        self.is_drawn = self._covered = self._keep_outside = False
        self.emphasis = Emphasis()

    def suit(self, presentation: Presentation) -> None:
        """Get ready for another kind of result."""
        self.emphasis = Emphasis()
        self.look = self.look if self._keep_outside else presentation.look
        self.heel = self.heel if presentation.heels else None

    def choose_look(self, look: str) -> None:
        self.look, self._keep_outside = look, look == "outside"
        self.draw()

    def emphasise(self, emphasis: Emphasis) -> None:
        self.emphasis = emphasis
        self.draw()

    def cut_at(self, cut: Cut | None) -> None:
        self.cut = cut
        self.draw()

    def cover(self, covered: bool) -> None:
        """Leave the 3D view to a panel's own preview."""
        self._covered = covered
        self.draw()

    def heel_to(self, heel: float | None) -> None:
        self.heel = heel
        self.draw()

    def draw(self) -> None:
        showing = self._showing()
        outcome = showing.outcome
        stability = outcome.stability if outcome else None
        self.position = self._position_of(stability) if stability else None
        self.is_drawn = outcome is not None and showing.is_visible and not self._covered
        if outcome is None and not showing.is_current:  # the dock or the document has closed
            self.cut = None
        if outcome and self.is_drawn:
            is_plain = showing.is_moving and self.look in ("liquids", "outside")
            self.scene.show(
                showing.document,
                showing.axes,
                outcome,
                self.position,
                look="compartments" if is_plain else self.look,
                emphasis=self.emphasis,
                cut=self.cut,
                steady=showing.is_moving,
            )
            if not showing.is_current:
                self.scene.fade()
        else:
            self.scene.clear()
        for listener in self.drawn:
            listener()

    def _position_of(self, stability: LoadedShip) -> FloatingPosition | None:
        with suppress(StabilityError):
            position = stability.equilibrium if self.heel is None else stability.at(self.heel)
            if position is None and stability.load.wave:
                return stability.upright  # held there, so that the wave shows
            return position
        return None
