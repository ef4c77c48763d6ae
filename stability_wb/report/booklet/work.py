"""What the sections share while they are calculated."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from stability_wb.errors import CancelledError, InputError, StabilityError
from stability_wb.model.condition import Condition
from stability_wb.model.measured import joined
from stability_wb.model.ship import Ship
from stability_wb.report.booklet.blocks import Chapter, Listing, Paragraph, Plots, is_facts
from stability_wb.report.grounds import grounds_lines
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Table
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.grounds import Grounds
from stability_wb.rules.sets import RuleSet, intact_sets
from stability_wb.solver.loaded_ship import LoadedShip

_NAMED, _LONGEST = 3, 80  # conditions or cases in one sentence, and the letters of each


@dataclass(eq=False)
class Work:
    ship: Ship
    units: Units
    _solved: dict[str, LoadedShip] = field(default_factory=dict)

    def stability(self, condition: Condition) -> LoadedShip:
        if condition.name not in self._solved:
            stability = LoadedShip(self.ship, condition)
            _ = stability.upright
            self._solved[condition.name] = stability
        return self._solved[condition.name]

    @property
    def conditions(self) -> Sequence[Condition]:
        if not self.ship.conditions:
            raise InputError("Needs a loading condition.")
        return self.ship.conditions

    @property
    def intact_rules(self) -> list[RuleSet]:
        return intact_sets(self.ship)


@contextmanager
def guarded(chapter: Chapter, part: str = "") -> Iterator[None]:
    """An error within leaves the chapter not evaluated, with the reason. The rest goes on."""
    try:
        yield
    except CancelledError:
        raise
    except Exception as error:
        reason = str(error)
        if not isinstance(error, StabilityError):
            reason = f"A fault in the program stopped it: {error!r}. Please report it."
        if part:
            reason = f"{part}: {reason}"
        chapter.gaps.append(reason)
        judge(chapter, Verdict.NOT_EVALUATED)
        if chapter.blocks:
            text = f"? Not evaluated. {reason}"
            chapter.blocks.append(Paragraph(text, Verdict.NOT_EVALUATED, small=True))


def judge(chapter: Chapter, verdict: Verdict | None) -> None:
    """Let the worst verdict stand."""
    if verdict is not None:
        chapter.verdict = overall([verdict, chapter.verdict or verdict])


def record_criteria(chapter: Chapter, found: Iterable[tuple[str, Criterion]]) -> None:
    """Note what fails, is not evaluated or is unchecked. Each comes with where it was found."""
    failed: dict[str, list[str]] = {}
    unknown: dict[tuple[str, str], list[str]] = {}
    for place, each in found:
        if each.verdict == Verdict.FAIL:
            failed.setdefault(each.title, []).append(place)
        elif each.verdict == Verdict.NOT_EVALUATED:
            unknown.setdefault((each.title, each.note), []).append(place)
        if each.recalled and each.verdict != Verdict.NOT_APPLICABLE:
            chapter.unchecked.append(f"{each.clause}: {each.title}")
    chapter.failures += [f"{title}{where(places)}." for title, places in failed.items()]
    for (title, note), places in unknown.items():
        chapter.gaps.append(f"{title}{where(places)}. {note}".strip())


def where(places: Iterable[str]) -> str:
    """Such as ", in 'A', 'B', 'C' and 2 more", or nothing if no place has a name."""
    names = [
        f"'{name}'" if len(name) <= _LONGEST else f"'{name[:_LONGEST]}…'"
        for name in dict.fromkeys(places)
        if name
    ]
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return f", in {', '.join(names[:_NAMED])}{more}" if names else ""


def add_sheet(chapter: Chapter, sheet: Sheet, plot_height: float = 230.0, place: str = "") -> None:
    """All of a sheet, with its verdict and the criteria in its data. place: its condition."""
    if sheet.grounds:
        chapter.blocks += grounds_blocks(chapter, sheet.grounds)
    add_cautions(chapter, sheet.cautions)
    for table in (each for each in sheet.tables if each.rows):
        shown = with_columns(table, [column.key for column in table.columns if column.key != "id"])
        chapter.blocks.append(Listing(shown, 2 if is_facts(table) else 1))
    chapter.blocks += [Plots([plot], plot_height) for plot in sheet.plots]
    add_notes(chapter, sheet.notes)
    judge(chapter, sheet.verdict)
    known, failed = len(chapter.gaps), len(chapter.failures)
    record_criteria(chapter, _criteria_in(sheet.data, place))
    if place and sheet.verdict == Verdict.FAIL and len(chapter.failures) == failed:
        chapter.failures.append(f"{sheet.title}{where([place])}.")
    if sheet.verdict == Verdict.NOT_EVALUATED and len(chapter.gaps) == known:
        chapter.gaps.append(" ".join([f"{sheet.title}.", *sheet.cautions]))
    chapter.unchecked += sheet.unchecked


def grounds_blocks(chapter: Chapter, grounds: Grounds) -> list[Paragraph]:
    """What a verdict rests on, which the chapter also keeps for the first and last pages."""
    chapter.grounds.append(grounds)
    chapter.assumptions += grounds.assumptions
    chapter.restrictions += grounds.restrictions
    return [Paragraph(line, small=True) for line in grounds_lines(grounds)]


def add_cautions(chapter: Chapter, texts: Iterable[str]) -> None:
    for text in dict.fromkeys(texts):
        chapter.blocks.append(Paragraph(joined("⚠", text), Verdict.NOT_EVALUATED, small=True))


def add_notes(chapter: Chapter, texts: Iterable[str]) -> None:
    chapter.blocks += [Paragraph(text, small=True) for text in dict.fromkeys(texts)]


def with_columns(table: Table, keys: Sequence[str], title: str | None = None) -> Table:
    kept = [index for index, column in enumerate(table.columns) if column.key in keys]
    rows = tuple(tuple(row[index] for index in kept) for row in table.rows)
    return Table(title or table.title, tuple(table.columns[index] for index in kept), rows)


def _criteria_in(data: Any, place: str = "") -> Iterator[tuple[str, Criterion]]:
    """The records of criteria, at any depth of a sheet's data."""
    names = ("id", "clause", "title", "value", "limit", "unit", "verdict", "note", "recalled")
    if isinstance(data, Mapping):
        place = data["condition"] if isinstance(data.get("condition"), str) else place
        if all(name in data for name in names):
            yield place, Criterion(**{name: data[name] for name in names})
        data = list(data.values())
    if isinstance(data, list | tuple):
        for each in data:
            yield from _criteria_in(each, place)
