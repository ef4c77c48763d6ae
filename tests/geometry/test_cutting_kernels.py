import os
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stability_wb.errors import CancelledError, InputError
from stability_wb.geometry.cutting import (
    compile_in_background,
    cut,
    cut_level,
    kernel_name,
    kernels,
    numpy_kernel,
    threads,
    tree_of,
)
from stability_wb.progress import watched
from stability_wb.solver.attitude import frames_of
from support.hulls import box, wigley


@pytest.fixture
def numba_kernel(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setenv("STABILITY_KERNEL", "numba")
    assert kernel_name() == "numba"
    return sys.modules["stability_wb.geometry.cutting.numba_kernel"]


@pytest.fixture
def load_numba_with(monkeypatch):
    """Start again with no kernel chosen, and with a stand-in for loading numba."""
    monkeypatch.delenv("STABILITY_KERNEL", raising=False)
    monkeypatch.setattr(kernels, "_fastest", cache(kernels._fastest.__wrapped__))
    return lambda load: monkeypatch.setattr(kernels, "_numba", load)


def planes(count):
    heel, pitch, level = np.random.default_rng(3).uniform(-3, 3, (3, count))
    return frames_of(heel, pitch / 10), level


@pytest.mark.usefixtures("numba_kernel")
@pytest.mark.parametrize("count", [3, 301], ids=["one thread", "shared between threads"])
def test_the_kernels_agree(monkeypatch, count):
    tree = tree_of(wigley().mesh)
    compiled = cut(tree, *planes(count)).integrals
    monkeypatch.setenv("STABILITY_KERNEL", "numpy")
    assert_allclose(cut(tree, *planes(count)).integrals, compiled, rtol=1e-9)


def test_read_only_or_strided_planes_need_no_second_compilation(numba_kernel):
    frames, levels = planes(4)
    frames.flags.writeable = levels.flags.writeable = False
    cut(tree_of(box().mesh), frames, levels)
    cut(tree_of(box().mesh), frames[::2], levels[::2])
    assert len(numba_kernel._cut_planes.signatures) == 1


def test_python_runs_while_the_compiled_kernel_cuts(numba_kernel, monkeypatch):
    monkeypatch.setattr(threads, "_CORES", 1)
    tree, (frames, levels) = tree_of(wigley().mesh), planes(4000)
    out = np.full((len(levels), 11), np.nan)
    batch = (tree, tree.roots.repeat(len(levels)), frames, levels, out)
    worker = threading.Thread(target=numba_kernel.cut, args=batch)
    worker.start()
    seen_half_done = False
    while worker.is_alive() and not seen_half_done:
        seen_half_done = not np.isnan(out[0, 0]) and np.isnan(out[-1, 0])
    worker.join()
    assert seen_half_done


def test_a_cut_does_not_wait_for_compilation(load_numba_with):
    release = threading.Event()

    def slow_compilation():
        release.wait(30)
        return lambda *batch: numpy_kernel.cut(*batch)

    load_numba_with(slow_compilation)
    compiling = compile_in_background()
    try:
        assert cut_level(box().mesh, 8).volume == pytest.approx([16000])
        assert (compiling.is_alive(), kernel_name()) == (True, "numpy")
    finally:
        release.set()
        compiling.join()
    assert kernel_name() == "numba"


def test_numba_is_loaded_only_once_there_is_enough_work(load_numba_with, monkeypatch):
    loads = []
    load_numba_with(lambda: loads.append("numba") or numpy_kernel.cut)
    monkeypatch.setattr(kernels, "_crossings_before_loading", 1000)
    tree = tree_of(box().mesh)
    cut(tree, *planes(50))
    assert loads == []
    cut(tree, *planes(50))
    assert loads == ["numba"]


def test_the_state_of_the_kernel_is_told_without_loading_it(load_numba_with, monkeypatch):
    states = []

    def broken():
        states.append(kernels.kernel_state().name)
        raise ImportError

    load_numba_with(broken)
    monkeypatch.setitem(sys.modules, "numba", None)
    states.append(kernels.kernel_state().name)
    monkeypatch.setitem(sys.modules, "numba", np)
    states.append(kernels.kernel_state().name)
    compile_in_background().join()
    states.append(kernels.kernel_state().name)
    load_numba_with(lambda: print)
    kernels.look_for_numba_again().join()
    states.append(kernels.kernel_state().name)
    monkeypatch.setenv("STABILITY_KERNEL", "numpy")
    states.append(kernels.kernel_state().name)
    assert states == ["MISSING", "COMPILED", "LOADING", "BROKEN", "COMPILED", "TURNED_OFF"]


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's cache as Linux does")
def test_compiled_code_is_kept_when_it_cannot_lie_beside_the_source(tmp_path):
    pytest.importorskip("numba")
    (tmp_path / "__pycache__").touch()  # unlike a folder's mode, this stops root too
    (tmp_path / "small.py").write_text(
        "from stability_wb.geometry.cutting.numba_kernel import compiled\n"
        "@compiled\n"
        "def nothing(): pass\n"
        "nothing()\n"
        "print(len(nothing.stats.cache_hits))\n"
    )
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parents[2]),
        "XDG_CACHE_HOME": str(tmp_path / "caches"),
        "NUMBA_CACHE_DIR": "",
    }
    command = [sys.executable, tmp_path / "small.py"]
    assert [int(subprocess.check_output(command, env=environment)) for _ in range(2)] == [0, 1]
    assert list(tmp_path.glob("caches/stability-wb/numba/*/small.nothing*"))


def test_a_broken_numba_leaves_the_numpy_kernel(load_numba_with):
    def broken():
        raise ImportError("built for another numpy")

    load_numba_with(broken)
    assert kernel_name() == "numpy"


def test_an_unknown_kernel_is_refused(monkeypatch):
    monkeypatch.setenv("STABILITY_KERNEL", "fortran")
    with pytest.raises(InputError, match="numpy or numba"):
        kernel_name()


def test_a_long_batch_can_be_cancelled_part_way():
    def cancel(*_):
        raise CancelledError

    tree = tree_of(wigley().mesh)
    with watched(cancel), pytest.raises(CancelledError):
        cut(tree, *planes(5000))
