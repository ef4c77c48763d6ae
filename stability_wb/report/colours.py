"""The colour of each purpose, the same in the 3D view, in plots and in the booklet."""

from stability_wb.model.arrangement.layout import Room
from stability_wb.model.compartment import PURPOSES

# All are muted. Pure blue is left to flood water, and pure green, red and yellow to pass, fail
# and the selection.
PURPOSE_COLOURS = {
    "void": "#949aa1",
    "machinery": "#565b85",
    "accommodation": "#eedfb0",
    "stores": "#b39474",
    "dry-cargo": "#dfa845",
    "container": "#bd6585",
    "ro-ro": "#97a04c",
    "liquid-cargo": "#cc7535",
    "ballast": "#23988c",
    "fuel": "#7a3b8f",
    "diesel": "#c9a0dc",
    "lubricant": "#6b5420",
    "fresh-water": "#a3dcec",
}
FLOOD_COLOUR = "#0a6cff"
UNASSIGNED_COLOUR = "#dfe2e5"


def colour_of(room: Room) -> str:
    return PURPOSE_COLOURS[room.compartment.purpose] if room.named else UNASSIGNED_COLOUR


def purpose_of(room: Room) -> str:
    """What a legend calls the room's colour."""
    return PURPOSES[room.compartment.purpose].title if room.named else "Unassigned"
