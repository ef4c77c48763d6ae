"""What the subdivision index needs beyond the arrangement."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise

from stability_wb.errors import InputError, within
from stability_wb.model import checks

SHIP_TYPES = ("cargo", "passenger")
EDITIONS = ("2020", "2009", "1992")
DRAFTS = ("deepest", "partial", "light")
PASSENGER_KEYS = ("persons", "passengers", "lifeboat_places", "craft_moment")
MAX_ZONES = 200


@dataclass(frozen=True)
class IndexDraft:
    """One of the three loadings of the subdivision index.

    What is None is taken from the design draught and the loading conditions.

    Parameters
    ----------
    draft : float, optional
        The draught, m.
    kg : float, optional
        With the correction for free surfaces, m.
    trim : float, optional
        By the stern, m.

    Raises
    ------
    InputError
        If a value is not a finite number.
    """

    draft: float | None = None
    kg: float | None = None
    trim: float | None = None

    def __post_init__(self) -> None:
        for key, what in (("draft", "The draught"), ("kg", "KG"), ("trim", "The trim")):
            if getattr(self, key) is not None:
                checks.store(self, key, checks.finite(getattr(self, key), what))


@dataclass(frozen=True)
class Zone:
    """A damage zone from `aft` to the next one, in place of the zones of the arrangement.

    Parameters
    ----------
    aft : float
        x of its aft end, m.
    barriers : sequence of float, optional
        The distances of longitudinal bulkheads from the shell, m. None takes those of the
        arrangement.
    decks : sequence of float, optional
        The heights of watertight decks, m. None takes those of the arrangement.

    Raises
    ------
    InputError
        If a value is not a finite number, or a distance is negative.
    """

    aft: float
    barriers: Sequence[float] | None = None
    decks: Sequence[float] | None = None

    def __post_init__(self) -> None:
        checks.store(self, "aft", checks.finite(self.aft, "The aft end of a zone"))
        with within(f"The zone from x = {self.aft:g} m"):
            for key in ("barriers", "decks"):
                if (given := getattr(self, key)) is not None:
                    empty = isinstance(given, list | tuple) and not given
                    values = [] if empty else checks.numbers(given, key.title()).tolist()
                    checks.store(self, key, tuple(sorted(values)))
            if self.barriers:
                checks.not_negative(self.barriers[0], "A barrier's distance from the shell")


@dataclass(frozen=True)
class Solas:
    """The settings of the subdivision index of SOLAS II-1 Part B-1.

    Parameters
    ----------
    ship_type : {"cargo", "passenger"}
        Which formulas apply.
    edition : {"2020", "2009", "1992"}
        Of the rules. That of 1992 is for cargo ships.
    deepest, partial, light : IndexDraft
        The three loadings. The partial draught follows from the other two, and is not given.
    zones : sequence of Zone
        At most 200; by default those of the arrangement.
    persons : float, optional
        The number on board a passenger ship, with the crew.
    passengers : float, optional
        The passengers among them.
    lifeboat_places : float, optional
        The persons for whom there are lifeboats; for 2009 only.
    craft_moment : float, optional
        The heeling moment of the survival craft swung out on one side, t·m.
    all_stages : bool
        A passenger ship has intermediate stages in every case, and not only where the flooding
        spreads through an opening.

    Raises
    ------
    InputError
        If a choice is unknown, a number is negative, or the settings contradict each other.
    """

    ship_type: str = "cargo"
    edition: str = "2020"
    _: KW_ONLY
    deepest: IndexDraft = IndexDraft()
    partial: IndexDraft = IndexDraft()
    light: IndexDraft = IndexDraft()
    zones: Sequence[Zone] = ()
    persons: float | None = None
    passengers: float | None = None
    lifeboat_places: float | None = None
    craft_moment: float | None = None
    all_stages: bool = False

    def __post_init__(self) -> None:
        ship_type = checks.one_of(SHIP_TYPES, self.ship_type, "SOLAS ship type")
        checks.store(self, "ship_type", ship_type)
        checks.store(self, "edition", checks.one_of(EDITIONS, self.edition, "SOLAS edition"))
        if self.edition == "1992" and self.ship_type != "cargo":
            raise InputError("The 1992 edition is for cargo ships. Choose 2009 or 2020.")
        if self.partial.draft is not None:
            raise InputError("The partial draught follows from the other two. Give only its KG.")
        for key in PASSENGER_KEYS:
            if getattr(self, key) is not None:
                checks.store(self, key, checks.not_negative(getattr(self, key), f"'{key}'"))
        if self.persons is not None and (self.passengers or 0) > self.persons:
            raise InputError("'persons' counts the passengers and the crew. Raise it.")
        if len(self.zones) > MAX_ZONES:
            raise InputError(f"At most {MAX_ZONES} zones may be listed. Merge some.")
        checks.store(self, "zones", tuple(sorted(self.zones, key=lambda zone: zone.aft)))
        for zone, following in pairwise(self.zones):
            if zone.aft == following.aft:
                raise InputError(f"Two zones begin at x = {zone.aft:g} m. Remove one.")
