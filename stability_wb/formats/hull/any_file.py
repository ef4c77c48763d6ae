"""From a file of any supported format to a checked hull."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from stability_wb.errors import InputError
from stability_wb.files import FilePath
from stability_wb.formats.brep.reader import BREP_FORMATS, read_brep, states_unit
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.formats.freecad.fcstd_geometry import default_hull_object, stored_sources
from stability_wb.formats.hull.mesh_file import MESH_READERS, read_mesh
from stability_wb.formats.offsets import OFFSET_SUFFIXES, TABLE_OPTIONS, read_offsets
from stability_wb.formats.offsets.reader import Numbers
from stability_wb.formats.reading import format_suffix
from stability_wb.geometry.arrays import Point
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.axes_guess import guess_directions
from stability_wb.geometry.lofting import Offsets, offsets_mesh
from stability_wb.geometry.mesh import Mesh
from stability_wb.geometry.repair import Repair, SurfaceError
from stability_wb.model.hull import Hull
from stability_wb.model.hull_builder import Source, build_hull
from stability_wb.model.plausibility import with_doubts
from stability_wb.model.raw_geometry import build_surface, rough_mesh

HULL_SUFFIXES = (*MESH_READERS, *BREP_FORMATS, ".fcstd", *OFFSET_SUFFIXES)
HULL_OPTIONS = ("unit", "scale", "bow", "up", "origin", "half", "object", *TABLE_OPTIONS)


def load_hull(
    path: FilePath,
    *,
    unit: str = "m",
    scale: float = 1.0,
    bow: str = "+x",
    up: str = "+z",
    origin: Point = (0.0, 0.0, 0.0),
    half: str = "auto",
    object: str | None = None,
    table_stations: Numbers = None,
    table_waterlines: Numbers = None,
    table_size: Numbers = None,
) -> Hull:
    """Read a hull, repair it, and bring it into ship axes and metres.

    Parameters
    ----------
    path : str or path-like
        STL, OBJ, PLY, STEP, IGES, BREP, a FreeCAD document, a table of offsets or a GHS file.
    unit : {"m", "mm", "ft", "in"}
        For formats that state none. It is applied first, then `scale`.
    scale : float
        Size of the ship over size of the model.
    bow, up : str
        The file's directions that point forward and upward, such as "-x".
    origin : (x, y, z)
        The point that becomes the ship's origin, in m after scaling and turning.
    half : {"auto", "yes", "no"}
        Whether to mirror it in the centreplane; "auto" does if it is open there.
    object : str, optional
        The Name or Label of the hull in a FreeCAD document that holds several bodies; the sheet of
        a workbook; or parts or components of a GHS file, with commas between them.
    table_stations, table_waterlines : sequence of float or str, optional
        x and z in m, in the order of a table of offsets that lacks them. A string is like "0:80:5".
    table_size : sequence of float or str, optional
        L, B and T in m, for half-breadths in fractions of B/2 on waterlines in fractions of T.

    Returns
    -------
    Hull
        Closed, with a record of its repairs and warnings.

    Raises
    ------
    InputError
        If the file cannot be read, an option does not suit it, or the surface cannot be closed.
    MissingPackageError
        If the format needs OCP, openpyxl or trimesh, and that is not installed.
    """
    table = dict(zip(TABLE_OPTIONS, (table_stations, table_waterlines, table_size), strict=True))
    axes: dict[str, Any] = {"unit": unit, "scale": scale, "bow": bow, "up": up, "origin": origin}
    return with_doubts(load_body(path, half=half, object=object, **axes, **table))


def load_body(
    path: FilePath, *, half: str = "auto", object: str | None = None, **options: Any
) -> Hull:
    """As `load_hull`, for a solid that need not look like a ship."""
    file = Path(path)
    table = {name: options.pop(name, None) for name in TABLE_OPTIONS}
    axes = Axes(**options)
    if format_suffix(file) in OFFSET_SUFFIXES:
        offsets = read_offsets(file, axes.unit, object=object, **table)
        return _faired(offsets, replace(axes, unit="m"), half)
    if given := [name for name, value in table.items() if value is not None]:
        raise InputError(f'{file} is not a table of offsets. Leave out "{given[0]}".')
    sources, is_in_metres = _read(file, object)
    used = replace(axes, unit="m") if is_in_metres else axes
    try:
        hull = build_hull(sources, file.name, used, half)
    except SurfaceError as error:
        bow, up = guess_directions(rough_mesh(sources))
        if up == axes.up:
            raise
        hint = f"It may lie another way in its file: try bow {bow} and up {up}."
        raise SurfaceError(f"{error} {hint}", error.edges) from None
    if used != axes:
        ignored = f"{file.name} states its own unit, so the unit {axes.unit!r} was not applied."
        return hull.warned([ignored])
    return hull


def load_surface(path: Path, *, object: str | None = None, **options: Any) -> Mesh:
    """An open surface, such as a bulkhead, in ship axes."""
    sources, is_in_metres = _read(path, object)
    axes = Axes(**options)
    return build_surface(sources, replace(axes, unit="m") if is_in_metres else axes)


def _faired(offsets: Offsets, axes: Axes, half: str) -> Hull:
    is_mirrored = all(body.kind != "rings" and not body.centre for body in offsets.bodies)
    half = "no" if is_mirrored and half in ("auto", "yes") else half
    hull = build_hull([offsets_mesh(offsets)], offsets.name, axes, half)
    count = sum(len(body.sections) for body in offsets.bodies)
    faired = Repair(
        "faired", f"Faired a surface through {count} sections, and closed deck and ends."
    )
    return replace(
        hull,
        warnings=(*offsets.warnings, *hull.warnings),
        repairs=(*(Repair("read", note) for note in offsets.notes), faired, *hull.repairs),
    )


def _read(file: Path, object_name: str | None) -> tuple[list[Source], bool]:
    """The geometry of a file, and whether it has been converted to metres."""
    suffix = format_suffix(file)
    if suffix == ".fcstd":
        document = read_document(file)
        item = document.find(object_name) if object_name else default_hull_object(document)
        return stored_sources([item]), True
    if object_name:
        raise InputError(
            f'{file} is not a FreeCAD document and has no named objects. Leave out "object".'
        )
    if suffix in MESH_READERS:
        return [read_mesh(file)], False
    if suffix in BREP_FORMATS:
        return [read_brep(file)], states_unit(file)
    raise InputError(
        f"Cannot read {file}: its extension is not that of a known hull format. "
        f"Use one of {', '.join(HULL_SUFFIXES)}."
    )
