"""The one record that every rule returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from stability_wb.model.measured import Measured


class Verdict(StrEnum):
    """The outcome of a criterion or of a whole check. Each is also a string.

    Attributes
    ----------
    PASS, FAIL
        The requirement is met, or is not.
    NOT_APPLICABLE
        It does not apply to this ship or condition.
    NOT_EVALUATED
        An input is missing or in doubt. This is never a pass.
    """

    PASS = "pass"
    FAIL = "fail"
    NOT_APPLICABLE = "not applicable"
    NOT_EVALUATED = "not evaluated"


@dataclass(frozen=True)
class Criterion:
    """One requirement and how the ship meets it. Limits are inclusive.

    Attributes
    ----------
    id : str
        A lasting name for programs, such as "is-code/gm".
    clause, title : str
        Where the rule stands, and what it measures.
    unit : str
        Of the value and the limit, such as "m", "°" or "m·rad"; empty for a pure number.
    at_most : bool
        The limit is an upper one.
    recalled : bool
        The requirement has not been checked against the official text.
    from_levers : bool
        It rests on GZ and GM alone, and not on the heel of the largest GZ.
    value, limit : float or None
        What the ship has and what the rule asks, in `unit`.
    margin : float or None
        How far the value is on the safe side of the limit, in `unit`.
    verdict : Verdict
        The outcome.
    passed : bool or None
        None where the criterion does not apply or was not evaluated.
    note : str
        Why there is no value, or what it rests on.
    details : mapping of str to float
        The steps on the way to the value.
    unsettled : bool
        It is not evaluated because it fails on one reading of the ship and not on another. Its
        value is that of the failing one.
    severity : tuple of (int, float)
        A key that sorts the worst first.
    """

    id: str
    clause: str
    title: str
    value: float | None
    limit: float | None
    unit: str
    verdict: Verdict
    at_most: bool = False
    note: str = ""
    recalled: bool = False
    details: Mapping[str, float] = field(default_factory=dict, compare=False)
    unsettled: bool = False
    from_levers: bool = field(default=False, compare=False, repr=False)

    @property
    def margin(self) -> float | None:
        """How far the value is on the safe side of the limit, in `unit`."""
        if self.value is None or self.limit is None:
            return None
        return self.limit - self.value if self.at_most else self.value - self.limit

    @property
    def passed(self) -> bool | None:
        """None where the criterion does not apply or was not evaluated."""
        return {Verdict.PASS: True, Verdict.FAIL: False}.get(self.verdict)

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first: by verdict, then by margin as a share of the limit."""
        margin = self.margin
        share = float("-inf") if margin is None else margin / (abs(self.limit or 0.0) or 1.0)
        return _WORST_FIRST.index(self.verdict), share


_WORST_FIRST = (Verdict.FAIL, Verdict.NOT_EVALUATED, Verdict.PASS, Verdict.NOT_APPLICABLE)


@dataclass(frozen=True)
class Requirement:
    """The fixed part of a criterion, which makes its records.

    Parameters
    ----------
    id : str
        A lasting name for programs, such as "is-code/gm".
    clause, title : str
        Where the rule stands, and what it measures.
    unit : str
        Of the value and the limit, such as "m", "°" or "m·rad"; empty for a pure number.
    at_most : bool
        The limit is an upper one.
    recalled : bool
        The requirement has not been checked against the official text.
    from_levers : bool
        It rests on GZ and GM alone, and not on the heel of the largest GZ.
    """

    id: str
    clause: str
    title: str
    unit: str
    at_most: bool = False
    recalled: bool = False
    from_levers: bool = False

    def judge(self, value: float, limit: float, note: str = "") -> Criterion:
        """Pass or fail. A value that is not a number fails.

        Parameters
        ----------
        value, limit : float
            What the ship has and what the rule asks, in `unit`.
        note : str, optional
            What the value rests on.

        Returns
        -------
        Criterion
        """
        met = value <= limit if self.at_most else value >= limit
        known = float(value) if value == value else None
        return self._record(known, float(limit), Verdict.PASS if met else Verdict.FAIL, note)

    def failed(self, limit: float | None, reason: str) -> Criterion:
        """A failure with no value, such as the heel of a ship that capsizes.

        Parameters
        ----------
        limit : float or None
            What the rule asks, in `unit`.
        reason : str
            Why there is no value, as a sentence.

        Returns
        -------
        Criterion
        """
        return self._record(None, limit, Verdict.FAIL, reason)

    def not_evaluated(self, missing: str) -> Criterion:
        """A record that withholds a pass for want of an input.

        Parameters
        ----------
        missing : str
            What is needed, as words that follow "Needs".

        Returns
        -------
        Criterion
        """
        return self._record(None, None, Verdict.NOT_EVALUATED, Measured("Needs {}.", missing))

    def not_applicable(self, reason: str) -> Criterion:
        """A record of a requirement that does not apply.

        Parameters
        ----------
        reason : str
            Why not, as a sentence.

        Returns
        -------
        Criterion
        """
        return self._record(None, None, Verdict.NOT_APPLICABLE, reason)

    def _record(
        self, value: float | None, limit: float | None, verdict: Verdict, note: str
    ) -> Criterion:
        return Criterion(
            id=self.id,
            clause=self.clause,
            title=self.title,
            value=value,
            limit=limit,
            unit=self.unit,
            verdict=verdict,
            at_most=self.at_most,
            note=note,
            recalled=self.recalled,
            from_levers=self.from_levers,
        )


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    """The worst of several verdicts; not evaluated if there is none."""
    return min(verdicts, key=_WORST_FIRST.index, default=Verdict.NOT_EVALUATED)
