"""Pictures as the pages of a PDF file, with text that can be searched, links and bookmarks.

The letters that are used, from whatever kinds of installed font, are embedded as compact fonts.
"""

import hashlib
import math
import unicodedata
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from stability_wb.progress import checkpoint
from stability_wb.report.booklet.picture import Inset, Label, Outline, Picture, Shape, numbers
from stability_wb.report.booklet.typeface import advance, compact_font, glyphs_of, width_of

_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}
_SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}
_FIRST_CODE, _CODES = 33, 220  # 32 is left alone, because viewers take it for a space


class Bookmark(NamedTuple):
    """level: 1, or 2 under the last of level 1. page: counted from 0. y: from its top."""

    number: str
    title: str
    level: int
    page: int
    y: float

    @property
    def text(self) -> str:
        return f"{self.number} {self.title}".lstrip()


class Link(NamedTuple):
    """box: left, top, right and bottom on `page`."""

    page: int
    box: tuple[float, float, float, float]
    target: Bookmark


def as_pdf(
    pages: Sequence[Picture],
    bookmarks: Sequence[Bookmark],
    links: Sequence[Link],
    about: Mapping[str, str],
) -> bytes:
    """about: the entries of the document's information, such as Title."""
    file, painter = _File(), _Painter()
    tree, resources = file.reserve(), file.reserve()
    references = [file.reserve() for _ in pages]

    def place(mark: Bookmark) -> str:
        from_foot = pages[mark.page].height - mark.y
        return f"/Dest [{references[mark.page]} /XYZ null {from_foot:.1f} null]"

    for number, (page, reference) in enumerate(zip(pages, references, strict=True)):
        checkpoint()
        content = "\n".join([f"1 0 0 -1 0 {page.height:.2f} cm 1 j", *painter.paint(page)])
        annotations = []
        for link in (each for each in links if each.page == number):
            left, top, right, bottom = link.box
            box = numbers((left, page.height - top, right, page.height - bottom))
            entry = f"/Subtype /Link /Border [0 0 0] {place(link.target)} /Rect [{box}]"
            annotations.append(file.add(f"<< /Type /Annot {entry} >>"))
        file.add(
            f"<< /Type /Page /Parent {tree} /MediaBox [0 0 {numbers((page.width, page.height))}] "
            f"/Resources {resources} /Contents {file.stream(content)} "
            f"/Annots [{' '.join(annotations)}] >>",
            reference,
        )
    file.add(f"<< /Type /Pages /Count {len(pages)} /Kids [{' '.join(references)}] >>", tree)
    file.add(painter.resources(file), resources)
    root = file.reserve()
    entries = [(mark.level, f"/Title {_text(mark.text)} {place(mark)}") for mark in bookmarks]
    file.add(f"<< /Type /Outlines {_branches(file, root, entries, 1)} >>", root)
    catalogue = file.add(
        f"<< /Type /Catalog /Pages {tree} /Outlines {root} /PageMode /UseOutlines /Lang (en) >>"
    )
    information = " ".join(f"/{key} {_text(value)}" for key, value in about.items())
    return file.finished(f"/Root {catalogue} /Info {file.add(f'<< {information} >>')}")


class _File:
    """Numbered objects, each known by its reference."""

    def __init__(self) -> None:
        self._objects: dict[str, bytes] = {}

    def reserve(self) -> str:
        reference = f"{len(self._objects) + 1} 0 R"
        self._objects[reference] = b""
        return reference

    def add(self, content: str, reference: str | None = None) -> str:
        reference = reference or self.reserve()
        self._objects[reference] = content.encode("ascii")
        return reference

    def stream(self, content: str | bytes, entries: str = "") -> str:
        packed = zlib.compress(content.encode("ascii") if isinstance(content, str) else content)
        head = f"<< /Length {len(packed)} /Filter /FlateDecode {entries} >>".encode()
        reference = self.reserve()
        self._objects[reference] = b"%s\nstream\n%s\nendstream" % (head, packed)
        return reference

    def finished(self, trailer: str) -> bytes:
        content = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
        offsets = []
        for number, body in enumerate(self._objects.values(), 1):
            offsets.append(f"{len(content):010d} 00000 n \n")
            content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        size = len(offsets) + 1
        end = (
            f"xref\n0 {size}\n0000000000 65535 f \n{''.join(offsets)}"
            f"trailer\n<< /Size {size} {trailer} >>\nstartxref\n{len(content)}\n%%EOF\n"
        )
        return bytes(content) + end.encode()


class _Painter:
    """Turns pictures into operators, and remembers the letters and opacities that they use."""

    def __init__(self) -> None:
        self._letters: dict[bool, dict[str, int]] = {False: {}, True: {}}
        self._opacities: set[int] = set()

    def paint(self, picture: Picture) -> Iterator[str]:
        for item in picture.items:
            if isinstance(item, Inset):
                yield f"q 1 0 0 1 {numbers(item[:2])} cm"
                yield from self.paint(item.picture)
                yield "Q"
            else:
                yield self._label(item) if isinstance(item, Label) else self._shape(item)

    def _shape(self, shape: Shape) -> str:
        parts = ["q"]
        if shape.clip:
            parts.append(f"{_path(shape.clip)} W n")
        if shape.opacity < 1:
            self._opacities.add(percent := round(100 * shape.opacity))
            parts.append(f"/A{percent} gs")
        if shape.fill:
            parts.append(f"{_colour(shape.fill)} rg")
        painting = "f" if shape.fill else "S"  # fill, or stroke
        if shape.stroke:
            parts.append(f"{_colour(shape.stroke)} RG {shape.width:.2f} w")
            parts.append(f"[{numbers(shape.dashes)}] 0 d")
        if shape.fill and shape.stroke:
            painting = "B"
        return " ".join([*parts, _path(shape.outline), painting, "Q"])

    def _label(self, label: Label) -> str:
        cos, sin = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
        before = _SHARE_BEFORE[label.anchor] * width_of(label.text, label.size, label.bold)
        matrix = cos, -sin, -sin, -cos, label.x - before * cos, label.y + before * sin
        known = self._letters[label.bold]
        indices = [known.setdefault(letter, len(known)) for letter in glyphs_of(label.text)]
        runs = []
        for font, run in groupby(indices, key=lambda index: index // _CODES):
            codes = bytes(_FIRST_CODE + index % _CODES for index in run).hex()
            runs.append(f"/F{label.bold:d}x{font} {label.size:g} Tf <{codes}> Tj")
        if not runs:
            return ""
        return f"BT {_colour(label.colour)} rg {numbers(matrix)} Tm {' '.join(runs)} ET"

    def resources(self, file: _File) -> str:
        fonts = [
            f"/F{bold:d}x{start // _CODES} {_font(file, list(known)[start : start + _CODES], bold)}"
            for bold, known in self._letters.items()
            for start in range(0, len(known), _CODES)
        ]
        states = [f"/A{n} << /ca {n / 100} /CA {n / 100} >>" for n in sorted(self._opacities)]
        return f"<< /Font << {' '.join(fonts)} >> /ExtGState << {' '.join(states)} >> >>"


def _font(file: _File, letters: Sequence[str], bold: bool) -> str:
    names = [f"u{ord(c):05X}" if ord(c) > 0xFFFF else f"uni{ord(c):04X}" for c in letters]
    # A subset's name begins with six capitals of its own.
    tag = "".join(chr(65 + n % 26) for n in hashlib.sha256("".join(names).encode()).digest()[:6])
    name = f"{tag}+Booklet-Bold" if bold else f"{tag}+Booklet"
    program = file.stream(
        compact_font(name, dict(zip(names, letters, strict=True)), bold), "/Subtype /Type1C"
    )
    descriptor = file.add(
        f"<< /Type /FontDescriptor /FontName /{name} /Flags 4 /FontBBox [-1100 -500 2000 1300] "
        f"/ItalicAngle 0 /Ascent 760 /Descent -240 /CapHeight 730 /StemV 90 /FontFile3 {program} >>"
    )
    meanings = [
        f"1 beginbfchar <{code:02x}> <{_meaning(letter).encode('utf-16-be').hex()}> endbfchar"
        for code, letter in enumerate(letters, _FIRST_CODE)
    ]
    to_unicode = file.stream(
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        "1 begincodespacerange <00> <ff> endcodespacerange\n"
        + "\n".join(meanings)
        + "\nendcmap CMapName currentdict /CMap defineresource pop end end"
    )
    return file.add(
        f"<< /Type /Font /Subtype /Type1 /BaseFont /{name} /FontDescriptor {descriptor} "
        f"/Encoding << /Type /Encoding /Differences [{_FIRST_CODE} /{' /'.join(names)}] >> "
        f"/FirstChar {_FIRST_CODE} /LastChar {_FIRST_CODE + len(letters) - 1} "
        f"/Widths [{numbers(advance(letter, bold) for letter in letters)}] "
        f"/ToUnicode {to_unicode} >>"
    )


def _meaning(letter: str) -> str:
    """A joined form of Arabic is searched for and copied as its plain letters, in visual order."""
    is_form = "\ufb50" <= letter <= "\ufefc"
    return unicodedata.normalize("NFKC", letter)[::-1] if is_form else letter


def _branches(file: _File, parent: str, entries: Sequence[tuple[int, str]], level: int) -> str:
    """Add the bookmarks of one level, and return what their parent says of them."""
    starts = [index for index, entry in enumerate(entries) if entry[0] == level]
    own = [file.reserve() for _ in starts]
    for n, (start, stop) in enumerate(zip(starts, [*starts[1:], len(entries)], strict=False)):
        below = _branches(file, own[n], entries[start + 1 : stop], level + 1)
        beside = [f"/Prev {own[n - 1]}"] if n > 0 else []
        if n + 1 < len(own):
            beside.append(f"/Next {own[n + 1]}")
        file.add(f"<< {entries[start][1]} /Parent {parent} {' '.join(beside)} {below} >>", own[n])
    count = len(own) if level == 1 else -len(own)  # negative: shown closed
    return f"/First {own[0]} /Last {own[-1]} /Count {count}" if own else ""


def _path(outline: Outline) -> str:
    return " ".join(f"{numbers(values)} {_OPERATORS[kind]}" for kind, values in outline)


def _colour(colour: str) -> str:
    return " ".join(f"{value / 255:.3f}" for value in bytes.fromhex(colour[1:]))


def _text(text: str) -> str:
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"
