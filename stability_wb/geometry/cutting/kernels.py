"""Chooses between the numpy and numba kernels."""

import math
import os
import sys
import threading
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from importlib.util import find_spec

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting import numpy_kernel
from stability_wb.geometry.cutting.tree import Forest, tree_of
from stability_wb.geometry.mesh import box_mesh

Kernel = Callable[[Forest, Integers, Floats, Floats, Floats], None]

_compiling = threading.Event()
# Loading numba takes half a second, and numpy does this much work in a tenth.
_crossings_before_loading = 150_000.0


class KernelState(Enum):
    """Whether the compiled kernel is in use, or why not."""

    COMPILED = auto()
    LOADING = auto()
    MISSING = auto()
    BROKEN = auto()
    TURNED_OFF = auto()


def kernel(crossings: float = math.inf) -> Kernel:
    """numba where it is installed and ready, else numpy, unless STABILITY_KERNEL says which.

    crossings: the size of the work in hand. A process with little to do never loads numba.
    """
    global _crossings_before_loading
    forced = _forced()
    if forced == "numba":
        return _numba()
    if forced not in ("", "numpy"):
        raise InputError(f"STABILITY_KERNEL is '{forced}'. Set it to numpy or numba, or unset it.")
    if forced or _compiling.is_set():
        return numpy_kernel.cut
    _crossings_before_loading -= crossings
    too_little = _crossings_before_loading > 0 and not _fastest.cache_info().currsize
    return numpy_kernel.cut if too_little else _fastest()


def kernel_name() -> str:
    """The kernel that cuts use from now on, which this loads."""
    return "numpy" if kernel() is numpy_kernel.cut else "numba"


def kernel_state() -> KernelState:
    """At once, and without loading numba. One that has not been tried is taken to work."""
    if _forced() == "numpy":
        return KernelState.TURNED_OFF
    if sys.modules.get("numba") is None and find_spec("numba") is None:
        return KernelState.MISSING
    if _compiling.is_set():
        return KernelState.LOADING
    has_failed = _fastest.cache_info().currsize and _fastest() is numpy_kernel.cut
    return KernelState.BROKEN if has_failed else KernelState.COMPILED


def look_for_numba_again() -> threading.Thread:
    """Load it in the background, now that it has been installed."""
    _compiling.set()  # first, or a cut on another thread would wait for the loading
    _fastest.cache_clear()
    return compile_in_background()


def compile_in_background() -> threading.Thread:
    """Load numba on another thread. Until it is ready, cuts use numpy and do not wait."""

    def load() -> None:
        try:
            if _forced() != "numpy":
                _fastest()
        finally:
            _compiling.clear()

    _compiling.set()
    thread = threading.Thread(target=load, name="stability-compile", daemon=True)
    thread.start()
    return thread


def _forced() -> str:
    return os.environ.get("STABILITY_KERNEL", "").strip().lower()


@cache
def _fastest() -> Kernel:
    try:
        return _numba()
    except Exception:  # absent, or built for another numpy: both leave the numpy kernel
        return numpy_kernel.cut


@cache
def _numba() -> Kernel:
    from stability_wb.geometry.cutting import numba_kernel

    cube = tree_of(box_mesh((0, 0, 0), (1, 1, 1)))
    numba_kernel.cut(cube, cube.roots, np.eye(3)[None].copy(), np.zeros(1), np.empty((1, 11)))
    return numba_kernel.cut
