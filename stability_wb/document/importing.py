"""Hull files and ship files into a document."""

import tempfile
from pathlib import Path
from typing import Any

import FreeCAD
import Part

from stability_wb.document.bulkhead import make_bulkhead, settle_arrangement
from stability_wb.document.condition import add_conditions
from stability_wb.document.generated_hull import make_hull
from stability_wb.document.offsets_shape import offsets_solid
from stability_wb.document.proxy import edit, exact_labels
from stability_wb.document.ship import make_ship
from stability_wb.document.solids import add_shape, mesh_keys, to_document
from stability_wb.errors import InputError
from stability_wb.files import FilePath
from stability_wb.formats.brep.reader import BREP_FORMATS
from stability_wb.formats.freecad.generated_form import values_of_form
from stability_wb.formats.freecad.model import particular_values, renamed_sides
from stability_wb.formats.freecad.schema import DECK_ADDED
from stability_wb.formats.hull.mesh_file import MESH_READERS, read_mesh
from stability_wb.formats.offsets import OFFSET_SUFFIXES, read_offsets
from stability_wb.formats.reading import EXPORT_AGAIN, file_content, format_suffix, reading
from stability_wb.formats.ship.reader import read_ship_file
from stability_wb.formats.ship.writer import ShipTables
from stability_wb.geometry.axes import Axes
from stability_wb.model import checks
from stability_wb.model.basis import has_invented_deck
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship

IMPORTED_SUFFIXES = (*BREP_FORMATS, *MESH_READERS, *OFFSET_SUFFIXES)
EXAMPLES = Path(__file__).parents[2] / "resources" / "examples"
_SHIP_AXES = {"Unit": "mm", "Scale": 1.0, "Bow": "+x", "Up": "+z", "Origin": (0, 0, 0)}


def import_hull(document: Any, path: FilePath, **options: Any) -> Any:
    """Add a hull file as one object, as it is. Offsets become a faired solid.

    Parameters
    ----------
    document : FreeCAD.Document
        The document to add it to.
    path : str or path-like
        STL, OBJ, PLY, STEP, IGES, BREP, a table of offsets or a GHS file.
    **options
        For offsets only: `unit`, `object` and the table options of `load_hull`.

    Returns
    -------
    document object
        A shape or a mesh, for `make_ship`.

    Raises
    ------
    InputError
        If the file cannot be read, or its offsets do not make a solid.
    MissingPackageError
        If the format needs openpyxl or trimesh, and that is not installed.
    """
    file = Path(path)
    suffix, label = format_suffix(file), file.name.partition(".")[0]
    if suffix in MESH_READERS:
        return add_shape(document, label, read_mesh(file))
    if suffix in OFFSET_SUFFIXES:
        offsets = read_offsets(file, **options)
        shape = offsets_solid(offsets)
        for note in (*offsets.notes, *offsets.warnings):
            FreeCAD.Console.PrintWarning(f"{file.name}: {note}\n")
    elif suffix in BREP_FORMATS:
        shape = _read_shape(file)
    else:
        raise InputError(f"Cannot import {file}. Choose one of {', '.join(IMPORTED_SUFFIXES)}.")
    obj = document.addObject("Part::Feature", "Hull")
    obj.Shape, obj.Label = shape, label
    if suffix in OFFSET_SUFFIXES:
        _flag_added_deck(obj)
    return obj


def _flag_added_deck(hull: Any) -> None:
    if DECK_ADDED not in hull.PropertiesList:
        tip = "Its deck was added to close it, and is not known to be watertight"
        hull.addProperty("App::PropertyBool", DECK_ADDED, "Stability", tip)
    setattr(hull, DECK_ADDED, True)


def _read_shape(file: Path) -> Any:
    with reading(file), tempfile.TemporaryDirectory() as folder:
        # Unpacked, and under a name that every version of the kernel can open.
        copy = Path(folder, f"hull{format_suffix(file)}")
        copy.write_bytes(file_content(file))
        try:
            shape = Part.read(str(copy))
        except (RuntimeError, FreeCAD.Base.FreeCADError):
            shape = Part.Shape()
    if shape.isNull() or not shape.Faces:
        raise InputError(f"Cannot read {file}: it holds no surface, or is damaged. {EXPORT_AGAIN}")
    return shape


def import_ship(document: Any, path: FilePath) -> Any:
    """Add the whole model of a ship file.

    Parameters
    ----------
    document : FreeCAD.Document
        The document to add it to.
    path : str or path-like
        A `.toml` ship file.

    Returns
    -------
    document object
        The ship, with its hull, bulkheads and conditions.

    Raises
    ------
    InputError
        If the file cannot be read or holds a mistake.
    MissingPackageError
        As for `load_hull`.
    """
    ship = read_ship_file(Path(path))
    return add_ship(_add_hull(document, ship), ship)


def add_ship(hull: Any, ship: Ship, half: str = "no") -> Any:
    """Add all of `ship` on an object that is its hull, drawn in ship axes."""
    document = hull.Document
    if has_invented_deck(ship.hull):
        _flag_added_deck(hull)
    obj = make_ship([hull], ship.name, Half=half, **_SHIP_AXES, **particular_values(ship))
    key = mesh_keys(obj)
    writer = ShipTables(key)
    with exact_labels():
        names = {each.name: _add_bulkhead(obj, each, ship, writer).Name for each in ship.bulkheads}
    tables = writer.ship(ship, without=("hull", "bulkhead", "superstructure", "condition"))
    above = [document.getObject(key(mesh)) for mesh in ship.superstructures]
    enclosed = [document.getObject(key(mesh)) for mesh in ship.buoyant_superstructures]
    for each in above + enclosed:
        each.Label, each.Visibility = "Superstructure", True
    edit(
        obj,
        Compartments=[renamed_sides(row, names) for row in tables.get("compartment", ())],
        Openings=tables.get("opening", ()),
        Lightship=tables.get("lightship", ()),
        Damages=tables.get("damage", ()),
        Outline={name: tables[name] for name in ("deck_edge", "windage_profile") if name in tables},
        Superstructures=above,
        BuoyantSuperstructures=enclosed,
        Rules=ship.rules,
        Inputs=dict(ship.inputs),
        Solas=tables.get("solas", {}),
    )
    with exact_labels():
        add_conditions(obj, ship.conditions)
    document.recompute()
    settle_arrangement(obj)
    document.recompute()
    return obj


def open_example(name: str = "container_ship") -> Any:
    """Open an example ship in a new document.

    Parameters
    ----------
    name : str
        "container_ship", "tanker", "gas_carrier", "bulk_carrier", "car_carrier" or "barge".

    Returns
    -------
    document object
        The ship.

    Raises
    ------
    InputError
        If there is no such example.
    """
    path = checks.named({file.stem: file for file in EXAMPLES.glob("*.toml")}, name, "example")
    return import_ship(FreeCAD.newDocument(path.stem.title().replace("_", "")), path)


def _add_hull(document: Any, ship: Ship) -> Any:
    if ship.hull.form is None:
        return add_shape(document, "Hull", ship.hull.mesh.transformed(to_document(Axes())))
    return make_hull(document, **values_of_form(ship.hull.form))


def _add_bulkhead(obj: Any, bulkhead: Bulkhead, ship: Ship, writer: ShipTables) -> Any:
    row = writer.bulkhead(bulkhead)
    values: dict[str, Any] = {"Mirrored": bulkhead.mirrored, "Fixed": bulkhead.fixed}
    if "mesh" in row:
        return make_bulkhead(
            obj, bulkhead.name, Surface=obj.Document.getObject(row["mesh"]), **values
        )
    if bulkhead.axis == "x" and ship.frame_spacing:
        frame = (bulkhead.position - ship.ends[0]) / ship.frame_spacing
        if abs(frame - round(frame)) < 1e-7:
            values["Frame"] = round(frame)
    extent = {axis: row[axis] for axis in "xyz" if axis in row}
    return make_bulkhead(
        obj, bulkhead.name, Axis=bulkhead.axis, Position=bulkhead.position, Extent=extent, **values
    )
