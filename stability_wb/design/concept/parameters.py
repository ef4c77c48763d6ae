"""The proportions that describe a concept, and their coding as the factors of a model."""

from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.model import checks

Values = TypeVar("Values", float, Floats)


class Parameter(NamedTuple):
    """`least` and `most` bound what can describe a ship at all, whatever a model was fitted to."""

    key: str
    symbol: str
    title: str
    least: float
    most: float
    unit: str = ""

    def checked(self, value: object) -> float:
        number = checks.finite(value, self.symbol)
        if not self.least <= number <= self.most:
            limits = f"{self.least:g} to {self.most:g} {self.unit}".rstrip()
            raise InputError(f"{self.symbol} must be from {limits}, not {number:g}.")
        return number


PARAMETERS = {
    each.key: each
    for each in (
        Parameter("length", "L", "Length between perpendiculars", 0.1, 2000, "m"),
        Parameter("cb", "CB", "Block coefficient", 0.05, 1.5),
        Parameter("lcb", "LCB", "Centre of buoyancy, % of L forward of midships", -25, 25, "%"),
        Parameter("l_b", "L/B", "Length over breadth", 0.5, 50),
        Parameter("b_t", "B/T", "Breadth over draught", 0.2, 50),
        Parameter("d_t", "D/T", "Depth over draught", 1.001, 50),
        Parameter("kg_t", "KG/T", "Height of G over draught", 0.01, 50),
        Parameter("cvp", "CVP", "Vertical prismatic coefficient", 0.05, 1.5),
    )
}
SCALES = ("1", "L", "B", "T", "D", "KG")


@dataclass(frozen=True)
class Design:
    """One concept, with x from the aft perpendicular.

    Attributes
    ----------
    length : float
        Between perpendiculars, in m.
    cb, cvp : float
        The block coefficient, and the vertical prismatic coefficient or None.
    lcb : float
        In per cent of L forward of midships.
    l_b, b_t, d_t, kg_t : float
        The ratios L/B, B/T, D/T and KG/T.
    values : dict of str to float
        Those, by name.
    breadth, draft, depth, kg : float
        In m.
    volume : float
        Of displacement, in m³.
    """

    length: float
    cb: float
    lcb: float
    l_b: float
    b_t: float
    d_t: float
    kg_t: float
    cvp: float | None = None

    def __post_init__(self) -> None:
        for key, parameter in PARAMETERS.items():
            if key != "cvp" or self.cvp is not None:
                checks.store(self, key, parameter.checked(getattr(self, key)))

    @property
    def values(self) -> dict[str, float]:
        """By the keys of PARAMETERS."""
        return {key: value for key in PARAMETERS if (value := getattr(self, key)) is not None}

    @property
    def breadth(self) -> float:
        return self.length / self.l_b

    @property
    def draft(self) -> float:
        return self.breadth / self.b_t

    @property
    def depth(self) -> float:
        return self.draft * self.d_t

    @property
    def kg(self) -> float:
        return self.draft * self.kg_t

    @property
    def volume(self) -> float:
        return self.cb * self.length * self.breadth * self.draft

    def scale(self, name: str) -> float:
        """The length that one of SCALES stands for."""
        lengths = 1.0, self.length, self.breadth, self.draft, self.depth, self.kg
        return lengths[SCALES.index(name)]


@dataclass(frozen=True)
class Factor:
    """A regressor and the range that it was fitted over, which is coded as -1 to 1."""

    key: str
    low: float
    high: float

    def __post_init__(self) -> None:
        low, high = checks.interval((self.low, self.high), f"The range of '{self.key}'")
        checks.store(self, "low", low)
        checks.store(self, "high", high)

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def coded(self, value: Values) -> Values:
        return 2 * (value - self.low) / (self.high - self.low) - 1

    def decoded(self, code: Values) -> Values:
        return self.low + (code + 1) * (self.high - self.low) / 2

    def covers(self, value: float, slack: float = 0.0) -> bool:
        """slack: a share of the range, allowed beyond each end."""
        return abs(self.coded(value)) <= 1 + 2 * slack + 1e-9
