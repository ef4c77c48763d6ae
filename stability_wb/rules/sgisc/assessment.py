"""The five failure modes of a loading condition."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from stability_wb.errors import InputError
from stability_wb.model import checks
from stability_wb.model.condition import Condition
from stability_wb.model.hull import Hull
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship, as_ship
from stability_wb.progress import checkpoint
from stability_wb.rules import weather
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.grounds import Grounds, grounds_of, withheld
from stability_wb.rules.loading_basis import loading_doubts, other_readings, windage_assumptions
from stability_wb.rules.sgisc import (
    acceleration,
    dead_ship,
    parametric_roll,
    pure_loss,
    surf_riding,
)
from stability_wb.rules.sgisc.choices import Resolution
from stability_wb.rules.sgisc.form import ImmersedHull
from stability_wb.rules.sgisc.limitations import sea_restrictions
from stability_wb.rules.sgisc.results import Level, Mode
from stability_wb.rules.sgisc.vessel import Vessel
from stability_wb.solver.load import chosen_condition
from stability_wb.solver.loaded_ship import LoadedShip

SGISC = "sgisc"  # its instrument
_MET = Verdict.PASS, Verdict.NOT_APPLICABLE


class Method(NamedTuple):
    title: str
    applies: Callable[[Vessel], tuple[bool | None, str]]
    level1: Callable[[Vessel], Level]
    level2: Callable[[Vessel], Level]


MODES = {
    key: Method(title, module.applies, module.level1, module.level2)
    for key, title, module in (
        ("dead_ship", "Dead ship", dead_ship),
        ("excessive_acceleration", "Excessive acceleration", acceleration),
        ("pure_loss", "Pure loss", pure_loss),
        ("parametric_roll", "Parametric roll", parametric_roll),
        ("surf_riding", "Surf-riding", surf_riding),
    )
}


@dataclass(frozen=True, eq=False)
class Vulnerability:
    """One condition against the second generation criteria. A failed mode is a vulnerable one.

    Attributes
    ----------
    vessel : Vessel
        The condition as the criteria see it.
    modes : mapping of str to Mode
        The failure modes that were judged, by key.
    withheld : tuple of Criterion
        Why there can be no pass, whatever the modes say.
    verdict : Verdict
        The worst of these.
    passed : bool
        True only if every mode passes or does not apply, and nothing is withheld.
    grounds : Grounds
        What the verdict rests on.
    """

    vessel: Vessel
    modes: Mapping[str, Mode]
    withheld: tuple[Criterion, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return overall(
            [*(m.verdict for m in self.modes.values()), *(c.verdict for c in self.withheld)]
        )

    @property
    def passed(self) -> bool:
        return self.verdict in _MET

    @cached_property
    def grounds(self) -> Grounds:
        form = self.vessel.form
        found = [(mode.title, mode.governing) for mode in self.modes.values()]
        left_out = [each.title.lower() for key, each in MODES.items() if key not in self.modes]
        assumptions = [f"Not judged: {', '.join(left_out)}."] if left_out else []
        on_roofs = form.ship.basis.roofs and not self.vessel.given("crew_positions")
        if "excessive_acceleration" in self.modes and on_roofs:
            assumptions.append("People go no higher than the roofs.")
        if "dead_ship" in self.modes:
            assumptions += windage_assumptions([form.stability])
        return grounds_of(
            form.ship,
            [SGISC],
            [*found, *(("", each) for each in self.withheld)],
            assumptions=assumptions,
            restrictions=(text for mode in self.modes.values() for text in self.restrictions(mode)),
            doubts=loading_doubts(form.stability),
        )

    def restrictions(self, mode: Mode) -> list[str]:
        """The limits of service that a mode's pass rests on.

        Parameters
        ----------
        mode : Mode
            One of `modes`.

        Returns
        -------
        list of str
            The wind at Level 1 of the dead ship, or the sea of Level 2; empty if there is none.
        """
        form = self.vessel.form
        if mode.verdict != Verdict.PASS:
            return []
        if not mode.level1.passed:
            return sea_restrictions(form.scatter)
        return weather.restrictions(form.ship) if mode.key == "dead_ship" else []


def sgisc(
    model: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
    level: int = 2,
    modes: Iterable[str] | str | None = None,
    density: float | None = None,
) -> Vulnerability:
    """Judge a condition by the second generation intact stability criteria, MSC.1/Circ.1627.

    Parameters
    ----------
    model : Hull or Ship
        What is judged.
    mass : float, optional
        The displacement in t, given with `cog`.
    cog : sequence of float, optional
        The centre of gravity (x, y, z) in ship axes, in m.
    condition : Condition or str, optional
        A loading condition or its name, in place of `mass` and `cog`.
    level : {1, 2}, optional
        The highest level that is run.
    modes : str or iterable of str, optional
        Of "dead_ship", "excessive_acceleration", "pure_loss", "parametric_roll" and "surf_riding";
        by default all. Level 2 of a mode that does not apply is run only if it is named.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    Vulnerability
        Each mode at each level, and the verdict.

    Raises
    ------
    InputError
        If the loading, the level, a mode or an input cannot be used.
    NoSolutionError
        If the ship does not float, or a calculation does not converge.
    """
    ship = as_ship(model, density)
    return assess(LoadedShip(ship, chosen_condition(ship, mass, cog, condition)), level, modes)


def assess(
    stability: LoadedShip,
    level: int = 2,
    modes: Iterable[str] | str | None = None,
    resolution: Resolution | None = None,
) -> Vulnerability:
    stability = stability.by_the_code
    keys = chosen_modes(level, modes)
    unknown = withheld(stability.ship, [SGISC], loading_doubts(stability))

    def judged(read: LoadedShip) -> tuple[Vessel, dict[str, Mode]]:
        vessel = Vessel(ImmersedHull(read, resolution or Resolution()))
        return vessel, {key: _mode(vessel, key, level, modes is not None) for key in keys}

    vessel, found = judged(stability)
    for question, read in other_readings(stability, [SGISC]):
        for key, other in judged(read)[1].items():
            if (other.verdict in _MET) != (found[key].verdict in _MET) and not found[key].unsettled:
                found[key] = replace(found[key], unsettled=Measured("Needs {}.", question))
    return Vulnerability(vessel, found, tuple(unknown))


def settled(
    stability: LoadedShip, level: int = 2, modes: Iterable[str] | None = None
) -> Vulnerability:
    """The same verdicts as `assess`, with Level 2 run only where Level 1 does not pass."""
    first = assess(stability, 1, modes)
    open_ones = [key for key, mode in first.modes.items() if mode.verdict not in _MET]
    second = assess(stability, 2, open_ones).modes if open_ones and level == 2 else {}
    return replace(first, modes={**first.modes, **second})


def _mode(vessel: Vessel, key: str, level: int, is_named: bool) -> Mode:
    method = MODES[key]
    checkpoint(text=method.title)
    applies, reason = method.applies(vessel)
    second = method.level2(vessel) if level == 2 and (applies is not False or is_named) else None
    return Mode(key, method.title, applies, reason, method.level1(vessel), second)


def chosen_modes(level: int, modes: Iterable[str] | str | None) -> list[str]:
    """The keys of the modes, in their own order. Also refuses a level that there is not."""
    if level not in (1, 2):
        raise InputError(f"The level must be 1 or 2, not {level!r}.")
    if modes is None:
        return list(MODES)
    names = modes.split(",") if isinstance(modes, str) else modes
    keys = {checks.one_of(list(MODES), str(name).replace("-", "_"), "mode") for name in names}
    if not keys:
        raise InputError(f"Name at least one mode of {', '.join(MODES)}.")
    return [key for key in MODES if key in keys]
