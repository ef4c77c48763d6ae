"""The hull, solids and surfaces that a ship file describes, refers to, or holds."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.formats.freecad.generated_form import generated_hull
from stability_wb.formats.hull.any_file import HULL_OPTIONS, load_body, load_hull, load_surface
from stability_wb.formats.ship.packed_mesh import unpack
from stability_wb.formats.toml_table import TomlTable
from stability_wb.geometry.hull_form import HullForm
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.repair import Repair
from stability_wb.model import checks
from stability_wb.model.hull import Hull
from stability_wb.store import remembered

SOLID_KEYS = ("file", "mesh", *HULL_OPTIONS)
FORM_KEYS = tuple(field.name for field in fields(HullForm) if field.init)
_RECORD = ("mesh_error", "repairs", "warnings")


# The same mesh for the same box, so that what was worked out for it is found again.
_box = remembered(256)(box_mesh)


class Geometry:
    """folder: that of the ship file. meshes: its table of packed meshes."""

    def __init__(self, folder: Path, meshes: Any) -> None:
        if not isinstance(meshes, dict):
            raise InputError("[meshes] must be a table. Export the ship again.")
        self._folder, self._packed = folder, meshes
        self._unpacked: dict[str, Mesh] = {}

    def hull(self, values: Any, name: str) -> Hull:
        hull = TomlTable(values, "[hull]", ("box", "form", *SOLID_KEYS, *_RECORD))
        kinds = [kind for kind in ("box", "file", "form", "mesh") if kind in hull]
        if len(kinds) != 1:
            raise InputError("[hull] needs one of 'box', 'file' and 'form'.")
        if "file" in hull:
            return load_hull(self.path(hull), **hull.given(*HULL_OPTIONS))
        if options := hull.given(*HULL_OPTIONS):
            raise InputError(f"[hull]: '{next(iter(options))}' goes with 'file', not '{kinds[0]}'.")
        if "form" in hull:
            return generated_hull(form_in(hull["form"], "[hull] form"), name)
        if "mesh" in hull:
            return _with_record(Hull(self._closed(hull), name), hull)
        sizes = checks.point(hull["box"], "box")
        length, breadth, depth = (checks.positive(size, "Each size of the box") for size in sizes)
        return Hull(box_mesh((0, -breadth / 2, 0), (length, breadth / 2, depth)), name)

    def solid(self, item: TomlTable) -> Mesh | None:
        """The solid of the item's `file` or `mesh`, if it has one."""
        if "file" in item:
            with within(item.where):
                return load_body(self.path(item), **item.given(*HULL_OPTIONS)).mesh
        if options := item.given(*HULL_OPTIONS):
            raise InputError(f"{item.where}: '{next(iter(options))}' goes with 'file'.")
        return self._closed(item) if "mesh" in item else None

    def body(self, item: TomlTable) -> Mesh | None:
        """As `solid`, or the box of the item's x, y and z."""
        if not item.given("x", "y", "z"):
            return self.solid(item)
        if item.given(*SOLID_KEYS):
            raise InputError(f"{item.where} has both limits and a file. Keep one.")
        limits = [checks.interval(item[axis], f"'{axis}' of {item.where}") for axis in "xyz"]
        return _box(*zip(*limits, strict=True))

    def surface(self, item: TomlTable) -> Mesh | None:
        if "file" in item:
            with within(item.where):
                return load_surface(self.path(item), **item.given(*HULL_OPTIONS[:5], "object"))
        return self.mesh(item.text("mesh")) if "mesh" in item else None

    def mesh(self, key: str) -> Mesh:
        if key not in self._unpacked:
            self._unpacked[key] = unpack(checks.named(self._packed, key, "mesh"))
        return self._unpacked[key]

    def _closed(self, item: TomlTable) -> Mesh:
        mesh = self.mesh(item.text("mesh"))
        a, b, c = mesh.triangles.transpose(1, 0, 2)
        areas = np.cross(b - a, c - a)  # they sum to zero on a closed surface (divergence theorem)
        if mesh.volume <= 0 or np.abs(areas.sum(axis=0)).max() > 1e-6 * np.abs(areas).sum():
            raise InputError(f"the mesh of {item.where} is not closed. Export the ship again.")
        return mesh

    def path(self, item: TomlTable) -> Path:
        return self._folder / item.text("file").replace("\\", "/")


def form_in(table: Any, where: str) -> HullForm:
    """The generated hull that a table of a ship file or a study file describes."""
    form = TomlTable(table, where, FORM_KEYS)
    main = [form[key] for key in FORM_KEYS[:5]]
    bulb = form.values.get("bulb")
    controls = form.given(*FORM_KEYS[5:]) | {
        "bulb": bool(bulb) if bulb in (0, 1) else form.flag("bulb")
    }
    with within(where):
        return HullForm(*main, **controls)


def _with_record(hull: Hull, section: TomlTable) -> Hull:
    """What was known of the mesh when it was exported."""
    repairs = tuple(
        Repair(each.text("kind"), each.text("description"), _optional(each, "volume_change"))
        for each in section.sections("repairs", "repair", ("kind", "description", "volume_change"))
    )
    error = _optional(section, "mesh_error")
    return replace(hull, mesh_error=error, repairs=repairs, warnings=section.texts("warnings"))


def _optional(section: TomlTable, key: str) -> float | None:
    return checks.finite(section[key], key) if key in section else None
