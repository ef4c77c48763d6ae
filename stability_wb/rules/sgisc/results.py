"""The result of one level and of one failure mode, and how they combine."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from stability_wb.geometry.arrays import Floats
from stability_wb.rules.criterion import Criterion, Requirement, Verdict, overall

NO_GM = "GM is not positive, so there is no roll period."
SPEED = "the service speed"


@dataclass(frozen=True, eq=False)
class Level:
    """One level of one failure mode.

    Attributes
    ----------
    criteria : tuple of Criterion
        What the level asks.
    values : mapping of str to float or None
        The figures of the calculation. A key ends in its unit, if it has one.
    evidence : mapping of str to ndarray
        The arrays behind them, such as each sea state's chance of failure in "cells".
    cautions : tuple of str
        Where the method is out of its range.
    either : bool
        One passing criterion is enough.
    verdict : Verdict
        The outcome of the level.
    passed : bool
        Whether that is a pass.
    governing : Criterion
        The one that decides it.
    """

    criteria: tuple[Criterion, ...]
    values: Mapping[str, float | None] = field(default_factory=dict)
    evidence: Mapping[str, Floats] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()
    either: bool = False

    @property
    def verdict(self) -> Verdict:
        verdicts = [each.verdict for each in self.criteria]
        if not self.either:
            return overall(verdicts)
        return next(v for v in (Verdict.PASS, Verdict.NOT_EVALUATED, Verdict.FAIL) if v in verdicts)

    @property
    def passed(self) -> bool:
        return self.verdict == Verdict.PASS

    @property
    def governing(self) -> Criterion:
        deciding = [each for each in self.criteria if each.verdict == self.verdict]
        choose = max if self.either else min
        return choose(deciding, key=lambda each: each.severity)


@dataclass(frozen=True, eq=False)
class Mode:
    """One failure mode at both levels.

    Attributes
    ----------
    key, title : str
        Its name for programs, and for people.
    applies : bool or None
        None if an input is missing to tell.
    reason : str
        Why it does not apply, or what is missing.
    level1, level2 : Level
        Level 2 is None if it was not run.
    levels : iterable of Level
        Those that were run.
    unsettled : str
        The input that is needed, if readings of the ship disagree on the verdict.
    verdict : Verdict
        A pass at either level settles the mode.
    governing : Criterion
        That of the last level which gives the verdict.
    inconsistent : bool
        Level 1 passes where Level 2 fails.
    """

    key: str
    title: str
    applies: bool | None
    reason: str
    level1: Level
    level2: Level | None
    unsettled: str = ""

    @property
    def levels(self) -> Iterable[Level]:
        return filter(None, (self.level1, self.level2))

    @property
    def verdict(self) -> Verdict:
        """A pass at either level settles the mode."""
        verdicts = [level.verdict for level in self.levels]
        if self.unsettled:
            return Verdict.NOT_EVALUATED
        if self.applies is False:
            return Verdict.NOT_APPLICABLE
        if Verdict.PASS in verdicts:
            return Verdict.PASS
        return Verdict.FAIL if self.applies and Verdict.FAIL in verdicts else Verdict.NOT_EVALUATED

    @property
    def governing(self) -> Criterion:
        """That of the last level which gives the mode's verdict."""
        levels = [each for each in self.levels if each.verdict == self.verdict] or [self.level1]
        criterion = levels[-1].governing
        if criterion.verdict == self.verdict:
            return criterion
        reason = self.unsettled or self.reason or criterion.note
        return replace(criterion, value=None, limit=None, verdict=self.verdict, note=reason)

    @property
    def inconsistent(self) -> bool:
        """Level 1 is meant to be the stricter, yet it passes where Level 2 fails."""
        return self.level1.passed and bool(self.level2 and self.level2.verdict == Verdict.FAIL)


def requirement(
    key: str, title: str, unit: str = "", *, at_most: bool = True, recalled: bool = True
) -> Requirement:
    return Requirement(
        f"sgisc/{key}", "MSC.1/Circ.1627", title, unit, at_most=at_most, recalled=recalled
    )


VOLUME_RATIO = requirement("volume-ratio", "Volume ratio", at_most=False, recalled=False)
