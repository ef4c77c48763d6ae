"""The first page, with the verdicts, and the record of how the booklet was calculated."""

import platform
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.model.ship import Ship
from stability_wb.report.booklet.blocks import Booklet, Chapter, Heading, Listing, Paragraph
from stability_wb.report.booklet.work import add_cautions
from stability_wb.report.grounds import grounds_record
from stability_wb.report.sheet import Sheet, ship_warnings
from stability_wb.report.table import Cell, Column, Grade, Table, counted
from stability_wb.report.units import Units
from stability_wb.rules.criterion import Verdict, overall
from stability_wb.rules.grounds import together

NO_APPROVAL = (
    "No classification society or administration has approved this booklet or the software that "
    "made it. It does not replace the ship's approved stability information."
)
_LINES = 24  # of the first page, for what is not met or not evaluated
_LINE, _LONGEST = 85, 260  # letters in such a line, and in an entry


def first_page(ship: Ship, units: Units, sections: Sequence[Chapter]) -> Chapter:
    verdicts = [each.verdict for each in sections if each.verdict]
    verdict = overall(each for each in verdicts if each != Verdict.NOT_APPLICABLE)
    front = Chapter("summary", "Summary", verdict=verdict, outcome=_headline(sections, verdict))
    size = [("Lpp", ship.length), ("B", ship.basis.breadth), ("design draught", ship.design_draft)]
    facts = (f"{name} {units.text(value, 'm', 2)}" for name, value in size if value is not None)
    front.blocks += [Paragraph("  ·  ".join(facts)), Paragraph(front.outcome, verdict)]
    add_cautions(front, _few(_doubts(ship), 3))
    numbers = {each.key: str(n) for n, each in enumerate((c for c in sections if c.blocks), 1)}
    rows = [
        (numbers.get(each.key, ""), each.title, _status(each), _cut(_outcome(each)))
        for each in sections
        if not each.left_out
    ]
    columns = [Column(key.lower(), key) for key in ("No.", "Section", "Verdict", "Result")]
    front.blocks.append(Listing(Table.of_rows("Verdicts", columns, rows)))
    if left_out := [each.title for each in sections if each.left_out]:
        front.blocks.append(Paragraph(f"Left out, and so not evaluated: {'; '.join(left_out)}."))
    note = NO_APPROVAL
    if any(each.assumptions for each in sections):
        note += " Each section states its verdict's assumptions, and the last gathers them."
    if any(each.unchecked for each in sections):
        note += " Some rules are not checked against the official text: see the last section."
    unjudged = [(each, each.gaps) for each in sections if each.blocks]  # the others' are above
    failures = [(each, each.failures) for each in sections]
    most = _entries_that_fit(texts for _, texts in (*unjudged, *failures))
    front.blocks += [
        *_by_section("Not evaluated", "What, and why", ((c, _few(t, most)) for c, t in unjudged)),
        *_by_section("Not met", "What", ((c, _few(t, most)) for c, t in failures)),
        Paragraph(note, small=True),
    ]
    return front


def _doubts(ship: Ship) -> list[str]:
    """What may spoil every result."""
    doubts = list(ship_warnings(ship))
    with suppress(InputError):  # the sections that need the layout say why there is none
        doubts += ship.layout.warnings
    return doubts


def _headline(sections: Sequence[Chapter], verdict: Verdict) -> str:
    count = Counter(each.verdict for each in sections)
    left_out = sum(each.left_out for each in sections)
    tally = (
        f"Sections: {count[Verdict.FAIL]} not met, {count[Verdict.PASS]} met, "
        f"{count[Verdict.NOT_EVALUATED]} not evaluated, {left_out} left out."
    )
    if verdict == Verdict.FAIL:
        return f"✗ Not all criteria are met. {tally}"
    limits = dict.fromkeys(
        text for each in sections if each.is_restricted for text in each.restrictions
    )
    if verdict == Verdict.PASS and limits:
        return f"✓ Met for restricted service only: {'; '.join(limits)}. {tally}"
    if verdict == Verdict.PASS:
        return f"✓ The criteria in this booklet are met. {tally}"
    return f"? {'Incomplete' if count[Verdict.PASS] else 'No verdict'}. {tally}"


def _status(chapter: Chapter) -> Cell:
    if chapter.is_restricted:
        return Grade(chapter.status, Verdict.PASS)
    return chapter.verdict or Grade(chapter.status, Verdict.NOT_APPLICABLE)


def _outcome(chapter: Chapter) -> str:
    if chapter.blocks or not chapter.gaps:
        return chapter.outcome.strip()
    first, *others = chapter.gaps
    return f"{first} And {len(others)} more." if others else first


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST // 2]} … {text[-_LONGEST // 2 :]}"


def _entries_that_fit(every: Iterable[list[str]]) -> int:
    """How many of each list there is room for on the page; at least one."""
    lists = list(every)

    def lines(most: int) -> int:
        return sum(1 + len(text) // _LINE for texts in lists for text in _few(texts, most))

    return next((most for most in range(_LINES, 1, -1) if lines(most) <= _LINES), 1)


def _few(texts: Sequence[str], most: int) -> list[str]:
    few = [_cut(text) for text in texts[:most]]
    if len(texts) > most:
        few[-1] += f" And {len(texts) - most} more: see the last section."
    return few


def _by_section(
    title: str, heading: str, lists: Iterable[tuple[Chapter, Iterable[str]]], titled: bool = True
) -> list[Listing]:
    rows = [
        (chapter.title if n == 0 else "", text)
        for chapter, texts in lists
        for n, text in enumerate(dict.fromkeys(texts))
    ]
    table = Table.of_rows(title, (Column("section", "Section"), Column("what", heading)), rows)
    return [Listing(table, titled=titled)] if rows else []


def record_of(
    ship: Ship, sections: Sequence[Chapter], checksum: str, version: str, made: str
) -> Chapter:
    hull = ship.hull
    record = Chapter("record", "Record of the calculation")
    accuracy = "The hull is given as a mesh, and is calculated exactly as that."
    if hull.mesh_error is not None:
        percent = 100 * hull.mesh_error
        accuracy = f"Estimated error of volume and waterplane inertia: {percent:.3f} %"
    software = f"Python {platform.python_version()} and numpy {np.__version__}"
    facts = [
        ("Software", f"Stability {version}, with {software}"),
        ("Date", made),
        ("Input checksum, SHA-256", checksum),
        ("Hull mesh", counted(len(hull.mesh), "triangle")),
        ("Mesh accuracy", accuracy),
        ("Repairs", str(len(hull.repairs) or "None")),
        *(("Warning", text) for text in _doubts(ship)),
        ("Approval", NO_APPROVAL),
    ]
    record.blocks.append(Listing(Table.of_facts("Record", facts), titled=False))
    if hull.repairs:
        rows = [(each.description, each.volume_change) for each in hull.repairs]
        change = Column("volume_change_m3", "Change of volume", "m³", 1)
        columns = Column("repair", "Repair"), change
        repairs = Listing(Table.of_rows("Repairs", columns, rows), titled=False)
        record.blocks += [Heading("Repairs to the hull"), repairs]
    for title, heading, attribute in (
        ("Assumptions", "What is assumed", "assumptions"),
        ("Restrictions of service", "A pass holds only in", "restrictions"),
        ("Methods", "Method", "methods"),
        ("Not checked against the official text", "Rule", "unchecked"),
        ("Not met", "What", "failures"),
        ("Not evaluated", "What, and why", "gaps"),
    ):
        lists = ((each, getattr(each, attribute)) for each in sections)
        if listing := _by_section(title, heading, lists, titled=False):
            record.blocks += [Heading(title), *listing]
    note = (
        "The figures of rules that are not marked as unchecked are checked against reproductions "
        "of the instruments, national rules that repeat them, or secondary sources."
    )
    record.blocks.append(Paragraph(note, small=True))
    return record


def booklet_sheet(made: Booklet) -> Sheet:
    """The first page. It has no verdict, because a booklet that is written is a job done."""
    data = {
        "verdict": made.verdict,
        "checksum": made.checksum,
        "version": made.version,
        "sections": [_section_record(each) for each in made.sections],
    }
    tables = tuple(block.table for block in made.front.blocks if isinstance(block, Listing))
    return Sheet(made.ship, "Stability booklet", tables, notes=(made.front.outcome,), data=data)


def _section_record(chapter: Chapter) -> dict[str, Any]:
    rules = "; ".join(dict.fromkeys(each.rule for each in chapter.grounds))
    return {
        "key": chapter.key,
        "title": chapter.title,
        "status": chapter.verdict or chapter.status,
        "failures": chapter.failures,
        "not_evaluated": chapter.gaps,
        **grounds_record(chapter.verdict, together(rules, chapter.grounds)),
    }
