"""Peak memory from file to GZ curve for the DTC with each triangle split into nine."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import KERNELS, Figure, in_fresh_process
from benchmarks.hulls import DTC, HEELS, write_binary_stl
from stability_wb.geometry.arrays import Floats
from stability_wb.solver.gz import gz_curve

# VmHWM and not ru_maxrss, which starts from the size of the parent process.
_SCRIPT = f"""
import json, pathlib, re, sys, time
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.solver.gz import gz_curve
start = time.perf_counter()
curve = gz_curve(load_hull(sys.argv[1]), {DTC.mass}, {DTC.cog}, {HEELS})
seconds = time.perf_counter() - start
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())
print(json.dumps([1024 * int(peak[1]), seconds, curve.gz.tolist()]))
"""


def run() -> Iterator[Figure]:
    triangles = _split_in_nine(DTC.hull.mesh.triangles)
    expected = gz_curve(DTC.hull, DTC.mass, DTC.cog, HEELS).gz
    yield Figure("Triangles", len(triangles) / 1e6, "M", at_least=1)
    with TemporaryDirectory() as folder:
        file = write_binary_stl(triangles, folder)
        for kernel in KERNELS:
            peak, seconds, gz = in_fresh_process(_SCRIPT, file, kernel=kernel)
            yield Figure(f"Peak memory of the process, {kernel}", peak / 1e6, "MB", at_most=1000)
            yield Figure(f"File to first curve, {kernel}", seconds, "s")
            difference = 1000 * abs(gz - expected).max()
            yield Figure(f"GZ against the unsplit hull, {kernel}", difference, "mm", at_most=0.1)


def _split_in_nine(triangles: Floats) -> Floats:
    upward = [[(i, j), (i + 1, j), (i, j + 1)] for i in range(3) for j in range(3 - i)]
    downward = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(2) for j in range(2 - i)]
    thirds = np.array([(3 - i - j, i, j) for piece in upward + downward for i, j in piece])
    return (thirds @ triangles / 3).reshape(-1, 3, 3)
