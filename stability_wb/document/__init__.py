"""FreeCAD document objects. They work without a GUI; the names in `__all__` are public."""

from stability_wb.document.bodies import follow_bodies
from stability_wb.document.bulkhead import make_bulkhead, remove, settle_arrangement
from stability_wb.document.condition import add_conditions, make_condition
from stability_wb.document.generated_hull import make_hull
from stability_wb.document.importing import import_hull, import_ship, open_example
from stability_wb.document.lines_page import make_lines_page
from stability_wb.document.proxy import edit
from stability_wb.document.reshaped_hull import reshape_ship
from stability_wb.document.ship import make_ship, ship_of
from stability_wb.document.spreadsheets import make_booklet_tables

__all__ = [
    "add_conditions",
    "edit",
    "follow_bodies",
    "import_hull",
    "import_ship",
    "make_booklet_tables",
    "make_bulkhead",
    "make_condition",
    "make_hull",
    "make_lines_page",
    "make_ship",
    "open_example",
    "remove",
    "reshape_ship",
    "settle_arrangement",
    "ship_of",
]
