"""The commands that flood the ship."""

from stability_wb.gui.commands.command import CONDITION, SHIP, Command, Group, opens, shows
from stability_wb.gui.panels.damage import DamagePanel
from stability_wb.gui.panels.index_search import ImproveIndexPanel
from stability_wb.gui.panels.proposal import ProposalPanel
from stability_wb.gui.panels.solas import SolasPanel

COMMANDS: tuple[Command | Group, ...] = (
    shows("DamageStability", "damage", "Drag a bulkhead by its grip."),
    Command(
        "AddDamage",
        "Damage cases",
        "Makes cases by clicking on compartments or placing a box.",
        opens(DamagePanel),
        CONDITION,
    ),
    Group(
        "Floodable",
        "Floodable length",
        (
            shows("FloodableLength", "floodable"),
            Command(
                "ProposeBulkheads",
                "Propose bulkheads",
                "Finds the least number of holds that passes.",
                opens(ProposalPanel),
                SHIP,
            ),
        ),
    ),
    Group(
        "Index",
        "Subdivision index",
        (
            shows("SubdivisionIndex", "solas", "Drag a bulkhead by its grip."),
            Command(
                "SolasSettings",
                "Subdivision index settings",
                "Sets the edition, draughts, persons and zones.",
                opens(SolasPanel),
                SHIP,
            ),
            Command(
                "ImproveIndex",
                "Improve the index",
                "Moves bulkheads within their ranges to raise A.",
                opens(ImproveIndexPanel),
                SHIP,
            ),
        ),
    ),
)
