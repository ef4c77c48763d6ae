"""The errors that users see. Each message names the cause and, where there is one, the remedy."""

from collections.abc import Iterator
from contextlib import contextmanager


class StabilityError(Exception):
    """Base of every error that a front end shows without a traceback.

    Catch it to handle them all. `str(error)` is a message for the user.
    """


class InputError(StabilityError, ValueError):
    """A file, object or argument cannot be used as given.

    The message names the input and what to change. It is also a `ValueError`.
    """


class NoSolutionError(StabilityError):
    """The ship has no equilibrium, or none was found.

    The inputs are valid, but the ship sinks, say, or a search does not converge.
    """


class MissingPackageError(StabilityError):
    """An optional package is needed and is not installed.

    The message names the package and what needs it.
    """


class CancelledError(StabilityError):
    """The user stopped the calculation."""


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the file or object in hand before the message of any InputError."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise
