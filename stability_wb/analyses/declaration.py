"""What an analysis is, and the list of them all."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum, Flag, auto
from functools import cache
from typing import Any

from stability_wb.analyses import declared
from stability_wb.analyses.common import COMMON_FLAGS
from stability_wb.analyses.options import Use, keys_for, options_in
from stability_wb.analyses.shared import NoOptions
from stability_wb.report.booklet.blocks import Chapter
from stability_wb.report.booklet.work import Work
from stability_wb.report.sheet import Sheet

# In the order of work. Each is a toolbar and a menu.
GROUPS = ("Hull", "Arrangement", "Loading", "Intact", "Damage", "Waves", "Reshaping", "Output")


class Shown(Flag):
    """Where an analysis is offered. PANEL: in the dock, but only when a panel asks for it."""

    COMMAND_LINE = auto()
    DOCK = auto()
    BOOKLET = auto()
    PANEL = auto()
    ON_SCREEN = COMMAND_LINE | DOCK
    EVERYWHERE = COMMAND_LINE | DOCK | BOOKLET


class Takes(Enum):
    """Whether its command has a MODEL. Without one, its functions get None for the ship."""

    SHIP = auto()
    SHIP_OR_NONE = auto()
    NO_SHIP = auto()


@dataclass(frozen=True)
class Section:
    """A section of the booklet.

    place: orders the sections. short: its title where there is little room.
    slow: it is left out unless it is asked for.
    """

    place: int
    key: str
    title: str
    fill: Callable[[Work, Chapter], None]
    short: str = ""
    slow: bool = False


@dataclass(frozen=True, eq=False)
class Analysis:
    """One calculation, with all that a front end needs to offer it.

    Attributes
    ----------
    key : str
        Names it, its section and, unless `command` is given, its command.
    title, summary : str
        A heading, and a phrase that can follow "Shows".
    group : str
        One of `GROUPS`.
    run : callable
        `run(ship, **options)` calculates. Its result is remembered, so it must change nothing.
    sheet : callable
        `sheet(ship, result, **options)` gives the `Sheet`.
    options : type
        A frozen dataclass; see `analyses.options`.
    write : callable
        `write(ship, result, sheet, **options)` is called if the option `output` is given. It
        returns the sheet to show.
    shown : Shown
    takes : Takes
    sections : tuple of Section
        In place of a booklet section that holds the sheet as it is.
    """

    _: KW_ONLY
    key: str
    title: str
    summary: str = ""
    group: str
    run: Callable[..., Any]
    sheet: Callable[..., Sheet]
    options: type = NoOptions
    write: Callable[..., Sheet] | None = None
    command: str = ""
    shown: Shown = Shown.EVERYWHERE
    takes: Takes = Takes.SHIP
    sections: tuple[Section, ...] = ()

    def __post_init__(self) -> None:
        if self.group not in GROUPS:
            raise ValueError(f"The group of '{self.key}' must be one of {', '.join(GROUPS)}.")
        for key, each in options_in(self.options).items():
            if (each.flags or each.label) and not each.is_readable:
                raise TypeError(f"Option '{key}' of '{self.key}' needs `parse` for its type.")
            if COMMON_FLAGS.intersection(each.flags):
                raise ValueError(f"Every command has {each.flags[0]}. Give '{key}' another flag.")
        self._require_keywords(self.run, Use.RUN, "ship")
        self._require_keywords(self.sheet, Use.SHEET, "ship", "result")
        if self.write:
            self._require_keywords(self.write, Use.WRITE, "ship", "result", "sheet")

    @property
    def command_name(self) -> str:
        return self.command or self.key

    @property
    def tip(self) -> str:
        return f"Shows {self.summary or self.title.lower()}."

    def _require_keywords(self, function: Callable[..., Any], use: Use, *leading: str) -> None:
        """A type checker cannot match a dataclass to keywords, so it is done on declaring."""
        try:
            inspect.signature(function).bind(*leading, **dict.fromkeys(keys_for(self.options, use)))
        except TypeError as error:
            name = str(use.name).lower()
            raise TypeError(
                f"The options of '{self.key}' do not suit its {name}: {error}"
            ) from None


_declared: dict[str, Analysis] = {}


def declare(analysis: Analysis) -> Analysis:
    """Offer an analysis in every front end, and return it."""
    for other in _declared.values():
        both_commands = Shown.COMMAND_LINE in other.shown & analysis.shown
        if other.key == analysis.key or (
            both_commands and other.command_name == analysis.command_name
        ):
            raise ValueError(f"'{analysis.key}' is taken, by {other.title}. Choose another key.")
    _declared[analysis.key] = analysis
    return analysis


def analyses(shown: Shown | None = None) -> dict[str, Analysis]:
    """All that are declared, or those shown in one of these places, by key and in order of work."""
    _import_declarations()
    ordered = sorted(_declared.values(), key=lambda each: GROUPS.index(each.group))
    return {each.key: each for each in ordered if shown is None or each.shown & shown}


@cache
def _import_declarations() -> None:
    for module in pkgutil.iter_modules(declared.__path__):
        importlib.import_module(f"{declared.__name__}.{module.name}")
