"""What becomes of a loaded or flooded ship."""

from enum import Enum


class Fate(Enum):
    """The ship floats, or is lost in one of these ways. Each value is a verb phrase for people."""

    FLOATS = ""
    SINKS = "sinks"
    CAPSIZES = "capsizes"
    FOUNDERS_BY_THE_HEAD = "founders by the head"
    FOUNDERS_BY_THE_STERN = "founders by the stern"
    DOWNFLOODS = "floods through"


def foundering_at(pitch: float) -> Fate:
    """The fate of a ship that has found no equilibrium by this pitch, positive by the head."""
    return Fate.FOUNDERS_BY_THE_HEAD if pitch > 0 else Fate.FOUNDERS_BY_THE_STERN
