"""A metamodel: response surfaces that stand in for the direct calculation of a family of hulls.

Every surface gives a nondimensional number. Its group's `scale`, one of SCALES, names the length
of the design that this is multiplied by: GZ/KG has the scale "KG".
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stability_wb.design.concept.parameters import PARAMETERS, SCALES, Design, Factor
from stability_wb.design.concept.surface import Surface
from stability_wb.design.floodable.curve import CRITERIA
from stability_wb.errors import InputError
from stability_wb.geometry.arrays import Floats
from stability_wb.model import checks

MAX_SURFACES = 500
MAX_DERIVED = 8
GM_OVER_B = "gm_b"
UNSTABLE = ("negative", "zero", "left out")
GENERATOR_CONTROLS = ("bulb", "bilge_radius_t", "parallel_body", "flare", "transom")


@dataclass(frozen=True)
class Derived:
    """A regressor that a surface in the factors alone predicts, such as GM/B.

    factor: its key and the range that codes it. surface: its value, not coded.
    The key GM_OVER_B also gives the estimate its GM, which is otherwise the slope of GZ.
    """

    factor: Factor
    surface: Surface


@dataclass(frozen=True)
class GzByAngle:
    """One surface for GZ at each heel, in degrees, rising and above 0."""

    heels: tuple[float, ...]
    surfaces: tuple[Surface, ...]
    scale: str = "KG"

    def __post_init__(self) -> None:
        _store_group(self, "heels", "The heels of GZ", 0.01, 180)

    @property
    def last_heel(self) -> float:
        return self.heels[-1]


@dataclass(frozen=True)
class GzPolynomial:
    """GZ = Σ Aᵢ·heelⁱ, in degrees up to `last_heel`. One surface for each of A₁, A₂, …"""

    surfaces: tuple[Surface, ...]
    last_heel: float = 50.0
    scale: str = "KG"

    def __post_init__(self) -> None:
        _store_group(self)
        what = "The last heel of GZ"
        checks.store(
            self, "last_heel", checks.share(checks.positive(self.last_heel, what), what, 180)
        )
        if len(self.surfaces) > 15:
            raise InputError("A polynomial for GZ may reach the 15th power at most.")


@dataclass(frozen=True)
class FloodableSurfaces:
    """One surface for the floodable length at each station, as `floodable_length` defines it.

    stations: x over L from the aft perpendicular, rising. permeability: that of the fitted lengths.
    unstable: what the fit took as the length of a ship that is unstable when intact: a fictitious
    "negative" one, as in the paper; "zero"; or such ships were "left out". Whichever it was, an
    estimate is never below 0, and is 0 for a ship whose estimated GM is not positive.
    """

    stations: tuple[float, ...]
    surfaces: tuple[Surface, ...]
    criterion: str = "igc"
    permeability: float = 1.0
    unstable: str = "negative"
    scale: str = "L"

    def __post_init__(self) -> None:
        _store_group(self, "stations", "The stations, as shares of L,", -0.5, 1.5)
        what = "The permeability"
        share = checks.share(checks.positive(self.permeability, what), what)
        checks.store(self, "permeability", share)
        checks.store(self, "criterion", checks.one_of(CRITERIA, self.criterion, "criterion"))
        handling = checks.one_of(UNSTABLE, self.unstable, "handling of unstable ships")
        checks.store(self, "unstable", handling)


@dataclass(frozen=True)
class Response:
    """Any further quantity: a criterion's value or margin, or a second generation index.

    unit: as in `Criterion`. limit: with one, the estimate gets a verdict; a margin's is 0.
    at_most: the limit is an upper one.
    """

    key: str
    title: str
    surface: Surface
    unit: str = ""
    scale: str = "1"
    limit: float | None = None
    at_most: bool = False

    def __post_init__(self) -> None:
        checks.store(self, "scale", checks.one_of(SCALES, self.scale, "scale"))
        if self.limit is not None:
            checks.store(self, "limit", checks.finite(self.limit, f"The limit of '{self.key}'"))


@dataclass(frozen=True)
class Parent:
    """The hull that the model's variants came from.

    generator: for a generated parent, those of GENERATOR_CONTROLS that it sets. They are
    HullForm's, but for the bilge radius, which is over the draught. None for any other parent.
    file: where any other parent was read from. It is only shown, and never opened.
    """

    name: str = ""
    generator: Mapping[str, Any] | None = field(default=None, hash=False)
    file: str = ""

    def __post_init__(self) -> None:
        if self.generator is None:
            return
        controls: dict[str, Any] = {}
        for given, value in self.generator.items():
            key = checks.one_of(GENERATOR_CONTROLS, given, "control of the generator")
            if key == "bulb" and not isinstance(value, bool):
                raise InputError(f"'bulb' must be true or false, not {value!r}.")
            if value is not None:
                controls[key] = value if key == "bulb" else checks.not_negative(value, f"'{key}'")
        checks.store(self, "generator", controls)


@dataclass(frozen=True)
class Metamodel:
    """Response surfaces that stand in for the direct calculation of a family of hulls.

    A surface has an exponent for each factor, or for each regressor.

    Attributes
    ----------
    name, credit : str
        Its title, and where it comes from.
    factors : tuple of Factor
        The parameters that vary, with their fitted ranges.
    fixed : mapping of str to float
        The value that every fitted hull had, for each other parameter; only "cvp" may be in
        neither. A fixed length is only a default, since GZ and floodable length scale with it.
    gz : GzByAngle, GzPolynomial or None
        The surfaces for GZ.
    floodable : FloodableSurfaces or None
        Those for the floodable length.
    responses : tuple of Response
        Any further quantities.
    derived : tuple of Derived
        Regressors that are themselves estimated, such as GM/B.
    parent : Parent or None
        The hull that the variants came from.
    regressors : tuple of Factor
        The factors, and then the derived ones.
    """

    name: str
    factors: tuple[Factor, ...]
    fixed: Mapping[str, float] = field(default_factory=dict, hash=False)
    gz: GzByAngle | GzPolynomial | None = None
    floodable: FloodableSurfaces | None = None
    responses: tuple[Response, ...] = ()
    derived: tuple[Derived, ...] = ()
    parent: Parent | None = None
    credit: str = ""

    def __post_init__(self) -> None:
        for group in "factors", "responses", "derived":
            checks.store(self, group, tuple(getattr(self, group)))
        self._check_parameters()
        self._check_surfaces()

    @property
    def regressors(self) -> tuple[Factor, ...]:
        return (*self.factors, *(each.factor for each in self.derived))

    def design(self, **values: float | None) -> Design:
        """Make a design within this model.

        Parameters
        ----------
        **values : float
            As the parameters of `estimate_concept`. One that is left out is fixed, or in the middle
            of its range.

        Returns
        -------
        Design
            With every parameter.

        Raises
        ------
        InputError
            If a parameter is unknown or cannot describe a ship.
        """
        usual = {**self.fixed, **{each.key: each.middle for each in self.factors}}
        _require_parameters(values)
        return Design(**usual | {key: value for key, value in values.items() if value is not None})

    def coded(self, values: Mapping[str, Any]) -> Floats:
        """Code parameters as the surfaces take them, with each fitted range as -1 to 1.

        Parameters
        ----------
        values : mapping of str to float or ndarray
            A number or an array for each factor.

        Returns
        -------
        ndarray
            Shape (..., regressors).

        Raises
        ------
        KeyError
            If a factor is left out.
        """
        columns = [each.coded(np.asarray(values[each.key], float)) for each in self.factors]
        factors = np.stack(np.broadcast_arrays(*columns), axis=-1)
        derived = [np.asarray(each.factor.coded(each.surface(factors))) for each in self.derived]
        return np.concatenate([factors, *(each[..., None] for each in derived)], axis=-1)

    def surfaces(self) -> Iterator[tuple[str, Surface]]:
        """List every surface.

        Returns
        -------
        iterator of (str, Surface)
            Each with a name for tables.
        """
        yield from ((each.factor.key, each.surface) for each in self.derived)
        if isinstance(self.gz, GzByAngle):
            yield from zip(
                (f"GZ at {at:g}°" for at in self.gz.heels), self.gz.surfaces, strict=True
            )
        elif self.gz:
            yield from ((f"GZ, power {n}", each) for n, each in enumerate(self.gz.surfaces, 1))
        if self.floodable:
            names = (f"Floodable length at {at:.4g} L" for at in self.floodable.stations)
            yield from zip(names, self.floodable.surfaces, strict=True)
        yield from ((each.title, each.surface) for each in self.responses)

    def _check_parameters(self) -> None:
        keys = [each.key for each in self.factors]
        if not keys:
            raise InputError("A model needs at least one factor.")
        _require_parameters([*keys, *self.fixed])
        checks.unique([*(each.key for each in self.regressors), *self.fixed], "parameters")
        for each in self.factors:
            for end in each.low, each.high:
                PARAMETERS[each.key].checked(end)
        fixed = {key: PARAMETERS[key].checked(value) for key, value in self.fixed.items()}
        checks.store(self, "fixed", fixed)
        if missing := [key for key in PARAMETERS if key not in {*keys, *fixed, "cvp"}]:
            raise InputError(f"'{missing[0]}' is neither a factor nor fixed. Add it to one.")

    def _check_surfaces(self) -> None:
        if not (self.gz or self.floodable or self.responses):
            raise InputError("A model needs surfaces for GZ, floodable length or another response.")
        if len(self.derived) > MAX_DERIVED or len(self.responses) > MAX_SURFACES:
            raise InputError(
                f"A model may have {MAX_DERIVED} derived regressors and {MAX_SURFACES} responses."
            )
        checks.unique((each.key for each in self.responses), "responses")
        for number, (name, surface) in enumerate(self.surfaces()):
            most = len(self.factors if number < len(self.derived) else self.regressors)
            if surface.width not in (len(self.factors), most):
                raise InputError(
                    f"The terms of '{name}' have {surface.width} exponents. They need {most}, "
                    "one for each regressor."
                )


def _require_parameters(keys: Iterable[str]) -> None:
    for key in keys:
        if key not in PARAMETERS:
            raise InputError(f"There is no parameter '{key}'. {checks.suggestion(key, PARAMETERS)}")


def _store_group(
    group: Any, places: str = "", what: str = "", low: float = 0, high: float = 0
) -> None:
    """Check a group's scale and surfaces, and the heels or stations that these belong to."""
    surfaces: Sequence[Surface] = tuple(group.surfaces)
    if not 0 < len(surfaces) <= MAX_SURFACES:
        raise InputError(f"GZ and floodable length each need 1 to {MAX_SURFACES} surfaces.")
    checks.store(group, "surfaces", surfaces)
    checks.store(group, "scale", checks.one_of(SCALES, group.scale, "scale"))
    if not places:
        return
    at = [checks.finite(each, what) for each in getattr(group, places)]
    if len(at) != len(surfaces):
        raise InputError(f"{what} need one surface each: {len(at)}, not {len(surfaces)}.")
    if at[0] < low or at[-1] > high or (np.diff(at) < 1e-6).any():
        raise InputError(f"{what} must rise, and lie from {low:g} to {high:g}.")
    checks.store(group, places, tuple(at))
