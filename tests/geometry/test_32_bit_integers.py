"""Large meshes where numpy's default integer has 32 bits, as on Windows with numpy 1."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from stability_wb.geometry.keys import edge_keys, pair_keys

TESTS = Path(__file__).parents[1]


def test_keys_of_32_bit_indices_do_not_wrap_round():
    first, second = np.array([[70_000, 99_999], [99_999, 70_000]], np.int32)
    assert pair_keys(first, second, np.int32(100_000)).tolist() == [7_000_099_999, 9_999_970_000]
    assert edge_keys(first, second, 100_000).tolist() == [7_000_099_999] * 2


@pytest.mark.skipif(not np.__version__.startswith("1."), reason="the stand-in needs numpy 1")
def test_large_meshes_give_the_right_results_with_32_bit_integers():
    probe = TESTS / "geometry/probe_32_bits.py"
    paths = os.pathsep.join(map(str, (TESTS, TESTS.parent)))
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-p",
            "support.int32_numpy",
            "-p",
            "no:cacheprovider",
            probe,
        ],
        env=os.environ | {"PYTHONPATH": paths, "STABILITY_KERNEL": "numpy"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
