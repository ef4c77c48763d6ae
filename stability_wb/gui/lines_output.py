"""The commands that put the lines plan, as the dock has it, in a file or on a page."""

from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.analyses.declared.output import LINES
from stability_wb.design.lines_plan import lines_plan
from stability_wb.document import make_lines_page, ship_of
from stability_wb.gui.actions import Python, call, save_path, undo_step, user_units, waiting, warn
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.option_fields import read_values
from stability_wb.report.lines.files import write_lines

_FILES = (
    "PDF drawing (*.pdf);;DXF drawing (*.dxf);;SVG drawing (*.svg);;"
    "Offsets, Excel (*.xlsx);;Offsets, CSV (*.csv);;GHS geometry (*.gf)"
)


def export_lines(path: str | None = None) -> None:
    path = path or save_path(tr("Export lines"), "", _FILES)
    if path:
        with waiting():
            doubts = call(write_lines, _plan(), path)
        warn(doubts)


class _PageCloser:
    """FreeCAD 0.20 keeps the window of a page that is undone, and later crashes on it."""

    def slotDeletedObject(self, obj: Any) -> None:
        if obj.TypeId == "TechDraw::DrawPage" and obj.ViewObject:
            obj.ViewObject.hide()


@cache
def _close_undone_pages() -> None:
    if FreeCAD.Version()[0] == "0":
        FreeCAD.addDocumentObserver(_PageCloser())


def add_page() -> None:
    _close_undone_pages()
    document = session().ship_object.Document
    with undo_step(document, tr("Lines plan page")):
        page = call(make_lines_page, document, _plan())
    page.ViewObject.doubleClicked()
    FreeCADGui.updateGui()
    FreeCADGui.SendMsgToActiveView("ViewFit")


def _plan() -> Python:
    typed = read_values(LINES.options, session().dock.form("lines").values(), user_units())
    options = {key: value for key, value in typed.items() if value and key != "compare"}
    if other := session().compared_object("lines"):
        options["compare"] = Python(ship_of, other)
    return Python(lines_plan, Python(ship_of, session().ship_object), **options)
