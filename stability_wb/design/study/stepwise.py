"""Stepwise least squares: which terms of a polynomial a response needs."""

from itertools import combinations_with_replacement

import numpy as np

from stability_wb.design.concept.surface import FitStatistics, Surface, term_values
from stability_wb.geometry.arrays import Booleans, Floats

Exponents = list[tuple[int, ...]]

_DEPENDENT = 1e-9  # share of a term's square that the terms before it must leave unexplained
_EXACT = 1e-11  # mean square of a coded residual that is only rounding
_ROWS_AT_ONCE = 2000


def polynomial(regressors: int, degree: int) -> Exponents:
    """All its terms, from the constant up."""
    return [
        tuple(chosen.count(each) for each in range(regressors))
        for order in range(degree + 1)
        for chosen in combinations_with_replacement(range(regressors), order)
    ]


class Regression:
    """Fits responses at coded `points` (n, regressors).

    exponents: those of the candidates, led by the constant, that the points can tell apart.
    """

    def __init__(self, points: Floats, candidates: Exponents) -> None:
        blocks = np.array_split(points, len(points) // _ROWS_AT_ONCE + 1)
        terms = np.vstack([term_values(block, candidates) for block in blocks])
        gram = terms.T @ terms
        swept, usable = gram.copy(), []
        for term in range(len(candidates)):
            if swept[term, term] > _DEPENDENT * max(gram[term, term], 1.0):
                _sweep(swept, term)
                usable.append(term)
        self.exponents = [candidates[term] for term in usable]
        self._terms, self._gram = terms[:, usable], gram[np.ix_(usable, usable)]
        self._inverse = swept[np.ix_(usable, usable)]

    @property
    def freedom(self) -> int:
        """The points to spare with every term in."""
        return len(self._terms) - len(self.exponents)

    def with_all_terms(self, response: Floats) -> Floats:
        """The fitted values."""
        return self._terms @ (self._inverse @ (response @ self._terms))

    def fit(self, response: Floats, threshold: float, real: Booleans | None = None) -> Surface:
        """Backward selection on the response coded as -1 to 1.

        real: the points that the statistics are for, if the response at the others is made up.
        """
        low, high = float(response.min()), float(response.max())
        if high - low <= 1e-12 * max(abs(low), abs(high)):
            return Surface((self.exponents[0],), (0.0,), low, high, FitStatistics(sse=0.0))
        coded = 2 * (response - low) / (high - low) - 1
        rows = slice(None) if real is None else real
        kept, coefficients = self._selected(coded, threshold, len(coded[rows]))
        fitted = self._terms[:, kept] @ coefficients
        return Surface(
            tuple(term for term, keep in zip(self.exponents, kept, strict=True) if keep),
            tuple(coefficients.tolist()),
            low,
            high,
            _statistics(coded[rows], fitted[rows], len(coefficients)),
        )

    def _selected(self, coded: Floats, threshold: float, count: int) -> tuple[Booleans, Floats]:
        """A term leaves, or comes back, by the F-test on the change that it makes to the SSE."""
        from scipy.special import fdtrc  # slow to import

        size, products = len(self.exponents), coded @ self._terms
        solution = self._inverse @ products
        full_sse = coded @ coded - solution @ products
        table = np.block([[self._inverse, solution[:, None]], [-solution, full_sse]])
        kept = np.ones(size, bool)
        for _ in range(10 * size):
            change, sse = table[:size, size] ** 2 / np.diag(table)[:size], table[size, size]
            # Each is judged in the model that includes it.
            freedom = np.maximum(count - kept.sum() - ~kept, 1)
            noise = np.maximum((sse - change * ~kept) / freedom, _EXACT)
            chance = fdtrc(1, freedom, change / noise)
            leaving, entering = np.where(kept, chance, 0), np.where(kept, 1, chance)
            leaving[0] = 0
            if leaving.max() > threshold:
                term = int(leaving.argmax())
            elif entering.min() < threshold * (1 - 1e-9):
                term = int(entering.argmin())
            else:
                break
            _sweep(table, term)
            kept[term] = not kept[term]
        return kept, np.linalg.solve(self._gram[np.ix_(kept, kept)], products[kept])


def _sweep(table: Floats, term: int) -> None:
    """Goodnight's sweep: takes a term into the normal equations' solution, or out again."""
    pivot, column = table[term, term], table[:, term].copy()
    row = table[term] / pivot
    table -= np.outer(column, row)
    table[term], table[:, term] = row, -column / pivot
    table[term, term] = 1 / pivot


def _statistics(values: Floats, fitted: Floats, terms: int) -> FitStatistics:
    sse, total = float(np.sum((values - fitted) ** 2)), float(np.var(values) * len(values))
    if not total:
        return FitStatistics(sse=sse)
    r2, spare = 1 - sse / total, len(values) - terms
    return FitStatistics(r2, 1 - (1 - r2) * (len(values) - 1) / spare if spare > 0 else None, sse)
