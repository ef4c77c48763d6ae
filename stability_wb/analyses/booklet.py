"""The sections that a booklet can have, and the one function that calculates it."""

from collections.abc import Iterable
from datetime import date
from functools import partial
from typing import Any

from stability_wb import __version__
from stability_wb.analyses.declaration import Analysis, Section, Shown, analyses
from stability_wb.analyses.options import options_in
from stability_wb.analyses.runner import sheet_of
from stability_wb.analyses.shared import OneLoading
from stability_wb.errors import InputError
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import watched_stretch
from stability_wb.report.booklet.blocks import Booklet, Chapter, Heading
from stability_wb.report.booklet.checksum import ship_checksum
from stability_wb.report.booklet.front_matter import first_page, record_of
from stability_wb.report.booklet.work import Work, add_sheet, guarded, judge
from stability_wb.report.units import IMPERIAL, METRIC
from stability_wb.rules.criterion import Verdict

_LAST = 1000  # the place of a section that names none


def booklet_sections() -> dict[str, Section]:
    """Those of every analysis, by key and in the booklet's order."""
    sections: list[Section] = []
    for each in analyses(Shown.BOOKLET).values():
        sections += each.sections or [Section(_LAST, each.key, each.title, partial(_fill, each))]
    return {each.key: each for each in sorted(sections, key=lambda each: each.place)}


def _fill(analysis: Analysis, work: Work, chapter: Chapter) -> None:
    _add_sheets(analysis, work, chapter)
    if chapter.failures:  # whatever the sheet says of itself
        judge(chapter, Verdict.FAIL)


def _add_sheets(analysis: Analysis, work: Work, chapter: Chapter) -> None:
    """At the default options, for each condition if it takes one."""
    given: dict[str, Any] = {"units": work.units} if "units" in options_in(analysis.options) else {}
    if not issubclass(analysis.options, OneLoading):
        add_sheet(chapter, sheet_of(analysis, work.ship, analysis.options(**given)))
        return
    for condition in work.conditions:
        chapter.blocks.append(Heading(condition.name))
        with guarded(chapter, condition.name):
            options = analysis.options(**given, condition=condition.name)
            add_sheet(chapter, sheet_of(analysis, work.ship, options), place=condition.name)


def chosen_sections(sections: Iterable[str] | str | None) -> list[str]:
    """The keys that names or comma-separated names stand for, with 'default' and 'all'."""
    every = booklet_sections()
    usual = [key for key, section in every.items() if not section.slow]
    if sections is None:
        return usual
    names = sections.split(",") if isinstance(sections, str) else list(sections)
    known = {key: [key] for key in every} | {"default": usual, "all": list(every)}
    wanted = {
        key
        for name in names
        if str(name).strip()
        for key in checks.named(known, str(name).replace("_", "-"), "section")
    }
    if not wanted:
        raise InputError(f"Choose at least one section of {', '.join(every)}.")
    return [key for key in every if key in wanted]


def booklet(
    model: Hull | Ship, sections: Iterable[str] | str | None = None, *, imperial: bool = False
) -> Booklet:
    """Calculate the stability booklet.

    Parameters
    ----------
    model : Hull or Ship
    sections : str or iterable of str, optional
        Keys of sections, 'default' or 'all', perhaps separated by commas. By default, all but the
        slow ones.
    imperial : bool
        Show feet and long tons.

    Returns
    -------
    Booklet
        A section that cannot be calculated is 'not evaluated' in it, with the reason.

    Raises
    ------
    InputError
        If a section is unknown, or none is chosen.
    """
    ship, chosen, declared = as_ship(model), chosen_sections(sections), booklet_sections()
    work = Work(ship, IMPERIAL if imperial else METRIC)
    chapters = {
        key: Chapter(key, each.title, left_out=key not in chosen) for key, each in declared.items()
    }
    for number, key in enumerate(chosen):
        chapter = chapters[key]
        with (
            watched_stretch(number / len(chosen), (number + 1) / len(chosen), chapter.title),
            guarded(chapter),
        ):
            declared[key].fill(work, chapter)
        chapter.word(work.units)
        if chapter.gaps:
            judge(chapter, Verdict.NOT_EVALUATED)
    every = tuple(chapters.values())
    checksum, today = ship_checksum(ship), date.today().isoformat()
    return Booklet(
        ship=ship,
        units=work.units,
        sections=every,
        front=first_page(ship, work.units, every),
        record=record_of(ship, every, checksum, __version__, today),
        checksum=checksum,
        version=__version__,
        made=today,
    )
