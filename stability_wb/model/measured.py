"""Text that holds quantities, and so can be shown in other units."""

from collections.abc import Callable
from string import Formatter
from typing import Any, Self

# For a metric unit, the unit shown in its place and that unit's metric size.
Replacement = Callable[[str], tuple[str, float]]


class Measured(str):
    """Reads as its metric form. A field names its unit, as in "Lever {:.3f m}.", or has it in
    brackets if a neighbour shows it. Users' text belongs among the values, not in the template.
    """

    template: str
    values: tuple[Any, ...]

    def __new__(cls, template: str, *values: Any) -> Self:
        text = super().__new__(
            cls, _UnitFormatter(lambda unit: (unit, 1.0)).format(template, *values)
        )
        text.template, text.values = template, values
        return text

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.template, *self.values

    def converted(self, replacement: Replacement) -> str:
        return _UnitFormatter(replacement).format(self.template, *self.values)


def joined(*texts: str, between: str = " ") -> str:
    """Those that are not empty, with their quantities kept."""
    kept = [each for each in texts if each]
    if any(isinstance(each, Measured) for each in kept):
        return Measured(between.join(["{}"] * len(kept)), *kept)
    return between.join(kept)


class _UnitFormatter(Formatter):
    def __init__(self, replacement: Replacement) -> None:
        self._replacement = replacement

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Measured):
            return value.converted(self._replacement)
        digits, _, unit = format_spec.partition(" ")
        if not unit:
            return format(value, digits)
        label, size = self._replacement(unit.strip("[]"))
        number = format(value / size, digits)
        return number if unit.startswith("[") else f"{number} {label}"
