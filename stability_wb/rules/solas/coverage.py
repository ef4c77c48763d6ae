"""The trims at which the index must be worked out, and where it does not speak for the ship."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from stability_wb.model.ship import Ship
from stability_wb.rules.solas.loadings import Loading, Service, at_trim

_TRIM_BAND = 0.005  # of the length
_DRAFT_SLACK, _GM_SLACK = 0.01, 1e-3  # m


def service_trims(
    ship: Ship, loadings: Sequence[Loading], service: Sequence[Service], length: float
) -> list[tuple[Loading, ...]]:
    """More sets of loadings, until one lies within the band of each condition's trim.

    The band holds draught by draught: Explanatory Notes to regulation 5-1.4.
    """
    band = _TRIM_BAND * length
    sets = []
    partial = loadings[1].draft
    waiting = [each for each in service if _trim_difference(each, loadings) > band]
    while waiting:
        trim = max(waiting, key=lambda each: _trim_difference(each, loadings)).trim
        near = [each for each in waiting if abs(each.trim - trim) <= band]
        names = {"deepest", "partial"} if any(c.draft >= partial for c in near) else set()
        names |= {"partial", "light"} if any(c.draft < partial for c in near) else set()
        sets.append(tuple(at_trim(ship, e, trim) if e.name in names else e for e in loadings))
        waiting = [each for each in waiting if each not in near]
    return sets


def _trim_difference(condition: Service, loadings: Sequence[Loading]) -> float:
    """From the trim that the loadings have at the condition's draught."""
    drafts, trims = np.transpose([(each.draft, each.trim) for each in reversed(loadings)])
    return abs(float(np.interp(condition.draft, drafts, trims)) - condition.trim)


def gm_line(loadings: Sequence[Loading]) -> tuple[np.ndarray, np.ndarray]:
    """The draughts, rising, and the GMs of the limiting line that joins the loadings."""
    drafts, gms = np.transpose([(each.draft, each.gm) for each in reversed(loadings)])
    return drafts, gms


def beyond_the_index(
    sets: Sequence[Sequence[Loading]], service: Sequence[Service], design_draft: float | None
) -> Iterator[str]:
    """What lies outside the loadings, so that A says nothing of it. sets: one for each trim."""
    deepest, lightest = sets[0][0], sets[0][-1]

    def least_gm(condition: Service) -> float:
        """On the line of the set whose trim is nearest."""
        nearest = min(sets, key=lambda loadings: _trim_difference(condition, loadings))
        return float(np.interp(condition.draft, *gm_line(nearest)))

    if design_draft is not None and design_draft > deepest.draft + _DRAFT_SLACK:
        yield "the design draught, which is above its deepest"
    yield from _named(service, "less GM", lambda c: c.gm < least_gm(c) - _GM_SLACK)
    # Trim alone moves the draught amidships, so the mass must differ too.
    yield from _named(
        service,
        "a greater draught",
        lambda c: c.draft > deepest.draft + _DRAFT_SLACK and c.mass > deepest.mass,
    )
    if lightest.name == "light":
        yield from _named(
            service,
            "a lighter draught",
            lambda c: c.draft < lightest.draft - _DRAFT_SLACK and c.mass < lightest.mass,
        )


def _named(
    service: Sequence[Service], fault: str, has_it: Callable[[Service], bool | np.bool_]
) -> Iterator[str]:
    if names := [f"'{each.name}'" for each in service if has_it(each)]:
        more = " and more" if len(names) > 5 else ""
        yield f"{', '.join(names[:5])}{more}, with {fault}"
