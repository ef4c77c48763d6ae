"""The facts about a ship that rules rest on, each resolved once: see `Ship.basis`.

Rules import from here alone. The modules inside read the geometry and what was typed.
"""

from stability_wb.model.basis.basis import Basis
from stability_wb.model.basis.facts import Doubt, Fact, Reading, Source, Topic, Weighing
from stability_wb.model.basis.rim import CLOSED_BEFORE, has_invented_deck
from stability_wb.model.basis.slips import require_floatable
from stability_wb.model.basis.windage import Windage

__all__ = [
    "CLOSED_BEFORE",
    "Basis",
    "Doubt",
    "Fact",
    "Reading",
    "Source",
    "Topic",
    "Weighing",
    "Windage",
    "has_invented_deck",
    "require_floatable",
]
