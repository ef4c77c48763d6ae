"""What a verdict rests on, in the words that every front end uses."""

from collections.abc import Sequence
from typing import Any

from stability_wb.model.measured import Measured, joined
from stability_wb.report.table import VERDICT_TEXT, counted, footnoted, plain
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.grounds import Grounds

DIGITS = {"°": 1, "m·rad": 4, "t": 1}


def is_restricted(verdict: Verdict | None, grounds: Grounds | None) -> bool:
    return verdict == Verdict.PASS and grounds is not None and bool(grounds.restrictions)


def verdict_text(verdict: Verdict, grounds: Grounds | None) -> str:
    text = VERDICT_TEXT[verdict]
    return f"{text} for restricted service only" if is_restricted(verdict, grounds) else text


def governing_text(grounds: Grounds) -> str:
    """The criterion, its figures, and where it is worst; empty if there is none."""
    if (criterion := grounds.governing) is None:
        return ""
    return Measured("{}: {}", governing_name(grounds), figures_text(criterion))


def governing_name(grounds: Grounds) -> str:
    if (criterion := grounds.governing) is None:
        return ""
    where = f" ({grounds.where})" if grounds.where else ""
    return Measured("{}{}", footnoted(criterion.title, criterion.recalled), where)


def figures_text(criterion: Criterion) -> str:
    """Its value against its limit, or why it has none."""
    if criterion.value is None or criterion.limit is None:
        return criterion.note
    field = _field(criterion.unit)
    way = "at most" if criterion.at_most else "at least"
    figures = Measured(f"{field} against {way} {field}.", criterion.value, criterion.limit)
    return joined(figures, criterion.note if criterion.unsettled else "")


def least_margin(grounds: Grounds) -> tuple[str, ...]:
    """For a headline: the margin of the governing criterion, if even that one passes."""
    criterion = grounds.governing
    if criterion is None or not criterion.passed or criterion.margin is None:
        return ()
    return (Measured(f"Least margin +{_field(criterion.unit)}", criterion.margin),)


def failing_text(verdicts: Sequence[Verdict], noun: str) -> str:
    """For a headline: how many fail, and how many are not evaluated."""
    failing, unknown = verdicts.count(Verdict.FAIL), verdicts.count(Verdict.NOT_EVALUATED)
    text = f"{failing} of {counted(len(verdicts), noun)} {'fails' if failing == 1 else 'fail'}"
    return f"{text}, {unknown} not evaluated" if unknown else text


def _field(unit: str) -> str:
    """Of a template for `Measured`."""
    digits = DIGITS.get(unit, 3 if unit else 4)
    return f"{{:z.{digits}f}}{unit}" if unit in ("", "°") else f"{{:z.{digits}f {unit}}}"


def grounds_lines(grounds: Grounds | None) -> tuple[str, ...]:
    """All of it, a line for each part."""
    if grounds is None:
        return ()
    parts = {
        "Rule": f"{grounds.rule}.",
        "Governed by": governing_text(grounds),
        "Restricted to": _listed(grounds.restrictions),
        "Assumes": joined(*grounds.assumptions),
        "Not part of this verdict": _listed(grounds.not_covered),
        "Left to the user": _listed(grounds.left_to_user),
    }
    return tuple(joined(f"{title}:", text) for title, text in parts.items() if text)


def grounds_record(verdict: Verdict | None, grounds: Grounds) -> dict[str, Any]:
    criterion = grounds.governing
    governing = criterion and {
        **{key: plain(getattr(criterion, key)) for key in _KEYS},
        "where": grounds.where,
    }
    return {
        "judged_by": grounds.rule,
        "governing_criterion": governing,
        "assumptions": grounds.assumptions,
        "restricted": is_restricted(verdict, grounds),
        "restrictions": grounds.restrictions,
        "not_covered": grounds.not_covered,
        "left_to_user": grounds.left_to_user,
    }


_KEYS = ("id", "title", "value", "limit", "unit", "verdict")


def _listed(texts: tuple[str, ...]) -> str:
    return Measured("{}.", joined(*texts, between="; ")) if texts else ""
