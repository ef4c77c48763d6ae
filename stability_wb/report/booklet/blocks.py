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
    """fold: a narrow table is set in this many parts side by side."""

    table: Table
    fold: int = 1
    titled: bool = True


class Plots(NamedTuple):
    """Side by side in pairs, each `height` points high."""

    plots: Sequence[Plot]
    height: float = 230.0


Block = Heading | Paragraph | Listing | Plots | Picture


@dataclass(eq=False)
class Chapter:
    """One section as calculated.

    verdict: None if it judges nothing. outcome: that in a sentence.
    failures, gaps: what is not met, and what was not evaluated and why.
    unchecked: the rules in it that are not checked against the official text.
    grounds: of its verdicts. assumptions, restrictions: theirs, in the booklet's units.
    """

    key: str
    title: str
    blocks: list[Block] = field(default_factory=list)
    verdict: Verdict | None = None
    outcome: str = ""
    failures: list[str] = field(default_factory=list)
    unjudged: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    restrictions: list[str] = field(default_factory=list)
    grounds: list[Grounds] = field(default_factory=list)
    landscape: bool = False
    left_out: bool = False

    def word(self, units: Units) -> None:
        """Put the quantities within its sentences in these units."""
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
    """sections: all that there are, also those left out or not evaluated.

    front: the first page. record: how it was calculated. made: the date.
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
        """The worst of the sections; not evaluated if none judges anything."""
        return self.front.verdict or Verdict.NOT_EVALUATED

    @property
    def chapters(self) -> list[Chapter]:
        """Those that follow the contents, in the order of their numbers."""
        return [each for each in (*self.sections, self.record) if each.blocks]

    @property
    def title(self) -> str:
        return f"{self.ship.name}: stability booklet"

    @property
    def imprint(self) -> str:
        made = f"Stability {self.version} · {self.made} · input {self.checksum[:12]}"
        return f"{made} · not class approved"


def headings(number: int, chapter: Chapter) -> Iterator[tuple[str, str]]:
    """The number and the text of each heading within a chapter."""
    texts = [block.text for block in chapter.blocks if isinstance(block, Heading)]
    return ((f"{number}.{n}", text) for n, text in enumerate(texts, 1))
