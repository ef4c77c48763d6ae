"""The commands that draw the lines, write the booklet and export the ship."""

from stability_wb.gui import files, lines_output
from stability_wb.gui.commands.command import SHIP, Command, Group, opens, shows
from stability_wb.gui.panels.booklet import BookletPanel

COMMANDS: tuple[Command | Group, ...] = (
    Group(
        "Lines",
        "Lines plan",
        (
            shows("LinesPlan", "lines"),
            Command(
                "ExportLines",
                "Export lines",
                "Writes the drawing as PDF, DXF or SVG, or offsets as Excel, CSV or GHS.",
                lines_output.export_lines,
                SHIP,
            ),
            Command(
                "LinesPage",
                "Lines plan page",
                "Adds the drawing to the document as a TechDraw page.",
                lines_output.add_page,
                SHIP,
            ),
        ),
    ),
    Command(
        "Booklet",
        "Stability booklet",
        "Writes the booklet as PDF or HTML, and its tables to Excel or spreadsheets.",
        opens(BookletPanel),
        SHIP,
    ),
    Command(
        "Export",
        "Export ship or conditions",
        "Writes a ship file, or the conditions as a table.",
        files.export,
        SHIP,
    ),
)
