"""The commands that judge the ship in waves."""

from stability_wb.gui.commands.command import CONDITION, Command, opens, shows
from stability_wb.gui.panels.second_generation import SecondGenerationPanel

COMMANDS = (
    shows("Wave", "wave"),
    Command(
        "SecondGeneration",
        "Second generation criteria",
        "Judges the five failure modes, and takes their inputs.",
        opens(SecondGenerationPanel),
        CONDITION,
        analysis="sgisc",
    ),
    shows("KGDomain", "kg-domain"),
)
