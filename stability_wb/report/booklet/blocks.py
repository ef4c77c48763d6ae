"""What a booklet is made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stability_wb.model.ship import Ship
from stability_wb.report.booklet.picture import Picture
from stability_wb.report.plotting.plot import Plot
from stability_wb.report.table import VERDICT_TEXT, Table
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.grounds import Grounds

# A4, in points.
PAGE, MARGIN = (595.28, 841.89), 46.0
WIDTH, LANDSCAPE_WIDTH = PAGE[0] - 2 * MARGIN, PAGE[1] - 2 * MARGIN
# Of text and of its ground. The words always say the same.
TONES = {
    Verdict.PASS: ("#17643a", "#e4f3ea"),
    Verdict.FAIL: ("#b01e12", "#fde7e4"),
    Verdict.NOT_EVALUATED: ("#7d5200", "#fff3d6"),
    Verdict.NOT_APPLICABLE: ("#5a636e", "#eef1f4"),
}


class Heading(NamedTuple):
    """Within a chapter, and listed in the contents."""

    text: str
    new_page: bool = False


class Paragraph(NamedTuple):
    """tone: sets it in a box of that verdict's colour. small: a note."""

    text: str
    tone: Verdict | None = None
    small: bool = False


class Listing(NamedTuple):
    """fold: a narrow table is set in this many parts side by side. totalled: by its last row.

    sums: the numbers of other rows that are totals.
    """

    table: Table
    fold: int = 1
    titled: bool = True
    totalled: bool = False
    sums: frozenset[int] = frozenset()


class Plots(NamedTuple):
    """Side by side in pairs, each `height` points high."""

    plots: Sequence[Plot]
    height: float = 230.0


Block = Heading | Paragraph | Listing | Plots | Picture


@dataclass(eq=False)
class Chapter:
    """One section of a booklet, as calculated.

    Attributes
    ----------
    key : str
        Its name among the `sections` that `booklet` takes.
    title : str
        Its heading.
    blocks : list
        Its headings, paragraphs, tables, plots and drawings, in order. Empty if it has no pages.
    verdict : Verdict or None
        The worst in it. None if it judges nothing or is left out.
    outcome : str
        Its result in a sentence or two, for the first page.
    failures : list of str
        What is not met.
    gaps : list of str
        What is not evaluated, and why.
    unchecked : list of str
        The rules in it that are not checked against the official text.
    methods : list of str
        How it was calculated.
    assumptions, restrictions : list of str
        What its verdicts assume, and the service to which a pass is restricted.
    grounds : list of Grounds
        What each of its verdicts rests on.
    landscape : bool
        Whether its pages are turned.
    left_out : bool
        Whether it was not chosen, and so not calculated.
    is_restricted : bool
        Whether it passes for restricted service only.
    status : str
        Its verdict as printed, or else 'included' or 'left out'.
    """

    key: str
    title: str
    blocks: list[Block] = field(default_factory=list)
    verdict: Verdict | None = None
    outcome: str = ""
    failures: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    restrictions: list[str] = field(default_factory=list)
    grounds: list[Grounds] = field(default_factory=list)
    landscape: bool = False
    left_out: bool = False

    def word(self, units: Units) -> None:
        """Convert the quantities in its paragraphs, methods, assumptions and restrictions.

        Parameters
        ----------
        units : Units
            Metric or imperial. `booklet` has done this for the chapters that it returns.
        """
        for texts in (self.methods, self.assumptions, self.restrictions):
            texts[:] = map(units.words, texts)
        self.blocks = [
            each._replace(text=units.words(each.text)) if isinstance(each, Paragraph) else each
            for each in self.blocks
        ]

    @property
    def is_restricted(self) -> bool:
        return self.verdict == Verdict.PASS and bool(self.restrictions)

    @property
    def status(self) -> str:
        if self.left_out:
            return "left out"
        if self.is_restricted:
            return f"{VERDICT_TEXT[Verdict.PASS]}, restricted"
        return "included" if self.verdict is None else VERDICT_TEXT[self.verdict]


@dataclass(frozen=True, eq=False)
class Booklet:
    """The stability booklet as calculated, ready for `write_booklet`.

    Attributes
    ----------
    ship : Ship
        The ship that it describes.
    units : Units
        Those in which it is shown: metric or imperial.
    sections : tuple of Chapter
        All that there are, in order, also those left out or not evaluated.
    front : Chapter
        The first page, with the verdicts.
    record : Chapter
        The last section, which says how it was calculated.
    checksum : str
        SHA-256 of the ship as calculated, in hexadecimal.
    version : str
        Of the software that made it.
    made : str
        The date, as YYYY-MM-DD.
    verdict : Verdict
        The worst of the sections; not evaluated if none judges anything.
    chapters : list of Chapter
        The sections that have pages, and the record, in the order of their numbers.
    title : str
        The title of its files, with the ship's name.
    imprint : str
        The line at the foot of each page: version, date and the start of the checksum.
    """

    ship: Ship
    units: Units
    sections: tuple[Chapter, ...]
    front: Chapter
    record: Chapter
    checksum: str
    version: str
    made: str

    @property
    def verdict(self) -> Verdict:
        return self.front.verdict or Verdict.NOT_EVALUATED

    @property
    def chapters(self) -> list[Chapter]:
        return [each for each in (*self.sections, self.record) if each.blocks]

    @property
    def title(self) -> str:
        return f"{self.ship.name}: stability booklet"

    @property
    def imprint(self) -> str:
        made = f"Stability {self.version} · {self.made} · input {self.checksum[:12]}"
        return f"{made} · not class approved"


def is_facts(table: Table) -> bool:
    """Whether it is a list of items and their values, as `Table.of_facts` makes."""
    return [column.key for column in table.columns] == ["item", "value"]


def headings(number: int, chapter: Chapter) -> Iterator[tuple[str, str]]:
    """The number and the text of each heading within a chapter."""
    texts = [block.text for block in chapter.blocks if isinstance(block, Heading)]
    return ((f"{number}.{n}", text) for n, text in enumerate(texts, 1))
