"""Progress and cancellation, without a callback argument on every function."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context

Watcher = Callable[[float | None, str], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Send this thread's checkpoints to `watcher`, which may raise CancelledError."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint(fraction: float | None = None, text: str = "") -> None:
    """Mark a place where long work may be stopped, with the share done if it is known."""
    if watcher := _watcher.get():
        watcher(fraction, text)


@contextmanager
def watched_part(fraction: float, text: str) -> Iterator[None]:
    """Report this share done, whatever the work inside says of its own progress."""
    outer = _watcher.get()
    with watched(lambda *_: outer(fraction, text) if outer else None):
        checkpoint()
        yield


@contextmanager
def watched_stretch(start: float, stop: float, text: str = "") -> Iterator[None]:
    """Report the progress within as this stretch of the whole, and never as going back."""
    outer, reached = copy_context(), start

    def report(fraction: float | None, inner: str) -> None:
        nonlocal reached
        reached = max(reached, start + (stop - start) * (fraction or 0.0))
        outer.run(checkpoint, reached, text or inner)

    with watched(report):
        checkpoint()
        yield
