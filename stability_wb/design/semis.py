"""SEMIS: the IS Code's parameters estimated from GM alone.

The regressions are those of J. Mar. Sci. Eng. 2021, 9, 735, fitted to 336 conditions of 19 ships.
"""

from dataclasses import dataclass, replace

from stability_wb.model import checks
from stability_wb.rules import is_code, weather
from stability_wb.rules.check import ConditionCheck, check_condition
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.sets import GENERAL_AND_WEATHER
from stability_wb.solver.loaded_ship import LoadedShip


@dataclass(frozen=True)
class SemisEstimate:
    """The IS Code's criteria as SEMIS estimates them. They are no substitute for the direct ones.

    Attributes
    ----------
    gm : float
        In m.
    criteria : tuple of Criterion
        With the ids of the direct ones.
    passed : bool
        Whether all of them pass.
    """

    gm: float
    criteria: tuple[Criterion, ...]

    @property
    def passed(self) -> bool:
        return overall(each.verdict for each in self.criteria) == Verdict.PASS


def semis(gm: float, steady_heel_limit: float = 16.0) -> SemisEstimate:
    """Estimate the IS Code's criteria from GM alone, by J. Mar. Sci. Eng. 2021, 9, 735.

    The paper finds no fit for the angle of the largest GZ, so there is no estimate of it.

    Parameters
    ----------
    gm : float
        In m, corrected for free surfaces.
    steady_heel_limit : float
        In degrees: the lesser of 16° and 80 % of the angle at which the deck edge dips.

    Returns
    -------
    SemisEstimate
        The estimated criteria.

    Raises
    ------
    InputError
        If GM is not finite or the limit is not positive.
    """
    gm = checks.finite(gm, "GM")
    limit = min(16.0, checks.positive(steady_heel_limit, "The limit of steady heel"))
    criteria = [
        is_code.AREA_0_30.judge(0.1341 * gm + 0.0216, 0.055),
        is_code.AREA_0_40.judge(0.2214 * gm + 0.0470, 0.090),
        is_code.AREA_30_40.judge(0.0873 * gm + 0.0253, 0.030),
        is_code.GZ_30.judge(0.5261 * gm + 0.1145, 0.20),
        is_code.GM.judge(gm, 0.15),
        weather.STEADY_HEEL.judge(1 / (0.15689 * gm + 0.05209), limit)
        if gm > 0
        else weather.STEADY_HEEL.failed(limit, "GM is not positive."),
        replace(weather.AREAS.judge(0.307 * gm, 0.0766 * gm), recalled=False),
    ]
    return SemisEstimate(gm, tuple(criteria))


def semis_beside(stability: LoadedShip) -> tuple[SemisEstimate, ConditionCheck]:
    """The estimate for a condition's GM, and the direct calculation of the same criteria."""
    direct = check_condition(stability, [GENERAL_AND_WEATHER])
    limit = next(each.limit for each in direct.criteria if each.id == weather.STEADY_HEEL.id)
    return semis(stability.gm, limit or 16.0), direct
