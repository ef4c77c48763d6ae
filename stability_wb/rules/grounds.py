"""What a verdict rests on, and what withholds a pass whatever the criteria say."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import itemgetter

from stability_wb.errors import InputError
from stability_wb.model.basis import Doubt, Topic, Weighing
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall
from stability_wb.rules.instruments import INSTRUMENTS, INTACT_TOPICS, Treatment
from stability_wb.solver.load import unchecked_load

_CONSISTENT = Requirement("basis/consistent", "", "Inputs agree with the model", "")


@dataclass(frozen=True)
class Grounds:
    """What must be read with a verdict.

    Attributes
    ----------
    rule : str
        What judged it.
    governing : Criterion or None
        The criterion that is worst.
    where : str
        The condition or case in which it is so.
    assumptions : tuple of str
        What was not given, and was measured or taken.
    restrictions : tuple of str
        Of the service for which a pass holds.
    not_covered : tuple of str
        Clauses that apply and belong to another verdict.
    left_to_user : tuple of str
        Clauses that are not about stability or geometry.
    doubts : tuple of str
        About the loadings.
    """

    rule: str
    governing: Criterion | None = None
    where: str = ""
    assumptions: tuple[str, ...] = ()
    restrictions: tuple[str, ...] = ()
    not_covered: tuple[str, ...] = ()
    left_to_user: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


NO_GROUNDS = Grounds("")  # of a result that is still being put together


def grounds_of(
    ship: Ship,
    instruments: Collection[str],
    criteria: Iterable[tuple[str, Criterion]],
    *,
    rule: str = "",
    assumptions: Iterable[str] = (),
    restrictions: Iterable[str] = (),
    doubts: Iterable[Doubt] = (),
) -> Grounds:
    """criteria: each with where it was found. assumptions: beyond those of the basis."""
    known = [INSTRUMENTS[key] for key in instruments if key in INSTRUMENTS]
    where, governing = min(criteria, key=lambda pair: pair[1].severity, default=("", None))
    clauses = [clause for each in known for clause in each.clauses if clause.applies(ship)]

    def listed(treatment: Treatment) -> tuple[str, ...]:
        return _distinct(
            f"{clause.subject} ({clause.reference})"
            for clause in clauses
            if clause.treatment == treatment and clause.remedy not in instruments
        )

    general = (text for each in known for text in each.assumes)
    return Grounds(
        rule or "; ".join(each.title for each in known),
        governing,
        where,
        _distinct((*assumptions, *ship.basis.assumptions(topics_of(instruments)), *general)),
        _distinct(restrictions),
        listed(Treatment.APART),
        listed(Treatment.LEFT),
        _distinct(each.text for each in doubts),
    )


def together(rule: str, parts: Sequence[Grounds], *assumptions: str) -> Grounds:
    """Of a verdict that is the worst of several. assumptions: beyond those of the parts."""
    judged = [(each.governing, each.where) for each in parts if each.governing]
    governing, where = min(judged, key=lambda pair: pair[0].severity, default=(None, ""))
    lists = {
        name: _distinct(text for each in parts for text in getattr(each, name))
        for name in ("assumptions", "restrictions", "not_covered", "left_to_user", "doubts")
    }
    lists["assumptions"] = *assumptions, *lists["assumptions"]
    return Grounds(rule, governing, where, **lists)


def topics_of(instruments: Iterable[str]) -> frozenset[Topic]:
    """The facts that these read. A user's own rule may read any of the intact ship's."""
    reads = (INSTRUMENTS[key].reads if key in INSTRUMENTS else INTACT_TOPICS for key in instruments)
    return frozenset({Topic.AFLOAT}).union(*reads)


def withheld(
    ship: Ship, instruments: Collection[str], more: Iterable[Doubt] = ()
) -> list[Criterion]:
    """A record that is not evaluated for each reason why these instruments can give no pass.

    more: doubts of the loading. Raises an InputError for an input that cannot be meant.
    """
    topics = topics_of(instruments)
    ship.basis.require_plausible(topics)
    overloads = _overloads(ship) if topics & {Topic.DEADWEIGHT, Topic.LOAD_LINE} else []
    texts = _distinct(
        each.text
        for each in (*ship.basis.doubts, *more, *overloads)
        if each.weighing == Weighing.WITHHOLDS and each.topic in topics
    )
    records = [replace(_CONSISTENT.not_evaluated(""), note=joined(*texts))] if texts else []
    for key in instruments:
        for clause in INSTRUMENTS[key].clauses if key in INSTRUMENTS else ():
            if clause.treatment == Treatment.UNJUDGED and clause.applies(ship):
                asked = Requirement(f"{key}/unjudged", INSTRUMENTS[key].title, clause.subject, "")
                records.append(asked.not_evaluated(clause.remedy))
    return records


def _overloads(ship: Ship) -> list[Doubt]:
    """The design draught decides which rules apply, so the heaviest condition must bear it out."""
    if ship.design_draft is None:
        return []
    masses = {}
    for each in ship.conditions:
        with suppress(InputError):  # it is named when that condition is judged
            masses[each.name] = unchecked_load(ship, each).mass
    return ship.basis.mass_doubts(*max(masses.items(), key=itemgetter(1))) if masses else []


def on_every_reading(
    ship: Ship, instruments: Iterable[str], judge: Callable[[Ship], Sequence[Criterion]]
) -> tuple[Criterion, ...]:
    """What `judge` finds of the ship, unless another reading of its geometry disagrees."""
    readings = ship.basis.other_readings(topics_of(instruments))
    return agreed(judge(ship), [(question, judge(other)) for question, other in readings])


def agreed(
    criteria: Sequence[Criterion], others: Sequence[tuple[str, Sequence[Criterion]]]
) -> tuple[Criterion, ...]:
    """The criteria as they are if every reading fails, or none does. Otherwise what fails on any
    is not evaluated, and names the input that settles it.

    others: for each other reading that input, and its criteria.
    """
    fails = _fails(criteria)
    question = next((asked for asked, found in others if _fails(found) != fails), None)
    if question is None:
        return tuple(criteria)
    merged = {each.id: each for each in criteria}
    for each in (each for _, found in others for each in found if each.verdict == Verdict.FAIL):
        merged[each.id] = min(merged.get(each.id, each), each, key=lambda one: one.severity)
    return tuple(
        replace(
            each,
            verdict=Verdict.NOT_EVALUATED,
            note=joined(Measured("Needs {}. It fails on one reading.", question), each.note),
            unsettled=True,
        )
        if each.verdict == Verdict.FAIL
        else each
        for each in merged.values()
    )


def _fails(criteria: Iterable[Criterion]) -> bool:
    return overall(each.verdict for each in criteria) == Verdict.FAIL


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))
