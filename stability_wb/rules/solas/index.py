"""The attained subdivision index against the required one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from stability_wb.model.basis import Doubt
from stability_wb.model.hull import Hull
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship, as_ship
from stability_wb.model.solas import Solas
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall
from stability_wb.rules.damage.check import unassigned_share
from stability_wb.rules.grounds import Grounds, agreed, grounds_of, topics_of, withheld
from stability_wb.rules.solas import editions
from stability_wb.rules.solas.cases import IndexCase, index_cases, merged_sides
from stability_wb.rules.solas.coverage import beyond_the_index, service_trims
from stability_wb.rules.solas.damages import penetrations
from stability_wb.rules.solas.fixed_cases import fixed_cases, fixed_criteria
from stability_wb.rules.solas.loadings import (
    Loading,
    MissingLoadingError,
    Service,
    in_service,
    index_loadings,
)
from stability_wb.rules.solas.survival import Survivals, has_like_sides
from stability_wb.rules.solas.zoning import Zoning, zoning_of
from stability_wb.solver.damaged import Flooding

SOLAS = "solas"  # its instrument


class TrimIndex(NamedTuple):
    """The index at one set of loadings.

    Attributes
    ----------
    loadings : tuple of Loading
        One for each draught.
    partial : dict of str to float
        The partial indices, by the names of their draughts.
    attained : float
        A.
    trims : str
        The loadings' trims, as text.
    """

    loadings: tuple[Loading, ...]
    partial: dict[str, float]
    attained: float

    @property
    def trims(self) -> str:
        places = ["{:z.2f [m]}" for _ in self.loadings[1:]] + ["{:z.2f m}"]
        return Measured(", ".join(places), *(each.trim for each in self.loadings))


@dataclass(frozen=True, eq=False)
class SubdivisionIndex:
    """The attained subdivision index against the required one.

    Attributes
    ----------
    ship : Ship
        The ship, with no buoyancy in its superstructures.
    solas : Solas
        The settings that were used.
    length : float
        Ls, in m.
    criteria : tuple of Criterion
        The index, the partial indices and the fixed damage cases, each at its worst trim.
    missing : str
        What is needed before A can be worked out; then there are no cases.
    loadings : tuple of Loading
        Those of the trim with the least A.
    service : tuple of Service
        The ship's loading conditions.
    zoning : Zoning or None
        The zones, barriers and decks.
    cases, ranked : tuple of IndexCase
        Those of the trim with the least A; and the same, first those that take the most from A.
    trims : tuple of TrimIndex
        The index at the settings' trims, then at each further trim of service.
    pairs, solved : int
        The different floodings, summed over the loadings; and those that were not known already.
    edition : Edition
        The clause and the weights of the draughts.
    required, attained : float or None
        R and A. R is None for a cargo ship under 80 m, or if the persons are not given.
    partial : dict of str to float
        The partial indices, by draught.
    uncovered : tuple of str
        What lies outside the loadings, so that A says nothing of it.
    doubts : list of Doubt
        About the loadings' KG.
    grounds : Grounds
        What the verdict rests on.
    verdict : Verdict
        Over all the criteria.
    passed : bool
        Whether the verdict is a pass.
    """

    ship: Ship
    solas: Solas
    length: float
    criteria: tuple[Criterion, ...] = ()
    missing: str = ""
    loadings: tuple[Loading, ...] = ()
    service: tuple[Service, ...] = ()
    zoning: Zoning | None = None
    cases: tuple[IndexCase, ...] = field(default=(), repr=False)
    trims: tuple[TrimIndex, ...] = ()
    pairs: int = 0
    solved: int = 0

    @property
    def edition(self) -> editions.Edition:
        return editions.BY_YEAR[self.solas.edition]

    @property
    def required(self) -> float | None:
        return editions.required_index(self.solas, self.length)

    @property
    def partial(self) -> dict[str, float]:
        """By draught: deepest, partial and, but for 1992, light."""
        return self._least.partial if self.trims else {}

    @property
    def attained(self) -> float | None:
        return self._least.attained if self.trims else None

    @property
    def _least(self) -> TrimIndex:
        return min(self.trims, key=lambda each: each.attained)

    @cached_property
    def uncovered(self) -> tuple[str, ...]:
        sets = [each.loadings for each in self.trims]
        return tuple(beyond_the_index(sets, self.service, self.ship.design_draft)) if sets else ()

    @cached_property
    def doubts(self) -> list[Doubt]:
        basis = self.ship.basis
        return [d for each in self.loadings for d in basis.kg_doubts(each.condition.name, each.kg)]

    @cached_property
    def grounds(self) -> Grounds:
        kind = f"{self.solas.ship_type} ship"
        assumptions = []
        if self.trims and not self.service:
            assumptions.append("It sails at the index's trims, as it has no loading condition.")
        if self.trims and self.solas.ship_type == "passenger" and not self.solas.all_stages:
            assumptions.append("Breached spaces flood freely, so with no intermediate stages.")
        if derived := [each.name for each in self.loadings if not each.typed]:
            assumptions.append(
                f"KG gives the least GM of the nearby loading conditions: {', '.join(derived)}."
            )
        if self.service and "light" in self.partial and self.solas.light.draft is None:
            lightest = min(self.service, key=lambda each: each.draft).name
            assumptions.append(
                f"The light draught is that of '{lightest}', the lightest condition."
            )
        # An s of 1 that is met has no margin, and still governs nothing.
        found = (("", each) for each in self.criteria if not (each.passed and each.value == 1))
        return grounds_of(
            self.ship,
            [SOLAS],
            [*found] or [("", each) for each in self.criteria],
            rule=f"{self.edition.scope}, {kind}",
            assumptions=assumptions,
            doubts=self.doubts,
        )

    @property
    def verdict(self) -> Verdict:
        return overall(each.verdict for each in self.criteria)

    @property
    def passed(self) -> bool:
        return self.verdict == Verdict.PASS

    @cached_property
    def ranked(self) -> tuple[IndexCase, ...]:
        """The cases, first those that take the most from A."""
        weights = self.edition.weights
        return tuple(sorted(self.cases, key=lambda case: -weights[case.draft] * case.loss))

    def flooding(self, case: IndexCase) -> Flooding:
        """The damaged ship of a case.

        Parameters
        ----------
        case : IndexCase
            One of `cases` that floods something.

        Returns
        -------
        Flooding
            Its final and intermediate stages.

        Raises
        ------
        NoSolutionError
            If the solver does not converge.
        """
        assert self.zoning is not None
        loading = next(each for each in self.loadings if each.name == case.draft)
        bits = sum(1 << n for n, name in enumerate(self.ship.layout.rooms) if name in case.flooded)
        return Survivals(self.ship, self.solas, loading, self.zoning.breadth).floodings([bits])[0]


def subdivision_index(model: Hull | Ship, *, edition: str | int | None = None) -> SubdivisionIndex:
    """The index of SOLAS II-1 Part B-1, with the settings in `ship.solas`.

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    edition : str or int, optional
        2020, 2009 or 1992, in place of the ship's.

    Returns
    -------
    SubdivisionIndex
        A, R and the cases. If an input is lacking, `missing` names it and there is no A.

    Raises
    ------
    InputError
        If the edition is unknown, a draught misses the hull, or there are too many zones or
        damages.
    NoSolutionError
        If a loading condition has no equilibrium, or the solver does not converge.
    """
    ship = as_ship(model)
    ship.basis.require_plausible(topics_of([SOLAS]))
    solas = ship.solas or Solas()
    solas = solas if edition is None else replace(solas, edition=str(edition))
    index = _index_of(ship, solas)
    topics = topics_of([SOLAS]) if index.trims else ()
    others = [(q, _index_of(read, solas).criteria) for q, read in ship.basis.other_readings(topics)]
    criteria = *agreed(index.criteria, others), *withheld(ship, [SOLAS], index.doubts)
    return replace(index, criteria=criteria)


def _index_of(ship: Ship, solas: Solas) -> SubdivisionIndex:
    ship = ship.hull_alone
    missing = ""
    if ship.basis.is_passenger_ship and solas.edition == "1992":
        missing = "the edition of 2009 or 2020, as it is a passenger ship"
    elif ship.basis.is_passenger_ship:
        solas = replace(solas, ship_type="passenger")
    index = SubdivisionIndex(ship, solas, ship.basis.subdivision_length)
    if spare := unassigned_share(ship):
        missing = f"compartments in the {spare:.0%} of the hull that has none"
    elif keys := editions.missing_inputs(solas):
        missing = f"the SOLAS settings {', '.join(keys)}, as it is a passenger ship"
    if not missing:
        service = in_service(ship)
        try:
            return _worked_out(
                replace(index, service=tuple(service)), index_loadings(ship, solas, service)
            )
        except MissingLoadingError as error:
            missing = str(error)
    return replace(
        index, missing=missing, criteria=(_asked(index, "index").not_evaluated(missing),)
    )


def _worked_out(index: SubdivisionIndex, first: tuple[Loading, ...]) -> SubdivisionIndex:
    ship, solas, sets = index.ship, index.solas, [first]
    if solas.edition != "1992":  # which is worked out on an even keel alone
        length = index.length if solas.edition == "2009" else ship.basis.length
        sets += service_trims(ship, first, index.service, length)
    zoning = zoning_of(ship, first[0].draft, solas.zones, solas.edition == "1992")
    statistics = index.edition.statistics(index.length, zoning.breadth)
    sides = (-1,) if has_like_sides(ship) else (-1, 1)
    damages = penetrations(zoning, statistics, sides)
    survivals = {
        each: Survivals(ship, solas, each, zoning.breadth) for some in sets for each in some
    }
    cases = {
        loading: [c._replace(side=0) if len(sides) == 1 else c._replace(p=c.p / 2) for c in found]
        for loading, found in index_cases(ship, damages, statistics, [*survivals.values()]).items()
    }
    trims = []
    for loadings in sets:  # regulation 7
        partial = {e.name: sum(case.p * case.v * case.s for case in cases[e]) for e in loadings}
        attained = sum(index.edition.weights[name] * each for name, each in partial.items())
        trims.append(TrimIndex(loadings, partial, attained))
    least = min(trims, key=lambda each: each.attained).loadings
    index = replace(
        index,
        loadings=least,
        zoning=zoning,
        cases=merged_sides([case for loading in least for case in cases[loading]]),
        trims=tuple(trims),
        pairs=sum(len(each.found) - 1 for each in survivals.values()),
        solved=sum(each.solved for each in survivals.values()),
    )
    return replace(index, criteria=tuple(_criteria(index, zoning, list(survivals.values()))))


def _asked(index: SubdivisionIndex, key: str, title: str = "Attained index A") -> Requirement:
    edition = index.edition
    return Requirement(f"solas/{key}", edition.clause, title, "", recalled=bool(edition.recalled))


def _criteria(
    index: SubdivisionIndex, zoning: Zoning, survivals: Sequence[Survivals]
) -> Iterator[Criterion]:
    """Each at its worst trim."""
    ship, required, whole = index.ship, index.required, _asked(index, "index")
    if required is None:
        reason = f"A cargo ship under {editions.LEAST_CARGO_LENGTH:g} m has no required index."
        yield replace(whole.not_applicable(reason), value=index.attained)
        return
    least = min(index.trims, key=lambda each: each.attained)
    note = Measured("The least of {} trims, at {}.", len(index.trims), least.trims)
    yield whole.judge(least.attained, required, note if len(index.trims) > 1 else "")
    if share := editions.least_partial_share(index.solas):
        for name in least.partial:
            partial = min(each.partial[name] for each in index.trims)
            asked = _asked(index, name, f"At the {name} draught")
            yield asked.judge(partial, share * required, f"{share:g} R.")
    yield from fixed_criteria(
        ship, fixed_cases(ship, index.solas, zoning.draft, zoning.breadth), survivals
    )
    if index.uncovered:
        needed = f"draughts and KGs in the SOLAS settings that cover {'; '.join(index.uncovered)}"
        yield _asked(index, "covers", "Covers the ship in service").not_evaluated(needed)
