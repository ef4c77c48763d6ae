"""Runs a study, or what is left of it."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass

from stability_wb.design.study.cluster import solved_on_cluster
from stability_wb.design.study.local import cores, solved_locally
from stability_wb.design.study.plan import Study, Variant
from stability_wb.design.study.solving import Solved, Solver
from stability_wb.errors import InputError
from stability_wb.progress import checkpoint

MAX_WORKERS = 512


@dataclass(frozen=True, eq=False)
class StudyResults:
    """What is known of a study.

    Attributes
    ----------
    study : Study
        The plan.
    solved : mapping of int to Solved
        By the number of the variant, failures included.
    pairs : list of (Variant, Solved)
        The same, in the order of the design.
    missing : list of Variant
        Those not yet solved.
    failed : list of Solved
        Those that have no results.
    """

    study: Study
    solved: Mapping[int, Solved]

    @property
    def pairs(self) -> list[tuple[Variant, Solved]]:
        """In the order of the design."""
        known = self.solved
        return [(each, known[each.number]) for each in self.study.variants if each.number in known]

    @property
    def missing(self) -> list[Variant]:
        return [each for each in self.study.variants if each.number not in self.solved]

    @property
    def failed(self) -> list[Solved]:
        return [each for _, each in self.pairs if each.failure]


def solve_study(
    study: Study,
    known: Iterable[Solved] = (),
    keep: Callable[[Solved], None] | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> StudyResults:
    """Solve the variants that are not `known`, and give each to `keep` as it finishes.

    workers: by default one a core. scheduler: the address of a Dask cluster to use instead.
    """
    check_workers(workers, scheduler)
    solved = {each.number: each for each in known}
    left, total = StudyResults(study, solved).missing, len(study.variants)
    if not left:
        return StudyResults(study, solved)
    Solver(study)  # a parent that has no variants is refused here, not once for each
    stream = (
        solved_locally(study, left, workers or cores())
        if scheduler is None
        else solved_on_cluster(study, left, scheduler)
    )
    before, start = len(solved), time.time()
    failed = sum(bool(each.failure) for each in solved.values())
    with closing(stream):
        for news in stream:
            if isinstance(news, Solved):
                if keep:
                    keep(news)
                solved[news.number] = news
                failed += bool(news.failure)
            words = [f"{len(solved)} of {total} variants"]
            if failed:
                words.append(f"{failed} failed")
            if isinstance(news, str) and news:
                words.append(news)
            elif (done := len(solved) - before) >= 3:
                words.append(_time_left((time.time() - start) / done * (total - len(solved))))
            checkpoint(len(solved) / total, ", ".join(words))
    return StudyResults(study, solved)


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is None:
        return
    if scheduler is not None:
        raise InputError("A cluster has its own workers. Give workers or a scheduler, not both.")
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"The workers must be from 1 to {MAX_WORKERS}, not {workers!r}.")


def _time_left(seconds: float) -> str:
    if seconds < 120:
        return f"about {seconds:.0f} s left"
    if seconds < 7200:
        return f"about {seconds / 60:.0f} min left"
    return f"about {seconds / 3600:.0f} h left"
