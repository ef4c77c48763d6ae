"""Lists of numbers as users type them: `a,b,c` or `first:last:step`."""

import math

from stability_wb.errors import InputError
from stability_wb.model.checks import MAX_LIST_LENGTH


def parse_list(text: str) -> list[float]:
    """Both ends of a range are included. Ranges and single numbers may be mixed."""
    values: list[float] = []
    for part in text.split(","):
        try:
            numbers = [float(each) for each in part.split(":")]
        except ValueError:
            numbers = []
        if len(numbers) not in (1, 3) or not all(map(math.isfinite, numbers)):
            raise InputError(
                f"'{part.strip()}' is not a number or a range. Write 1,2.5,4 or 0:80:5."
            )
        values += numbers if len(numbers) == 1 else _range(*numbers)
        if len(values) > MAX_LIST_LENGTH:
            raise _too_long()
    return values


def _range(first: float, last: float, step: float) -> list[float]:
    if step == 0 or (last - first) * step < 0:
        raise InputError(f"A step of {step:g} never leads from {first:g} to {last:g}. Change it.")
    steps = (last - first) / step
    if steps >= MAX_LIST_LENGTH:
        raise _too_long()
    return [round(first + index * step, 12) for index in range(math.ceil(steps - 1e-9))] + [last]


def _too_long() -> InputError:
    return InputError(f"A list is limited to {MAX_LIST_LENGTH} numbers. Use a larger step.")
