"""The paper's database of 45 CNG carriers: its time, its hulls, and the models fitted to it."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, using
from benchmarks.yardstick import yardstick
from stability_wb.design.study.fitting import fit_study
from stability_wb.design.study.plan import Fitting, Study
from stability_wb.design.study.running import StudyResults, solve_study
from stability_wb.design.study.validation import compared
from stability_wb.formats.study.study_file import load_study

PAPERS_UNSTABLE = {2, 5, 9, 14, 17, 22, 26, 29, 44}
_AREAS = "area_0_30", "area_0_40"


def run() -> Iterator[Figure]:
    example = load_study(CHECKOUT / "resources/examples/studies/cng.toml")
    database = replace(example, held_out=0, rules=())
    made = {}
    for method, kernel in zip(("lackenby", "generator"), KERNELS, strict=True):
        made[method], seconds, in_p = _timed(replace(database, method=method), kernel)
        yield Figure(f"45 hulls on one core, {method}, {kernel}", in_p, "P", at_most=200)
        yield Figure("  processor time of a variant", seconds / 45, "s")
        yield from _hulls(made[method])
    yield from _models(example, made["lackenby"])


def _timed(study: Study, kernel: str) -> tuple[StudyResults, float, float]:
    """With its processor time, and its time in P."""
    before = fastest({"P": yardstick()}, 3)["P"]
    with using(kernel):
        start, begun = time.process_time(), time.perf_counter()
        results = solve_study(study, workers=1)
        seconds, elapsed = time.process_time() - start, time.perf_counter() - begun
    return results, seconds, elapsed / min(before, fastest({"P": yardstick()}, 3)["P"])


def _hulls(results: StudyResults) -> Iterator[Figure]:
    yield Figure("  variants that failed", len(results.failed), at_most=0)
    for key, unit, most in ("cb", "", 0.002), ("lcb", "% L", 0.05):
        misses = [abs(s.parameters.get(key, np.inf) - v.values[key]) for v, s in results.pairs]
        yield Figure(f"  largest miss of {key.upper()}", max(misses), unit, at_most=most)
    unstable = {each.number for each in results.solved.values() if each.unstable}
    yield Figure("  unstable, of the paper's nine", len(unstable & PAPERS_UNSTABLE))
    for number in sorted(unstable ^ PAPERS_UNSTABLE):
        gm = results.solved[number].gm or 0.0
        yield Figure(f"  GM of ship {number}, on which we differ", gm, "m")


def _models(example: Study, database: StudyResults) -> Iterator[Figure]:
    """The example's fit was chosen with its 20 hulls in view, so 80 others test it too."""
    tests = {
        count: solve_study(replace(database.study, held_out=count), database.solved.values())
        for count in (20, 80)
    }
    for title, fitting in ("paper's fit", Fitting()), ("example's fit", example.fitting):
        model, aimed = fit_study(database, fitting).model, fitting == example.fitting
        for count, results in tests.items():
            found = compared(model, results.study, [s for v, s in results.pairs if v.held_out])
            name = f"{title}, {found.stable.sum()} stable of {count} hulls"
            areas, lengths = (100 * found.median_error(*each) for each in (_AREAS, ["floodable"]))
            worst = 100 * found.quantities["floodable"].errors(found.stable).max()
            yield Figure(f"{name}: GZ areas", areas, "%", at_most=3)
            yield Figure("  floodable length", lengths, "%", at_most=7 if aimed else None)
            yield Figure("  its largest error", worst, "%")
