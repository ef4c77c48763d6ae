"""What a metamodel says of one design."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.design.concept.assumptions import Assumptions
from stability_wb.design.concept.holds import Holds, least_holds
from stability_wb.design.concept.intact import EstimatedHeeling, intact_criteria, righting_curve
from stability_wb.design.concept.metamodel import GM_OVER_B, Metamodel, Response
from stability_wb.design.concept.parameters import PARAMETERS, Design
from stability_wb.design.concept.published import published_model
from stability_wb.design.concept.surface import Surface
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall

_LARGEST = 1e9  # beyond this a surface has left every ship behind
_FAR_OUT = 0.25  # of a factor's range, beyond either end: no pass is given from there on
_FAR_FROM_FIXED = 0.05  # the same, as a share of a value that every fitted hull had
_NEARER = "a design nearer to those that the model was fitted to"
_OTHER_LENGTH = 0.25  # the share by which L may differ before the IGC criteria scale too poorly


@dataclass(frozen=True, eq=False)
class ConceptEstimate:
    """What a metamodel estimates for one design. What it has no surfaces for is None or empty.

    Attributes
    ----------
    model : Metamodel
        That made the estimates.
    design : Design
        The proportions.
    assumptions : Assumptions
        Of wind, flooding and holds.
    gm, max_gz : float or None
        GM, and the largest GZ within the model's curve, in m.
    heeling : EstimatedHeeling or None
        With the GZ `curve`.
    criteria : tuple of Criterion
        The IS Code's general and weather criteria.
    verdict : Verdict
        By those.
    x, floodable : ndarray
        Stations from the aft perpendicular, and the floodable length at each, in m.
    holds : Holds
        The least number of equal holds.
    responses : tuple of Criterion
        The model's further ones; without a limit, their verdict is not applicable.
    warnings : tuple of str
        Where the design lies outside what the model was fitted to.
    """

    model: Metamodel
    design: Design
    assumptions: Assumptions
    gm: float | None
    heeling: EstimatedHeeling | None
    criteria: tuple[Criterion, ...]
    x: Floats
    floodable: Floats
    holds: Holds
    responses: tuple[Criterion, ...]
    warnings: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        """By the IS Code."""
        return overall(each.verdict for each in self.criteria)

    @property
    def max_gz(self) -> float | None:
        """Within the model's curve."""
        return self.heeling.peak[1] if self.heeling else None

    def area(self, heel: float) -> float | None:
        """The area under GZ from upright, whatever the flooding angle.

        Parameters
        ----------
        heel : float
            Where the area ends, in degrees.

        Returns
        -------
        float or None
            In m·rad; None if the model's curve does not reach that heel.
        """
        covered = self.heeling is not None and heel <= self.heeling.curve.last
        return self.heeling.area(0, heel) if self.heeling and covered else None


def estimate_concept(
    model: Metamodel | str = "angle",
    assumptions: Assumptions | None = None,
    **parameters: float | None,
) -> ConceptEstimate:
    """Estimate stability and floodable length from the main proportions alone.

    Parameters
    ----------
    model : Metamodel or str
        Your own, or "angle" or "polynomial" for those of J. Mar. Sci. Eng. 2019, 7, 450.
    assumptions : Assumptions, optional
        Of wind, flooding and holds.
    **parameters : float
        `length` in m, `lcb` in per cent of L forward of midships, and the ratios `cb`, `l_b`,
        `b_t`, `d_t`, `kg_t` and `cvp`. One that is left out has the model's fixed value, or the
        middle of its range.

    Returns
    -------
    ConceptEstimate
        The estimates, with warnings where they are extrapolated.

    Raises
    ------
    InputError
        If a parameter or the model is unknown, or the design is far beyond any ship.
    """
    model = model if isinstance(model, Metamodel) else published_model(model)
    return estimate_design(model, model.design(**parameters), assumptions or Assumptions())


def estimate_design(
    model: Metamodel, design: Design, assumptions: Assumptions, slack: float = 0.0
) -> ConceptEstimate:
    """slack: the share by which a measured design may miss the fitted one without a warning."""
    with np.errstate(all="ignore"):
        coded = model.coded(design.values)
        if not all(abs(surface(coded)) < _LARGEST for _, surface in model.surfaces()):
            raise InputError(
                f"'{model.name}' gives no usable number here. Keep within its fitted ranges."
            )

    def value(surface: Surface, scale: str) -> float:
        return design.scale(scale) * float(surface(coded))

    gm = next((value(d.surface, "B") for d in model.derived if d.factor.key == GM_OVER_B), None)
    heeling = None
    if model.gz:
        curve = righting_curve(model.gz, coded, design)
        gm = float(curve.slope[len(curve.slope) // 2]) if gm is None else gm
        heeling = EstimatedHeeling.of(design, assumptions, curve, gm)
    x = floodable = np.zeros(0)
    if fitted := model.floodable:
        x = design.length * np.array(fitted.stations)
        floodable = np.maximum([value(each, fitted.scale) for each in fitted.surfaces], 0.0)
        if gm is not None and gm <= 0:
            floodable = np.zeros(len(x))
    estimate = ConceptEstimate(
        model=model,
        design=design,
        assumptions=assumptions,
        gm=gm,
        heeling=heeling,
        criteria=intact_criteria(heeling),
        x=x,
        floodable=floodable,
        holds=least_holds(fitted, floodable, design.length, assumptions),
        responses=tuple(_judged(each, value(each.surface, each.scale)) for each in model.responses),
        warnings=tuple(_warnings(model, design, coded, slack)),
    )
    return _without_passes(estimate) if _is_far_out(model, design) else estimate


def _is_far_out(model: Metamodel, design: Design) -> bool:
    """A polynomial turns back beyond its data, so that there a higher G can seem the safer."""
    values = design.values
    return any(not each.covers(values[each.key], _FAR_OUT) for each in model.factors) or any(
        abs(values.get(key, fixed) - fixed) > _FAR_FROM_FIXED * (20 if key == "lcb" else fixed)
        for key, fixed in model.fixed.items()
        if key != "length"
    )


def _without_passes(estimate: ConceptEstimate) -> ConceptEstimate:
    def doubted(criteria: tuple[Criterion, ...]) -> tuple[Criterion, ...]:
        unknown = Verdict.NOT_EVALUATED
        return tuple(
            replace(c, verdict=unknown, note=f"Needs {_NEARER}.") if c.passed else c
            for c in criteria
        )

    holds = estimate.holds
    if holds.spans:
        holds = Holds(None, holds.spaces, reason=f"The number of holds needs {_NEARER}.")
    criteria, responses = doubted(estimate.criteria), doubted(estimate.responses)
    return replace(estimate, criteria=criteria, responses=responses, holds=holds)


def _judged(response: Response, value: float) -> Criterion:
    key, title, unit = response.key, response.title, response.unit
    if response.limit is None:
        return Criterion(key, "", title, value, None, unit, Verdict.NOT_APPLICABLE)
    return Requirement(key, "", title, unit, response.at_most).judge(value, response.limit)


def _warnings(model: Metamodel, design: Design, coded: Floats, slack: float) -> Iterator[str]:
    for factor, code in zip(model.regressors, coded.tolist(), strict=True):
        if not factor.covers(value := factor.decoded(code), slack):
            symbol, unit = _symbol_and_unit(factor.key)
            yield (
                f"{symbol} is {value:z.5g}{unit}, outside the fitted range of {factor.low:.4g} to "
                f"{factor.high:.4g}{unit}. The estimates are extrapolated, and may be far out."
            )
    for key, fixed in model.fixed.items():
        allowed = (slack + 1e-9) * (abs(fixed) if key != "lcb" else 5)
        if key == "length" and not model.responses:  # GZ and the margin line scale exactly
            is_igc = model.floodable is not None and model.floodable.criterion == "igc"
            allowed = _OTHER_LENGTH * fixed if is_igc else np.inf
        if abs((value := design.values.get(key, fixed)) - fixed) > allowed:
            symbol, unit = _symbol_and_unit(key)
            effect = "The model cannot allow for this."
            if key == "length":
                effect = "GZ scales with it, but results that depend on a rule's limits do not."
            yield (
                f"{symbol} is {value:z.5g}{unit}, and every fitted hull had {fixed:z.5g}{unit}. "
                + effect
            )
    if design.cvp is not None and "cvp" not in {*model.fixed, *(f.key for f in model.factors)}:
        yield "The model knows nothing of CVP. The estimates ignore it."


def _symbol_and_unit(key: str) -> tuple[str, str]:
    if key in PARAMETERS:
        return PARAMETERS[key].symbol, f" {PARAMETERS[key].unit}".rstrip()
    return "The estimated " + ("GM/B" if key == GM_OVER_B else key), ""
