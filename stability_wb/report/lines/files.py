"""A lines plan as a drawing or as offsets, by the file's extension."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from stability_wb.design.lines_plan import LinesPlan
from stability_wb.errors import InputError
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.drawing import Drawing, as_dxf, as_pdf, as_svg
from stability_wb.formats.hull.any_file import load_body
from stability_wb.formats.offsets.writer import ghs_text, point_rows
from stability_wb.formats.tables.grid_writer import Rows, write_grids
from stability_wb.geometry.lofting.sampling import is_symmetric, offset_sections
from stability_wb.report.lines.drawing import lines_drawing
from stability_wb.report.lines.sheet import offset_tables
from stability_wb.report.plotting.fonts import font_warnings, typeset
from stability_wb.solver.hydrostatics import hydrostatics

_DRAWINGS: dict[str, Callable[[Drawing], bytes]] = {
    ".dxf": as_dxf,
    ".svg": as_svg,
    ".pdf": partial(as_pdf, typeset=typeset),
}
SUFFIXES = (*_DRAWINGS, ".csv", ".xlsx", ".gf")
_VOLUME_TOLERANCE = 0.005


def lines_suffix(path: FilePath) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"Cannot save lines as {path}. End the name in {', '.join(SUFFIXES)}.")
    return suffix


def write_lines(plan: LinesPlan, path: FilePath) -> tuple[str, ...]:
    """Write a lines plan as a drawing or as offsets.

    Parameters
    ----------
    plan : LinesPlan
        From `lines_plan`.
    path : str or path-like
        Ends in .dxf, .svg or .pdf for a drawing, or in .csv, .xlsx or .gf for offsets.

    Returns
    -------
    tuple of str
        Warnings: of letters that no font has, and of offsets that read back with a volume more than
        0.5 % from the hull's.

    Raises
    ------
    InputError
        If the ending is none of these, or the file cannot be written.
    """
    suffix = lines_suffix(path)
    ship = plan.ship
    if suffix in _DRAWINGS:
        drawing = lines_drawing(plan, one_scale=suffix == ".dxf")
        write_whole(path, _DRAWINGS[suffix](drawing))
        return font_warnings(text.words for text in drawing.texts) if suffix == ".pdf" else ()
    is_half = is_symmetric(ship.hull.mesh)
    sections = offset_sections(ship.hull.mesh, [line.position for line in plan.stations])
    if suffix == ".gf":
        write_whole(path, ghs_text(ship.name, sections, is_half, ship.density).encode("ascii"))
    else:
        grids: dict[str, Rows] = {"Sections": point_rows(sections, is_half)}
        for table in offset_tables(plan) if suffix == ".xlsx" else ():
            grids[table.title] = [
                [round(c, 4) if isinstance(c, float) else c for c in row] for row in table.grid()
            ]
        write_grids(grids, path)
    return _doubts(plan, path)


def _doubts(plan: LinesPlan, path: FilePath) -> tuple[str, ...]:
    ship, name = plan.ship, Path(path).name
    remedy = "Sections cannot describe this hull well: send the hull itself with them."
    try:
        read = load_body(path)
    except InputError as error:
        return (f"{name} is written, but does not read back as a hull. {remedy} ({error})",)
    keel, top = ship.hull.mesh.bounds[:, 2]
    draft = (keel + top) / 2 if ship.design_draft is None else ship.design_draft
    ratios = [read.mesh.volume / ship.hull.mesh.volume]
    ratios.append(hydrostatics(read, draft).volume[0] / hydrostatics(ship, draft).volume[0])
    worst = max(np.subtract(ratios, 1), key=abs)
    if abs(worst) <= _VOLUME_TOLERANCE:
        return ()
    return (f"{name} reads back with a volume that is {100 * worst:+.1f} % off. {remedy}",)
