"""Sections as a list of points, and as a GHS geometry file."""

import re

from stability_wb.formats.tables.grid_writer import Rows
from stability_wb.geometry.axes import METRES_PER_UNIT
from stability_wb.geometry.lofting import OffsetSection
from stability_wb.geometry.lofting.sampling import stands_apart, tied_to_centre

_FOOT = METRES_PER_UNIT["ft"]


def point_rows(sections: list[OffsetSection], is_half: bool) -> Rows:
    """A heading, and then x, y, z in metres."""
    rows: list[list[str | float]] = [["x (m)", "y (m)", "z (m)"]]
    for section in map(tied_to_centre, sections) if is_half else sections:
        rows += [[round(v, 6) for v in (section.x, *point)] for point in section.points.tolist()]
    return rows


def ghs_text(name: str, sections: list[OffsetSection], is_half: bool, density: float) -> str:
    """Feet, x aft and y to starboard, from the bow. A half stands for both sides."""
    if is_half and not stands_apart(sections):
        sections = [tied_to_centre(section) for section in sections]
    # A title that began with an asterisk or a backslash would be a record or a comment.
    title = re.sub(r"[^ -~]|[*\\]", " ", name).strip()[:60] or "Hull"
    lines = [title, "P:M", "*", "HULL", str(len(sections))]
    for section in reversed(sections):
        points = section.points if is_half else section.points[::-1] * (-1, 1)
        lines.append(f"{-section.x / _FOOT:z.5f},{len(points)}")
        lines += [f"{y:z.5f},{z:z.5f}" for y, z in points / _FOOT]
    lines += ["0,0,0", "**", "HULL", "0" if is_half else "1", "1", "0,0,0", "HULL"]
    lines += ["***", "HULL", "WATER", "1", f"{density:g}", "0,0,0", "1", "HULL", "****"]
    return "\r\n".join(lines) + "\r\n"
