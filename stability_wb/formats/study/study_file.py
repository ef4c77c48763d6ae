"""The study file, in TOML. docs/studies.md describes it."""

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from stability_wb.design.study.plan import KEYS, Fitting, Study, generated_parent
from stability_wb.errors import InputError, within
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.hull.any_file import HULL_OPTIONS
from stability_wb.formats.reading import reading
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.formats.ship.geometry import form_in
from stability_wb.formats.ship.writer import ShipTables, save_ship
from stability_wb.formats.toml_table import TomlTable, check_format, read_toml, toml_value
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import PARTICULARS, Ship

FORMAT = 1
_TOP = ("study_format", "name", "parent", "parameters", "design", "calculate", "fit")
_PARENT = ("name", "file", "form", "method", "inputs", *PARTICULARS, *HULL_OPTIONS)
_DESIGN = ("kind", "runs", "held_out", "seed")
_CALCULATE = ("floodable", "rules", "sgisc", "modes")
_FIT = tuple(each.name for each in fields(Fitting))


def load_study(path: FilePath) -> Study:
    """Read a study file and its parent ship.

    Parameters
    ----------
    path : str or path-like
        A `.toml` study file. A parent's file is looked for from its folder.

    Returns
    -------
    Study

    Raises
    ------
    InputError
        If either file cannot be read or holds a mistake.
    MissingPackageError
        As for `load_hull`.
    """
    path = Path(path)
    with reading(path):
        tables, warnings = read_toml(path)
    with within(str(path)):
        check_format(tables, "study file", "study_format", FORMAT)
        top = TomlTable(tables, "the file", _TOP)
        parent = TomlTable(top["parent"], "[parent]", _PARENT)
        given = TomlTable(top["parameters"], "[parameters]", KEYS).values
        design, calculate, fit = (
            TomlTable(top.values.get(key, {}), f"[{key}]", known)
            for key, known in (("design", _DESIGN), ("calculate", _CALCULATE), ("fit", _FIT))
        )
        floodable = calculate.text("floodable", "igc")
        ship = _parent(parent, path.parent)
        return Study(
            replace(ship, hull=ship.hull.warned(warnings)),
            {key: given[key] for key in given if isinstance(given[key], list)},
            fixed={key: value for key, value in given.items() if not isinstance(value, list)},
            name=top.text("name", path.stem),
            design=design.text("kind", "ccf"),
            **design.given(*_DESIGN[1:]),
            **parent.given("method"),
            floodable=None if floodable.lower() == "none" else floodable,
            rules=calculate.names("rules"),
            modes=calculate.names("modes"),
            **calculate.given("sgisc"),
            fitting=Fitting(**fit.values),
        )


def save_study(study: Study, path: FilePath) -> None:
    """Write a study file.

    Parameters
    ----------
    study : Study
        Any parent but a bare generated hull goes beside it, in NAME.parent.toml.
    path : str or path-like
        Ends in `.toml`.

    Raises
    ------
    InputError
        If the name has another ending, or a file cannot be written.
    """
    path = Path(path)
    if path.suffix.lower() != ".toml":
        raise InputError(f"Cannot save a study as {path}. End the name in .toml.")
    parent = ShipTables(lambda _: "").ship(study.parent)
    del parent["format"]
    form = parent.pop("hull").get("form")
    if form is None or parent.keys() - {"name", *PARTICULARS}:
        beside = path.with_suffix(".parent.toml")
        save_ship(study.parent, beside)
        parent, form = {"file": beside.name}, None
    design = study.design, study.runs, study.held_out, study.seed
    calculate = study.floodable or "none", study.rules, study.sgisc, study.modes
    tables = {
        "parent": parent | {"method": study.method},
        "parent.form": form,
        "parameters": {**study.factors, **study.fixed},
        "design": dict(zip(_DESIGN, design, strict=True)),
        "calculate": dict(zip(_CALCULATE, calculate, strict=True)),
        "fit": asdict(study.fitting),
    }
    blocks = [_entries({"study_format": FORMAT, "name": study.name})]
    blocks += [f"[{key}]\n{_entries(table)}" for key, table in tables.items() if table]
    write_whole(path, "\n".join(blocks).encode("utf-8", "replace"))


def _entries(table: dict[str, Any]) -> str:
    return "".join(f"{key} = {toml_value(v)}\n" for key, v in table.items() if v is not None)


def _parent(section: TomlTable, folder: Path) -> Ship:
    if ("file" in section) == ("form" in section):
        raise InputError("[parent] needs either 'file' or 'form'.")
    options = section.given(*HULL_OPTIONS)
    if "file" in section:
        ship = load_ship(folder / section.text("file").replace("\\", "/"), **options)
    elif options:
        raise InputError(f"[parent]: '{next(iter(options))}' goes with 'file', not 'form'.")
    else:
        ship = generated_parent(form_in(section["form"], "[parent.form]"))
    inputs = TomlTable(section.values.get("inputs", {}), "[parent.inputs]", INPUTS).values
    return replace(
        ship,
        name=section.text("name", ship.name),
        inputs={**ship.inputs, **inputs},
        **section.given(*PARTICULARS),
    )
