"""The ship's own conditions as points on a diagram of KG limits."""

from typing import NamedTuple

from stability_wb.errors import NoSolutionError
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.solver.loaded_ship import LoadedShip


class Placed(NamedTuple):
    """Upright. kg, gm: corrected for free surfaces. solid_kg: not corrected."""

    stability: LoadedShip
    draft: float
    trim: float
    kg: float
    solid_kg: float
    gm: float

    @property
    def name(self) -> str:
        return self.stability.condition.name

    def reason(self, failing: Criterion, trim: float, subject: str = "") -> str:
        """Why it does not pass, and how it differs from the ship of a curve at this trim."""
        stability, equilibrium = self.stability, self.stability.equilibrium
        differences = [
            Measured("a trim of {:.2f m}", self.trim) if abs(self.trim - trim) > 0.01 else "",
            f"a list of {abs(equilibrium.heel):.1f}°"
            if equilibrium and abs(equilibrium.heel) > 0.05
            else "",
            "liquids on board" if stability.load.tanks else "",
            "inputs of its own" if stability.condition.inputs else "",
        ]
        listed = joined(*differences, between=", ")
        outcome = "fails" if failing.verdict == Verdict.FAIL else failing.verdict
        return joined(
            f"{subject or failing.title}: {outcome}.",
            failing.note,
            Measured("Unlike the curve's ship it has {}.", listed) if listed else "",
        )


def placed_conditions(ship: Ship) -> tuple[list[Placed], list[str]]:
    """Those that float, and why each of the others does not."""
    placed, lost = [], []
    for condition in ship.conditions:
        try:
            stability = LoadedShip(ship, condition).by_the_code
            load, upright = stability.load, stability.upright
        except NoSolutionError as error:
            lost.append(str(error))
            continue
        solid, draft = load.cog[2], upright.draft_mid or 0.0
        corrected = solid + load.free_surface_correction
        placed.append(Placed(stability, draft, upright.trim, corrected, solid, stability.gm))
    return placed, lost
