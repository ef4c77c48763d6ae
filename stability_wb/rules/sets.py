"""The named sets of rules, to which users can add their own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from stability_wb.errors import InputError
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.rules import marpol_intact, ship_types
from stability_wb.rules.criterion import Criterion
from stability_wb.rules.damage.survival import UNCHOSEN
from stability_wb.rules.grain import grain
from stability_wb.rules.heeling import Heeling
from stability_wb.rules.instruments import INSTRUMENTS
from stability_wb.rules.is_code import general
from stability_wb.rules.weather import weather
from stability_wb.store import forget_results

Rule = Callable[[Heeling], Iterable[Criterion]]


@dataclass(frozen=True)
class RuleSet:
    """damage: a key of `survival.SURVIVAL`. instruments: those of the intact rules, as keys of
    `INSTRUMENTS`.
    """

    name: str
    title: str
    intact: tuple[Rule, ...] = ()
    damage: str | None = None
    instruments: tuple[str, ...] = ()


RuleChoice = str | Rule | Iterable[str | Rule | RuleSet] | None
_INTACT: dict[str, Rule] = {
    "is-code-general": general,
    "weather": weather,
    "passenger": ship_types.passenger,
    "timber": ship_types.timber,
    "container": ship_types.container,
    "offshore": ship_types.offshore,
    "fishing": ship_types.fishing,
    "pontoon": ship_types.pontoon,
    "grain": grain,
    "marpol-27": marpol_intact.regulation_27,
    "marpol-18": marpol_intact.regulation_18,
}


def _of(name: str, title: str, *instruments: str, damage: str | None = None) -> RuleSet:
    return RuleSet(name, title, tuple(_INTACT[key] for key in instruments), damage, instruments)


def _whole(chosen: RuleSet) -> RuleSet:
    """A set that stands for the Code as a whole also holds a passenger ship to its part."""
    return replace(chosen, intact=(*chosen.intact, ship_types.if_passenger_ship))


GENERAL_AND_WEATHER = _of("is-code", "IS Code: general and weather", "is-code-general", "weather")
_BUILT_IN = (
    _whole(GENERAL_AND_WEATHER),
    _of("is-code-general", "IS Code: general only", "is-code-general"),
    _of("weather", "IS Code: weather only", "weather"),
    _of("passenger", "IS Code: passenger ship", "is-code-general", "weather", "passenger"),
    _whole(_of("timber", "IS Code: timber deck cargo", "timber")),
    _whole(_of("container", "IS Code: container ship", "container", "weather")),
    _whole(_of("offshore", "IS Code: offshore supply vessel", "offshore", "weather")),
    _whole(_of("fishing", "IS Code: fishing vessel", "fishing")),
    _of("pontoon", "IS Code: pontoon", "pontoon"),
    _of("grain", "Grain Code", "grain"),
    _of("marpol-27", "MARPOL I/27: intact tanker", "marpol-27"),
    _of("marpol-18", "MARPOL I/18: ballast draught", "marpol-18"),
    _of("marpol-28", "MARPOL I/28: damaged tanker", damage="marpol-28"),
    _of("marpol", "MARPOL I/27 and I/28", "marpol-27", damage="marpol-28"),
    _of("ibc", "IBC Code: damaged chemical tanker", damage="ibc"),
    _of("igc", "IGC Code: damaged gas carrier", damage="igc"),
    _of("icll-27", "ICLL 27: damage at reduced freeboard", damage="icll-27"),
)
# It goes by the name of the rule whose criteria it borrows.
_NO_DAMAGE_RULE = RuleSet("marpol-28", INSTRUMENTS[UNCHOSEN].title, damage=UNCHOSEN)
RULE_SETS = {each.name: each for each in _BUILT_IN}


def register_rules(name: str, *rules: Rule, title: str = "") -> None:
    """Offer your own functions as a set of rules, in Python and in the workbench.

    Parameters
    ----------
    name : str
        What `rules=` calls the set. It replaces an earlier set of yours of that name.
    *rules : callable
        Each takes a `Heeling`, and returns a list of criteria with the same ids for either side.
    title : str, optional
        What reports call the set; by default its name.

    Raises
    ------
    InputError
        If the name is that of a built-in set or has a comma, or there is no rule.
    """
    if any(each.name == name for each in _BUILT_IN) or "," in name or not rules:
        raise InputError(f"Cannot register '{name}'. Give a new name with no comma, and a rule.")
    if name in RULE_SETS:
        forget_results()  # they know a set by its name
    RULE_SETS[name] = RuleSet(name, title or name, rules)


def rule_sets(rules: RuleChoice, ship: Ship) -> tuple[RuleSet, ...]:
    """The sets that names, comma-separated names or functions stand for."""
    if rules is None:
        rules = ship.rules or "is-code"
    if isinstance(rules, str):
        rules = [name for name in rules.split(",") if name.strip()]
    listed = [rules] if callable(rules) else list(rules)
    if not listed:
        raise InputError(f"Name at least one set of rules: {', '.join(RULE_SETS)}.")
    return tuple(dict.fromkeys(map(_rule_set, listed)))


def intact_sets(ship: Ship) -> list[RuleSet]:
    """The intact parts of the ship's own sets, or else the IS Code."""
    chosen = [each for each in rule_sets(None, ship) if each.intact]
    # A set that also covers damage goes by the name of its intact part.
    parts = {each.intact: each for each in RULE_SETS.values() if not each.damage}
    intact = (parts.get(each.intact, each) if each.damage else each for each in chosen)
    return [replace(each, damage=None) for each in intact] or [RULE_SETS["is-code"]]


def damage_sets(rules: RuleChoice, ship: Ship) -> tuple[RuleSet, ...]:
    """The damage rules among these sets, by default the ship's own. If the ship has none, the set
    that judges every damage and exempts nothing.
    """
    keys = dict.fromkeys(each.damage for each in rule_sets(rules, ship) if each.damage)
    if not keys and rules is not None:
        known = ", ".join(name for name, each in RULE_SETS.items() if each.damage)
        raise InputError(f"Those rules do not cover damage. Choose from {known}.")
    return tuple(RULE_SETS.get(key, _NO_DAMAGE_RULE) for key in keys or [UNCHOSEN])


def damage_rules(rules: RuleChoice, ship: Ship) -> tuple[str, ...]:
    """The same as keys of `survival.SURVIVAL`."""
    return tuple(each.damage for each in damage_sets(rules, ship) if each.damage)


def intact_instruments(sets: Iterable[RuleSet], ship: Ship) -> tuple[str, ...]:
    """Those that judge the intact ship. A user's own set stands for itself."""
    keys: list[str] = []
    for each in sets:
        if each.intact:
            keys += each.instruments or [each.name]
        if ship_types.if_passenger_ship in each.intact and ship.basis.is_passenger_ship:
            keys.append("passenger")
    return tuple(dict.fromkeys(keys))


def _rule_set(rule: str | Rule | RuleSet) -> RuleSet:
    if isinstance(rule, RuleSet):
        return rule
    if callable(rule):
        name = getattr(rule, "__name__", "own rule")
        return RuleSet(name, name, (rule,))
    return checks.named(RULE_SETS, rule, "set of rules")
