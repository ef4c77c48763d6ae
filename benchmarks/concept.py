"""Concept design: one step of a slider, without its plots."""

from collections.abc import Iterator

from benchmarks.harness import Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.design.concept import estimate_concept
from stability_wb.report.concept.estimate import concept_sheet


def run() -> Iterator[Figure]:
    step = timer(lambda: concept_sheet(estimate_concept(kg_t=1.8)), 5)
    seconds = fastest({"P": yardstick(), "step": step}, 3)
    yield Figure("P", 1000 * seconds["P"], "ms")
    yield Figure("estimate with verdicts and holds", seconds["step"] / seconds["P"], "P")
