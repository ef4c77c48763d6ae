"""What the GUI adds to some analyses: drawings on the ship, clicks, and quick first results."""

from stability_wb.gui.outcome import Presentation
from stability_wb.gui.presentations import arrangement, hull, intact, solas, subdivision

_PRESENTATIONS = {
    **hull.PRESENTATIONS,
    **arrangement.PRESENTATIONS,
    **intact.PRESENTATIONS,
    **subdivision.PRESENTATIONS,
    **solas.PRESENTATIONS,
}


def presentation_of(key: str) -> Presentation:
    return _PRESENTATIONS.get(key) or Presentation()
