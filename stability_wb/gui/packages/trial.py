"""Tries new packages in a process of its own, where a crash cannot take FreeCAD with it.

usage: python -m stability_wb.gui.packages.trial FOLDER PACKAGE...
"""

import importlib
import os
import sys
from collections.abc import Sequence

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import box_mesh
from stability_wb.geometry.warp import divided
from stability_wb.model.hull import Hull
from stability_wb.solver.gz import gz_curve

_AGREEMENT = 1e-6  # metres of GZ


def try_packages(folder: str, packages: Sequence[str]) -> None:
    sys.path.append(folder)  # last, as FreeCAD will have it
    for package in packages:
        importlib.import_module(package)
    if "numba" in packages:
        # This also leaves the compiled code in numba's cache, where FreeCAD finds it.
        difference = np.abs(_levers("numba") - _levers("numpy")).max()
        if not difference <= _AGREEMENT:
            sys.exit(f"GZ by the compiled kernel differs from numpy's by {difference:g} m.")


def _levers(kernel: str) -> Floats:
    """Of a trimmed barge, past the angles at which its deck edge and its bilge meet the water."""
    os.environ["STABILITY_KERNEL"] = kernel
    stations = tuple((0, float(x)) for x in range(5, 100, 5))  # for a tree of several levels
    barge = Hull(divided(box_mesh((0, -10, 0), (100, 10, 10)), stations), "Barge")
    return gz_curve(barge, 9000, (47, 0.2, 6), range(0, 90, 10)).gz


if __name__ == "__main__":
    try_packages(sys.argv[1], sys.argv[2:])
