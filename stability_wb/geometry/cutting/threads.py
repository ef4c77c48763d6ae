"""Shares a batch of cuts between the processor's cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache

_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_turns(work: Callable[[int, int], object], most: float) -> None:
    """Call `work(turn, turns)` for each turn, on as many threads as pay, up to `most`."""
    turns = max(1, min(_CORES, int(most)))
    others = [_pool(os.getpid()).submit(work, turn, turns) for turn in range(1, turns)]
    try:
        work(0, turns)
    finally:
        for other in others:
            other.result()


@cache
def _pool(_process: int) -> ThreadPoolExecutor:
    """One pool a process, because threads do not survive a fork."""
    return ThreadPoolExecutor(_CORES - 1, "stability-kernel")
