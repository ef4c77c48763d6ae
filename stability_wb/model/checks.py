"""Checks on the values that users type, with messages that name them."""

import difflib
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats, Point, as_point

MAX_LIST_LENGTH = 10_000
_LARGEST = 1e12  # far beyond any ship, and safe to cube

T = TypeVar("T")


def finite(value: Any, what: str) -> float:
    try:
        number = math.nan if isinstance(value, bool | str) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not abs(number) <= _LARGEST:
        raise InputError(f"{what} must be a number between -1e12 and 1e12, not {value!r}.")
    return number


def positive(value: Any, what: str) -> float:
    number = finite(value, what)
    if number <= 0:
        raise InputError(f"{what} must be greater than 0, not {number:g}.")
    return number


def not_negative(value: Any, what: str) -> float:
    number = finite(value, what)
    if number < 0:
        raise InputError(f"{what} must be 0 or more, not {number:g}.")
    return number


def point(value: Any, what: str) -> Point:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 3:
        raise InputError(f"{what} must be three numbers (x, y, z), not {value!r}.")
    return as_point(finite(coordinate, what) for coordinate in value)


def interval(value: Any, what: str) -> tuple[float, float]:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 2:
        raise InputError(f"{what} must be two numbers, the lesser first, not {value!r}.")
    low, high = (finite(end, what) for end in value)
    if low >= high:
        raise InputError(f"{what} must have the lesser number first, not {low:g} and {high:g}.")
    return low, high


def outline(points: Any, what: str) -> tuple[tuple[float, float], ...]:
    """The corners of a polygon, or none at all."""
    are_pairs = all(hasattr(each, "__len__") and len(each) == 2 for each in points)
    if not are_pairs or 0 < len(points) < 3:
        raise InputError(f"The {what} must be three or more points of two numbers each.")
    return tuple((finite(a, f"The {what}"), finite(b, f"The {what}")) for a, b in points)


def numbers(values: float | Iterable[float], what: str) -> Floats:
    """One number or several, as an array."""
    if not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        return np.array([finite(values, what)])
    listed = [value for value, _ in zip(values, range(MAX_LIST_LENGTH + 1), strict=False)]
    if not 0 < len(listed) <= MAX_LIST_LENGTH:
        raise InputError(f"{what} must be a list of 1 to {MAX_LIST_LENGTH} numbers.")
    return np.array([finite(value, f"Each of the {what.lower()}") for value in listed])


def texts(values: str | Iterable[str]) -> tuple[str, ...]:
    """Names or sentences as a tuple. A bare string is one of them, and not its letters."""
    if isinstance(values, str):
        return (values,) if values else ()
    return tuple(values)


def unique(names: Iterable[str], kinds: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{count} {kinds} are named '{name}'. Give each its own name.")


def named(choices: Mapping[str, T], name: Any, kind: str) -> T:
    """The choice called `name`, in any letter case if that is not ambiguous."""
    if isinstance(name, str) and name in choices:
        return choices[name]
    alike = [key for key in choices if key.casefold() == str(name).strip().casefold()]
    if len(alike) == 1:
        return choices[alike[0]]
    raise InputError(f"There is no {kind} '{name}'. {suggestion(str(name), choices)}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    choices = list(known)
    if near := difflib.get_close_matches(word, choices, 1):
        return f"Did you mean '{near[0]}'?"
    if not choices:
        return "None is defined."
    return "Choose from: " + ", ".join(choices[:20]) + (", …" if len(choices) > 20 else ".")


def one_of(words: Iterable[str], word: Any, kind: str) -> str:
    return named({each: each for each in words}, word, kind)


def share(value: Any, what: str, most: float = 1.0) -> float:
    number = finite(value, what)
    if not 0 <= number <= most:
        raise InputError(f"{what} must be from 0 to {most:g}, not {number:g}.")
    return number


def store(frozen: Any, field: str, value: Any) -> None:
    """Put a checked value into a frozen dataclass while it is being made."""
    object.__setattr__(frozen, field, value)
