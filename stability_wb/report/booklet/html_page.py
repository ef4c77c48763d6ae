"""The booklet as one HTML file that holds no script and asks for nothing outside itself."""

import math
from collections.abc import Iterator
from html import escape
from itertools import count

from stability_wb.progress import checkpoint
from stability_wb.report.booklet.blocks import (
    TONES,
    Booklet,
    Chapter,
    Heading,
    Listing,
    Paragraph,
    Plots,
    headings,
)
from stability_wb.report.booklet.picture import (
    FAINT,
    INK,
    NAVY,
    RULE,
    Inset,
    Label,
    Outline,
    Picture,
    numbers,
)
from stability_wb.report.booklet.printed import Head, PrintedGrid, grid_of, keyed, pictures_of
from stability_wb.report.booklet.typeface import clean
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Verdict

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_MOST_COLUMNS = 12  # that fit across a printed page
_STYLE = f"""
body {{ margin: 0 auto; padding: 0 1.5em 3em; max-width: 62em; color: {INK}; background: #fff;
  font: 15px/1.45 "Segoe UI", Helvetica, Arial, "DejaVu Sans", sans-serif;
  print-color-adjust: exact; -webkit-print-color-adjust: exact }}
h1, h2, h3, p, a, caption, .w {{ overflow-wrap: anywhere }}
h1, h2, h3, th {{ color: {NAVY} }}
h1 {{ font-size: 2.4em; line-height: 1.15; margin: 0 0 .2em }}
h2 {{ font-size: 1.55em; margin: 1.8em 0 .5em; padding-top: .6em; border-top: 2px solid {NAVY} }}
h3 {{ font-size: 1.18em; margin: 1.5em 0 .4em }}
header {{ border-top: 10px solid {NAVY}; padding-top: 1.6em }}
header p {{ margin: 0; font-weight: 700; letter-spacing: .08em; color: {FAINT} }}
p {{ margin: .5em 0 }}
.small, footer {{ font-size: .86em; color: {FAINT}; margin: .3em 0 }}
footer {{ margin-top: 3em; padding-top: .5em; border-top: 1px solid {RULE} }}
.box {{ padding: .45em .8em; border-left: 4px solid; font-weight: 700 }}
.box.small {{ font-weight: 400 }}
.scroll {{ overflow-x: auto; margin: .9em 0 }}
table {{ border-collapse: collapse; width: 100%; font-size: .88em;
  font-variant-numeric: tabular-nums }}
caption {{ text-align: left; font-weight: 700; font-size: 1.1em; padding-bottom: .25em }}
th, td {{ padding: .14em .55em; text-align: right; vertical-align: top }}
td {{ white-space: nowrap }}
th {{ background: #e9eef3; vertical-align: bottom }}
th small {{ display: block; min-height: 1.45em; font: inherit; font-weight: 400; color: {FAINT} }}
tr {{ border-top: 1px solid {RULE} }}
tbody tr:last-child {{ border-bottom: 1px solid {RULE} }}
.l, .w {{ text-align: left }}
.w {{ white-space: normal; min-width: 9em }}
.i {{ padding-left: 1.5em }}
.parted {{ border-left: 1px solid {RULE}; padding-left: 1.2em }}
tr.note {{ border-top: 0; color: {FAINT}; font-size: .92em }}
tr.note td {{ padding: 0 .55em .2em 1.6em }}
.total, td.fail {{ font-weight: 700 }}
figure {{ display: flex; margin: .7em 0 }}
svg {{ flex: 1; min-width: 0; font-family: "DejaVu Sans", Verdana, sans-serif;
  stroke-linejoin: round }}
nav ol {{ list-style: none; padding: 0; margin: 0 }}
nav > ol > li {{ margin-top: .35em; font-weight: 700 }}
nav ol ol li {{ break-inside: avoid }}
nav ol ol {{ columns: 17em; margin-left: 1.6em; font-weight: 400; font-size: .9em }}
a {{ color: #14599c; text-decoration: none }}
a:hover {{ text-decoration: underline }}
@page {{ size: A4; margin: 16mm 16mm 18mm;
  @bottom-right {{ content: "Page " counter(page) " of " counter(pages); font: 7pt sans-serif }} }}
@page landscape {{ size: A4 landscape }}
@media print {{
  body {{ font-size: 8.6pt; line-height: 1.3; max-width: none; padding: 0 }}
  h2 {{ border: 0; margin-top: 0; padding-top: 0 }}
  nav, section + section, nav + section, .new-page {{ break-before: page }}
  h2, h3, caption {{ break-after: avoid }}
  tr, figure, .box, .short {{ break-inside: avoid }}
  tr.note {{ break-before: avoid }}
  .landscape {{ page: landscape }}
  .scroll {{ overflow: visible }}
  footer {{ display: none }}
  a {{ color: inherit }}
}}
"""


def booklet_html(booklet: Booklet) -> bytes:
    clips = count(1)
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,">\n<title>{_escaped(booklet.title)}</title>',
        f"<style>{_STYLE}{_tone_styles()}\n@page {{ @bottom-left {{ font: 7pt sans-serif; "
        f'content: "{booklet.imprint}" }} }}</style>\n</head>\n<body>',
        f"<header><p>STABILITY BOOKLET</p><h1>{_escaped(booklet.ship.name)}</h1></header>",
        '<section id="summary">',
        *_blocks(0, booklet.front, booklet.units, clips),
        "</section>",
        *_contents(booklet),
    ]
    for number, chapter in enumerate(booklet.chapters, 1):
        checkpoint((number - 1) / len(booklet.chapters), chapter.title)
        lines.append(f'<section id="{chapter.key}"{_classes(landscape=chapter.landscape)}>')
        lines.append(f"<h2>{number} {_escaped(chapter.title)}</h2>")
        lines += [*_blocks(number, chapter, booklet.units, clips), "</section>"]
    lines.append(f"<footer>{booklet.imprint}</footer>\n</body>\n</html>\n")
    return "\n".join(lines).encode()


def _escaped(text: str) -> str:
    return escape(clean(text))


def _classes(*names: str, **wanted: bool) -> str:
    """The attribute, of the names that are not empty and the keywords that are true."""
    chosen = [*filter(None, names), *(name for name in wanted if wanted[name])]
    return f' class="{" ".join(chosen)}"' if chosen else ""


def _tone(verdict: Verdict | None) -> str:
    return verdict.replace(" ", "-") if verdict else ""


def _tone_styles() -> str:
    rules = []
    for verdict, (ink, ground) in TONES.items():
        name = _tone(verdict)
        cells = f", td.{name}" if verdict in (Verdict.FAIL, Verdict.NOT_EVALUATED) else ""
        rules.append(f".{name} {{ color: {ink} }} .box.{name}{cells} {{ background: {ground} }}")
    return "\n".join(rules)


def _contents(booklet: Booklet) -> Iterator[str]:
    yield "<nav><h2>Contents</h2><ol>"
    for number, chapter in enumerate(booklet.chapters, 1):
        yield f'<li><a href="#{chapter.key}">{number} {_escaped(chapter.title)}</a>'
        below = [
            f'<li><a href="#part-{n}">{n} {_escaped(text)}</a></li>'
            for n, text in headings(number, chapter)
        ]
        yield f"<ol>{''.join(below)}</ol></li>" if below else "</li>"
    yield "</ol></nav>"


def _blocks(number: int, chapter: Chapter, units: Units, clips: Iterator[int]) -> Iterator[str]:
    numbered = headings(number, chapter)
    for block in chapter.blocks:
        checkpoint()
        if isinstance(block, Heading):
            n, text = next(numbered)
            turn = _classes("new-page") if block.new_page and block is not chapter.blocks[0] else ""
            yield f'<h3 id="part-{n}"{turn}>{n} {_escaped(text)}</h3>'
        elif isinstance(block, Paragraph):
            look = _classes(_tone(block.tone), box=bool(block.tone), small=block.small)
            yield f"<p{look}>{_escaped(block.text)}</p>"
        elif isinstance(block, Listing):
            for part in _narrowed(grid_of(block, units)):
                yield from _table(part)
        else:
            for row in pictures_of(block, units) if isinstance(block, Plots) else [[block]]:
                yield f"<figure>{''.join(_svg(picture, clips) for picture in row)}</figure>"


def _narrowed(grid: PrintedGrid) -> list[PrintedGrid]:
    """A wide table in even parts, each with the first column."""
    if len(grid.heads) <= _MOST_COLUMNS:
        return [grid]
    grid = keyed(grid)
    others = len(grid.heads) - 1
    total = math.ceil(others / (_MOST_COLUMNS - 1))
    step = math.ceil(others / total)
    parts = []
    for number, start in enumerate(range(1, others + 1, step), 1):
        kept = [0, *range(start, min(start + step, others + 1))]
        rows = (row._replace(entries=tuple(row.entries[i] for i in kept)) for row in grid.rows)
        title = f"{grid.title}, part {number} of {total}".lstrip(", ")
        parts.append(
            PrintedGrid(title, tuple(grid.heads[i] for i in kept), tuple(rows), grid.headed)
        )
    return parts


def _table(grid: PrintedGrid) -> Iterator[str]:
    def look(head: Head, text: str, tone: Verdict | None = None) -> str:
        setting = "w" if len(text) > 18 else "l"  # wrapped, or only flush left
        names = (setting, _tone(tone)) if head.words else (_tone(tone),)
        return _classes(*names, parted=head.parted, i=head.indented)

    yield f"<div{_classes('scroll', short=len(grid.rows) < 26)}><table>"
    if grid.title and grid.titled:
        yield f"<caption>{_escaped(grid.title)}</caption>"
    if grid.headed:
        has_units = any(head.unit for head in grid.heads)
        headings_row = ""
        for head in grid.heads:
            unit = f"<small>{_escaped(head.unit)}</small>" if has_units else ""
            title = _escaped(head.title)
            headings_row += f'<th scope="col"{look(head, head.title)}>{title}{unit}</th>'
        yield f"<thead><tr>{headings_row}</tr></thead>"
    yield "<tbody>"
    for row in grid.rows:
        cells = (
            f"<td{look(head, *entry)}>{_escaped(entry.text)}</td>"
            for head, entry in zip(grid.heads, row.entries, strict=True)
        )
        yield f"<tr{_classes(total=row.total)}>{''.join(cells)}</tr>"
        if row.note:
            span = len(grid.heads)
            yield f'<tr class="note"><td class="w" colspan="{span}">{_escaped(row.note)}</td></tr>'
    yield "</tbody></table></div>"


def _svg(picture: Picture, clips: Iterator[int]) -> str:
    size = numbers((picture.width, picture.height))
    return (
        f'<svg viewBox="0 0 {size}" role="img" aria-label="{_escaped(picture.description)}">'
        f"{''.join(_elements(picture, clips))}</svg>"
    )


def _elements(picture: Picture, clips: Iterator[int]) -> Iterator[str]:
    defined: dict[str, int] = {}
    for item in picture.items:
        if isinstance(item, Inset):
            inner = "".join(_elements(item.picture, clips))
            yield f'<g transform="translate({numbers(item[:2])})">{inner}</g>'
        elif isinstance(item, Label):
            turn = f" rotate({-item.angle:g})" if item.angle else ""
            weight = ' font-weight="700"' if item.bold else ""
            yield (
                f'<text transform="translate({numbers(item[:2])}){turn}" font-size="{item.size:g}"'
                f' text-anchor="{item.anchor}" fill="{item.colour}"{weight}'
                f">{_escaped(item.text)}</text>"
            )
        else:
            look = f'fill="{item.fill or "none"}"'
            if item.stroke:
                look += f' stroke="{item.stroke}" stroke-width="{item.width:g}"'
            if item.stroke and item.dashes:
                look += f' stroke-dasharray="{numbers(item.dashes)}"'
            if item.opacity < 1:
                look += f' opacity="{item.opacity:g}"'
            if item.clip:
                if (clip := _path(item.clip)) not in defined:
                    defined[clip] = next(clips)
                    yield f'<clipPath id="clip-{defined[clip]}"><path d="{clip}"/></clipPath>'
                look += f' clip-path="url(#clip-{defined[clip]})"'
            yield f'<path d="{_path(item.outline)}" {look}/>'


def _path(outline: Outline) -> str:
    return "".join(kind + numbers(values) for kind, values in outline)
