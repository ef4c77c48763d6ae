"""The commands that judge the intact ship."""

from stability_wb.gui.commands.command import Command, Group, shows

COMMANDS: tuple[Command | Group, ...] = (
    shows("FloatingPosition", "position"),
    shows("GZCurve", "gz"),
    Group(
        "Limits",
        "Limits",
        (
            shows("LimitingKG", "limits"),
            shows("LightshipLimits", "lightship"),
        ),
    ),
)
