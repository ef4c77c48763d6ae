"""Reading the value of an option from text."""

import math
from collections.abc import Callable
from typing import Any

from stability_wb.analyses.options import Numbers
from stability_wb.errors import InputError
from stability_wb.formats.tables.lists import parse_list


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"'{text}' is not a number such as 12.5")
    return value


def numbers(text: str) -> Numbers:
    return tuple(parse_list(text))


def three_numbers(form: str) -> Callable[[str], Any]:
    """form: what is expected, in words and with an example."""

    def parse(text: str) -> Numbers:
        if text.count(",") != 2:
            raise InputError(f"'{text}' is not {form}")
        return tuple(map(number, text.split(",")))

    return parse


point = three_numbers("three numbers X,Y,Z such as 50,0,7.5")
