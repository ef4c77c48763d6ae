"""Reading and repairing each reference hull, and how that grows with the triangles."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.harness import Figure, fastest, timer
from benchmarks.hulls import shared, write_binary_stl
from benchmarks.yardstick import yardstick
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.formats.hull.mesh_file import read_mesh
from stability_wb.geometry.arrays import Floats
from stability_wb.model.hull import Hull

_SERIES_60 = {
    "table_stations": [0, 0.5, *range(1, 10), 9.5, 10],
    "table_waterlines": [0, 0.075, 0.25, 0.5, 0.75, 1, 1.25, 1.5],
    "table_size": [120, 17, 7],
}
FILES: dict[str, dict[str, Any]] = {
    "mesh/dtmb5415.stl": {},
    "mesh/DTC-scaled.stl.gz": {},
    "mesh/wigley.stl.gz": {},
    "mesh/kvlcc2_half_lq.stl": {},
    "mesh/cheetah/cheetah.obj": {},
    "mesh/moonpool_barge.stl": {},
    "brep/dtmb5415_half.iges": {"bow": "-x"},
    "brep/kcs_half.iges": {"bow": "-x"},
    "brep/wigley_half.iges": {},
    "brep/sailing_yacht_half.iges": {"bow": "-x"},
    "brep/ropax_100m_maxsurf.igs": {},
    "brep/catamaran_2m.step": {"bow": "-x"},
    "brep/s60.fcstd": {},
    "brep/s60_katamaran.fcstd": {},
    "brep/wigley.fcstd": {},
    "offsets/hull_30fr.gf": {},
    "offsets/SecLine.dat": {},
    "offsets/series60_cb70.txt": _SERIES_60,
    "offsets/tug_delftship.xlsx": {},
    "offsets/Cartopper.csv": {},
}
_GROWN = ("mesh/dtmb5415.stl", "mesh/wigley.stl.gz", "mesh/kvlcc2_half_lq.stl")


def run() -> Iterator[Figure]:
    hulls: dict[str, Hull] = {}

    def load(name: str) -> None:
        hulls[name] = load_hull(shared() / "hulls" / name, **FILES[name])

    loads = {name: timer(partial(load, name)) for name in FILES}
    seconds = fastest({"P": yardstick(), **loads}, rounds=2)
    yield Figure("P", 1000 * seconds["P"], "ms")
    for name, hull in hulls.items():
        label = f"{Path(name).name}, {len(hull.mesh):,} triangles"
        yield Figure(label, seconds[name] / seconds["P"], "P", at_most=15)
    for name in _GROWN:
        yield Figure(
            f"{Path(name).name}, time for 16 x the triangles", _growth(name), "x", at_most=24
        )


def _growth(name: str) -> float:
    triangles = read_mesh(shared() / "hulls" / name).triangles
    with TemporaryDirectory() as few, TemporaryDirectory() as many:
        files = {
            "few": write_binary_stl(triangles, few),
            "many": write_binary_stl(_quartered(_quartered(triangles)), many),
        }
        seconds = fastest({key: timer(partial(load_hull, file)) for key, file in files.items()}, 2)
    return seconds["many"] / seconds["few"]


def _quartered(triangles: Floats) -> Floats:
    points = np.concatenate([triangles, (triangles + triangles[:, [1, 2, 0]]) / 2], axis=1)
    return points[:, [0, 3, 5, 1, 4, 3, 2, 5, 4, 3, 4, 5]].reshape(-1, 3, 3)
