"""Seventeen free-trim angles beside navaltoolbox, with the cuts they take and their residuals."""

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import KERNELS, Figure, fastest, timer
from benchmarks.hulls import DTC, DTMB, HEELS, Case
from benchmarks.yardstick import navaltoolbox_timer
from stability_wb.solver.gz import gz_curve


def run() -> Iterator[Figure]:
    yield from _figures(DTMB, {"numba": 200, "numpy": 35})
    yield from _figures(DTC, {"numba": 200, "numpy": 35})


def _figures(case: Case, speed_ups: dict[str, int]) -> Iterator[Figure]:
    solve = partial(gz_curve, case.hull, case.mass, case.cog, HEELS)
    ours = {kernel: timer(solve, kernel=kernel) for kernel in KERNELS}
    seconds = fastest({"navaltoolbox": navaltoolbox_timer(case), **ours})
    label = "navaltoolbox (P)" if case is DTMB else "navaltoolbox"
    yield Figure(f"{case.name}, {label}", 1000 * seconds["navaltoolbox"], "ms")
    for kernel in KERNELS:
        yield Figure(f"{case.name}, {kernel}", 1000 * seconds[kernel], "ms")
        speed_up = seconds["navaltoolbox"] / seconds[kernel]
        yield Figure(f"{case.name}, {kernel}, speed-up", speed_up, "x", at_least=speed_ups[kernel])
    curve = solve()
    volume, lever = abs(curve.volume_residual).max(), abs(curve.lever_residual).max()
    yield Figure(f"{case.name}, cuts an angle, mean", curve.evaluations.mean(), at_most=4)
    yield Figure(f"{case.name}, cuts an angle, worst", curve.evaluations.max(), at_most=12)
    yield Figure(f"{case.name}, volume residual, worst", volume, at_most=1e-6)
    yield Figure(f"{case.name}, lever residual, worst", 1000 * lever, "mm", at_most=0.1)
    simplified = solve(method="simplified").evaluations
    yield Figure(f"{case.name}, simplified method, mean cuts", simplified.mean())
