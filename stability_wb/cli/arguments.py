"""Declared options as argparse's arguments, and back."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any

from stability_wb.analyses import values
from stability_wb.analyses.options import Numbers, Option, options_in
from stability_wb.errors import InputError
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.geometry.arrays import Point
from stability_wb.model.ship import Ship

_READERS: dict[Any, tuple[Callable[[str], Any], str]] = {
    float: (values.number, "N"),
    int: (int, "N"),
    Numbers: (values.numbers, "LIST"),
    Point: (values.point, "X,Y,Z"),
    Ship: (str, "MODEL"),
}
_UNIT_WORDS = {"m": "metres", "t": "tonnes", "°": "degrees", "kn": "knots"}


def add_options(parser: Any, declared: type) -> None:
    """Add those of a dataclass's options that have a flag, to a parser or a group of one."""
    exclusive: dict[str, Any] = {}
    for each in options_in(declared).values():
        if each.excludes and each.excludes not in exclusive:
            exclusive[each.excludes] = parser.add_mutually_exclusive_group()
        if each.flags:
            exclusive.get(each.excludes, parser).add_argument(
                *_spelling(declared, each), **_settings(declared, each)
            )


def options_from(arguments: argparse.Namespace, declared: type, **context: Any) -> Any:
    """An instance of `declared`. context: values for any options of these names without a flag."""
    given: dict[str, Any] = {}
    for key, each in options_in(declared).items():
        value = getattr(arguments, _place(declared, each)) if each.flags else context.get(key)
        if value is not None and each.kind is Ship:
            given[key] = load_ship(value) if value else None
        elif value is not None:
            given[key] = tuple(value) if each.repeated else value
    return declared(**given)


def _place(declared: type, option: Option) -> str:
    """Where argparse puts it. Two dataclasses of one command may have the same key."""
    return f"{declared.__name__}.{option.key}"


def _spelling(declared: type, option: Option) -> list[str]:
    return option.flags if option.flags[0].startswith("-") else [_place(declared, option)]


def _settings(declared: type, option: Option) -> dict[str, Any]:
    """An option that is not given is left as None, so that the dataclass's default stands."""
    settings: dict[str, Any] = {"help": _help(option).replace("%", "%%")}
    if option.flags[0].startswith("-"):
        settings |= {"dest": _place(declared, option), "default": None, "required": option.required}
    if option.kind is bool and option.default is None:
        return settings | {"action": argparse.BooleanOptionalAction}
    if option.kind is bool:
        return settings | {"action": "store_false" if option.default else "store_true"}
    if option.repeated:
        settings["action"] = "append"
    if option.choices:
        return settings | {"type": _any_case(option.choices), "choices": sorted(option.choices)}
    parse, metavar = _READERS.get(option.kind, (str, "NAMES" if option.names else "TEXT"))
    return settings | {
        "type": _checked(option.parse or parse),
        "metavar": option.metavar or metavar,
    }


def _help(option: Option) -> str:
    text = option.meaning
    if option.unit:
        text += f"; {_UNIT_WORDS.get(option.unit, option.unit)}"
    defaults = [f"default: {option.default_text}"] if option.default_text else []
    if option.in_dock:
        defaults.append(f"in FreeCAD: {option.in_dock}")
    return f"{text} ({'; '.join(defaults)})" if defaults else text


def _any_case(choices: Mapping[Any, str]) -> Callable[[str], Any]:
    by_text = {str(each).casefold(): each for each in choices}
    return lambda text: by_text.get(text.strip().casefold(), text)


def _checked(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def value(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return int if parse is int else value  # argparse words its own message by the name
