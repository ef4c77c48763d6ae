"""Task panels. They preview what they would do, and change the document only on OK."""

from typing import Any

from stability_wb.formats.freecad.schema import kind_of
from stability_wb.gui.panels.bulkhead import BulkheadPanel
from stability_wb.gui.panels.condition import ConditionPanel
from stability_wb.gui.panels.generated_hull import HullPanel
from stability_wb.gui.panels.panel import Panel, show
from stability_wb.gui.panels.ship import ShipPanel

_EDITORS: dict[str, type[Panel]] = {
    "Ship": ShipPanel,
    "Bulkhead": BulkheadPanel,
    "Condition": ConditionPanel,
    "Hull": HullPanel,
}


def open_editor(obj: Any) -> None:
    if kind_of(obj) in _EDITORS:
        show(_EDITORS[kind_of(obj)], obj.Document, obj)
