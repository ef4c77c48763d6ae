"""Run the named benchmarks, or all of them. Exits with 1 if a target is missed."""

import argparse
import os
import platform
import sys
from collections.abc import Callable, Iterable
from importlib.metadata import version

from benchmarks import (
    accuracy,
    booklet,
    concept,
    damage,
    first_curve,
    floodable,
    growth,
    gui_hold,
    gz,
    kernels,
    large_hull,
    lightship,
    loading,
    reshaping,
    sgisc,
    solas,
    statutory,
    study,
    tanker,
    tolerances,
)
from benchmarks.harness import Figure
from stability_wb.store import forget_results

BENCHMARKS: dict[str, Callable[[], Iterable[Figure]]] = {
    "accuracy": accuracy.run,
    "tolerances": tolerances.run,
    "gz": gz.run,
    "kernels": kernels.run,
    "first-curve": first_curve.run,
    "floodable": floodable.run,
    "large-hull": large_hull.run,
    "loading": loading.run,
    "reshaping": reshaping.run,
    "sgisc": sgisc.run,
    "solas": solas.run,
    "ropax": solas.run_ropax,
    "tanker": tanker.run,
    "damage": damage.run,
    "drag": damage.run_drag,
    "gui-hold": gui_hold.run,
    "random-damage": damage.run_random,
    "statutory": statutory.run,
    "lightship": lightship.run,
    "concept": concept.run,
    "study": study.run,
    "booklet": booklet.run,
    "growth": growth.run,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"no benchmark '{unknown[0]}'; choose from {', '.join(BENCHMARKS)}")
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "navaltoolbox"))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {packages}")
    missed = 0
    for name in names:
        print(f"\n{name}")
        forget_results()  # or it would start with what the last one had worked out
        unit = None
        for figure in BENCHMARKS[name]():
            unit = figure.value / 1000 if figure.name == "P" else unit
            seconds = f"{figure.value * unit:.3g} s" if figure.unit == "P" and unit else ""
            print(f"  {figure!s:<93}{seconds}".rstrip(), flush=True)
            missed += not figure.met
    print(f"\n{missed} target(s) missed." if missed else "\nEvery target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
