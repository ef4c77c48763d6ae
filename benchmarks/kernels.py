"""What numba gains: a GZ curve, the paper's damage job and the index, by each kernel in turn."""

import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.damage import paper_job
from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, using
from benchmarks.hulls import DTC, HEELS
from benchmarks.solas import from_nothing
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.solver.gz import gz_curve


def run() -> Iterator[Figure]:
    tanker = load_ship(CHECKOUT / "resources/examples/tanker.toml")
    jobs = {
        "DTC, GZ curve": (partial(gz_curve, DTC.hull, DTC.mass, DTC.cog, HEELS), 20),
        "the paper's damage job": (partial(paper_job, tanker), 3),
        "the subdivision index": (from_nothing, 3),
    }
    for name, (work, rounds) in jobs.items():
        seconds = fastest({each: partial(_processor_time, work, each) for each in KERNELS}, rounds)
        for kernel in KERNELS:
            yield Figure(f"{name}, {kernel}", seconds[kernel], "s")
        yield Figure(f"{name}, numpy to numba", seconds["numpy"] / seconds["numba"], "x")


def _processor_time(work: Callable[[], object], kernel: str) -> float:
    """Of all threads together, so that other work on the machine matters little."""
    with using(kernel):
        start = time.process_time()
        work()
        return time.process_time() - start
