"""What the verdicts and the holds of a concept rest on, beyond its proportions."""

from dataclasses import dataclass

from stability_wb.design.floodable.subdivision import checked_count
from stability_wb.errors import InputError
from stability_wb.model import checks

AFT_PEAK, COLLISION = 5.0, 94.0  # bulkheads, in per cent of L from the aft perpendicular


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """What the verdicts and the holds of a concept rest on, beyond its proportions.

    Parameters
    ----------
    wind_area, wind_lever : float, optional
        Of the weather criterion, in m² and m; by default those of the bare hull's side.
    flooding_angle : float, optional
        In degrees; by default nothing floods.
    holds_from, holds_to : float
        The ends of the cargo space, in per cent of L from the aft perpendicular.
    permeability : float
        Of the holds, above 0 and at most 1.
    count : int
        How many adjacent compartments flood, 1 or 2.

    Raises
    ------
    InputError
        If a value is out of range, or the holds reach past a peak bulkhead.
    """

    wind_area: float | None = None
    wind_lever: float | None = None
    flooding_angle: float | None = None
    holds_from: float = 18.0
    holds_to: float = 87.0
    permeability: float = 0.6
    count: int = 2

    def __post_init__(self) -> None:
        for key, what in (
            ("wind_area", "The windage area"),
            ("wind_lever", "The windage lever"),
            ("flooding_angle", "The flooding angle"),
        ):
            if getattr(self, key) is not None:
                checks.store(self, key, checks.positive(getattr(self, key), what))
        checks.share(self.flooding_angle or 0, "The flooding angle", most=90)
        what = "The permeability of the holds"
        checks.share(checks.positive(self.permeability, what), what)
        checks.store(self, "count", checked_count(self.count))
        aft, forward = checks.interval((self.holds_from, self.holds_to), "The ends of the holds")
        if aft < AFT_PEAK or forward > COLLISION or forward - aft < 1:
            raise InputError(
                f"The holds run from {aft:g} to {forward:g} % of L. They must take at least 1 %, "
                f"between the peak bulkheads at {AFT_PEAK:g} and {COLLISION:g} %."
            )
