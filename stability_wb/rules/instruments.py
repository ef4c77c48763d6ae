"""Each instrument's clauses as data: which are judged, and what becomes of the others.

A verdict and the manual's coverage page both come from this list.
"""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from stability_wb.model.basis import Topic
from stability_wb.model.ship import Ship


class Treatment(StrEnum):
    JUDGED = "judged"
    LEFT = "left to the user"  # it is not about stability or geometry
    APART = "not part of this verdict"  # it has, or is to have, a verdict of its own
    UNJUDGED = "not judged: no pass where it applies"


JUDGED, LEFT, APART, UNJUDGED = Treatment


class Clause(NamedTuple):
    """remedy: for one that is apart, the key of its instrument; if unjudged, what a pass needs."""

    reference: str
    subject: str
    treatment: Treatment = JUDGED
    applies: Callable[[Ship], bool] = lambda _: True
    remedy: str = ""


class Instrument(NamedTuple):
    """reads: the facts that its verdict rests on. assumes: what holds of every such verdict."""

    title: str
    reads: frozenset[Topic]
    clauses: tuple[Clause, ...] = ()
    assumes: tuple[str, ...] = ()


def _is_passenger_ship(ship: Ship) -> bool:
    return ship.basis.is_passenger_ship


def _is_tanker(ship: Ship) -> bool:
    return ship.basis.ship_type == "tanker" or "oil" in ship.inputs


def _carries_grain(ship: Ship) -> bool:
    return any(each.inputs.get("grain_moment") for each in ship.conditions)


def _has_ro_ro_space(ship: Ship) -> bool:
    return _is_passenger_ship(ship) and any(each.purpose == "ro-ro" for each in ship.compartments)


def _needs_local_damage(ship: Ship) -> bool:
    return ship.inputs.get("igc_type") in ("2PG", "3G")


def _is_off_its_baseline(ship: Ship) -> bool:
    basis = ship.basis
    return abs(basis.keel) > 0.05 * (basis.depth - basis.keel)


_CURVE = frozenset({Topic.INLETS})
_HULL = frozenset({Topic.LENGTH, Topic.BREADTH, Topic.DECK, Topic.KEEL})
_WEATHER = _CURVE | _HULL - {Topic.LENGTH} | {Topic.WINDAGE, Topic.BILGE}
_DAMAGE = _CURVE | _HULL | {Topic.FLOODING}
INTACT_TOPICS = _WEATHER | _HULL | {Topic.SERVICE, Topic.CARGO, Topic.DEADWEIGHT}

_CONDITIONS = "The conditions that are judged include the worst of service."
_FREE_SURFACES = Clause("B 3.1", "Free surfaces, with full cargo tanks as at 98 %")
_ON_BOARD = Clause("B 3.3, 3.4, 6", "The conditions of service, and the mass of ice", LEFT)
_STAGES = "All of those criteria at intermediate stages of flooding"
_POWER = "Emergency power after damage"
_PIPING = "Valves on damaged piping, and the closing appliances of openings"
_NO_CROSS_FLOODING = "No cross-flooding is counted."

INSTRUMENTS = {
    "is-code-general": Instrument(
        "IS Code A 2.2",
        _CURVE,
        (
            Clause("A 2.2", "Areas under GZ, its size and angle, and GM"),
            _FREE_SURFACES,
            Clause("A 2.3", "Severe wind and rolling", APART, remedy="weather"),
            Clause("A 3.1", "Crowding and turning", APART, _is_passenger_ship, "passenger"),
            Clause("A 3.2", "MARPOL I/27, for oil tankers", APART, _is_tanker, "marpol-27"),
            Clause("A 3.4", "The Grain Code", APART, _carries_grain, "grain"),
            _ON_BOARD,
        ),
    ),
    "weather": Instrument(
        "IS Code A 2.3",
        _WEATHER,
        (
            Clause("A 2.3.1", "Heel in a steady wind, and the areas a and b"),
            Clause("A 2.3.2", "Approval of a reduced wind, for restricted service", LEFT),
            Clause("A 2.3.5", "Model tests, for a ship outside the range of the tables", LEFT),
        ),
    ),
    "passenger": Instrument(
        "IS Code A 3.1",
        frozenset({Topic.SERVICE, Topic.KEEL}),
        (
            Clause("A 3.1.1", "Heel from crowding"),
            Clause("A 3.1.2", "Heel in a turn"),
            Clause("A 3.1.1", "The number of passengers, and where they may gather", LEFT),
        ),
    ),
    "timber": Instrument(
        "IS Code A 3.3",
        _WEATHER,
        (
            Clause("A 3.3.2", "Area, largest GZ, GM and the weather criterion"),
            Clause("A 3.3.1", "The securing of the stow, and the water and ice in it", LEFT),
        ),
        ("The timber is stowed between superstructures, over the full beam.",),
    ),
    "container": Instrument(
        "IS Code B 2.3",
        _CURVE | _HULL | {Topic.CARGO},
        (
            Clause("B 2.3.2", "Areas and GZ, by the form factor; A 2.2 up to an L of 100 m"),
            Clause("B 2.3.1", "The Administration's leave to use them in place of A 2.2", LEFT),
        ),
    ),
    "offshore": Instrument(
        "IS Code B 2.4",
        _CURVE | _HULL,
        (
            Clause("B 2.4.5", "Areas, GZ, its angle and GM; A 2.2 over an L of 100 m"),
            Clause("B 2.4.4", "Freeboard at the stern"),
            Clause("B 2.4.3", "Closures on deck, and the mass of water in deck pipes", LEFT),
        ),
    ),
    "fishing": Instrument(
        "IS Code B 2.1",
        _WEATHER | _HULL,
        (
            Clause("B 2.1.3", "Areas, GZ, its angle and GM"),
            Clause("B 2.1.4", "Severe wind and rolling, from an L of 24 m"),
            Clause("B 2.1.2", "The securing of catch and gear, and hatches left open", LEFT),
        ),
    ),
    "pontoon": Instrument(
        "IS Code B 2.2",
        _CURVE | _HULL | {Topic.WINDAGE},
        (
            Clause("B 2.2.4", "Area, heel in a steady wind, and range"),
            Clause("A 3.1", "Crowding and turning", APART, _is_passenger_ship, "passenger"),
            Clause("B 2.2.1", "That it is unmanned and unpowered, with deck cargo alone", LEFT),
        ),
    ),
    "grain": Instrument(
        "Grain Code A 7",
        _CURVE | {Topic.DECK, Topic.CARGO},
        (
            Clause("A 7.1", "Heel, residual area and GM"),
            Clause("A 10 to 18", "The stowage, and so the heeling moment that is typed", LEFT),
        ),
    ),
    "marpol-27": Instrument(
        "MARPOL I/27",
        _CURVE | {Topic.DEADWEIGHT},
        (
            Clause("27.1.1", "GM in port, with free surfaces at 0°"),
            Clause("27.1.2", "The criteria at sea, with every ballast tank slack"),
            Clause("27.3", "Procedures for transfers of liquid on combination carriers", LEFT),
        ),
        (_CONDITIONS,),
    ),
    "marpol-18": Instrument(
        "MARPOL I/18.2",
        _HULL - {Topic.BREADTH} | {Topic.DEADWEIGHT},
        (
            Clause("18.2", "Draught, trim and the propeller's immersion in ballast"),
            Clause("18.3, 18.7", "Ballast in cargo tanks, and crude oil washing", LEFT),
        ),
    ),
    "marpol-28": Instrument(
        "MARPOL I/28",
        _DAMAGE | {Topic.DEADWEIGHT},
        (
            Clause("28.1, 28.2", "Side, bottom and raking damage, and every lesser one"),
            Clause("28.3.1 to 28.3.3", "Openings, heel, range, GZ and area"),
            Clause("28.3.4", _STAGES),
            Clause("28.2.6", _PIPING, LEFT),
            Clause("28.5, 28.6", "Information for the master, and the stability instrument", LEFT),
        ),
        (_CONDITIONS, _NO_CROSS_FLOODING),
    ),
    "ibc": Instrument(
        "IBC Code, chapter 2",
        _DAMAGE,
        (
            Clause("2.5, 2.8", "Side and bottom damage, and every lesser one"),
            Clause("2.9", "Openings, heel, range, GZ and area"),
            Clause("2.9.2", _STAGES),
            Clause("2.6", "The location of cargo tanks", APART, remedy="clearances"),
            Clause("2.7", _PIPING, LEFT),
            Clause("2.9.3", _POWER, LEFT),
        ),
        (_CONDITIONS, _NO_CROSS_FLOODING),
    ),
    "igc": Instrument(
        "IGC Code, chapter 2",
        _DAMAGE,
        (
            Clause("2.3, 2.6", "Side and bottom damage, and every lesser one"),
            Clause("2.7", "Openings, heel, range, GZ and area"),
            Clause("2.7.1", _STAGES),
            Clause(
                "2.3.2",
                "Local side damage on a bulkhead, of types 2PG and 3G",
                UNJUDGED,
                _needs_local_damage,
                "an igc_type of 2G, whose damages include the local one on a bulkhead",
            ),
            Clause("2.4", "The location of cargo tanks", APART, remedy="clearances"),
            Clause("2.5", _PIPING, LEFT),
            Clause("2.7.2", _POWER, LEFT),
        ),
        (_CONDITIONS, _NO_CROSS_FLOODING),
    ),
    "icll-27": Instrument(
        "ICLL 27",
        _DAMAGE | {Topic.LOAD_LINE},
        (
            Clause("27(11)", "The ship at its summer load line, on an even keel"),
            Clause("27(12)", "Side damage of one or two compartments"),
            Clause("27(13)", "Openings, heel, GM, range, GZ and area"),
            Clause("27(13)", "The Administration's satisfaction with intermediate stages", LEFT),
            Clause("27(8), 27(10)", "Protection of the crew, freeing ports and hatch covers", LEFT),
        ),
        (_NO_CROSS_FLOODING,),
    ),
    "unchosen": Instrument(
        "No damage rule is chosen: the criteria of MARPOL I/28.3, with nothing exempt",
        _DAMAGE | {Topic.DEADWEIGHT},
        assumes=(_NO_CROSS_FLOODING,),
    ),
    "solas": Instrument(
        "SOLAS II-1/6 to 8",
        _DAMAGE | {Topic.INDEX, Topic.SERVICE},
        (
            Clause("6, 7", "A against R, and the partial indices"),
            Clause("5-1, 7", "The index at every trim of service"),
            Clause("7-2", "s with progressive flooding and without; stages and heeling moments"),
            Clause("8", "Bow and side damage of passenger ships"),
            Clause("12.2", "Flooding forward of the collision bulkhead"),
            Clause("9", "The double bottom, and bottom damage", APART),
            Clause("12.1", "The place of the collision bulkhead", APART, remedy="clearances"),
            Clause("Stockholm Agreement", "Water on the ro-ro deck", APART, _has_ro_ro_space),
            Clause("7-2.5", "Escape routes, controls and piping within the flooded spaces", LEFT),
            Clause("8-1", "Systems that must work after flooding", LEFT),
        ),
        (_NO_CROSS_FLOODING,),
    ),
    "sgisc": Instrument(
        "Second generation criteria, MSC.1/Circ.1627",
        _WEATHER | _HULL | {Topic.SERVICE, Topic.WAVES},
        (
            Clause("2.2 to 2.6", "Levels 1 and 2 of the five modes of failure"),
            Clause(
                "2.2 to 2.6",
                "A hull whose keel lies off its baseline by over 5 % of its depth",
                UNJUDGED,
                _is_off_its_baseline,
                "the keel at z = 0: move the origin, or give keel_height",
            ),
            Clause("4.1", "Approval of a limit on area, season or wave height", LEFT),
        ),
    ),
    "freeboard": Instrument(
        "Load Line Convention, regulations 27 to 40",
        _HULL | {Topic.DEPTH, Topic.LOAD_LINE},
        (
            Clause("28 to 38, 40", "Tabular freeboard, its corrections and the seasonal marks"),
            Clause("39", "Bow height and reserve buoyancy"),
            Clause("27", "Flooding, where the freeboard is less than that of type B"),
            Clause("10", "Stability and strength at that draught", APART),
            Clause("11 to 26", "Doors, hatches, ventilators, scuppers and guard rails", LEFT),
        ),
        ("The design draught, on an even keel, is the summer draught.",),
    ),
    "clearances": Instrument(
        "Location of tanks and of the collision bulkhead",
        _HULL | {Topic.DEADWEIGHT},
        (
            Clause("MARPOL I/19, 22", "Double hull, and the pump room's double bottom"),
            Clause("IBC 2.6, IGC 2.4", "The distance of cargo tanks from the shell"),
            Clause("SOLAS II-1/12.1", "The place of the collision bulkhead"),
            Clause("MARPOL I/19.3", "Suction wells, and piping through tanks", LEFT),
        ),
    ),
    "outflow": Instrument(
        "MARPOL I/23",
        _HULL | {Topic.DEPTH, Topic.DEADWEIGHT},
        (
            Clause("23.3 to 23.9", "Mean outflow, or the length of tanks under 5000 t"),
            Clause("23.11", "Valves on lines through cargo tanks", LEFT),
        ),
    ),
}
