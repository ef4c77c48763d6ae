"""The reference hulls with their loadings."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from benchmarks.harness import CHECKOUT
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.geometry.arrays import Floats, Point
from stability_wb.model.hull import Hull

HEELS = [float(heel) for heel in range(0, 85, 5)]


@dataclass(frozen=True)
class Case:
    name: str
    file: str
    scale: float
    mass: float
    cog: Point

    @cached_property
    def hull(self) -> Hull:
        return load_hull(shared() / "hulls" / "mesh" / self.file, scale=self.scale)


DTMB = Case("DTMB 5415", "dtmb5415.stl", 1.0, 8635.0, (71.67, 0.0, 7.555))
DTC = Case("DTC", "DTC-scaled.stl.gz", 59.407, 177733.0, (174.056, 0.0, 23.68))


def shared() -> Path:
    folder = Path(os.environ.get("STABILITY_SHARED") or CHECKOUT.parent / "shared")
    if not folder.is_dir():
        raise SystemExit(f"No reference hulls in {folder}; set STABILITY_SHARED to their folder.")
    return folder


def write_binary_stl(triangles: Floats, folder: str) -> Path:
    records = np.zeros(
        len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")]
    )
    records["corners"] = triangles
    path = Path(folder) / "hull.stl"
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())
    return path
