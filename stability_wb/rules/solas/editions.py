"""What differs between the editions: the statistics, the weights, R, s and permeabilities."""

from math import log, sqrt
from typing import NamedTuple

from stability_wb.model.compartment import PURPOSES, Compartment
from stability_wb.model.solas import Solas
from stability_wb.rules.solas.probability import Harmonised, Of1992, Statistics

LEAST_CARGO_LENGTH = 80.0


class Edition(NamedTuple):
    """One edition of Part B-1.

    Attributes
    ----------
    clause, scope : str
        The regulation of the index, and all those that are judged.
    statistics : type
        Gives p, r and v.
    weights : dict of str to float
        Of the partial indices in A, by draught.
    recalled : str
        What has not been checked against the official text.
    """

    clause: str
    scope: str
    statistics: type[Statistics]
    weights: dict[str, float]
    recalled: str = ""


_THREE = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
BY_YEAR = {
    "2020": Edition(
        "SOLAS II-1/6 (2020)",
        "SOLAS II-1/6 to 8 (2020)",
        Harmonised,
        _THREE,
        "that p, r, v and a cargo ship's R are as in 2009, and the s of ro-ro spaces",
    ),
    "2009": Edition("SOLAS II-1/6 (2009)", "SOLAS II-1/6 to 8 (2009)", Harmonised, _THREE),
    "1992": Edition(
        "SOLAS II-1/25-4 (1992)",
        "SOLAS II-1/25-4 (1992)",
        Of1992,
        {"deepest": 0.5, "partial": 0.5},
        "the expressions for p, r, s and v",
    ),
}
_CARGO = {"deepest": 0.70, "partial": 0.80, "light": 0.95}
_RO_RO = {"deepest": 0.90, "partial": 0.90, "light": 0.95}


def missing_inputs(solas: Solas) -> list[str]:
    needed = ["persons", "passengers", "craft_moment"]
    if solas.edition == "2009":
        needed.append("lifeboat_places")
    return [k for k in needed if solas.ship_type == "passenger" and getattr(solas, k) is None]


def required_index(solas: Solas, length: float) -> float | None:
    """R of regulation 6, or of the 1992 Part B-1.

    None for a cargo ship that is too short for the rule, or where the persons are not given.
    """
    if solas.ship_type == "passenger":
        return _passenger_index(solas, length)
    if length < LEAST_CARGO_LENGTH:
        return None
    old = solas.edition == "1992"
    r0 = (0.002 + 0.0009 * length) ** (1 / 3) if old else 1 - 128 / (length + 152)
    return r0 if length > 100 else 1 - 1 / (1 + length / 100 * r0 / (1 - r0))


def _passenger_index(solas: Solas, length: float) -> float | None:
    n, places = solas.persons, solas.lifeboat_places
    if n is None:
        return None
    if solas.edition == "2009":
        return (
            None if places is None else 1 - 5000 / (length + 2.5 * weighted_persons(solas) + 15225)
        )
    if n <= 1350:
        return 0.722 if n < 400 else n / 7580 + 0.66923
    if n <= 6000:
        return 0.0369 * log(n + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * n) / (n + 5000)


def weighted_persons(solas: Solas) -> float:
    """N of the 2009 edition, which counts twice those who have no place in a lifeboat."""
    persons = solas.persons or 0.0
    return 2 * persons - min(persons, solas.lifeboat_places or 0.0)


def least_partial_share(solas: Solas) -> float | None:
    """Of R, that each partial index must reach: regulation 6."""
    if solas.edition == "1992":
        return None
    return 0.9 if solas.ship_type == "passenger" else 0.5


def permeability(compartment: Compartment, edition: str, draft: str) -> float:
    """Regulation 7-3. In 1992 liquid cargo has no figure, and is a liquid like any other: 25-7."""
    if compartment.permeability is None:
        if compartment.purpose in ("dry-cargo", "container"):
            return 0.70 if edition == "1992" else _CARGO[draft]
        if compartment.purpose == "liquid-cargo" and edition != "1992":
            return _CARGO[draft]
        if compartment.purpose == "ro-ro":
            return _RO_RO[draft]
    return compartment.floodable_share


def may_be_full(compartment: Compartment, edition: str) -> bool:
    """A tank, whose permeability is 0 or 0.95, whichever is worse."""
    is_tank = PURPOSES[compartment.purpose].density is not None
    has_its_own = compartment.purpose == "liquid-cargo" and edition != "1992"
    return is_tank and compartment.permeability is None and not has_its_own


def s_final(solas: Solas, gz: float, gz_range: float, heel: float, ro_ro: bool = False) -> float:
    """Regulation 7-2, or 25-6 of 1992. gz: the greatest in range. ro_ro: such a space floods."""
    passenger = solas.ship_type == "passenger"
    least, most = (7, 15) if passenger else (25, 30)
    k = sqrt(_capped(most - heel, most - least))
    full_gz, full_range = full_credit(solas, ro_ro)
    share = _capped(gz, full_gz) * _capped(gz_range, full_range)
    return k * (sqrt(share) if solas.edition == "1992" else share**0.25)


def full_credit(solas: Solas, ro_ro: bool) -> tuple[float, float]:
    """The GZ in m and the range in degrees beyond which `s_final` gains nothing."""
    if solas.edition == "1992":
        return 0.1, 20
    is_stricter = ro_ro and solas.ship_type == "passenger" and solas.edition == "2020"
    return (0.20, 20) if is_stricter else (0.12, 16)


def s_intermediate(gz: float, gz_range: float, heel: float) -> float:
    """Regulation 7-2."""
    return 0.0 if heel > 15 else (_capped(gz, 0.05) * _capped(gz_range, 7)) ** 0.25


def s_moment(gz: float, mass: float, moment: float) -> float:
    """Regulation 7-2."""
    return _capped((gz - 0.04) * mass, moment) if moment > 0 else 1.0


def _capped(value: float, full: float) -> float:
    return min(max(value / full, 0.0), 1.0)
