"""Creates or edits a generated hull, previewed as a mesh."""

from typing import Any

import FreeCADGui

from stability_wb.document import edit, make_hull
from stability_wb.errors import StabilityError
from stability_wb.formats.freecad.generated_form import CONTROLS, controls_of, form_of
from stability_wb.formats.freecad.schema import defaults, values_of
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.hull_form import HullForm
from stability_wb.gui.actions import call, user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.scene.lines import hull_lines
from stability_wb.gui.scene.overlay import Overlay
from stability_wb.gui.widgets.form import Field, Flag, Form, Number
from stability_wb.model.ship import SEA_WATER

_FIELDS = (
    Field("Label", "Name", default="Hull"),
    Number("Length", "Length", "Between perpendiculars", unit="m", step=1, low=0),
    Number("Breadth", "Breadth", unit="m", low=0),
    Number("Depth", "Depth", unit="m", low=0),
    Number("Draft", "Draught", unit="m", low=0),
    Number("BlockCoefficient", "CB", "Block coefficient", step=0.005, low=0, high=1),
    Number("LCB", "LCB", "Per cent of the length forward of midships", unit="%", digits=2),
    Flag("Bulb", "Bulbous bow"),
    Flag("UsualForm", "The usual form for this CB"),
    Number("BilgeRadius", "Bilge radius", unit="m", low=0),
    Number("ParallelBody", "Parallel body", "Share of the length", step=0.02, low=0, high=1),
    Number("Flare", "Flare", "0 wall-sided, 1 strongly flared", step=0.05, low=0, high=1),
    Number("Transom", "Transom", "Its breadth over the ship's", step=0.05, low=0, high=1),
)


class HullPanel(Panel):
    TITLE, ICON = "Generated hull", "GenerateHull"

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.runner = Runner()
        self.overlay = Overlay("StabilityPreview")
        self.fields = Form(_FIELDS, lambda _: self._preview())
        self.fields.set_values(values_of(obj) if obj else defaults("Hull"))
        self.column.addWidget(self.fields)
        self._framed = obj is not None
        self._preview()

    def apply(self) -> None:
        values = self.fields.values()
        values |= controls_of(form_of(values))
        label = values.pop("Label") or "Hull"
        if self.obj:
            call(edit, self.obj, Label=label, **values)
        else:
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addSelection(call(make_hull, self.document, label, **values))

    def end_preview(self) -> None:
        self.runner.cancel()
        self.overlay.clear()

    def _preview(self) -> None:
        values = self.fields.values()
        self.fields.enable(CONTROLS, not values["UsualForm"])
        self.banner.working()
        self.runner.submit(lambda: form_of(values), self._receive)

    def _receive(self, form: HullForm | StabilityError) -> None:
        if isinstance(form, StabilityError):
            self.banner.error(form)
            self.overlay.clear()
            return
        if self.fields.values()["UsualForm"]:
            self.fields.set_values(controls_of(form))
        self.overlay.show(self.document.Name, Axes(), hull_lines(form.mesh(0.5), form.draft))
        if not self._framed:
            self._framed = True
            look_at_bow(self.document.Name)
        mass = SEA_WATER * form.length * form.breadth * form.draft * form.block_coefficient
        self.banner.say(tr("Displacement {} in sea water").format(user_units().text(mass, "t", 1)))
