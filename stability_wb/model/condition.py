"""Loading conditions: what is on board."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.geometry.arrays import Point, as_point
from stability_wb.geometry.mesh import Mesh
from stability_wb.model import checks
from stability_wb.model.inputs import Inputs

MEASURES = ("fraction", "mass", "volume", "sounding")
FREE_SURFACE_METHODS = {
    "shift": "real liquid shift",
    "actual": "free-surface moments at the actual levels",
    "maximum": "maximum free-surface moments",
}


@dataclass(frozen=True)
class Weight:
    """A fixed mass on board.

    Parameters
    ----------
    name : str
        Shown in the table of weights.
    mass : float
        In tonnes, 0 or more.
    cog : (float, float, float)
        x, y and z of its centre of gravity, m.
    solid : Mesh, optional
        Its shape, which adds to the windage where it stands out of the hull.

    Raises
    ------
    InputError
        If the mass is negative or not a number, or the centre is not three numbers.
    """

    name: str
    mass: float
    cog: Point
    solid: Mesh | None = None

    def __post_init__(self) -> None:
        checks.store(self, "mass", checks.not_negative(self.mass, f"The mass of '{self.name}'"))
        checks.store(self, "cog", checks.point(self.cog, f"The centre of gravity of '{self.name}'"))

    @classmethod
    def of_solid(cls, name: str, mass: float, solid: Mesh) -> "Weight":
        """Spread a mass evenly through a solid.

        Parameters
        ----------
        name : str
            Shown in the table of weights.
        mass : float
            In tonnes, 0 or more.
        solid : Mesh
            Closed, in ship axes.

        Returns
        -------
        Weight
            With its centre of gravity at the centroid of the solid.

        Raises
        ------
        InputError
            If the mass is negative or not a number.
        """
        return cls(name, mass, as_point(solid.centroid), solid)


@dataclass(frozen=True)
class Fill:
    """Liquid in a compartment, given by exactly one of fraction, mass, volume and sounding.

    Parameters
    ----------
    compartment : str
        Its name.
    fraction : float, optional
        The share of the capacity; 1 is full.
    density : float, optional
        In t/m³; by default that which is usual for the compartment's purpose.
    mass : float, optional
        In tonnes.
    volume : float, optional
        In m³.
    sounding : float, optional
        The level above the compartment's lowest point, m, upright and on even keel.

    Attributes
    ----------
    amount : (str, float)
        The name of the measure that was given, and its value.

    Raises
    ------
    InputError
        Unless exactly one measure is given and is 0 or more, and any density is positive.
    """

    compartment: str
    fraction: float | None = None
    density: float | None = None
    _: KW_ONLY
    mass: float | None = None
    volume: float | None = None
    sounding: float | None = None

    def __post_init__(self) -> None:
        with within(f"The fill of '{self.compartment}'"):
            if sum(getattr(self, measure) is not None for measure in MEASURES) != 1:
                raise InputError(f"give exactly one of {', '.join(MEASURES)}.")
            measure, amount = self.amount
            checks.store(self, measure, checks.not_negative(amount, f"The {measure}"))
            if self.density is not None:
                checks.store(self, "density", checks.positive(self.density, "The density"))

    @property
    def amount(self) -> tuple[str, float]:
        """The measure that was given, and its value."""
        return next((m, getattr(self, m)) for m in MEASURES if getattr(self, m) is not None)


@dataclass(frozen=True)
class Condition:
    """A loading condition: one way to load the ship.

    Parameters
    ----------
    name : str
        Unique among the ship's conditions.
    weights : sequence of Weight
        The fixed masses.
    fills : sequence of Fill
        The liquids.
    with_lightship : bool
        Whether the ship's lightship is added.
    free_surface : {"shift", "actual", "maximum"}
        The real shift of the liquids, or a correction by their free-surface moments at the
        actual levels, or by the greatest moments.
    rule_98 : bool
        Whether tanks filled to 98 % or more have no free surface. Cargo tanks are then
        corrected as at 98 %.
    inputs : mapping of str
        What rules need to know of this loading, such as `passengers` or `wind_area` (m²).

    Raises
    ------
    InputError
        If the free-surface method or an input is unknown, or an input has an unusable value.
    """

    name: str
    weights: Sequence[Weight] = ()
    fills: Sequence[Fill] = ()
    _: KW_ONLY
    with_lightship: bool = True
    free_surface: str = "shift"
    rule_98: bool = False
    inputs: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        checks.store(self, "weights", tuple(self.weights))
        checks.store(self, "fills", tuple(self.fills))
        checks.store(self, "inputs", Inputs("condition", self.inputs))
        method = checks.one_of(FREE_SURFACE_METHODS, self.free_surface, "free-surface method")
        checks.store(self, "free_surface", method)


class ReadConditions(tuple[Condition, ...]):
    """Conditions from a file. warnings: what had to be guessed in reading it."""

    warnings: tuple[str, ...]

    def __new__(
        cls, conditions: Iterable[Condition], warnings: Iterable[str] = ()
    ) -> "ReadConditions":
        made = super().__new__(cls, conditions)
        made.warnings = checks.texts(warnings)
        return made
