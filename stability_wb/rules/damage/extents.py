"""How large a damage each deterministic rule assumes, and where it may fall."""

from enum import Enum, auto
from typing import NamedTuple

from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.rules.damage.survival import UNCHOSEN


class DamageSpan(Enum):
    """Which transverse bulkheads a damage may breach."""

    ANYWHERE = auto()
    BETWEEN_BULKHEADS = auto()
    ONE_COMPARTMENT = auto()
    TWO_COMPARTMENTS = auto()


class Machinery(Enum):
    """How the main machinery space is treated."""

    LIKE_THE_REST = auto()
    ALONE = auto()
    EXEMPT = auto()


class Bottom(NamedTuple):
    length: float
    width: float


class Extents(NamedTuple):
    """bottoms: aft of, and within, 0.3 L of the forward perpendicular. step: the greatest that
    leaves a bulkhead intact. raking: from the forward perpendicular. note: what was assumed.
    """

    span: DamageSpan
    machinery: Machinery
    side_length: float
    side_depth: float
    bottoms: tuple[Bottom, ...] = ()
    bottom_height: float = 0.0
    raking: Bottom | None = None
    step: float = 3.0
    only_aft_machinery: bool = True
    note: str = ""


def extents_of(ship: Ship, rule: str) -> Extents:
    """Each rule's, from the extents of MARPOL I/28.2 and IBC Code 2.5."""
    length, breadth = ship.basis.length, ship.basis.breadth
    scale = length ** (2 / 3) / 3
    longest = min(scale, 14.5)
    usual = Extents(
        DamageSpan.ANYWHERE,
        Machinery.LIKE_THE_REST,
        side_length=longest,
        side_depth=min(breadth / 5, 11.5),
        bottoms=(Bottom(min(scale, 5), min(breadth / 6, 5)), Bottom(longest, min(breadth / 6, 10))),
        bottom_height=min(breadth / 15, 6),
    )
    if rule == UNCHOSEN:
        marpol = _marpol(ship, length, usual)
        return marpol._replace(span=usual.span, machinery=usual.machinery)
    by_rule = {"marpol-28": _marpol, "ibc": _ibc, "igc": _igc, "icll-27": _load_line}
    return checks.named(by_rule, rule, "damage rule")(ship, length, usual)


def _marpol(ship: Ship, length: float, usual: Extents) -> Extents:
    """MARPOL I/28."""
    extents = usual._replace(step=3.05)
    carried = ship.basis.deadweight
    if carried is None:  # no tanker carries more than its whole displacement
        carried = ship.hull.mesh.volume * ship.density
        extents = extents._replace(
            note="The deadweight is not known, so raking is judged by the hull's size."
        )
    if carried >= 20_000:
        extents = extents._replace(
            raking=Bottom((0.6 if carried >= 75_000 else 0.4) * length, ship.basis.breadth / 3)
        )
    if length > 150:
        return extents if length > 225 else extents._replace(machinery=Machinery.ALONE)
    return extents._replace(
        span=DamageSpan.BETWEEN_BULKHEADS, machinery=Machinery.EXEMPT, only_aft_machinery=False
    )


def _ibc(ship: Ship, length: float, usual: Extents) -> Extents:
    """IBC Code 2.8."""
    kind = ship.inputs.get("ibc_type")
    if kind is None:
        return usual._replace(note="No ibc_type is given, so the most severe, type 1, is taken.")
    if kind == "1" or length > {"2": 150, "3": 225}[kind]:
        return usual
    return usual._replace(
        machinery=Machinery.EXEMPT if kind == "3" and length < 125 else Machinery.ALONE
    )


def _igc(ship: Ship, length: float, usual: Extents) -> Extents:
    """IGC Code 2.6 of 2014, whose bottom damage is as long aft as forward. That is recalled."""
    aft, forward = usual.bottoms
    extents = usual._replace(
        bottoms=(aft._replace(length=forward.length), forward),
        bottom_height=min(ship.basis.breadth / 15, 2),
    )
    kind = ship.inputs.get("igc_type")
    if kind is None:
        return extents._replace(note="No igc_type is given, so the most severe, 1G, is taken.")
    if kind == "2G" and length <= 150:
        return extents._replace(machinery=Machinery.ALONE)
    if kind in ("1G", "2G"):
        return extents
    exempt = kind == "3G" and length < 80
    return extents._replace(
        span=DamageSpan.BETWEEN_BULKHEADS,
        machinery=Machinery.EXEMPT if exempt else Machinery.LIKE_THE_REST,
    )


def _load_line(ship: Ship, length: float, usual: Extents) -> Extents:
    """ICLL 27."""
    kind = ship.inputs.get("load_line_type")
    notes = {
        None: "No load_line_type is given, so the most severe, B-100, is taken.",
        "B": "Regulation 27 asks no damage of type B. The cases are those of B-100.",
    }
    return usual._replace(
        span=DamageSpan.ONE_COMPARTMENT if kind in ("A", "B-60") else DamageSpan.TWO_COMPARTMENTS,
        machinery=Machinery.ALONE if length > 150 or kind == "A" else Machinery.EXEMPT,
        bottoms=(),
        only_aft_machinery=False,
        note=notes.get(kind, ""),
    )
