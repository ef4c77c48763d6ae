"""One variant, solved directly."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from stability_wb.design.floodable import floodable_length
from stability_wb.design.study.plan import Study, Variant
from stability_wb.design.study.variants import Family, parameters_of
from stability_wb.errors import CancelledError, MissingPackageError, StabilityError
from stability_wb.geometry.cutting.kernels import kernel_name
from stability_wb.model.ship import Ship
from stability_wb.rules.check import check
from stability_wb.rules.criterion import Criterion
from stability_wb.rules.sgisc.assessment import assess
from stability_wb.solver.gz import gz_curve
from stability_wb.solver.loaded_ship import LoadedShip

HEELS = tuple(range(5, 55, 5))
STATIONS = 21


class CriterionRecord(NamedTuple):
    """What is kept of a criterion."""

    value: float | None
    limit: float | None
    unit: str
    verdict: str
    at_most: bool


@dataclass(frozen=True)
class Solved:
    """The results of one variant.

    Attributes
    ----------
    number : int
        Of the variant, from 1.
    failure : str
        Why it has no results, if it has none.
    parameters : mapping of str to float
        All, as measured on the hull that was made.
    mass : float or None
        In t.
    gm, max_gz : float or None
        GM, and the largest GZ up to 50°, in m.
    area_0_30, area_0_40 : float or None
        Under GZ, in m·rad.
    gz : tuple of float
        At every 5° from 5° to 50°, in m.
    floodable : tuple of float
        At 21 stations from the aft perpendicular to the forward one, in m.
    unstable : str
        Why, if GM is not positive or the ship fails the floodable criterion when intact.
    verdicts : mapping of str to str
        By set of rules and by mode of the second generation.
    criteria : mapping of str to CriterionRecord
        By id.
    """

    number: int
    failure: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    mass: float | None = None
    gm: float | None = None
    area_0_30: float | None = None
    area_0_40: float | None = None
    max_gz: float | None = None
    gz: tuple[float, ...] = ()
    floodable: tuple[float, ...] = ()
    unstable: str = ""
    verdicts: Mapping[str, str] = field(default_factory=dict)
    criteria: Mapping[str, CriterionRecord] = field(default_factory=dict)


class Solver:
    """Solves the variants of one study."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._family = Family(study.parent, study.method == "generator")

    def ship(self, values: Mapping[str, float]) -> Ship:
        """The variant with these values of the factors, in its one condition."""
        return self._family.member({**self._study.fixed, **values})

    def __call__(self, variant: Variant) -> Solved:
        kernel_name()  # loaded first, so that a result does not depend on what was solved before
        try:
            return self._solved(variant)
        except (CancelledError, MissingPackageError):
            raise
        except StabilityError as error:
            return Solved(variant.number, str(error))
        except Exception as error:  # one variant must not cost the rest of a long run
            return Solved(variant.number, f"A fault stopped this: {error!r}. Please report it.")

    def _solved(self, variant: Variant) -> Solved:
        ship = self.ship(variant.values)
        stability = LoadedShip(ship, ship.conditions[0])
        assert ship.design_draft is not None
        unstable = "" if stability.gm > 0 else "GM is not positive"
        lengths: list[float] = []
        if criterion := self._study.floodable:
            stations = np.linspace(*ship.ends, STATIONS)
            found = floodable_length(
                ship, condition=stability.condition, criterion=criterion, stations=stations
            )
            lengths, cause = found.length.tolist(), found.study.cause
            unstable = unstable or (cause and f"fails {cause}")
        return Solved(
            variant.number,
            parameters=parameters_of(ship) | {"kg_t": stability.load.cog[2] / ship.design_draft},
            mass=stability.load.mass,
            gm=float(stability.gm),
            area_0_30=float(stability.curve.area(0, 30)),
            area_0_40=float(stability.curve.area(0, 40)),
            max_gz=float(stability.curve.peak(0, HEELS[-1])[1]),
            gz=tuple(gz_curve(ship, heels=HEELS).gz.tolist()),
            floodable=tuple(lengths),
            unstable=unstable,
            **self._judged(stability),
        )

    def _judged(self, stability: LoadedShip) -> dict[str, Any]:
        study, verdicts = self._study, {}
        criteria: list[Criterion] = []
        for name in study.rules:
            checked = check(stability.ship, rules=name)
            verdicts[name] = str(checked.verdict)
            criteria += checked.criteria
        if study.sgisc:
            for key, mode in assess(stability, study.sgisc, study.modes or None).modes.items():
                verdicts[f"sgisc/{key}"] = str(mode.verdict)
                criteria += [each for level in mode.levels for each in level.criteria]
        # Of several with one id, such as those of the damage cases, the worst is kept.
        findings = dict.fromkeys(each.id for each in criteria) | {
            each.id: _record_of(each)
            for each in sorted(criteria, key=lambda each: each.severity, reverse=True)
        }
        return {"verdicts": verdicts, "criteria": findings}


def _record_of(criterion: Criterion) -> CriterionRecord:
    value, limit = (
        float(each) if each is not None and math.isfinite(each) else None
        for each in (criterion.value, criterion.limit)
    )
    return CriterionRecord(value, limit, criterion.unit, str(criterion.verdict), criterion.at_most)
