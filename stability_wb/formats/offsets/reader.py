"""From a file of offsets, of whichever layout, to sections in metres."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.files import FilePath
from stability_wb.formats.offsets.dimensions import Dimensions
from stability_wb.formats.offsets.ghs import read_ghs
from stability_wb.formats.offsets.grids import read_half_breadths
from stability_wb.formats.offsets.named_lines import read_named_lines
from stability_wb.formats.offsets.point_lists import read_point_list
from stability_wb.formats.reading import format_suffix, reading
from stability_wb.formats.tables.grid_file import GRID_SUFFIXES, read_grid, table_content
from stability_wb.formats.text import decoded
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.lofting import OffsetBody, Offsets
from stability_wb.geometry.lofting.curves import area

_GHS_SUFFIXES = (".gf", ".gf1", ".gft")
OFFSET_SUFFIXES = (*_GHS_SUFFIXES, *GRID_SUFFIXES)
# Length over breadth and breadth over depth. Mixed units fall outside, and so do station numbers.
_LENGTH_RATIOS, _BREADTH_RATIOS = (0.3, 100.0), (0.03, 60.0)

Numbers = Sequence[float] | str | None


def read_offsets(
    path: FilePath,
    unit: str = "m",
    *,
    object: str | None = None,
    table_stations: Numbers = None,
    table_waterlines: Numbers = None,
    table_size: Numbers = None,
) -> Offsets:
    """The sections of a GHS file or a table. Raises MissingDimensions if it needs more options.

    unit: of a table that states none. object: a workbook's sheet, or GHS parts or components.
    table_stations, table_waterlines: x and z in metres, in the order of the table.
    table_size: L, B, T in metres, for half-breadths in fractions of B/2. The stations are then
    stretched to span L, and the waterlines are fractions of T.
    """
    file = Path(path)
    dimensions = Dimensions.of(
        Axes(unit).unit,
        table_stations=table_stations,
        table_waterlines=table_waterlines,
        table_size=table_size,
    )
    read = _read_ghs if format_suffix(file) in _GHS_SUFFIXES else _read_table
    bodies = read(file, object, dimensions)
    if unused := [name for name in dimensions.given if name not in dimensions.used]:
        raise InputError(f"{file}: {unused[0]} does not apply to this layout. Leave it out.")
    warnings = (f"{file.name}: {text}" for text in dimensions.warnings)
    return Offsets(tuple(bodies), file.name, tuple(dimensions.notes), tuple(warnings))


def _read_ghs(file: Path, chosen: str | None, dimensions: Dimensions) -> list[OffsetBody]:
    with reading(file):
        text, _ = decoded(table_content(file))
    with within(str(file)):
        bodies, dimensions.warnings = read_ghs(text, chosen)
    dimensions.notes.append("Read GHS sections in feet, and turned x to point forward.")
    if dimensions.unit not in ("m", "ft"):
        dimensions.warnings.append(
            f"GHS files are in feet, so {dimensions.unit!r} was not applied."
        )
    return bodies


def _read_table(file: Path, sheet: str | None, dimensions: Dimensions) -> list[OffsetBody]:
    grid = read_grid(file, sheet)
    dimensions.warnings += grid.warnings
    dimensions.read_remarks(grid.rows[:250] + grid.rows[250:][-20:])
    place = f'{file}, first sheet (name another with "object")' if grid.has_other_sheets else file
    with within(str(place)):
        body = (
            read_named_lines(grid, dimensions)
            or read_point_list(grid, dimensions)
            or read_half_breadths(grid, dimensions)
        )
        _check_proportions(body, dimensions)
    return [body]


def _check_proportions(body: OffsetBody, dimensions: Dimensions) -> None:
    """Refuse proportions that no hull has, and warn of what is merely odd."""
    y, z = body.points.T
    breadth = np.ptp(y) if body.kind == "rings" else 2 * y.max()
    depth = np.ptp(z)
    size = f"{body.length:.4g} m long, {breadth:.4g} m wide and {depth:.4g} m deep"
    if not (
        _LENGTH_RATIOS[0] < body.length / breadth < _LENGTH_RATIOS[1]
        and _BREADTH_RATIOS[0] < breadth / depth < _BREADTH_RATIOS[1]
    ):
        raise InputError(
            f"As offsets, the table gives a hull {size}. If it is a table of offsets, state its "
            "units in the headings, as in 'x (m)', or give table_stations and table_waterlines."
        )
    if body.length < 1.5 * breadth and "table_stations" not in dimensions.given:
        dimensions.warnings.append(
            f"The hull is {size}. If its stations are only numbered, give table_stations."
        )
    if body.kind == "rings" and y.min() * y.max() < 0:
        dimensions.warnings.append("The sides differ. y was taken as positive to port.")
    areas = [
        area(np.vstack([(0, s.points[0, 1]), s.points, (0, s.points[-1, 1])]))
        for s in body.sections
    ]
    if areas[-1] > 0.15 * max(areas) and areas[0] < 0.2 * areas[-1]:
        dimensions.notes.append(
            "The blunt end is at the greatest x. If it is the stern, set bow to -x."
        )
