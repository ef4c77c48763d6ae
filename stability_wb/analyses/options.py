"""How an analysis declares its options: as a frozen dataclass whose fields come from `option`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Flag, auto
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from stability_wb.geometry.arrays import Point
from stability_wb.model.ship import Ship

Numbers = tuple[float, ...]
SAME: Any = object()


class Use(Flag):
    """Which of an analysis's functions get an option, as a keyword."""

    RUN = auto()
    SHEET = auto()
    WRITE = auto()


@dataclass(frozen=True)
class Option:
    """One option, as `option` takes it.

    Attributes
    ----------
    help : str
        Its meaning, without the unit or the default. With none, it has no flag.
    label : str
        Its name in a form. With none, it has no field there.
    unit : str
        Metric, as the value is. A form shows the user's own units.
    usual : str
        The default in words, for one such as None that does not speak for itself.
    use : Use
        An option that `run` does not get can change without a new calculation.
    on_ship : callable
        Gives the ship with this value in place of its own. No function then gets the option.
    choices : mapping
        The only values, with their labels.
    flag, metavar : str
        By default from its name and type. A flag without dashes is positional.
    parse : callable
        Reads it from the command line, if its type does not say how.
    names : callable
        What a comma-separated value may name, for the help.
    repeated, required : bool
        On the command line. A repeated option's value is a tuple.
    excludes : str
        Options with the same word here cannot be given together.
    tip : str
        For the form, if `help` does not suit it.
    offered : mapping or callable
        What the form lists, where the command line takes any text. A callable gets the ship.
    limits : tuple
        The least and greatest value and the step, in the form. `slider` makes it a slider.
    dock_default, in_dock
        The form's default where it differs from the command line's, and that in words.
    key, kind, default
        The dataclass field's name, its type without None, and its default.
    """

    help: str = ""
    label: str = ""
    unit: str = ""
    usual: str = ""
    use: Use = Use.RUN
    on_ship: Callable[[Ship, Any], Ship] | None = None
    choices: Mapping[Any, str] | None = None
    flag: str = ""
    metavar: str = ""
    parse: Callable[[str], Any] | None = None
    names: Callable[[], Iterable[str]] | None = None
    repeated: bool = False
    required: bool = False
    excludes: str = ""
    tip: str = ""
    offered: Mapping[Any, str] | Callable[[Ship], Sequence[str]] | None = None
    limits: tuple[float, float, float] | None = None
    slider: bool = False
    dock_default: Any = SAME
    in_dock: str = ""
    key: str = ""
    kind: Any = None
    default: Any = None

    @property
    def flags(self) -> list[str]:
        """How it is spelt on the command line; empty if it is not offered there."""
        if not self.help:
            return []
        return self.flag.split() or ["--" + self.key.replace("_", "-")]

    @property
    def meaning(self) -> str:
        """The help, with the names that it takes."""
        text = self.help
        if self.names:
            text += f", from {', '.join(self.names())}"
        return f"{text}; may be repeated" if self.repeated else text

    @property
    def form_tip(self) -> str:
        """The tooltip in a form, which names a default that differs from the command line's."""
        tip = self.tip or self.help[:1].upper() + self.help[1:]
        if self.kind == Numbers:
            tip = f"{tip}: a list such as 1,2.5,4 or first:last:step"
        if self.help and self.dock_default is not SAME:
            tip += (
                f". Here the default is {self.in_dock}; on the command line, {self.default_text}."
            )
        return tip

    @property
    def blank_text(self) -> str:
        """What a field that is left blank stands for."""
        return self.default_text if self.dock_default is SAME else self.in_dock

    @property
    def default_text(self) -> str:
        """The default of the command line and of Python; empty if there is none to speak of."""
        if self.usual or self.default is None or self.kind is bool:
            return self.usual
        if isinstance(self.default, tuple):
            return ",".join(map(_text, self.default))
        return _text(self.default)

    @property
    def is_readable(self) -> bool:
        """Whether text can be made into its type."""
        is_texts = self.repeated and self.kind == tuple[str, ...]
        is_plain = self.kind in (bool, int, float, str, Numbers, Point, Ship) and not self.repeated
        return is_plain or is_texts or bool(self.parse or self.choices)


def _text(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def option(default: Any, help: str = "", label: str = "", **traits: Any) -> Any:
    """A field of an options dataclass. See `Option` for all that it can say."""
    declared = Option(help, label, **traits)
    if declared.dock_default is not SAME and not declared.in_dock:
        raise TypeError("A default that differs in the dock must be put in words, as in_dock.")
    return field(default=default, compare=Use.RUN in declared.use, metadata={Option: declared})


def options_in(declared: Any) -> dict[str, Option]:
    """The options of a dataclass, or of an instance of one, by key."""
    types = get_type_hints(declared if isinstance(declared, type) else type(declared))
    return {
        each.name: replace(
            each.metadata[Option],
            key=each.name,
            kind=_kind_of(types[each.name]),
            default=each.default,
        )
        for each in fields(declared)
    }


def keys_for(declared: Any, use: Use) -> list[str]:
    """The options that one of the analysis's functions gets."""
    return [
        each.name
        for each in fields(declared)
        if use in each.metadata[Option].use and not each.metadata[Option].on_ship
    ]


def labelled(values: Iterable[Any]) -> dict[Any, str]:
    """Choices that are their own labels."""
    return {value: str(value) for value in values}


def _kind_of(annotation: Any) -> Any:
    if get_origin(annotation) not in (Union, UnionType):
        return annotation
    return next(each for each in get_args(annotation) if each is not NoneType)
