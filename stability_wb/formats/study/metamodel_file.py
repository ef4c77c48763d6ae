"""Metamodels as versioned JSON. docs/concept.md describes the format."""

import json
import os
from collections.abc import Iterator
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from stability_wb.design.concept.metamodel import (
    Derived,
    FloodableSurfaces,
    GzByAngle,
    GzPolynomial,
    Metamodel,
    Parent,
    Response,
)
from stability_wb.design.concept.parameters import PARAMETERS, Factor
from stability_wb.design.concept.published import PUBLISHED, published_model
from stability_wb.design.concept.surface import FitStatistics, Surface
from stability_wb.errors import InputError, within
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.reading import UnreadableError, file_content, reading
from stability_wb.formats.text import decoded
from stability_wb.formats.toml_table import TomlTable

KIND = "stability-metamodel"
FORMAT = 1
MAX_BYTES = 8 << 20
_STATISTICS = tuple(each.name for each in fields(FitStatistics))
_SURFACE = ("terms", "low", "high", *_STATISTICS)
_MODEL = ("kind", "format", *(each.name for each in fields(Metamodel)))
_RESPONSE = tuple(each.name for each in fields(Response))
_FLOODABLE = tuple(each.name for each in fields(FloodableSurfaces))


def save_metamodel(model: Metamodel, path: FilePath) -> None:
    """Write a metamodel as JSON. `load_metamodel` gives back an equal model.

    Parameters
    ----------
    model : Metamodel
        Such as the one that `fit_study` finds.
    path : str or path-like
        The file, which is replaced whole.

    Raises
    ------
    InputError
        If the model takes more than 8 MB, or the file cannot be written.
    """
    content = (_laid_out(metamodel_tables(model)) + "\n").encode()
    if len(content) > MAX_BYTES:
        raise InputError(
            f"A model file may hold {MAX_BYTES >> 20} MB. Fit fewer terms or responses."
        )
    write_whole(path, content)


def load_metamodel(path: FilePath) -> Metamodel:
    """Read a metamodel.

    Parameters
    ----------
    path : str or path-like
        JSON that `save_metamodel` or a user has written.

    Returns
    -------
    Metamodel

    Raises
    ------
    InputError
        If the file cannot be read, holds a mistake, or is from a later release.
    """
    path = Path(path)
    with reading(path):
        tables = _tables(path)
    with within(str(path)):
        return _model(TomlTable(tables, "The model", _MODEL))


def named_metamodel(name: str) -> Metamodel:
    """A published model by its name, or else the model in the file of that name."""
    if name.lower() in PUBLISHED or not (Path(name).suffix or os.path.exists(name)):
        return published_model(name)
    return load_metamodel(name)


def metamodel_tables(model: Metamodel) -> dict[str, Any]:
    """The content of the file."""
    head = {"kind": KIND, "format": FORMAT, "name": model.name, "credit": model.credit}
    return head | _plain(model)


def _plain(value: Any) -> Any:
    if isinstance(value, Surface):
        terms = [[c, list(e)] for c, e in zip(value.coefficients, value.exponents, strict=True)]
        return {"low": value.low, "high": value.high, **_plain(value.statistics), "terms": terms}
    if isinstance(value, Derived):
        return {**asdict(value.factor), "surface": _plain(value.surface)}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    if hasattr(value, "__dataclass_fields__"):
        pairs = ((each.name, getattr(value, each.name)) for each in fields(value))
        return {key: _plain(each) for key, each in pairs if each is not None}
    return value


def _laid_out(value: Any, indent: str = "") -> str:
    """JSON with each term, and anything else that is short, on one line."""
    line = json.dumps(value, allow_nan=False)
    if len(indent + line) <= 80 or not isinstance(value, dict | list):
        return line
    inner = indent + " "
    if isinstance(value, dict):
        items = [f"{json.dumps(key)}: {_laid_out(each, inner)}" for key, each in value.items()]
    else:
        items = [_laid_out(each, inner) for each in value]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{line[-1]}"


def _tables(path: Path) -> dict[str, Any]:
    if path.stat().st_size > MAX_BYTES or len(content := file_content(path)) > MAX_BYTES:
        raise UnreadableError(f"it holds more than {MAX_BYTES >> 20} MB. Check that it is a model.")
    try:
        tables = json.loads(decoded(content)[0].replace("\xa0", " "), object_pairs_hook=_table)
    except UnreadableError:
        raise
    except (ValueError, RecursionError) as error:
        raise UnreadableError(f"it is not valid JSON: {error}. Save the model again.") from None
    if not isinstance(tables, dict) or tables.get("kind") != KIND:
        raise UnreadableError(f'it is not a metamodel, which has "kind": "{KIND}". Choose another.')
    version = tables.get("format")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise UnreadableError(f'it needs "format": {FORMAT}, a number. Add that.')
    if version > FORMAT:
        raise UnreadableError(
            f"it has format {version}, and this release reads {FORMAT}. Update the workbench."
        )
    return tables


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """null stands for a key that is left out."""
    seen = set()
    for key, _ in pairs:
        if key in seen:
            raise UnreadableError(f"one of its tables has the key '{key}' twice. Remove one.")
        seen.add(key)
    return {key: value for key, value in pairs if value is not None}


def _model(top: TomlTable) -> Metamodel:
    factors = top.sections("factors", "Factor", ("key", "low", "high"))
    derived = top.sections("derived", "Derived regressor", ("key", "low", "high", "surface"))
    return Metamodel(
        name=top.text("name"),
        factors=tuple(map(_factor, factors)),
        fixed=TomlTable(top.values.get("fixed", {}), "'fixed'", PARAMETERS).values,
        gz=_gz(top["gz"]) if "gz" in top else None,
        floodable=_floodable(top["floodable"]) if "floodable" in top else None,
        responses=tuple(map(_response, top.sections("responses", "Response", _RESPONSE))),
        derived=tuple(Derived(_factor(d), _surface(d["surface"], d.where)) for d in derived),
        parent=_parent(top["parent"]) if "parent" in top else None,
        credit=top.text("credit", ""),
    )


def _factor(section: TomlTable) -> Factor:
    return Factor(section.text("key"), section["low"], section["high"])


def _gz(values: Any) -> GzByAngle | GzPolynomial:
    gz = TomlTable(values, "'gz'", ("heels", "last_heel", "scale", "surfaces"))
    if ("heels" in gz) == ("last_heel" in gz):
        raise InputError("'gz' needs either 'heels', or 'last_heel' for a polynomial. Give one.")
    if "heels" in gz:
        return GzByAngle(tuple(_list(gz, "heels")), tuple(_surfaces(gz)), **gz.given("scale"))
    return GzPolynomial(tuple(_surfaces(gz)), **gz.given("last_heel", "scale"))


def _floodable(values: Any) -> FloodableSurfaces:
    section = TomlTable(values, "'floodable'", _FLOODABLE)
    stations = tuple(_list(section, "stations"))
    return FloodableSurfaces(stations, tuple(_surfaces(section)), **section.given(*_FLOODABLE[2:]))


def _response(section: TomlTable) -> Response:
    key = section.text("key")
    return Response(
        key,
        section.text("title", key),
        _surface(section["surface"], f"Response '{key}'"),
        section.text("unit", ""),
        at_most=section.flag("at_most"),
        **section.given("scale", "limit"),
    )


def _parent(values: Any) -> Parent:
    section = TomlTable(values, "'parent'", ("name", "generator", "file"))
    generator = section.values.get("generator")
    if not isinstance(generator, dict | None):
        raise InputError("'generator' of 'parent' must be a table of keys and values.")
    return Parent(section.text("name", ""), generator, section.text("file", ""))


def _surfaces(group: TomlTable) -> Iterator[Surface]:
    for number, values in enumerate(_list(group, "surfaces"), 1):
        yield _surface(values, f"Surface {number} of {group.where}")


def _surface(values: Any, where: str) -> Surface:
    section = TomlTable(values, where, _SURFACE)
    terms = _list(section, "terms")
    with within(where):
        if not all(type(t) is list and len(t) == 2 and type(t[1]) is list for t in terms):
            raise InputError("Each term must be [coefficient, [exponents]].")
        return Surface(
            tuple(exponents for _, exponents in terms),
            tuple(coefficient for coefficient, _ in terms),
            statistics=FitStatistics(**section.given(*_STATISTICS)),
            **section.given("low", "high"),
        )


def _list(section: TomlTable, key: str) -> list[Any]:
    values = section[key]
    if not isinstance(values, list):
        raise InputError(f"'{key}' of {section.where} must be a list in square brackets.")
    return values
