"""Task panels. They preview what they would do, and change the document only on OK."""

from typing import Any

from stability_wb.document.listing import listed_row
from stability_wb.formats.freecad.schema import LISTING, kind_of
from stability_wb.gui.panels.bulkhead import BulkheadPanel
from stability_wb.gui.panels.compartments import CompartmentsPanel
from stability_wb.gui.panels.condition import ConditionPanel
from stability_wb.gui.panels.generated_hull import HullPanel
from stability_wb.gui.panels.openings import OpeningsPanel
from stability_wb.gui.panels.panel import Panel, show
from stability_wb.gui.panels.ship import ShipPanel

_EDITORS: dict[str, type[Panel]] = {
    "Ship": ShipPanel,
    "Bulkhead": BulkheadPanel,
    "Condition": ConditionPanel,
    "Hull": HullPanel,
}
_TABLE_EDITORS: dict[str, type[Panel]] = {
    "Compartment": CompartmentsPanel,
    "Opening": OpeningsPanel,
}


def open_editor(obj: Any) -> None:
    if kind_of(obj) in _EDITORS:
        show(_EDITORS[kind_of(obj)], obj.Document, obj)
    elif kind_of(obj) == LISTING:
        show(_TABLE_EDITORS[obj.Lists], obj.Document, obj)
    elif row := listed_row(obj):
        kind, name = row
        show(_TABLE_EDITORS[kind], obj.Document, obj, chosen=name)
