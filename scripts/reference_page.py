"""Print the manual's page of options: python scripts/reference_page.py > docs/options.md"""

import sys
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from stability_wb.analyses.common import HullFileOptions, OutputOptions, ShipOptions
from stability_wb.analyses.declaration import Analysis, Shown, Takes, analyses
from stability_wb.analyses.options import Option, options_in

INTRODUCTION = """\
# Analyses and their options

An option has a flag on the [command line](command-line.md), a field in FreeCAD, or both. Where the
two differ in their default, both are given. `scripts/reference_page.py` writes this page from the
declarations that the program uses."""


def row(option: Option) -> str:
    flags = " ".join(f"`{each}`" for each in option.flags)
    meaning = option.meaning or option.tip
    if option.choices and option.flags:
        meaning += f": {', '.join(map(str, option.choices))}"
    default = option.default_text
    if option.in_dock:
        default += f". **In FreeCAD:** {option.in_dock}"
    return f"| {flags} | {option.label} | {meaning} | {option.unit} | {default} |"


def table(*declared: type) -> Iterator[str]:
    every = [each for options in declared for each in options_in(options).values()]
    if rows := [row(each) for each in every if each.flags or each.label]:
        yield "\n".join(["| Flag | Field | Means | Unit | Default |", "|---" * 5 + "|", *rows])


def places(analysis: Analysis) -> str:
    model = {Takes.SHIP: " MODEL", Takes.SHIP_OR_NONE: " [MODEL]", Takes.NO_SHIP: ""}
    found = []
    if Shown.COMMAND_LINE in analysis.shown:
        found.append(f"`stability {analysis.command_name}{model[analysis.takes]}`")
    if Shown.DOCK in analysis.shown:
        found.append("the dock")
    if Shown.BOOKLET in analysis.shown:
        keys = [each.key for each in analysis.sections] or [analysis.key]
        found.append("the booklet's " + " and ".join(f"`{key}`" for key in keys))
    return "; ".join(found)


def blocks() -> Iterator[str]:
    yield from (INTRODUCTION, "## Every command")
    yield from table(OutputOptions)
    yield "## Every command with a MODEL"
    yield from table(ShipOptions, HullFileOptions)
    for analysis in analyses(Shown.EVERYWHERE).values():
        yield f"## {analysis.title}"
        yield f"{analysis.tip} In: {places(analysis)}."
        yield from table(analysis.options)


if __name__ == "__main__":
    sys.stdout.buffer.write(("\n\n".join(blocks()) + "\n").encode())
