"""From any file that can stand as MODEL to a Ship."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.files import FilePath
from stability_wb.formats.brep.shapes import subshapes
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.formats.freecad.fcstd_geometry import stored_lines, stored_shapes, stored_sources
from stability_wb.formats.freecad.model import Model, prepare_ship
from stability_wb.formats.freecad.schema import kind_of
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.formats.reading import format_suffix
from stability_wb.formats.ship.reader import read_ship_file
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.hull import Hull
from stability_wb.model.hull_builder import build_hull
from stability_wb.model.raw_geometry import build_surface
from stability_wb.model.ship import Ship


def load_ship(path: FilePath, **hull_options: Any) -> Ship:
    """Read a ship file, the ship in a FreeCAD document, or a bare hull.

    Parameters
    ----------
    path : str or path-like
        A `.toml` ship file, an `.FCStd` document, or any file that `load_hull` reads.
    **hull_options
        Those of `load_hull`, for a bare hull. `object` can also name a document's ship.

    Returns
    -------
    Ship

    Raises
    ------
    InputError
        If the file cannot be read or holds a mistake, or an option does not apply to it.
    MissingPackageError
        As for `load_hull`.
    """
    file = Path(path)
    suffix = format_suffix(file)
    if suffix == ".toml":
        _refuse(hull_options, file, "Set it under [hull] in that file.")
        return read_ship_file(file)
    if suffix == ".fcstd" and (stored := stored_ship(file, hull_options.get("object"))):
        hull_options.pop("object", None)
        _refuse(hull_options, file, "Set it on the ship in FreeCAD, or name a shape as the object.")
        with within(str(file)):
            return prepare_ship(Model.of(stored), _StoredMesher())()
    return Ship(load_hull(file, **hull_options))


def stored_ship(file: Path, name: str | None) -> Any:
    document = read_document(file)
    candidates = [document.find(name)] if name else document.objects.values()
    ships = [item for item in candidates if kind_of(item) == "Ship"]
    if len(ships) > 1:
        labels = ", ".join(f"'{ship.Label}'" for ship in ships)
        raise InputError(
            f'{file} holds several ships: {labels}. Name one with the option "object".'
        )
    return ships[0] if ships else None


class _StoredMesher:
    def hull(self, objects: Sequence[Any], name: str, axes: Axes, half: str) -> Callable[[], Hull]:
        return cache(lambda: build_hull(stored_sources(objects), name, axes, half))

    def surface(self, objects: Sequence[Any], axes: Axes) -> Callable[[], Mesh]:
        return lambda: build_surface(stored_sources(objects), axes)

    def face_count(self, solid: Any) -> int:
        return sum(len(subshapes(shape, "FACE")) for shape, _ in stored_shapes([solid]))

    def lines(self, sketch: Any) -> list[Floats]:
        return stored_lines(sketch)


def _refuse(options: dict[str, Any], file: Path, remedy: str) -> None:
    if options:
        option = next(iter(options))
        raise InputError(f"{file} is already in ship axes, so '{option}' does not apply. {remedy}")
