"""Numbers as people type them into cells."""

import math
import re

from stability_wb.errors import InputError

_SPACES = dict.fromkeys(map(ord, " \xa0\u202f\u2009'’"))
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[.,])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d*)?"
)


def parse_number(text: str) -> float:
    """A number with a decimal point or comma, and perhaps with its thousands marked."""
    bare = text.strip().replace("−", "-")
    if re.fullmatch(r"[+-]?\d{1,3}([ \xa0\u202f\u2009'’]\d{3})+([.,]\d*)?", bare):
        bare = bare.translate(_SPACES)
    elif _EITHER.fullmatch(bare):
        whole, decimal = bare.replace(",", ""), bare.replace(",", ".")
        raise InputError(f"'{bare}' could be {whole} or {decimal}. Write it as one of those.")
    elif (grouped := _GROUPED.fullmatch(bare)) and len(re.findall("[.,]", bare)) > 1:
        bare = bare.replace(grouped["group"], "")
    try:
        value = math.nan if "_" in bare else float(bare.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"'{text.strip()[:40]}' is not a number.")
    return value
