"""The default booklet of each example: calculating it, and writing each kind of file."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.harness import CHECKOUT, Figure, using
from benchmarks.yardstick import yardstick
from stability_wb.analyses.booklet import booklet
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.report.booklet.outputs import write_booklet

_EXAMPLES = ("barge", "tanker", "container_ship")


def run() -> Iterator[Figure]:
    """Once each, in processor time, since a second run would find its meshes remembered."""
    with using("numba"), TemporaryDirectory() as folder:
        _stages("barge", folder)  # loads the kernel, matplotlib and the fonts
        curve = yardstick()
        unit = min(_timed(curve)[1] for _ in range(5))
        yield Figure("P", 1000 * unit, "ms")
        for name in _EXAMPLES:
            for stage, seconds in _stages(name, folder).items():
                yield Figure(
                    f"booklet of the {name.replace('_', ' ')}, {stage}", seconds / unit, "P"
                )


def _stages(name: str, folder: str) -> dict[str, float]:
    ship, seconds = load_ship(CHECKOUT / f"resources/examples/{name}.toml"), {}
    made, seconds["calculated"] = _timed(booklet, ship)
    for stage, suffix in (("as PDF", "pdf"), ("then as HTML", "html"), ("as Excel", "xlsx")):
        _, seconds[stage] = _timed(write_booklet, made, Path(folder, f"booklet.{suffix}"))
    return seconds


def _timed(work: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start
