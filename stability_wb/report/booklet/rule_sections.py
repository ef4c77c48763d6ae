"""The sections that judge the loading conditions."""

from dataclasses import replace

import numpy as np

from stability_wb.errors import InputError
from stability_wb.model.condition import FREE_SURFACE_METHODS, Condition
from stability_wb.model.measured import joined
from stability_wb.model.ship import Ship
from stability_wb.progress import checkpoint, watched_part
from stability_wb.report.booklet.blocks import Chapter, Heading, Listing, Paragraph, Plots
from stability_wb.report.booklet.ship_sections import inputs_listing
from stability_wb.report.booklet.work import (
    Work,
    add_cautions,
    add_notes,
    grounds_blocks,
    guarded,
    judge,
    record_criteria,
    where,
    with_columns,
)
from stability_wb.report.damage.matrix import MATRIX, WORST, damage_plot, damage_sheet, ranking
from stability_wb.report.grounds import governing_text, verdict_text
from stability_wb.report.intact.on_board import loading_table
from stability_wb.report.intact.sgisc import sgisc_sheet
from stability_wb.report.intact.stability import (
    RECALLED,
    check_sheet,
    criteria_table,
    gz_sheet,
    position_sheet,
    verdicts_table,
)
from stability_wb.report.table import VERDICT_TEXT, Cell, Column, Grade, Table, counted
from stability_wb.rules.check import Check, ConditionCheck, check_condition
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.damage.matrix import DamageMatrix, partial_matrix
from stability_wb.rules.damage.survival import SURVIVAL, UNCHOSEN
from stability_wb.rules.grounds import Grounds, together
from stability_wb.rules.sets import RuleSet, rule_sets
from stability_wb.rules.sgisc import choices
from stability_wb.rules.sgisc.assessment import MODES, settled
from stability_wb.rules.sgisc.results import Mode
from stability_wb.solver.gz import levers_of
from stability_wb.solver.loading_sheet import sheet_of_load


def conditions(work: Work, chapter: Chapter) -> None:
    rules = tuple(work.intact_rules)
    every = work.conditions
    judged = []
    for number, condition in enumerate(every):
        checkpoint(number / len(every), condition.name)
        chapter.blocks.append(Heading(condition.name, new_page=len(every) > 1))
        with guarded(chapter, condition.name):
            result = check_condition(work.stability(condition), rules)
            judged.append(result)
            judge(chapter, result.verdict)
            _condition(work, chapter, rules, result)
    record_criteria(chapter, ((each.condition, c) for each in judged for c in each.criteria))
    titles = "; ".join(each.title for each in rules)
    met = sum(each.verdict == Verdict.PASS for each in judged)
    chapter.outcome = f"Met in {met} of {counted(len(every), 'condition')}. {titles}."
    with guarded(chapter, "The summary"):
        whole = Check(rules, tuple(each for each in judged if each.criteria))
        table = verdicts_table(whole)
        listed = {row[0]: row for row in table.rows}
        rows = [listed.get(c.name, (c.name, Verdict.NOT_EVALUATED, *[None] * 4)) for c in every]
        grounds = grounds_blocks(chapter, whole.grounds) if judged else []
        chapter.blocks[:0] = [*grounds, Listing(Table.of_rows("Summary", table.columns, rows))]
    method = "GZ at free trim, by Newton's method on the mesh. The worse side is judged."
    if liquids := dict.fromkeys(FREE_SURFACE_METHODS[c.free_surface] for c in every if c.fills):
        method += f" Liquids: {'; '.join(liquids)}."
    chapter.methods.append(method)


def _condition(
    work: Work, chapter: Chapter, rules: tuple[RuleSet, ...], result: ConditionCheck
) -> None:
    stability, blocks = result.stability, chapter.blocks
    alone = Check(rules, (result,))
    sheet = check_sheet(work.ship, alone)
    verdict = verdict_text(result.verdict, alone.grounds)
    blocks.append(Paragraph(f"Intact criteria: {verdict}", result.verdict))
    if governing := governing_text(alone.grounds):
        add_notes(chapter, [joined("Governed by:", governing)])
    add_cautions(chapter, (*alone.grounds.doubts, *sheet.cautions))
    loading = sheet_of_load(work.ship, stability.condition, stability.load)
    on_board, sums = loading_table(loading, with_empty=False)
    blocks.append(Listing(on_board, sums=sums))
    if stability.condition.inputs:
        blocks.append(inputs_listing("Inputs to the rules", stability.condition.inputs))
    if stability.equilibrium is not None:
        blocks.append(Listing(position_sheet(stability).tables[0], 3))
    blocks += [Plots(sheet.plots, 190), Listing(sheet.tables[0])]
    side = sheet.plots[0].heel_side
    reach = stability.curve.last if side > 0 else -stability.curve.first
    heels = side * np.arange(0, min(reach, 85) + 1e-9, 5)
    curve = levers_of(stability, heels)
    # As in the plot, the side that is judged counts as positive.
    curve = replace(curve, heel=np.abs(curve.heel), gz=side * curve.gz)
    title = f"Righting levers, heeled to {'starboard' if side > 0 else 'port'}"
    (levers,) = gz_sheet(work.ship, curve).tables
    blocks.append(Listing(with_columns(levers, ("heel_deg", "gz_m", "trim_m"), title), 3))
    if stability.load.free_surface:
        add_notes(chapter, [f"Liquids: {stability.load.free_surface}."])
    if any(each.recalled for each in result.criteria):
        add_notes(chapter, [RECALLED])


def damage(work: Work, chapter: Chapter) -> None:
    ship = work.ship
    rules = list(dict.fromkeys(each.damage for each in rule_sets(None, ship) if each.damage))
    if not rules and not ship.damages and ship.solas is not None:
        chapter.verdict = Verdict.NOT_APPLICABLE
        chapter.outcome = "The ship's rules set no damage cases. It has a subdivision index."
        return
    if not rules and not ship.damages:
        raise InputError("Needs rules that cover damage, such as MARPOL, IBC or IGC, or a damage.")
    afloat: list[Condition] = []
    for condition in work.conditions:
        with guarded(chapter, condition.name):
            afloat.append(work.stability(condition).condition)
    if not rules and afloat:
        note = "The ship's rules do not cover damage, so only its own damages are judged."
        chapter.blocks.append(Paragraph(note))
        chapter.outcome = "Only the ship's own damages. "
    if afloat:
        cases = None if rules else ship.damages
        for rule in rules or [UNCHOSEN]:
            with guarded(chapter, SURVIVAL[rule].clause):
                _matrix(chapter, ship, partial_matrix(ship, [rule], afloat, cases))
    chapter.methods.append(
        "Lost buoyancy at free trim. A breached tank loses its contents, and GZ is the righting "
        "moment over the mass left on board."
    )


def _matrix(chapter: Chapter, ship: Ship, matrix: DamageMatrix) -> None:
    clause = SURVIVAL[matrix.rule].clause
    cells = matrix.cells
    judge(chapter, matrix.verdict)
    found = ((f"{name} / {case}", c) for (name, case), cell in cells.items() for c in cell.criteria)
    record_criteria(chapter, [*found, *(("", each) for each in matrix.unjudged)])
    failed = sum(cell.verdict == Verdict.FAIL for cell in cells.values())
    chapter.outcome += (
        f"{clause}: {counted(len(matrix.conditions), 'condition')} by "
        f"{counted(len(matrix.cases), 'case')}, with {counted(failed, 'failure')}. "
    )
    if matrix.rule in ("marpol-28", "icll-27"):
        chapter.unchecked.append(f"{clause}: that lost buoyancy at free trim serves this rule")
    if matrix.rule == "ibc":
        chapter.unchecked.append(f"{clause}: that its permeabilities are MARPOL's")
    sheet = damage_sheet(ship, matrix, name_shown=False)
    chapter.blocks.append(Heading(f"{clause}: all cases"))
    chapter.blocks += grounds_blocks(chapter, matrix.grounds)
    add_cautions(chapter, sheet.cautions)
    flooded = [
        (case.name, ", ".join(room.name for room in case.breached(ship.layout)))
        for case in ship.damages  # the rule's own cases are named by what they flood
    ]
    columns = Column("case", "Damage case"), Column("flooded", "Open to the sea")
    chapter.blocks += [
        Listing(sheet.tables[WORST]),
        Listing(replace(sheet.tables[MATRIX], title="Least margins, by condition")),
    ]
    add_notes(chapter, sheet.notes)
    if flooded:
        chapter.blocks.append(Listing(Table.of_rows("The ship's own cases", columns, flooded)))
    for name in ranking(matrix)[0]:
        own = (cell for key, cell in cells.items() if key[0] == name)
        worst = min(own, key=lambda cell: cell.worst.severity)
        case = worst.flooding.damage.name
        final = worst.flooding.final
        title = f"{case}\nIt {final.fate_text}." if final.is_lost else case
        chapter.blocks += [
            Heading(f"{name}: worst case"),
            Plots([replace(damage_plot(worst), title=title)], 170),
            Listing(criteria_table(case, worst.criteria), titled=False),
        ]


def second_generation(work: Work, chapter: Chapter) -> None:
    every = work.conditions
    rows: list[list[Cell]] = []
    verdicts: list[Verdict] = []
    grounds: list[Grounds] = []
    problems: dict[tuple[Verdict, str, str], list[str]] = {}
    for number, condition in enumerate(every):
        rows.append([condition.name, *[Verdict.NOT_EVALUATED] * len(MODES)])
        chapter.blocks.append(Heading(condition.name))
        with guarded(chapter, condition.name), watched_part(number / len(every), condition.name):
            result = settled(work.stability(condition))
            judge(chapter, result.verdict)
            verdicts.append(result.verdict)
            sheet = sgisc_sheet(result)
            add_cautions(chapter, sheet.cautions)
            chapter.blocks += [Listing(sheet.tables[0], titled=False), Listing(sheet.tables[1])]
            figures, *_ = sheet.notes  # the others are the same for every condition
            add_notes(chapter, [figures, joined("Governed by:", governing_text(result.grounds))])
            place = f"{condition.name}; {result.grounds.where}"
            grounds.append(replace(result.grounds, where=place))
            record_criteria(chapter, ((condition.name, each) for each in result.withheld))
            for column, mode in enumerate(result.modes.values(), 1):
                criteria = [each for level in mode.levels for each in level.criteria]
                chapter.unchecked += [f"{mode.title}: {c.title}" for c in criteria if c.recalled]
                reasons = [mode.reason] if mode.applies is None else []
                reasons += [c.note for c in criteria if c.verdict == Verdict.NOT_EVALUATED]
                why = mode.unsettled or " ".join(dict.fromkeys(reasons))
                problems.setdefault((mode.verdict, mode.title, why), []).append(condition.name)
                rows[-1][column] = _mode_cell(mode, is_restricted=bool(result.restrictions(mode)))
    for (verdict, title, why), places in problems.items():
        if verdict == Verdict.FAIL:
            chapter.failures.append(f"Vulnerable to {title.lower()}{where(places)}. {why}".strip())
        elif verdict == Verdict.NOT_EVALUATED:
            chapter.gaps.append(f"{title}{where(places)}. {why}".strip())
    chapter.unchecked += [f"{MODES[key].title}: {text}" for key, text in choices.RECALLED.items()]
    method = (
        f"By {choices.EDITION}. A pass at either level settles a mode, so Level 2 is run only "
        "where Level 1 does not pass. Of criteria joined by 'or', one is enough."
    )
    chapter.methods += [method, *(f"{MODES[k].title}: {t}" for k, t in choices.CHOSEN.items())]
    found = f"{verdicts.count(Verdict.FAIL)} found vulnerable"
    if unknown := len(every) - len(verdicts) + verdicts.count(Verdict.NOT_EVALUATED):
        found += f" and {unknown} not fully evaluated"
    total = counted(len(every), "condition")
    chapter.outcome = f"Of {total}, {found}. These criteria are not mandatory."
    columns = [Column("condition", "Condition"), *(Column(k, m.title) for k, m in MODES.items())]
    stated = grounds_blocks(chapter, together(grounds[0].rule, grounds)) if grounds else []
    summary = Listing(Table.of_rows("Summary", columns, rows))
    chapter.blocks[:0] = [Paragraph(method), *stated, summary]


def _mode_cell(mode: Mode, is_restricted: bool) -> Cell:
    """A pass or a failure names the level that settled it."""
    if mode.verdict not in (Verdict.PASS, Verdict.FAIL):
        return mode.verdict
    level = 2 if mode.level2 and mode.level2.verdict == mode.verdict else 1
    words = "✓ restricted pass" if is_restricted else VERDICT_TEXT[mode.verdict]
    return Grade(f"{words}, Level {level}", mode.verdict)
