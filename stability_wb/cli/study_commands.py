"""Commands that run a study and fit a metamodel to it."""

import logging
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields, replace
from pathlib import Path

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.concept.metamodel import UNSTABLE
from stability_wb.design.study.fitting import fit_study
from stability_wb.design.study.plan import GZ_SCALES, Fitting
from stability_wb.errors import InputError
from stability_wb.formats.study.metamodel_file import save_metamodel
from stability_wb.formats.study.results import ChangedStudyError, read_results, run_study
from stability_wb.report.concept.study import export_results, study_sheet
from stability_wb.report.concept.study_fit import fit_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import IMPERIAL, METRIC


def _shared_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="study file (.toml)")
    parser.add_argument("--results", metavar="FILE", help="their store (default: beside the study)")


def _study_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument("--export", metavar="FILE", help="write every result (.csv, .xlsx)")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="processes (default: one a core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--status", action="store_true", help="show what is stored; solve nothing")
    what.add_argument("--retry-failed", action="store_true", help="solve failed variants again")
    what.add_argument("--restart", action="store_true", help="set the stored results aside")


def _study(arguments: Namespace) -> Sheet:
    # Before the run, which may take hours.
    if arguments.export and Path(arguments.export).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"Cannot export to {arguments.export}. End the name in .csv or .xlsx.")
    how = {k: getattr(arguments, k) for k in ("workers", "scheduler", "retry_failed", "restart")}
    where = arguments.file, arguments.results
    if arguments.scheduler:  # Dask logs a traceback for what the error message says anyway
        logging.getLogger("distributed.client").addFilter(lambda _: False)
    try:
        results = read_results(*where) if arguments.status else run_study(*where, **how)
    except ChangedStudyError as error:
        raise InputError(f"{str(error).removesuffix('.')} with --restart.") from None
    if len(results.failed) == len(results.study.variants) and not arguments.status:
        raise InputError(f"Every variant failed, the first thus: {results.failed[0].failure}")
    if arguments.export:
        export_results(results, arguments.export, IMPERIAL if arguments.imperial else METRIC)
    return _naming(arguments.export, study_sheet(results, records=arguments.json))


def _naming(written: str | None, sheet: Sheet) -> Sheet:
    return replace(sheet, notes=(*sheet.notes, f"Wrote {written}.")) if written else sheet


def _fit_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="save the model (.json)")
    how = parser.add_argument_group("in place of the study's [fit]")
    how.add_argument("--degree", type=int, metavar="N", help="of the polynomials, 1 to 4")
    how.add_argument("--gm", action=BooleanOptionalAction, help="GM as a further regressor")
    how.add_argument("--threshold", type=options.number, metavar="P", help="to keep a term")
    how.add_argument("--unstable", choices=UNSTABLE, help="their floodable length in the fit")
    how.add_argument("--gz-scale", type=str.upper, choices=GZ_SCALES, help="GZ is divided by it")


def _fit(arguments: Namespace) -> Sheet:
    if arguments.output and Path(arguments.output).suffix.lower() != ".json":
        raise InputError(f"Cannot save a model as {arguments.output}. End the name in .json.")
    results = read_results(arguments.file, arguments.results)
    given = {f.name: v for f in fields(Fitting) if (v := getattr(arguments, f.name)) is not None}
    fit = fit_study(results, replace(results.study.fitting, **given))
    sheet = fit_sheet(fit)
    if arguments.output:
        save_metamodel(fit.model, arguments.output)
    return _naming(arguments.output, sheet)


COMMANDS = (
    Command("study", "run a study of a hull's variants, or resume it", _study_options, _study),
    Command("fit", "fit a metamodel to the results of a study", _fit_options, _fit),
)
