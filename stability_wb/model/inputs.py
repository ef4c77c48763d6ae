"""What rules need to know beyond the geometry and the loading.

Each input is declared once here. The ship file, the document and the panels follow this table.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from stability_wb.errors import InputError
from stability_wb.model import checks


class Input(NamedTuple):
    """kind: a number that is 'positive', 'not negative' or 'any'; a 'flag'; a 'choice'; or 'rows'
    of numbers, with `choices` as the headings of their columns.
    """

    key: str
    scope: Literal["ship", "condition"]
    group: str
    label: str
    unit: str = ""
    kind: Literal["positive", "not negative", "any", "flag", "choice", "rows"] = "positive"
    choices: tuple[str, ...] = ()
    tip: str = ""


_OVERRIDES = "In place of the value from the geometry"
WAVES, SURF = "Second generation", "Surf-riding"
LIGHTSHIP, LOAD_LINE, TANKERS = "Lightship limits", "Load line", "Tankers"
_ERECTION = ("x aft", "x forward", "Height", "Breadth")
_SHIP_TYPES = ("tanker", "gas-carrier", "bulk-carrier", "container-ship", "car-carrier")
MAX_ROWS = 2000
_MEASURED = "Measured at rest, in place of Ikeda's method"
_DECLARED = (
    Input("rule_length", "ship", "General", "Load line length L", "m", tip=_OVERRIDES),
    Input("subdivision_length", "ship", "General", "Subdivision length Ls", "m", tip=_OVERRIDES),
    Input("moulded_breadth", "ship", "General", "Moulded breadth B", "m", tip=_OVERRIDES),
    Input("keel_height", "ship", "General", "Keel above the baseline", "m", "any", tip=_OVERRIDES),
    Input(
        "deck",
        "ship",
        "General",
        "Decked or open",
        kind="choice",
        choices=("decked", "open"),
        tip="Water enters an open hull at its rim",
    ),
    Input("passenger_ship", "ship", "General", "Passenger ship", kind="flag"),
    Input(
        "bilge",
        "ship",
        "Weather",
        "Bilge",
        kind="choice",
        choices=("round", "sharp"),
        tip=_OVERRIDES,
    ),
    Input("bilge_keel_area", "ship", "Weather", "Bilge and bar keel area", "m²", "not negative"),
    Input("wind_pressure", "ship", "Weather", "Wind pressure", "Pa", tip="504 unless approved"),
    Input("wind_area", "condition", "Weather", "Windage area", "m²", tip=_OVERRIDES),
    Input("wind_lever", "condition", "Weather", "Windage lever Z", "m", tip=_OVERRIDES),
    Input("passengers", "condition", "Passengers", "Passengers", "", "not negative"),
    Input("crowd_lever", "condition", "Passengers", "Their shift to one side", "m", "not negative"),
    Input("grain_moment", "condition", "Grain", "Volumetric heeling moment", "m⁴", "not negative"),
    Input("stowage_factor", "condition", "Grain", "Stowage factor", "m³/t"),
    Input("coaming_length", "ship", "Containers", "Coamings within L/4 of midships", "m"),
    Input("coaming_breadth", "ship", "Containers", "Their mean breadth", "m"),
    Input("coaming_height", "ship", "Containers", "Their mean height", "m"),
    Input("fishing_gm", "ship", "Fishing", "Least GM, if lowered from 0.35", "m"),
    Input("deadweight", "ship", TANKERS, "Deadweight", "t", tip="By default at the design draught"),
    Input("oil", "ship", TANKERS, "Oil carried", kind="choice", choices=("crude", "product")),
    Input("ibc_type", "ship", "Damage", "IBC ship type", kind="choice", choices=("1", "2", "3")),
    Input(
        "igc_type",
        "ship",
        "Damage",
        "IGC ship type",
        kind="choice",
        choices=("1G", "2G", "2PG", "3G"),
    ),
    Input("propeller_top", "ship", TANKERS, "Propeller tip above the baseline", "m"),
    Input(
        "inert_gas_pressure",
        "ship",
        TANKERS,
        "Inert gas overpressure",
        "kPa",
        "not negative",
        tip="5 by default, and 0 for no inert gas",
    ),
    Input(
        "two_cargo_bulkheads",
        "ship",
        TANKERS,
        "Two bulkheads along the cargo",
        kind="choice",
        choices=("yes", "no"),
        tip="Continuous, inside the cargo tanks. By default, if three tanks always stand abreast",
    ),
    Input("combination_carrier", "ship", TANKERS, "Combination carrier's outflow", kind="flag"),
    Input(
        "load_line_type",
        "ship",
        "Damage",
        "Load line type",
        kind="choice",
        choices=("A", "B", "B-60", "B-100"),
    ),
    Input(
        "summer_kg",
        "ship",
        "Damage",
        "KG at the summer load line",
        "m",
        tip="For ICLL 27, with free surfaces. By default from the heaviest condition",
    ),
    Input("deck_thickness", "ship", LOAD_LINE, "Deck plate thickness", "m", "not negative"),
    Input("deck_line_depth", "ship", LOAD_LINE, "Depth to the deck line", "m", tip="By default D"),
    Input("quarterdeck_length", "ship", LOAD_LINE, "Raised quarterdeck, length", "m"),
    Input("quarterdeck_height", "ship", LOAD_LINE, "Raised quarterdeck, height", "m"),
    Input("portable_covers", "ship", LOAD_LINE, "Portable covers in position 1", kind="flag"),
    Input("unmanned_barge", "ship", LOAD_LINE, "Unmanned, closed barge", kind="flag"),
    Input("enclosed_superstructures", "ship", LOAD_LINE, "Superstructures", "m", "rows", _ERECTION),
    Input("trunks", "ship", LOAD_LINE, "Trunks", "m", "rows", _ERECTION),
    Input("freeboard_deck", "ship", LOAD_LINE, "Freeboard deck at side", "m", "rows", ("x", "z")),
    Input("ship_type", "ship", LIGHTSHIP, "Ship type", kind="choice", choices=_SHIP_TYPES),
    Input(
        "max_trim_aft",
        "ship",
        LIGHTSHIP,
        "Greatest trim by the stern",
        "m",
        "not negative",
        tip="By default 1.5 % of the length",
    ),
    Input(
        "max_trim_forward",
        "ship",
        LIGHTSHIP,
        "Greatest trim by the bow",
        "m",
        "not negative",
        tip="By default none",
    ),
    Input("least_ballast_draft", "ship", LIGHTSHIP, "Least ballast draught", "m"),
    Input("least_draft_forward", "ship", LIGHTSHIP, "Least draught forward", "m"),
    Input("bilge_keel_length", "ship", WAVES, "Length of one bilge keel", "m"),
    Input("bilge_keel_width", "ship", WAVES, "Its width", "m"),
    Input("low_weather_deck", "ship", WAVES, "Extended low weather deck", kind="flag"),
    Input("crew_positions", "ship", WAVES, "Crew positions", "m", "rows", ("x", "y", "z")),
    Input("scatter", "ship", WAVES, "Scatter table", "", "rows", ("Hs, m", "Tz, s", "Occurrences")),
    Input("roll_period", "condition", WAVES, "Measured roll period", "s"),
    Input("roll_damping_linear", "condition", WAVES, "Roll damping μ", "1/s", tip=_MEASURED),
    Input("roll_damping_quadratic", "condition", WAVES, "Roll damping β", "1/rad", "not negative"),
    Input("roll_damping_cubic", "condition", WAVES, "Roll damping δ", "s/rad²", "not negative"),
    Input("propellers", "ship", SURF, "Propellers", tip="One by default"),
    Input("propeller_diameter", "ship", SURF, "Propeller diameter", "m"),
    Input("thrust_deduction", "ship", SURF, "Thrust deduction", kind="not negative"),
    Input("wake_fraction", "ship", SURF, "Wake fraction", kind="any"),
    Input("resistance", "ship", SURF, "Resistance", "", "rows", ("Speed, kn", "Resistance, kN")),
    Input("thrust_curve", "ship", SURF, "Open-water thrust", "", "rows", ("J", "KT")),
)
INPUTS = {each.key: each for each in _DECLARED}

_NUMBERS = {"positive": checks.positive, "not negative": checks.not_negative, "any": checks.finite}


class Inputs(Mapping[str, Any]):
    """Checked, immutable values of the inputs of one scope.

    An input that is not given is absent, as is one of the other scope. To ask for a name that no
    input has raises an InputError, so that a slip of the pen is not taken for "not given".
    """

    def __init__(self, scope: str, values: Mapping[str, Any] | None = None) -> None:
        known = {key: each for key, each in INPUTS.items() if each.scope == scope}
        self._values = {}
        for key, value in (values or {}).items():
            declared = checks.named(known, key, f"{scope} input")
            if value is not None:
                self._values[declared.key] = _checked(declared, value)

    def __getitem__(self, key: str) -> Any:
        return self._values[_declared(key)]

    def __contains__(self, key: object) -> bool:
        return _declared(key) in self._values

    def get(self, key: str, default: Any = None) -> Any:
        return self._values.get(_declared(key), default)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


def _declared(key: object) -> str:
    if isinstance(key, str) and key in INPUTS:
        return key
    raise InputError(f"There is no input '{key}'. {checks.suggestion(str(key), INPUTS)}")


def _checked(declared: Input, value: Any) -> Any:
    if declared.kind == "choice":
        return checks.one_of(declared.choices, value, declared.key)
    if declared.kind == "rows":
        return _rows(declared, value)
    if declared.kind != "flag":
        return _NUMBERS[declared.kind](value, f"'{declared.key}'")
    if not isinstance(value, bool):
        raise InputError(f"'{declared.key}' must be true or false, not {value!r}.")
    return value


def _rows(declared: Input, rows: Any) -> tuple[tuple[float, ...], ...]:
    def is_list(value: Any) -> bool:
        return isinstance(value, Collection) and not isinstance(value, str | Mapping)

    what = f"'{declared.key}'"
    width = len(declared.choices)
    if not is_list(rows) or not all(is_list(row) and len(row) == width for row in rows):
        raise InputError(f"{what} must be a list of rows, each [{'; '.join(declared.choices)}].")
    if len(rows) > MAX_ROWS:
        raise InputError(f"{what} may have at most {MAX_ROWS} rows. List fewer.")
    return tuple(tuple(checks.finite(n, f"Each number of {what}") for n in row) for row in rows)
