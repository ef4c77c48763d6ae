"""Solves variants on a Dask cluster."""

import pickle
import queue
import secrets
from collections.abc import Sequence
from typing import Any

from stability_wb import __version__
from stability_wb.design.study.local import PATIENCE, WORKER_DIED, Stream, has_own_rules, packed
from stability_wb.design.study.plan import Study, Variant
from stability_wb.design.study.solving import Solved, Solver
from stability_wb.errors import InputError, StabilityError
from stability_wb.optional import require
from stability_wb.store import remembered

_CONNECT_SECONDS = 10
_AHEAD = 4  # tasks that the scheduler holds for each thread of its workers
_RESUME = "The results so far are kept: run the study again to resume."


def solved_on_cluster(study: Study, variants: Sequence[Variant], address: str) -> Stream:
    """The scheduler hands the tasks of a worker that stops to the others."""
    if has_own_rules(study):
        raise InputError("A cluster does not know rules that are registered here. Run locally.")
    if not address.strip():
        raise InputError("The scheduler's address is empty. Give it as tcp://HOST:PORT.")
    distributed = require("distributed", "Running a study on a cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # Dask has no one kind for a bad address
        raise InputError(
            f"Cannot reach a Dask scheduler at {address}: {error}. "
            "Check that it runs, and give its address as tcp://HOST:PORT."
        ) from error
    try:
        yield from _gathered(client, study, variants, distributed.KilledWorker)
    except StabilityError:
        raise
    except Exception as error:
        raise StabilityError(
            f"The cluster at {address} failed: {error!r}. Check that it runs, and that the "
            f"scheduler and the workers have Stability {__version__}. {_RESUME}"
        ) from error
    finally:
        client.close()


def _gathered(
    client: Any, study: Study, variants: Sequence[Variant], killed: type[Exception]
) -> Stream:
    run = secrets.token_hex(8)
    # A task, not scattered data: that would be lost with the worker that holds it.
    shared = client.submit(bytes, packed(study), key=f"study-{run}")
    waiting = list(reversed(variants))
    running: dict[str, tuple[Any, Variant]] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    while waiting or running:
        if client.status != "running":
            raise ConnectionError("the scheduler has gone")
        threads = sum(client.nthreads().values())
        while waiting and len(running) < _AHEAD * max(threads, 1):
            variant = waiting.pop()
            key = f"variant-{run}-{variant.number}"
            future = client.submit(_solve, shared, tuple(variant), __version__, key=key)
            running[key] = future, variant
            future.add_done_callback(finished.put)
        try:
            batch = [finished.get(timeout=5 * PATIENCE)]
        except queue.Empty:
            yield "" if threads else "the cluster has no worker"
            continue
        batch += [finished.get() for _ in range(finished.qsize())]
        for future in batch:
            variant = running.pop(future.key)[1]
            try:
                # A result can be lost with its worker before it is fetched.
                yield future.result(timeout=2)
            except TimeoutError:
                running[future.key] = future, variant
                finished.put(future)
                yield ""
            except killed:
                yield Solved(variant.number, WORKER_DIED)


def _solve(study: bytes, variant: tuple[Any, ...], version: str) -> Solved:
    if version != __version__:
        raise StabilityError(
            f"A worker has Stability {__version__}, and this is {version}. Install the same on all."
        )
    return _solver(study)(Variant(*variant))


@remembered(2)
def _solver(study: bytes) -> Solver:
    return Solver(pickle.loads(study))
