"""The sections that a booklet can have, and the one function that calculates it."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from stability_wb import __version__
from stability_wb.errors import InputError
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.report.booklet import design_sections, rule_sections, ship_sections
from stability_wb.report.booklet.blocks import Booklet, Chapter
from stability_wb.report.booklet.checksum import ship_checksum
from stability_wb.report.booklet.front_matter import first_page, record_of
from stability_wb.report.booklet.work import Work, guarded, judge, stage
from stability_wb.report.units import IMPERIAL, METRIC
from stability_wb.rules.criterion import Verdict


class Section(NamedTuple):
    """short: its title where there is little room. slow: left out unless it is asked for."""

    title: str
    fill: Callable[[Work, Chapter], None]
    short: str = ""
    slow: bool = False


SECTIONS = {
    "particulars": Section("Particulars and conventions", ship_sections.particulars, "Particulars"),
    "arrangement": Section("General arrangement", ship_sections.arrangement, "Arrangement"),
    "hydrostatics": Section("Hydrostatics", ship_sections.hydrostatic_curves),
    "cross-curves": Section("Cross curves", ship_sections.cross_curve_tables),
    "tanks": Section("Tank tables", ship_sections.tanks),
    "conditions": Section("Loading conditions", rule_sections.conditions, "Conditions"),
    "damage": Section("Damage stability", rule_sections.damage, "Damage"),
    "solas": Section("Subdivision index", design_sections.subdivision),
    "statutory": Section(
        "Freeboard, clearances and outflow", design_sections.statutory, "Freeboard etc."
    ),
    "sgisc": Section(
        "Second generation criteria", rule_sections.second_generation, "2nd generation"
    ),
    "max-kg": Section("Limiting KG", design_sections.limits),
    "damage-kg": Section(
        "Limiting KG under damage", design_sections.damage_limits, "Damage KG", slow=True
    ),
    "kg-domain": Section(
        "Second generation KG limits",
        design_sections.second_generation_limits,
        "2nd gen. KG",
        slow=True,
    ),
    "lightship": Section("Lightship limits", design_sections.lightship, "Lightship", slow=True),
}
DEFAULT_SECTIONS = tuple(key for key, section in SECTIONS.items() if not section.slow)


def chosen_sections(sections: Iterable[str] | str | None) -> list[str]:
    """The keys that names or comma-separated names stand for, with 'default' and 'all'."""
    if sections is None:
        return list(DEFAULT_SECTIONS)
    names = sections.split(",") if isinstance(sections, str) else list(sections)
    known = {key: (key,) for key in SECTIONS} | {"default": DEFAULT_SECTIONS, "all": (*SECTIONS,)}
    wanted = {
        key
        for name in names
        if str(name).strip()
        for key in checks.named(known, str(name).replace("_", "-"), "section")
    }
    if not wanted:
        raise InputError(f"Choose at least one section of {', '.join(SECTIONS)}.")
    return [key for key in SECTIONS if key in wanted]


def booklet(
    model: Hull | Ship, sections: Iterable[str] | str | None = None, *, imperial: bool = False
) -> Booklet:
    """Calculate the stability booklet. A section that cannot be calculated is 'not evaluated'.

    sections: keys of `SECTIONS`, 'default' or 'all'. imperial: show feet and long tons.
    """
    ship, chosen = as_ship(model), chosen_sections(sections)
    work = Work(ship, IMPERIAL if imperial else METRIC)
    chapters = {
        key: Chapter(key, each.title, left_out=key not in chosen) for key, each in SECTIONS.items()
    }
    for number, key in enumerate(chosen):
        chapter = chapters[key]
        with (
            stage(number / len(chosen), (number + 1) / len(chosen), chapter.title),
            guarded(chapter),
        ):
            SECTIONS[key].fill(work, chapter)
        chapter.word(work.units)
        if chapter.unjudged:
            judge(chapter, Verdict.NOT_EVALUATED)
    every = tuple(chapters.values())
    about = ship_checksum(ship), __version__, date.today().isoformat()
    front = first_page(ship, work.units, every)
    return Booklet(ship, work.units, every, front, record_of(ship, every, *about), *about)
