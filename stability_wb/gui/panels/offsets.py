"""Asks what a table of offsets does not say, and makes the solid."""

from pathlib import Path
from typing import Any

from stability_wb.document import import_hull
from stability_wb.errors import StabilityError
from stability_wb.formats.offsets import MissingDimensions, read_offsets
from stability_wb.geometry.axes import METRES_PER_UNIT, Axes
from stability_wb.geometry.lofting import offsets_mesh
from stability_wb.gui.actions import call, user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.panels.ship import offer_ship
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.scene.lines import hull_lines
from stability_wb.gui.scene.overlay import Overlay
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.form import Choice, Field, Form
from stability_wb.rules.criterion import Verdict

_LIST = "In metres, as 0,2.5,5 or first:last:step"
_FIELDS = (
    Choice("unit", "Unit", "If the file states none", choices=[(u, u) for u in METRES_PER_UNIT]),
    Field("table_stations", "Stations at x", _LIST),
    Field("table_waterlines", "Waterlines at z", _LIST),
    Field("table_size", "L, B, T", "In metres, for half-breadths that are fractions of B/2"),
    Field("object", "Sheet or part", "A workbook's sheet, or GHS parts or components"),
)


class OffsetsPanel(Panel):
    TITLE, ICON = "Import offsets", "Import"

    def __init__(self, document: Any, obj: Any = None, path: str = "") -> None:
        super().__init__(document)
        self._path = path
        self._framed = False
        self.runner = Runner()
        self.overlay = Overlay("StabilityPreview")
        self.fields = Form(_FIELDS, lambda _: self.opened())
        self.column.addWidget(self.fields)

    def opened(self) -> None:
        options = self._options()

        def read() -> Any:
            offsets = read_offsets(Path(self._path), **options)
            return offsets, offsets_mesh(offsets)

        self.banner.working()
        self.runner.submit(read, self._receive)

    def apply(self) -> None:
        offer_ship(call(import_hull, self.document, self._path, **self._options()))

    def end_preview(self) -> None:
        self.runner.cancel()
        self.overlay.clear()

    def _options(self) -> dict[str, Any]:
        return {key: value for key, value in self.fields.values().items() if value}

    def _receive(self, result: Any) -> None:
        self.overlay.clear()
        if isinstance(result, MissingDimensions):
            asked = (
                tr("{} ({} numbers)").format(tr(self.fields.fields[key].label), count)
                for key, count in result.counts.items()
            )
            text = tr("The table does not give: {}.").format("; ".join(asked))
            self.banner.say(text, Verdict.NOT_EVALUATED)
        elif isinstance(result, StabilityError):
            self.banner.error(result)
        else:
            offsets, mesh = result
            size = " × ".join(user_units().text(each, "m", 2) for each in mesh.extents)
            self.banner.say(with_warnings("\n".join([size, *offsets.notes]), offsets.warnings))
            lines = hull_lines(mesh, mesh.bounds[:, 2].mean())
            self.overlay.show(self.document.Name, Axes(), lines)
            if not self._framed:
                self._framed = True
                look_at_bow(self.document.Name)
