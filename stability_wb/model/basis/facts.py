"""What the basis is made of: facts with their sources, other readings of them, and doubts."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple


class Source(StrEnum):
    """Where a fact comes from: the user, the model's geometry, or a default."""

    TYPED = "typed"
    MEASURED = "measured"
    ASSUMED = "assumed"


class Topic(Enum):
    """A group of facts. A rule is affected only by the doubts and readings of those it reads."""

    AFLOAT = auto()  # the water, the perpendiculars and the loading, which every rule reads
    LENGTH = auto()
    BREADTH = auto()
    DECK = auto()
    DEPTH = auto()  # D as a figure, where the deck at side alone will not do
    KEEL = auto()
    WINDAGE = auto()
    BILGE = auto()
    INLETS = auto()
    FLOODING = auto()
    SERVICE = auto()
    CARGO = auto()
    DEADWEIGHT = auto()
    LOAD_LINE = auto()
    WAVES = auto()
    INDEX = auto()


@dataclass(frozen=True)
class Fact:
    """One fact about the ship that rules rest on.

    Attributes
    ----------
    key : str
        A fixed word for scripts, such as "length" or "wind_area".
    title : str
        Its name for a reader.
    value : float or str
        A number in `unit`, or words.
    unit : str
        "m", "m²" or "t"; empty for words.
    source : Source
        Equal to "typed", "measured" or "assumed".
    typed_as : str
        The key of the ship file that gives it.
    note : str
        How it was found, or what was assumed.
    """

    key: str
    title: str
    value: float | str
    unit: str
    source: Source
    typed_as: str
    note: str = ""


class Reading(NamedTuple):
    """Another way to understand the same geometry.

    changes, inputs: the fields and inputs of the ship that would state it.
    question: the input that settles which reading is right, and why it is needed.
    """

    topics: frozenset[Topic]
    question: str
    changes: Mapping[str, Any] = {}
    inputs: Mapping[str, Any] = {}


class Weighing(Enum):
    """What a doubt does to a verdict."""

    WARNS = auto()
    WITHHOLDS = auto()  # there is no pass
    REFUSES = auto()  # there is no result


class Doubt(NamedTuple):
    """An input that contradicts another or the hull, or is far from plausible."""

    topic: Topic
    weighing: Weighing
    text: str
