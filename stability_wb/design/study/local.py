"""Solves variants on this machine's cores.

The worker processes are plain children that talk through pipes. Unlike those of multiprocessing
they do not import the user's script again, and they end when this process is killed.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from stability_wb.design.study.plan import Study, Variant
from stability_wb.design.study.solving import Solved, Solver
from stability_wb.errors import CancelledError, StabilityError
from stability_wb.progress import watched
from stability_wb.rules.sets import RULE_SETS

# Results as they finish, with a few words in between whenever there has been none for a while.
Stream = Generator[Solved | str, None, None]

PATIENCE = 0.1  # seconds
WORKER_DIED = "The process that was solving it ended, more than once. It may need more memory."
_MOST_THREADS = 4  # they share Python's lock, and more would starve the GUI of it
_SERVE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def has_own_rules(study: Study) -> bool:
    """Whether it uses functions that were registered in this process, and so exist in no other."""
    rules = (rule for name in study.rules for rule in RULE_SETS[name].intact)
    return any(not getattr(rule, "__module__", "").startswith("stability_wb.") for rule in rules)


def packed(study: Study) -> bytes:
    """A copy leaves behind what has been cached, such as the list of variants."""
    return pickle.dumps(replace(study))


def solved_locally(study: Study, variants: Sequence[Variant], workers: int) -> Stream:
    """In processes; but in threads inside FreeCAD, whose `sys.executable` may not be a Python."""
    count = min(workers, len(variants))
    threads = count == 1 or "FreeCAD" in sys.modules or not sys.executable or has_own_rules(study)
    with ExitStack() as stack:
        solvers: list[Callable[[Variant], Solved]] = []
        if threads:
            solvers += [Solver(study)] * min(count, _MOST_THREADS)
        else:
            content = packed(study)
            solvers += [_Process(content, stack) for _ in range(count)]
        yield from _shared_out(variants, solvers)


def _shared_out(variants: Sequence[Variant], solvers: list[Callable[[Variant], Solved]]) -> Stream:
    waiting, stopped = list(reversed(variants)), threading.Event()
    finished: queue.SimpleQueue[Solved | BaseException] = queue.SimpleQueue()

    def stop_if_asked(*_: object) -> None:
        if stopped.is_set():
            raise CancelledError

    def work(solve: Callable[[Variant], Solved]) -> None:
        try:
            with watched(stop_if_asked):
                while not stopped.is_set() and (variant := take()):
                    finished.put(solve(variant))
        except BaseException as error:
            finished.put(error)

    def take() -> Variant | None:
        with suppress(IndexError):
            return waiting.pop()
        return None

    for solve in solvers:
        threading.Thread(target=work, args=(solve,), name="stability-study", daemon=True).start()
    try:
        left = len(variants)
        while left:
            try:
                result = finished.get(timeout=PATIENCE)
            except queue.Empty:
                yield ""
                continue
            if isinstance(result, BaseException):
                raise result
            left -= 1
            yield result
    finally:
        stopped.set()


class _Process:
    """A worker that is started when it is needed, again if it dies, and ends with `stack`."""

    def __init__(self, study: bytes, stack: ExitStack) -> None:
        self._study, self._closed = study, False
        self._child: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        stack.callback(self._end, for_good=True)

    def __call__(self, variant: Variant) -> Solved:
        for _ in range(2):
            child = self._child or self._start()
            if child and (answer := _ask(child, pickle.dumps(variant))) is not None:
                assert isinstance(answer, Solved)
                return answer
            self._end()
        if child is None:
            raise StabilityError("A worker process ended as it began. Run with one worker.")
        return Solved(variant.number, WORKER_DIED)

    def _start(self) -> "subprocess.Popen[bytes] | None":
        paths = [str(Path(__file__).parents[3]), *sys.path]
        with self._lock:
            if self._closed:
                raise CancelledError
            try:
                # Ctrl+C must reach this process alone. Windows has groups in place of sessions.
                self._child = child = subprocess.Popen(
                    [sys.executable, "-c", _SERVE, *paths],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=_ONE_THREAD | os.environ,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                )
            except OSError as error:
                raise StabilityError(f"Cannot start a worker: {error}. Use fewer.") from error
        return child if _ask(child, self._study) else None

    def _end(self, for_good: bool = False) -> None:
        with self._lock:
            child, self._child = self._child, None
            self._closed |= for_good
        if child:
            with suppress(OSError), child:
                child.kill()


def _ask(child: "subprocess.Popen[bytes]", question: bytes) -> object:
    """Its answer, or None if it has died."""
    assert child.stdin
    assert child.stdout
    try:
        child.stdin.write(question)
        child.stdin.flush()
        answer = pickle.load(child.stdout)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        return None
    if isinstance(answer, StabilityError):
        raise answer
    return answer


def serve() -> None:
    """The worker's side: a study, then variants until the pipe closes."""
    answers = os.dup(1)
    os.dup2(2, 1)  # whatever a library prints must stay out of the pipe
    with suppress(EOFError, OSError, pickle.UnpicklingError), open(answers, "wb") as pipe:

        def reply(answer: object) -> None:
            pickle.dump(answer, pipe)
            pipe.flush()

        try:
            solve = Solver(pickle.load(sys.stdin.buffer))
            reply("ready")
            while True:
                reply(solve(pickle.load(sys.stdin.buffer)))
        except StabilityError as error:
            reply(error)
