"""The lines plan as a TechDraw page."""

import tempfile
from pathlib import Path
from typing import Any

from stability_wb.design.lines_plan import LinesPlan
from stability_wb.formats.drawing import as_svg
from stability_wb.report.lines.drawing import lines_drawing


def make_lines_page(document: Any, plan: LinesPlan) -> Any:
    """Add a TechDraw page that shows a lines plan. It does not follow later changes.

    Parameters
    ----------
    document : FreeCAD.Document
        The document to add it to.
    plan : LinesPlan
        What `lines_plan` returned.

    Returns
    -------
    document object
        The page, whose drawing is stored in the document.

    Raises
    ------
    OSError
        If the temporary file that hands the drawing to TechDraw cannot be written.
    """
    drawing = lines_drawing(plan)
    page = document.addObject("TechDraw::DrawPage", "LinesPlan")
    # A template always fills its page, whereas a symbol's size depends on FreeCAD's version.
    sheet = document.addObject("TechDraw::DrawSVGTemplate", "LinesSheet")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"{sheet.Name}.svg")
        file.write_bytes(as_svg(drawing))
        sheet.Template = str(file)
        sheet.recompute()
        sheet.Template = ""  # the document now has its own copy
    page.Template, page.Label, page.Scale = sheet, drawing.title, 1 / drawing.scale
    return page
