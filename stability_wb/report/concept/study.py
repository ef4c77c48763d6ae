"""The variants of a study as tables."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from stability_wb.design.concept.holds import least_floodable
from stability_wb.design.concept.parameters import PARAMETERS
from stability_wb.design.study.plan import KEYS, Variant
from stability_wb.design.study.running import StudyResults
from stability_wb.design.study.sampling import DESIGNS
from stability_wb.design.study.solving import HEELS, STATIONS, Solved
from stability_wb.files import FilePath
from stability_wb.report.sheet import Sheet, write_tables
from stability_wb.report.table import Column, Table
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict

MAX_SHOWN = 500
FIGURES = {
    "gm": Column("gm_m", "GM", "m"),
    "area_0_30": Column("area_0_30_m_rad", "Area to 30°", "m·rad"),
    "area_0_40": Column("area_0_40_m_rad", "Area to 40°", "m·rad"),
    "max_gz": Column("max_gz_m", f"Largest GZ to {HEELS[-1]}°", "m"),
}
_Columns = list[tuple[Column, Iterable[Any]]]


def study_sheet(results: StudyResults, records: bool = False) -> Sheet:
    """records: put every result in its data, which for a large study takes much memory."""
    study, pairs, failed = results.study, results.pairs, results.failed
    unstable = [each.number for _, each in pairs if each.unstable]
    facts = [
        ("Parent", study.parent.name),
        ("Design", DESIGNS[study.design]),
        ("Variants", f"{len(study.variants)}, with {study.held_out} held out"),
        ("Solved", str(len(pairs) - len(failed))),
        ("Unstable", str(len(unstable))),
        ("Failed", str(len(failed))),
    ]
    for key in _verdict_keys(results):
        counts = Counter(each.verdicts[key] for _, each in pairs if key in each.verdicts)
        facts.append((key, ", ".join(f"{counts[v]} {v}" for v in Verdict if counts[v])))
    tables = [Table.of_facts("Summary", facts)]
    notes = ["Each variant floats at its design draught on even keel. GZ is at free trim."]
    if len(pairs) <= MAX_SHOWN:
        tables.append(Table.of_columns("Variants", _brief(results)))
    else:
        notes.append(f"More than {MAX_SHOWN} variants are not listed. Export them.")
    cautions = list(study.parent.hull.warnings)
    if failed:
        columns = Column("variant", "Variant"), Column("reason", "Reason")
        tables.append(Table.of_rows("Failures", columns, ((e.number, e.failure) for e in failed)))
        cautions.append(f"{len(failed)} of {len(study.variants)} variants failed.")
    if missing := len(results.missing):
        cautions.append(f"{missing} variants are not solved yet. Run the study to resume it.")
    unchecked: tuple[str, ...] = ()
    if study.rules or study.sgisc:
        unchecked = ("Rules marked † in the manual are not checked against the official text.",)
        notes += ["For the rules, all its mass is solid and its tanks are empty.", *unchecked]
    data: dict[str, Any] = {"unstable": unstable, "missing": missing}
    if records:
        data["variants"] = results_table(results).records()
    return Sheet(
        None,
        study.name,
        tuple(tables),
        notes=tuple(notes),
        cautions=tuple(cautions),
        data=data,
        unchecked=unchecked,
    )


def export_results(results: StudyResults, path: FilePath, units: Units = METRIC) -> None:
    """Write every result of a study, with a row for each variant.

    Parameters
    ----------
    results : StudyResults
        From `run_study` or `read_results`.
    path : str or path-like
        Ends in .csv or .xlsx.
    units : Units, optional
        By default metres and tonnes.

    Raises
    ------
    InputError
        If the ending is neither, or the file cannot be written.
    """
    write_tables((results_table(results),), path, units)


def results_table(results: StudyResults) -> Table:
    hulls = [each for _, each in results.pairs]
    columns = _brief(results)
    columns.append((Column("reason", "Reason"), [e.failure or e.unstable for e in hulls]))
    columns.append((Column("displacement_t", "Displacement", "t"), [e.mass for e in hulls]))
    for key in KEYS:
        each = PARAMETERS[key]
        column = Column(f"measured_{key}", f"{each.symbol} as made", each.unit)
        columns.append((column, [hull.parameters.get(key) for hull in hulls]))
    for index, heel in enumerate(HEELS):
        column = Column(f"gz_{heel}_m", f"GZ at {heel}°", "m")
        columns.append((column, [each.gz[index] if each.gz else None for each in hulls]))
    for at in range(STATIONS if results.study.floodable else 0):
        column = Column(f"floodable_{at}_m", f"Floodable length at station {at}", "m")
        columns.append((column, [e.floodable[at] if e.floodable else None for e in hulls]))
    units = {key: found.unit for each in hulls for key, found in each.criteria.items()}
    for key, unit in units.items():
        found = [each.criteria.get(key) for each in hulls]
        columns += [
            (Column(key, key, unit), [e and e.value for e in found]),
            (Column(f"{key}/limit", f"{key} limit", unit), [e and e.limit for e in found]),
            (Column(f"{key}/verdict", f"{key} verdict"), [e and e.verdict for e in found]),
        ]
    return Table.of_columns("Variants", columns)


def _brief(results: StudyResults) -> _Columns:
    pairs = results.pairs
    columns: _Columns = [
        (Column("variant", "No."), [variant.number for variant, _ in pairs]),
        (Column("state", "State"), [_state(*pair) for pair in pairs]),
    ]
    for key in results.study.factors:
        column = Column(key, PARAMETERS[key].symbol, PARAMETERS[key].unit)
        columns.append((column, [variant.values[key] for variant, _ in pairs]))
    columns += [(c, [getattr(each, name) for _, each in pairs]) for name, c in FIGURES.items()]
    if criterion := results.study.floodable:
        least = [
            least_floodable(np.array(each.floodable), each.parameters["length"], criterion)
            if each.floodable
            else None
            for _, each in pairs
        ]
        columns.append((Column("least_floodable_m", "Least floodable", "m", 1), least))
    for key in _verdict_keys(results):
        verdicts = [each.verdicts.get(key) for _, each in pairs]
        columns.append((Column(key, key), [each and Verdict(each) for each in verdicts]))
    return columns


def _state(variant: Variant, solved: Solved) -> str:
    state = "unstable" if solved.unstable else "stable"
    if solved.failure:
        state = "failed"
    return f"{state}, held out" if variant.held_out else state


def _verdict_keys(results: StudyResults) -> list[str]:
    return list(dict.fromkeys(key for _, each in results.pairs for key in each.verdicts))
