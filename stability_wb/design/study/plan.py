"""What a study varies, over which design, and what it works out for each variant."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from stability_wb.design.concept.metamodel import UNSTABLE
from stability_wb.design.concept.parameters import PARAMETERS
from stability_wb.design.floodable.curve import CRITERIA
from stability_wb.design.study.sampling import DESIGNS, latin_hypercube, sample
from stability_wb.errors import InputError
from stability_wb.geometry.hull_form import HullForm
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.rules.sets import rule_sets
from stability_wb.rules.sgisc.assessment import chosen_modes

MAX_RUNS = 200_000
MAX_HELD_OUT = 10_000
METHODS = ("lackenby", "generator")
GZ_SCALES = ("KG", "T", "B")
# The paper's factors come first, because the numbering of its runs depends on their order.
KEYS = ("cb", "lcb", "l_b", "b_t", "d_t", "kg_t", "length", "cvp")


@dataclass(frozen=True, kw_only=True)
class Fitting:
    """How the surfaces are fitted. The defaults are those of J. Mar. Sci. Eng. 2019, 7, 450.

    Parameters
    ----------
    degree : int
        Of the polynomials, from 1 to 4.
    gm : bool
        GM/B is a further regressor.
    threshold : float
        The p-value above which a term is dropped.
    unstable : str
        The floodable length of a hull that is unstable when intact: a fictitious "negative" one,
        "zero", or "left out".
    gz_scale : str
        The length that GZ is divided by: "KG", "T" or "B".

    Raises
    ------
    InputError
        If a value is out of range or unknown.
    """

    degree: int = 2
    gm: bool = False
    threshold: float = 0.06
    unstable: str = "negative"
    gz_scale: str = "KG"

    def __post_init__(self) -> None:
        checks.store(self, "degree", _whole(self.degree, "degree", 1, 4))
        if not isinstance(self.gm, bool):
            raise InputError(f"'gm' must be true or false, not {self.gm!r}.")
        threshold = checks.share(checks.positive(self.threshold, "'threshold'"), "'threshold'")
        checks.store(self, "threshold", threshold)
        handling = checks.one_of(UNSTABLE, self.unstable, "handling of unstable ships")
        checks.store(self, "unstable", handling)
        checks.store(self, "gz_scale", checks.one_of(GZ_SCALES, self.gz_scale, "scale of GZ"))


class Variant(NamedTuple):
    """number: from 1. values: of the factors. held_out: it tests a fit, and takes no part in it."""

    number: int
    values: Mapping[str, float]
    held_out: bool = False


@dataclass(frozen=True, eq=False)
class Study:
    """Variants of a parent hull, and what to work out for each.

    Parameters
    ----------
    parent : Hull or Ship
        With a design draught. Its loading is not used.
    factors : mapping of str to (float, float)
        The range of each parameter that varies, named and in units as for `estimate_concept`.
    fixed : mapping of str to float
        Other parameters that differ from the parent's. `kg_t` must be here or a factor.
    name : str
        By default after the parent.
    design : str
        "ccf" (face-centred composite), "lhs" (Latin hypercube) or "sobol".
    runs : int, optional
        The size of the design, unless it is the face-centred one.
    held_out : int
        How many more variants, spread at random, test the fit.
    seed : int
        Of all that is random.
    method : str
        How a variant is made: "lackenby", or "generator" for a generated parent.
    floodable : str or None
        The criterion of floodable length, "igc" or "margin-line"; None leaves it out.
    rules : tuple of str
        Sets of rules to check.
    sgisc : int
        The last level of the second generation criteria, or 0 for none.
    modes : tuple of str
        Their failure modes; by default all.
    fitting : Fitting
        How `fit_study` fits by default.

    Attributes
    ----------
    variants : tuple of Variant
        Those of the design, then those held out.

    Raises
    ------
    InputError
        If a value is out of range or unknown, or does not go with another.
    """

    parent: Ship
    factors: Mapping[str, tuple[float, float]]
    _: KW_ONLY
    fixed: Mapping[str, float] = field(default_factory=dict)
    name: str = ""
    design: str = "ccf"
    runs: int | None = None
    held_out: int = 0
    seed: int = 1
    method: str = "lackenby"
    floodable: str | None = "igc"
    rules: tuple[str, ...] = ()
    sgisc: int = 0
    modes: tuple[str, ...] = ()
    fitting: Fitting = field(default_factory=Fitting)

    def __post_init__(self) -> None:
        checks.store(self, "parent", _checked_parent(self.parent))
        checks.store(self, "name", self.name or f"Study of {self.parent.name}")
        self._check_parameters()
        self._check_design()
        self._check_calculations()

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        """Those of the design, then those held out."""
        count = len(self.factors)
        design = sample(self.design, count, self.runs or 0, self.seed)
        shares = np.vstack([design, latin_hypercube(count, self.held_out, f"test {self.seed}")])
        low, high = np.array(list(self.factors.values())).T
        points = (low * (1 - shares) + high * shares).round(10).tolist()
        return tuple(
            Variant(index + 1, dict(zip(self.factors, point, strict=True)), index >= len(design))
            for index, point in enumerate(points)
        )

    def _check_parameters(self) -> None:
        ranges = {
            key: checks.interval(ends, f"The range of '{key}'")
            for key, ends in _in_order(self.factors).items()
        }
        fixed = {key: checks.finite(at, f"'{key}'") for key, at in _in_order(self.fixed).items()}
        if not ranges:
            raise InputError(f"A study needs a factor. Give a range for {', '.join(KEYS)}.")
        if both := [key for key in ranges if key in fixed]:
            raise InputError(f"'{both[0]}' is both varied and fixed. Keep one.")
        if "kg_t" not in ranges | fixed:
            raise InputError("A hull has no KG of its own. Give 'kg_t' a range or a value.")
        for key, values in (*ranges.items(), *((key, (at,)) for key, at in fixed.items())):
            for value in values:
                PARAMETERS[key].checked(value)
        checks.store(self, "factors", ranges)
        checks.store(self, "fixed", fixed)

    def _check_design(self) -> None:
        checks.store(self, "design", checks.one_of(DESIGNS, self.design, "design"))
        if self.design == "ccf" and self.runs is not None:
            raise InputError("The face-centred design has its own size. Leave out 'runs'.")
        if self.design != "ccf":
            if self.runs is None:
                raise InputError(f"The design '{self.design}' needs a size. Give 'runs'.")
            checks.store(self, "runs", _whole(self.runs, "runs", 1, MAX_RUNS))
        checks.store(self, "held_out", _whole(self.held_out, "held_out", 0, MAX_HELD_OUT))
        checks.store(self, "seed", _whole(self.seed, "seed", 0, 10**9))

    def _check_calculations(self) -> None:
        checks.store(self, "method", checks.one_of(METHODS, self.method, "method"))
        if self.method == "generator" and self.parent.hull.form is None:
            raise InputError(
                f"{self.parent.name} is not a generated hull. Use the method 'lackenby'."
            )
        if self.method == "generator" and "cvp" in {*self.factors, *self.fixed}:
            raise InputError("The generator cannot meet a CVP. Use the method 'lackenby'.")
        if self.floodable is not None:
            checks.store(self, "floodable", checks.one_of(CRITERIA, self.floodable, "criterion"))
        sets = rule_sets(self.rules, self.parent) if self.rules else ()
        checks.store(self, "rules", tuple(each.name for each in sets))
        checks.store(self, "sgisc", _whole(self.sgisc, "sgisc", 0, 2))
        if self.modes and not self.sgisc:
            raise InputError("'modes' goes with the second generation. Set 'sgisc' to 1 or 2.")
        modes = chosen_modes(self.sgisc, self.modes) if self.modes else ()
        checks.store(self, "modes", tuple(modes))


def generated_parent(form: HullForm, name: str = "Generated hull") -> Ship:
    """A bare ship on a generated hull."""
    hull = Hull(form.mesh(), name, form=form)
    return Ship(hull, design_draft=form.draft, perpendiculars=(0, form.length), depth=form.depth)


def _checked_parent(model: Hull | Ship) -> Ship:
    """Without its loading, since each variant has its own."""
    ship = as_ship(model)
    if ship.design_draft is None or ship.design_draft <= 0:
        raise InputError(f"A study needs the design draught of {ship.name}. Give it one.")
    return replace(ship, conditions=(), lightship=())


def _in_order(given: Mapping[str, Any]) -> dict[str, Any]:
    named = {checks.one_of(KEYS, key, "parameter"): value for key, value in given.items()}
    return {key: named[key] for key in KEYS if key in named}


def _whole(value: Any, key: str, least: int, most: int) -> int:
    number = checks.finite(value, f"'{key}'")
    if number != int(number) or not least <= number <= most:
        raise InputError(f"'{key}' must be a whole number from {least} to {most}, not {number:g}.")
    return int(number)
