"""The toolbars, in the order of work. Together they fit one row of 1366 pixels."""

from stability_wb.gui.commands import (
    arrangement,
    damage,
    hull,
    intact,
    loading,
    output,
    packages,
    reshaping,
    waves,
)

TOOLBARS = {
    "Hull": hull.COMMANDS,
    "Arrangement": arrangement.COMMANDS,
    "Loading": loading.COMMANDS,
    "Intact": intact.COMMANDS,
    "Damage": damage.COMMANDS,
    "Waves": waves.COMMANDS,
    "Reshaping": reshaping.COMMANDS,
    "Output": output.COMMANDS,
}
MENU_ONLY = packages.COMMANDS
