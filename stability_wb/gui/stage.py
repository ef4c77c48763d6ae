"""What the 3D view shows of the session's outcome: the look, the heel and the highlights."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from stability_wb.errors import StabilityError
from stability_wb.gui.outcome import Analysis
from stability_wb.gui.scene.picture import Emphasis, Picture
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.position import FloatingPosition

if TYPE_CHECKING:
    from stability_wb.gui.session import Session


class Stage:
    """position: that of the ship as drawn. drawn: called after each drawing."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self.picture = Picture()
        self.look = "liquids"
        self.heel: float | None = None
        self.position: FloatingPosition | None = None
        self.drawn: list[Callable[[], None]] = []
        self.is_drawn = self._covered = self._keep_outside = False
        self._emphasis = Emphasis()

    def suit(self, analysis: Analysis) -> None:
        """Get ready for another kind of result."""
        self._emphasis = Emphasis()
        self.look = self.look if self._keep_outside else analysis.look
        self.heel = self.heel if analysis.heels else None

    def choose_look(self, look: str) -> None:
        self.look, self._keep_outside = look, look == "outside"
        self.draw()

    def emphasise(self, emphasis: Emphasis) -> None:
        self._emphasis = emphasis
        self.draw()

    def cover(self, covered: bool) -> None:
        """Leave the 3D view to a panel's own preview."""
        self._covered = covered
        self.draw()

    def heel_to(self, heel: float | None) -> None:
        self.heel = heel
        self.draw()

    def draw(self) -> None:
        session = self._session
        outcome, ship = session.outcome, session.ship_object
        stability = outcome.stability if outcome else None
        self.position = self._position_of(stability) if stability else None
        heels = bool(outcome and stability and outcome.analysis.heels)
        session.dock.show_heel(self.position, self.heel or 0.0, heels)
        session.dock.show_look(self.look if outcome and outcome.arranged else None)
        self.is_drawn = bool(outcome and ship and not self._covered and ship.Visibility)
        if outcome and self.is_drawn:
            look, steady = ("compartments", True) if session.moving else (self.look, False)
            shown = outcome, self.position, look, self._emphasis, steady
            self.picture.show(session.document_name, session.axes, *shown)
            if not session.current:
                self.picture.fade()
        else:
            self.picture.clear()
        for listener in self.drawn:
            listener()

    def _position_of(self, stability: LoadedShip) -> FloatingPosition | None:
        with suppress(StabilityError):
            position = stability.equilibrium if self.heel is None else stability.at(self.heel)
            if position is None and stability.load.wave:
                return stability.upright  # held there, so that the wave shows
            return position
        return None
