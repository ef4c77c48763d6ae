"""The commands that read and write files."""

from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

from stability_wb.document import add_conditions, import_hull, import_ship, open_example, ship_of
from stability_wb.document.importing import IMPORTED_SUFFIXES
from stability_wb.formats.offsets import OFFSET_SUFFIXES
from stability_wb.formats.reading import format_suffix
from stability_wb.formats.ship.writer import save_ship
from stability_wb.formats.tables.conditions import read_conditions, write_conditions
from stability_wb.gui.actions import (
    TABLE_FILES,
    Python,
    call,
    open_path,
    save_path,
    undo_step,
    waiting,
)
from stability_wb.gui.panels.offsets import OffsetsPanel
from stability_wb.gui.panels.panel import show
from stability_wb.gui.panels.ship import offer_ship
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.session import session


def open_named_example(name: str) -> None:
    with waiting():
        ship = call(open_example, name)
    ship.Document.clearUndos()
    _present(ship)


def import_file(path: str | None = None) -> None:
    """A hull, which leads on to the ship's panel, or a whole ship file."""
    endings = [
        f"*{s}" for each in (".toml", *IMPORTED_SUFFIXES, ".gz") for s in (each, each.upper())
    ]
    path = path or open_path(
        tr("Import a hull or a ship"), f"Hulls and ship files ({' '.join(endings)})"
    )
    if not path:
        return
    document, suffix = FreeCAD.ActiveDocument or FreeCAD.newDocument(), format_suffix(Path(path))
    if suffix in OFFSET_SUFFIXES:
        show(OffsetsPanel, document, path=path)
        return
    with undo_step(document, tr("Import")):
        made = call(import_ship if suffix == ".toml" else import_hull, document, path)
    (_present if suffix == ".toml" else offer_ship)(made)


def import_conditions(path: str | None = None) -> None:
    path = path or open_path(
        tr("Import conditions"), "Tables (*.csv *.CSV *.xlsx *.XLSX *.txt *.tsv)"
    )
    if path:
        ship = session().ship_object
        with undo_step(ship.Document, tr("Import conditions")):
            made = call(add_conditions, ship, Python(read_conditions, path))
        session().show(condition=made[0])


def export(path: str | None = None) -> None:
    """The whole ship as a ship file, or its conditions as a table."""
    path = path or save_path(tr("Export"), "", f"Ship file (*.toml);;{TABLE_FILES}")
    if path:
        with waiting():
            ship = ship_of(session().ship_object)
            if path.lower().endswith(".toml"):
                save_ship(ship, path)
            else:
                write_conditions(ship.conditions, path)


def _present(ship: Any) -> None:
    session().choose_condition("")  # the first, not a namesake of the last document's
    session().show("gz", ship)
    FreeCADGui.getDocument(ship.Document.Name).toggleTreeItem(ship, 2)
    FreeCADGui.updateGui()
    look_at_bow(ship.Document.Name)
