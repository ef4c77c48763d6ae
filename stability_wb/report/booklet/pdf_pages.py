"""The booklet on A4 pages, with contents and running heads."""

from collections.abc import Iterator, Sequence

from stability_wb.progress import checkpoint
from stability_wb.report.booklet.blocks import (
    MARGIN,
    PAGE,
    TONES,
    Block,
    Booklet,
    Chapter,
    Heading,
    Listing,
    Paragraph,
    Plots,
    headings,
)
from stability_wb.report.booklet.pdf_file import Bookmark, Link, as_pdf
from stability_wb.report.booklet.pdf_tables import parts_of
from stability_wb.report.booklet.picture import (
    FAINT,
    INK,
    NAVY,
    RULE,
    Inset,
    Label,
    Picture,
    Shape,
    polylines,
    rectangle,
)
from stability_wb.report.booklet.printed import PrintedGrid, grid_of, pictures_of
from stability_wb.report.booklet.typeface import shortened, width_of, wrapped
from stability_wb.report.plotting.fonts import font_warnings
from stability_wb.report.units import Units

_TOP, _BOTTOM, _GAP = 62.0, 54.0, 9.0
_KEPT_WHOLE = 300.0  # a table up to this height is not split
_LEAST_ROWS = 3  # on either side of a page break


def booklet_pdf(booklet: Booklet) -> tuple[bytes, tuple[str, ...]]:
    """The file, and warnings of text that it cannot show."""
    front, body = _Flow(booklet.units), _Flow(booklet.units)
    front.title_page(booklet)
    for number, chapter in enumerate(booklet.chapters, 1):
        checkpoint((number - 1) / len(booklet.chapters), chapter.title)
        body.chapter(number, chapter)
    # The contents take the same room whatever their numbers, so a trial tells their length.
    before = len(front.pages) + len(_Flow(booklet.units).contents(body.marks).pages)
    marks = [mark._replace(page=mark.page + before) for mark in body.marks]
    front.contents(marks)
    pages, heads = front.pages + body.pages, front.heads + body.heads
    for number, (page, head) in enumerate(zip(pages, heads, strict=True), 1):
        _frame(page, booklet, head if number > 1 else "", f"Page {number} of {len(pages)}")
    about = {
        "Title": booklet.title,
        "Subject": f"Input SHA-256 {booklet.checksum}",
        "Producer": f"Stability {booklet.version}",
    }
    warnings = font_warnings(text for page in pages for text in page.texts())
    return as_pdf(pages, front.marks + marks, front.links, about), warnings


def _frame(page: Picture, booklet: Booklet, head: str, number: str) -> None:
    right, foot = page.width - MARGIN, page.height - 30
    if head:
        name = shortened(booklet.ship.name, 0.5 * (right - MARGIN), 7.5, True)
        page.add(Label(MARGIN, 36, name, 7.5, colour=NAVY, bold=True))
        page.add(Label(right, 36, head, 7.5, "end", FAINT))
        page.line([(MARGIN, 42), (right, 42)])
    page.line([(MARGIN, foot - 11), (right, foot - 11)])
    page.add(Label(MARGIN, foot, booklet.imprint, 6.8, colour=FAINT))
    page.add(Label(right, foot, number, 7.5, "end"))


class _Flow:
    """Fills pages from the top. A heading waits until what follows it has found its page."""

    def __init__(self, units: Units) -> None:
        self.pages: list[Picture] = []
        self.heads: list[str] = []
        self.marks: list[Bookmark] = []
        self.links: list[Link] = []
        self._units = units
        self._size = PAGE
        self._head = ""
        self._y = _TOP
        # With the number and title of the heading that each begins, if it does.
        self._waiting: list[tuple[Picture, tuple[str, str] | None]] = []

    @property
    def _width(self) -> float:
        return self._size[0] - 2 * MARGIN

    @property
    def _room(self) -> float:
        return self._size[1] - _BOTTOM - self._y - sum(each.height for each, _ in self._waiting)

    def title_page(self, booklet: Booklet) -> None:
        self._begin("", booklet.front.title)
        self.pages[0].add(Shape(rectangle(0, 0, PAGE[0], 16), NAVY))
        self._y = 44
        self._put_all(self._lines("STABILITY BOOKLET", 10, FAINT, True))
        self._put_all(self._lines(booklet.ship.name, 24, NAVY, True, most=3))
        self._y += 3
        for block in booklet.front.blocks:
            self._block(block, iter(()))

    def contents(self, marks: Sequence[Bookmark]) -> "_Flow":
        self._begin("", "Contents")
        self._chapter_title("Contents")
        for mark in marks:
            main = mark.level == 1
            size, height, left, start = (9, 17, 0, 22) if main else (7.8, 10.2, 22, 52)
            strip = Picture(self._width, height)
            title = shortened(mark.title, strip.width - start - 40, size, main)
            y = height - 3
            dots = [(start + width_of(title, size, main) + 5, y), (strip.width - 22, y)]
            strip.add(
                Label(left, y, mark.number, size, bold=main),
                Label(start, y, title, size, bold=main),
                Shape(polylines([dots]), None, RULE, 0.7, (0.7, 2.5)),
                Label(strip.width, y, str(mark.page + 1), size, "end", bold=main),
            )
            self._put(strip)
            box = MARGIN, self._y - strip.height, MARGIN + strip.width, self._y
            self.links.append(Link(len(self.pages) - 1, box, mark))
        return self

    def chapter(self, number: int, chapter: Chapter) -> None:
        self._begin(str(number), chapter.title, chapter.landscape)
        self._chapter_title(self._head)
        numbered = headings(number, chapter)
        for block in chapter.blocks:
            checkpoint()
            self._block(block, numbered)
        self._put(Picture(0, 0))

    def _block(self, block: Block, numbered: Iterator[tuple[str, str]]) -> None:
        if isinstance(block, Heading):
            if block.new_page and self._y > _TOP + 60:
                self._new_page()
            heading = next(numbered)
            first, *others = self._lines(" ".join(heading), 11, NAVY, True, most=3)
            self._waiting += [(first, heading), *((e, None) for e in (*others, Picture(0, 4)))]
            if self._y > _TOP + 30:
                self._y += 7
        elif isinstance(block, Paragraph):
            self._paragraph(block)
        elif isinstance(block, Listing):
            self._table(grid_of(block, self._units))
        elif isinstance(block, Plots):
            for row in pictures_of(block, self._units):
                insets = [Inset(n * each.width, 0, each) for n, each in enumerate(row)]
                self._put(Picture(self._width, block.height, items=[*insets]))
            self._y += _GAP / 2
        else:
            self._put(block)
            self._y += _GAP / 2

    def _begin(self, number: str, title: str, landscape: bool = False) -> None:
        mark = Bookmark(number, title, level=1, page=len(self.pages), y=0)
        self.marks.append(mark)
        self._head = mark.text
        self._size = (PAGE[1], PAGE[0]) if landscape else PAGE
        self._new_page()

    def _new_page(self) -> None:
        self.pages.append(Picture(*self._size))
        self.heads.append(self._head)
        self._y = _TOP

    def _chapter_title(self, text: str) -> None:
        self._y -= 6
        self._put_all([*self._lines(text, 15, NAVY, True), Picture(0, 7)])

    def _keep(self, height: float) -> None:
        """Turn the page unless this much fits on it."""
        if height > self._room and self._y > _TOP + 30:
            self._new_page()

    def _put(self, picture: Picture) -> None:
        self._keep(picture.height)
        waiting, self._waiting = self._waiting, []
        for each, heading in (*waiting, (picture, None)):
            if heading:
                page = len(self.pages) - 1
                self.marks.append(Bookmark(*heading, level=2, page=page, y=self._y - 6))
            self.pages[-1].add(Inset(MARGIN, self._y, each))
            self._y += each.height

    def _put_all(self, pictures: Sequence[Picture]) -> None:
        for picture in pictures:
            self._put(picture)

    def _lines(
        self,
        text: str,
        size: float,
        colour: str = INK,
        bold: bool = False,
        indent: float = 0.0,
        most: int | None = None,
    ) -> list[Picture]:
        width = self._width - 2 * indent
        lines = wrapped(text, width, size, bold, most)
        labels = (Label(indent, size, line, size, "start", colour, bold) for line in lines)
        return [Picture(self._width, 1.36 * size, items=[label]) for label in labels]

    def _paragraph(self, paragraph: Paragraph) -> None:
        size = 7.2 if paragraph.small else 8.4
        if paragraph.tone is None:
            lines = self._lines(paragraph.text, size, FAINT if paragraph.small else INK)
        else:
            ink, ground = TONES[paragraph.tone]
            inner = self._lines(paragraph.text, size, ink, not paragraph.small, 9)
            lines = [Picture(self._width, size / 2), *inner, Picture(self._width, size / 2)]
            for line in lines:  # each overlaps the next a little, or a hairline would show
                for width, colour in ((2.5, ink), (line.width, ground)):
                    line.items.insert(0, Shape(rectangle(0, 0, width, line.height + 0.5), colour))
        self._keep(sum(line.height for line in lines[:5]))
        self._put_all(lines)
        self._y += 3 if paragraph.small and not paragraph.tone else 6

    def _table(self, grid: PrintedGrid) -> None:
        parts = parts_of(grid, self._width)
        for number, (head, strips) in enumerate(parts, 1):
            title = grid.title
            if len(parts) > 1:
                title = f"{title}, part {number} of {len(parts)}".lstrip(", ")
            top = [*self._caption(title), head] if grid.titled or len(parts) > 1 else [head]
            whole = sum(each.height for each in (*top, *strips))
            start = sum(each.height for each in (*top, *strips[:_LEAST_ROWS]))
            self._keep(whole if whole <= _KEPT_WHOLE else start)
            self._put_all(top)
            for index, strip in enumerate(strips):
                together = strips[index:] if len(strips) - index == _LEAST_ROWS else [strip]
                if index and sum(each.height for each in together) > self._room:
                    self._new_page()
                    self._put_all([*self._caption(f"{title} (continued)".lstrip()), head])
                self._put(strip)
            self._y += _GAP

    def _caption(self, text: str) -> list[Picture]:
        lines = self._lines(text, 8.4, INK, True, most=2)
        return [Picture(0, 2), *lines, Picture(0, 2)] if text else []
