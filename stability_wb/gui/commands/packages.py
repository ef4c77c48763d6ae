"""The command that installs the optional packages. It is in the menu only."""

from stability_wb.gui.commands.command import Command
from stability_wb.gui.packages.dialog import offer_packages

COMMANDS = (
    Command(
        "InstallPackages",
        "Install optional packages…",
        "Adds numba, for faster calculation, and the packages for DXF and Excel files.",
        offer_packages,
        beside_panel=True,
    ),
)
