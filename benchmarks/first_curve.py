"""From the DTC as a binary STL file to its first GZ curve, in a process that has just started."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Figure, fastest, in_fresh_process
from benchmarks.hulls import DTC, HEELS, write_binary_stl
from benchmarks.yardstick import yardstick

_SETTINGS = {"as installed": "", "numpy forced": "numpy", "numba forced": "numba"}

# The clock runs through every import, numba's included, and through loading the compiled kernel.
_SCRIPT = f"""
import sys, time
start = time.perf_counter()
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.solver.gz import gz_curve
gz_curve(load_hull(sys.argv[1]), {DTC.mass}, {DTC.cog}, {HEELS})
print(time.perf_counter() - start)
"""


def run() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        file = write_binary_stl(DTC.hull.mesh.triangles, folder)
        ours = {name: partial(_seconds, file, kernel) for name, kernel in _SETTINGS.items()}
        seconds = fastest({"P": yardstick(), **ours})
    yield Figure("P", 1000 * seconds["P"], "ms")
    for name in _SETTINGS:
        ratio = seconds[name] / seconds["P"]
        yield Figure(f"DTC, file to first curve, {name}", ratio, "P", at_most=5)


def _seconds(file: Path, kernel: str) -> float:
    return float(in_fresh_process(_SCRIPT, file, kernel=kernel))
