"""The units that results are shown in. Everything is calculated in metres and tonnes."""

from collections.abc import Mapping
from dataclasses import dataclass

from stability_wb.model.measured import Measured

_FOOT, _INCH, _LONG_TON = 0.3048, 0.0254, 1.0160469088


@dataclass(frozen=True, eq=False)
class Units:
    """For a metric unit, the unit shown in its place and that unit's metric size."""

    replacements: Mapping[str, tuple[str, float]]

    def label(self, unit: str) -> str:
        return self.replacements.get(unit, (unit, 1.0))[0]

    def size(self, unit: str) -> float:
        return self.replacements.get(unit, (unit, 1.0))[1]

    def text(self, value: float, unit: str, digits: int = 3) -> str:
        """A metric value as, for example, '9.850 m' or '12.5°'."""
        number = fixed(value / self.size(unit), digits)
        return f"{number}{'' if unit in ('', '°') else ' '}{self.label(unit)}"

    def words(self, text: str) -> str:
        """A note or a cell, with any quantities that it holds in these units."""
        if isinstance(text, Measured):
            return text.converted(lambda unit: (self.label(unit), self.size(unit)))
        return text


METRIC = Units({})
IMPERIAL = Units(
    {
        "m": ("ft", _FOOT),
        "m²": ("ft²", _FOOT**2),
        "m³": ("ft³", _FOOT**3),
        "m⁴": ("ft⁴", _FOOT**4),
        "m·rad": ("ft·rad", _FOOT),
        "t": ("LT", _LONG_TON),
        "t·m": ("LT·ft", _LONG_TON * _FOOT),
        "t/m³": ("lb/ft³", _LONG_TON / 2240 / _FOOT**3),
        "t/cm": ("LT/in", _LONG_TON / (100 * _INCH)),
        "t·m/cm": ("LT·ft/in", _LONG_TON * _FOOT / (100 * _INCH)),
    }
)


def fixed(value: float, digits: int) -> str:
    """A number with `digits` decimals, and never a negative zero."""
    return f"{value:z.{digits}f}"
