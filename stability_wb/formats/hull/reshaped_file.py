"""A reshaped hull to a file, in ship axes."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from stability_wb.design.reshaping.reshape import Reshaped
from stability_wb.errors import InputError
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.brep.reader import BREP_FORMATS, kernel_errors
from stability_wb.formats.brep.shapes import ocp, subshapes
from stability_wb.formats.brep.source import BrepSource, brep_source, brep_text
from stability_wb.formats.brep.warp import checked
from stability_wb.formats.hull.any_file import load_body
from stability_wb.formats.hull.mesh_file import STL_RECORD
from stability_wb.formats.reading import reading
from stability_wb.formats.ship.writer import save_ship
from stability_wb.geometry.mesh import Mesh

SAVED_SUFFIXES = (*BREP_FORMATS, ".stl", ".obj", ".toml")


def save_reshaped(
    reshaped: Reshaped, path: FilePath, model: FilePath | None = None, **hull_options: Any
) -> Reshaped:
    """Write a reshaped hull, or the whole ship on it, in ship axes.

    Parameters
    ----------
    reshaped : Reshaped
        What `reshape` returned.
    path : str or path-like
        Its ending chooses STEP, IGES, BREP, STL or OBJ for the hull, or `.toml` for the ship.
    model : str or path-like, optional
        The file that the parent was read from. STEP, IGES and BREP are made of its surfaces.
        A generated hull or a box needs none.
    **hull_options
        Those with which `load_ship` read `model`.

    Returns
    -------
    Reshaped
        As measured on the written file.

    Raises
    ------
    InputError
        If the ending is not known, the format needs surfaces and the hull has only a mesh, the
        written hull misses the targets, or the file cannot be written.
    MissingPackageError
        If STEP, IGES or BREP is asked for without OCP.
    """
    is_brep = saved_suffix(path) in BREP_FORMATS
    source = brep_source(reshaped.parent.hull, model, **hull_options) if is_brep else None
    return write_reshaped(reshaped, path, source)


def saved_suffix(path: FilePath) -> str:
    if (suffix := Path(path).suffix.lower()) not in SAVED_SUFFIXES:
        raise InputError(f"Cannot write {path}. End the name in {', '.join(SAVED_SUFFIXES)}.")
    return suffix


def require_surfaces(path: FilePath, source: BrepSource | None) -> None:
    if source is None and saved_suffix(path) in BREP_FORMATS:
        raise InputError(
            f"Cannot write {path}: the hull is a mesh, with no surfaces to reshape. Write .stl, "
            ".obj or .toml, or start from a STEP, IGES, BREP or FreeCAD file of the hull. A table "
            "of offsets becomes a solid when it is imported in FreeCAD."
        )


def write_reshaped(reshaped: Reshaped, path: FilePath, source: BrepSource | None) -> Reshaped:
    """The file is read back and checked before it takes its place."""
    require_surfaces(path, source)
    if (suffix := saved_suffix(path)) == ".toml":
        save_ship(reshaped.ship, path)
        return reshaped
    with tempfile.TemporaryDirectory() as folder:
        trial, half = Path(folder, f"hull{suffix}"), "no"
        if source is not None and (kind := BREP_FORMATS.get(suffix)):
            half = source.half
            shape = source.shape(reshaped, 1.0 if kind == "BREP" else 1000.0)
            _write_shape(shape, trial, kind)
        else:
            encode = _stl if suffix == ".stl" else _obj
            trial.write_bytes(encode(reshaped.hull.mesh))
        measured = checked(reshaped, load_body(trial, half=half))
        write_whole(path, trial.read_bytes())
    return measured


def _write_shape(shape: Any, file: Path, kind: str) -> None:
    """STEP and IGES state their unit, which is the millimetre."""
    with reading(file), kernel_errors(kind):
        if kind == "BREP":
            is_done = bool(file.write_bytes(brep_text(shape)))
        elif kind == "STEP":
            writer = ocp("STEPControl").STEPControl_Writer()
            writer.Transfer(shape, ocp("STEPControl").STEPControl_AsIs)
            is_done = writer.Write(str(file)) == ocp("IFSelect").IFSelect_RetDone
        else:
            # Only the mode that keeps topology keeps a solid; more programs read trimmed faces.
            mode = int(bool(subshapes(shape, "SOLID")))
            writer = ocp("IGESControl").IGESControl_Writer("MM", mode)
            is_done = writer.AddShape(shape) and writer.Write(str(file))
    if not is_done:
        raise InputError(f"The hull cannot be written as {kind}. Choose another format.")


def _stl(mesh: Mesh) -> bytes:
    facets = np.zeros(len(mesh), STL_RECORD)
    a, b, c = mesh.triangles.transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-300)
    facets["corners"] = mesh.triangles
    return b"Hull in metres".ljust(80) + len(mesh).to_bytes(4, "little") + facets.tobytes()


def _obj(mesh: Mesh) -> bytes:
    lines = [f"v {x!r} {y!r} {z!r}" for x, y, z in mesh.vertices.tolist()]
    lines += [f"f {a} {b} {c}" for a, b, c in (mesh.faces + 1).tolist()]
    return "\n".join(["# Hull in metres", *lines, ""]).encode()
