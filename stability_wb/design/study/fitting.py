"""Fits a metamodel to the results of a study."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.design.concept.metamodel import (
    GM_OVER_B,
    Derived,
    FloodableSurfaces,
    GzByAngle,
    Metamodel,
    Parent,
    Response,
)
from stability_wb.design.concept.parameters import PARAMETERS, Factor
from stability_wb.design.concept.surface import Surface
from stability_wb.design.study.plan import Fitting, Study
from stability_wb.design.study.running import StudyResults
from stability_wb.design.study.sampling import DESIGNS
from stability_wb.design.study.solving import HEELS, STATIONS, CriterionRecord, Solved
from stability_wb.design.study.stepwise import Regression, polynomial
from stability_wb.design.study.validation import Comparison, compared, design_of
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Booleans, Floats
from stability_wb.progress import checkpoint
from stability_wb.rules.criterion import Verdict

_LEAST_FREEDOM = 2
_AGREEMENT = 0.95  # of the hulls, on which a criterion's surface must give the direct verdict


@dataclass(frozen=True, eq=False)
class StudyFit:
    """A metamodel, and how well it fits.

    Attributes
    ----------
    results : StudyResults
        Of the study.
    fitting : Fitting
        How it was fitted.
    model : Metamodel
        For `estimate_concept`.
    fitted : tuple of Solved
        The hulls that made the model.
    held_out : Comparison
        Its estimates beside the direct results of the hulls that test it.
    cautions : tuple of str
        What was left out, or cannot be trusted.
    """

    results: StudyResults
    fitting: Fitting
    model: Metamodel
    fitted: tuple[Solved, ...]
    held_out: Comparison
    cautions: tuple[str, ...]


class _TooFewError(InputError):
    pass


def fit_study(results: StudyResults, fitting: Fitting | None = None) -> StudyFit:
    """Fit surfaces for GZ, floodable length and the criteria to the results of a study.

    By stepwise regression, after J. Mar. Sci. Eng. 2019, 7, 450.

    Parameters
    ----------
    results : StudyResults
        With every variant of the design; held-out ones may lack.
    fitting : Fitting, optional
        By default the study's own.

    Returns
    -------
    StudyFit
        The model, and its errors on the held-out hulls.

    Raises
    ------
    InputError
        If the study is unfinished, or too few variants were solved for the polynomial.
    """
    study, fitting = results.study, fitting or results.study.fitting
    if any(not each.held_out for each in results.missing):
        raise InputError(
            f"'{study.name}' has {len(results.solved)} of its {len(study.variants)} variants. "
            "Run it to the end first."
        )
    solved = [(variant, each) for variant, each in results.pairs if not each.failure]
    fitted = tuple(each for variant, each in solved if not variant.held_out)
    held_out = tuple(each for variant, each in solved if variant.held_out)
    if not fitted:
        raise InputError(f"Every variant failed, the first thus: {results.failed[0].failure}")
    fitter = _Fitter(results, fitting, fitted, held_out)
    given = {*study.factors, *study.fixed}
    fixed = {
        key: study.fixed.get(key, float(f"{value:.6g}"))
        for key, value in fitted[0].parameters.items()
        if key not in study.factors and (key != "cvp" or key in given)
    }
    model = Metamodel(
        study.name,
        fitter.factors,
        fixed,
        gz=fitter.gz(),
        floodable=fitter.floodable(),
        responses=tuple(fitter.responses()),
        derived=fitter.derived,
        parent=_parent(study),
        credit=f"Fitted to {len(fitted)} variants of {study.parent.name}: {DESIGNS[study.design]}.",
    )
    tested = compared(model, study, held_out)
    model = replace(model, credit=f"{model.credit} {_record(tested)}")
    return StudyFit(results, fitting, model, fitted, tested, tuple(dict.fromkeys(fitter.cautions)))


def _record(tested: Comparison) -> str:
    """It goes with the model, so that whoever uses that sees how far out it can be."""
    words = []
    for name, title in ("area_0_40", "the area to 40°"), ("floodable", "the floodable length"):
        pairs = tested.quantities.get(name)
        if pairs and len(errors := pairs.errors(tested.stable)):
            words.append(f"{np.median(errors):.1%} in {title} (at most {errors.max():.1%})")
    if not words:
        return "Untested on other hulls."
    return f"Median error on {tested.stable.sum()} stable held-out hulls: {', '.join(words)}."


class _Fitter:
    """Its arrays have a row for each hull: first the fitted ones, then those held out."""

    def __init__(
        self,
        results: StudyResults,
        fitting: Fitting,
        fitted: Sequence[Solved],
        held: Sequence[Solved],
    ) -> None:
        self._study, self._fitting, self._hulls = results.study, fitting, (*fitted, *held)
        self._designs = [design_of(self._study, each) for each in self._hulls]
        self._in_fit = np.arange(len(self._hulls)) < len(fitted)
        self._stable = np.array([not each.unstable for each in self._hulls])
        self._all = np.ones(len(self._hulls), bool)
        self._regressions: dict[tuple[bytes, int], Regression] = {}
        self.cautions: list[str] = []
        values = np.array([[getattr(d, key) for key in self._study.factors] for d in self._designs])
        failures = sum(not v.held_out and bool(each.failure) for v, each in results.pairs)
        self.factors = tuple(self._factors(values[self._in_fit], failures))
        self._points = np.column_stack([f.coded(values[:, n]) for n, f in enumerate(self.factors)])
        self.derived: tuple[Derived, ...] = ()
        if fitting.gm:
            self._add_gm()

    def gz(self) -> GzByAngle:
        scale = self._fitting.gz_scale
        levers = np.array([each.gz for each in self._hulls]) / self._scale(scale)[:, None]
        return GzByAngle(HEELS, tuple(self._surface(each, self._all) for each in levers.T), scale)

    def floodable(self) -> FloodableSurfaces | None:
        criterion, handling = self._study.floodable, self._fitting.unstable
        if criterion is None:
            return None
        if not (self._stable & self._in_fit).any():
            self.cautions.append("No hull is stable, so the model has no floodable length.")
            return None
        lengths = np.array([each.floodable for each in self._hulls]) / self._scale("L")[:, None]
        rows = self._stable if handling == "left out" else self._all
        columns = map(self._fictitious, lengths.T) if handling == "negative" else lengths.T
        surfaces = [self._surface(at, rows, self._stable) for at in columns]
        stations = tuple(np.linspace(0, 1, STATIONS).round(9).tolist())
        return FloodableSurfaces(stations, tuple(surfaces), criterion, unstable=handling)

    def responses(self) -> Iterator[Response]:
        """One for each criterion that enough hulls have a value for."""
        left_out, unjudged = [], []
        for key in dict.fromkeys(key for each in self._hulls for key in each.criteria):
            try:
                response = self._response(key, [each.criteria.get(key) for each in self._hulls])
            except _TooFewError:
                left_out.append(key)
                continue
            if response.limit is None:
                unjudged.append(key)
            yield response
        if left_out:
            self.cautions.append(f"Too few hulls have a value to fit: {', '.join(left_out)}.")
        if unjudged:
            self.cautions.append(
                f"These give no verdict in the model, because theirs would be wrong for more than "
                f"{1 - _AGREEMENT:.0%} of the hulls: {', '.join(unjudged)}."
            )

    def _response(self, key: str, found: list[CriterionRecord | None]) -> Response:
        """Of the value where all hulls have one limit, and else of the margin."""
        values, limits = np.array([e[:2] if e else (None, None) for e in found], float).T
        known = ~np.isnan(values - limits)
        if not known.any():
            raise _TooFewError
        first = found[known.argmax()]
        assert first is not None
        title, limit, at_most = key, first.limit or 0.0, first.at_most
        if np.ptp(limits[known]) > 1e-9:
            values = limits - values if at_most else values - limits
            title, limit, at_most = f"{key}, margin", 0.0, False
        scale = "T" if first.unit in ("m", "m·rad") else "1"
        surface = self._surface(values / self._scale(scale), known)
        estimates = surface(self._points) * self._scale(scale)
        passes = estimates <= limit if at_most else estimates >= limit
        verdicts = np.array([each.verdict if each else "" for each in found])
        right = verdicts == np.where(passes, str(Verdict.PASS), str(Verdict.FAIL))
        groups = right[self._in_fit], right[~self._in_fit]
        trusted = all(each.mean() >= _AGREEMENT for each in groups if len(each))
        return Response(key, title, surface, first.unit, scale, limit if trusted else None, at_most)

    def _factors(self, values: Floats, failures: int) -> Iterator[Factor]:
        """Where variants have failed, a range is only as wide as those that were solved."""
        if failures:
            self.cautions.append(
                f"{failures} variants of the design failed and are left out. Near them the model "
                "is a guess."
            )
        for (key, ends), column in zip(self._study.factors.items(), values.T, strict=True):
            if failures and not np.ptp(column):
                raise InputError(
                    f"Only variants with {PARAMETERS[key].symbol} {column[0]:g} were solved. "
                    "Narrow its range, and run the study again."
                )
            yield Factor(key, *((column.min(), column.max()) if failures else ends))

    def _add_gm(self) -> None:
        """The regressor is GM as the model estimates it, since a concept has no other."""
        gm = np.array([each.gm for each in self._hulls], float) / self._scale("B")
        surface = self._surface(gm, self._all)
        estimates = surface(self._points)
        if np.ptp(estimates[self._in_fit]) < 1e-9:
            raise InputError("GM is the same for all these hulls. Fit without it.")
        factor = Factor(GM_OVER_B, estimates[self._in_fit].min(), estimates[self._in_fit].max())
        self.derived = (Derived(factor, surface),)
        self._points = np.column_stack([self._points, factor.coded(estimates)])

    def _fictitious(self, lengths: Floats) -> Floats:
        """The first of the paper's two steps: a fit with no length for the unstable hulls. In the
        second they have what this gives them, where that is negative.
        """
        values, unstable = lengths.copy(), np.flatnonzero(~self._stable & self._in_fit)
        first = self._regression(self._all).with_all_terms(lengths[self._in_fit])
        values[unstable] = np.minimum(first[unstable], 0)
        return values

    def _surface(self, values: Floats, rows: Booleans, real: Booleans | None = None) -> Surface:
        """Fitted to `rows`. The statistics are for those that are `real`."""
        checkpoint(text="Fitting")
        used, real = rows & self._in_fit, rows if real is None else real
        surface = self._regression(rows).fit(values[used], self._fitting.threshold, real[used])
        if not (test := real & ~self._in_fit).any():
            return surface
        error = math.sqrt(np.mean((surface(self._points[test]) - values[test]) ** 2))
        return replace(surface, statistics=replace(surface.statistics, held_out_error=error))

    def _regression(self, rows: Booleans) -> Regression:
        points, degree = self._points[rows & self._in_fit], self._fitting.degree
        key = rows.tobytes(), points.shape[1]
        if key not in self._regressions:
            candidates = polynomial(points.shape[1], degree)
            # Those without GM first, which are then the ones kept of any that are alike.
            candidates.sort(key=lambda powers: sum(powers[len(self.factors) :]))
            regression = Regression(points, candidates)
            if regression.freedom < _LEAST_FREEDOM:
                raise _TooFewError(
                    f"{len(points)} hulls are too few for a polynomial of degree {degree} in "
                    f"{points.shape[1]} regressors. Run a Sobol design of at least "
                    f"{2 * len(candidates)}, or lower the degree."
                )
            self._regressions[key] = regression
        return self._regressions[key]

    def _scale(self, name: str) -> Floats:
        return np.array([each.scale(name) for each in self._designs])


def _parent(study: Study) -> Parent:
    if (form := study.parent.hull.form) is None:
        return Parent(study.parent.name)
    controls = {key: getattr(form, key) for key in ("parallel_body", "flare", "transom")}
    radius = form.bilge_radius and form.bilge_radius / form.draft
    return Parent(study.parent.name, controls | {"bulb": bool(form.bulb), "bilge_radius_t": radius})
