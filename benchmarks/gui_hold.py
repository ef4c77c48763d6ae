"""How long FreeCAD's main thread is held while a bulkhead is dragged.

The example tanker is dragged in the 3D view, and the ro-pax in the arrangement view.
"""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import CHECKOUT, Figure, fastest
from benchmarks.yardstick import yardstick


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        record = Path(folder, "holds.json")
        subprocess.run(
            [CHECKOUT / "scripts/test", "gui", "tests/gui/probe_hold.py"],
            cwd=CHECKOUT, env=os.environ | {"STABILITY_HOLDS": str(record)},
            check=True, stdout=subprocess.DEVNULL,
        )  # fmt: skip
        seconds = json.loads(record.read_text())
        seconds |= json.loads(Path(f"{record}.arrangement").read_text())
    unit = fastest({"P": yardstick()})["P"]
    yield Figure("P", 1000 * unit, "ms")
    yield Figure("longest hold by the workbench's code", seconds["own"] / unit, "P", at_most=0.2)
    yield Figure("longest hold with FreeCAD's own rendering", seconds["all"] / unit, "P")
    yield Figure("longest hold in the arrangement view", seconds["held"] / unit, "P", at_most=0.2)
    yield Figure("storing that move, on release", seconds["released"] / unit, "P")
