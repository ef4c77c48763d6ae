"""How a particular of a ship is declared."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Particular:
    """A number that describes a ship, declared once, on its field of `Ship`.

    The ship file, the study file, the document and the Ship panel all follow from this.

    Attributes
    ----------
    label, unit, tip : str
        What users see. A document keeps a value in "m" as a length.
    check : callable
        One of `model.checks`.
    stored : str
        The name of the document's property, which can never change. Empty for a particular that
        can follow the hull, and so has properties and widgets of its own.
    default : float or None
        With None, a document and the panel take 0 for "not given".
    digits, step, low
        The decimals shown, and the step and the least value of the panel's box.
    """

    label: str
    unit: str
    check: Callable[[Any, str], Any]
    stored: str = ""
    tip: str = ""
    default: float | None = None
    digits: int = 3
    step: float = 0.1
    low: float = 0.0

    @property
    def full_tip(self) -> str:
        """The tip, with what 0 means."""
        return f"{self.tip}; 0 for none" if self.default is None else self.tip


def particular(*arguments: Any, **keywords: Any) -> Any:
    """A field of `Ship`, with the arguments of `Particular`."""
    declared = Particular(*arguments, **keywords)
    return field(default=declared.default, metadata={"particular": declared})
