"""A result in a line or two."""

from itertools import accumulate

from stability_wb.report.grounds import governing_text, verdict_text
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import Units
from stability_wb.rules.grounds import Grounds
from stability_wb.solver.loaded_ship import LoadedShip

_ROOM = 150  # letters of assumptions; the rest are counted, and stand under Notes


def summary(sheet: Sheet, stability: LoadedShip | None, units: Units) -> str:
    """The verdict, how the ship floats, what the verdict rests on, and the first warning."""
    scope = sheet.scope[:1].lower() + sheet.scope[1:]
    verdict = sheet.verdict and verdict_text(sheet.verdict, sheet.grounds).upper()
    parts = [f"{verdict} {scope}".strip()] if verdict else []
    if stability is not None and (position := stability.equilibrium) is not None:
        if position.draft_mid is not None:
            parts.append(f"Draught {units.text(position.draft_mid, 'm', 2)}")
        parts.append(f"Trim {units.text(position.trim, 'm', 2)}")
        if abs(position.heel) >= 0.05:
            parts.append(f"List {abs(position.heel):.1f}° {'S' if position.heel > 0 else 'P'}")
        gm = position.gm if stability.load.floods else stability.gm
        parts.append(f"GM {units.text(gm, 'm', 2)}")
    first = map(units.words, sheet.warnings[:1])
    grounds = _grounds(sheet.grounds, units) if verdict and sheet.grounds else []
    lines = ["  ·  ".join(parts) or sheet.title, *grounds, *(f"⚠ {text}" for text in first)]
    if len(sheet.warnings) > 1:
        lines[-1] += f" ({len(sheet.warnings) - 1} more under Notes)"
    return "\n".join(filter(None, [*lines, sheet.pending]))


def _grounds(grounds: Grounds, units: Units) -> list[str]:
    governing = units.words(governing_text(grounds))
    lines = [f"{grounds.rule}. Governed by: {governing}" if governing else f"{grounds.rule}."]
    lines += [f"Restricted to {units.words(each)}." for each in grounds.restrictions]
    texts = list(map(units.words, grounds.assumptions))
    shown = max(1, sum(length <= _ROOM for length in accumulate(map(len, texts))))
    if texts:
        lines.append(f"Assumes: {' '.join(texts[:shown])}")
    if len(texts) > shown:
        lines[-1] += f" ({len(texts) - shown} more under Notes)"
    return lines
