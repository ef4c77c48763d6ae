"""The subdivision index at loadings that speak for every condition."""

from dataclasses import replace
from typing import Any

import numpy as np

from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS
from stability_wb.rules.solas.coverage import gm_line
from stability_wb.rules.solas.loadings import MissingLoadingError, in_service, index_loadings


def with_conditions_covered(ship: Ship) -> Ship:
    """The ship with the index's KGs raised until no condition has less GM than their line.

    A typed KG may be lower than the ship sails with, and the index then says nothing of it.
    """
    solas = ship.solas
    if solas is None or all(getattr(solas, name).kg is None for name in DRAFTS):
        return ship
    service = in_service(ship)
    try:
        loadings = index_loadings(ship, solas, service)
    except MissingLoadingError:  # the index says so itself
        return ship
    drafts, gms = gm_line(loadings)
    rises = np.zeros(len(loadings))
    for condition in service:
        shares = np.array([np.interp(condition.draft, drafts, row) for row in np.eye(len(gms))])
        rises = np.maximum(rises, (shares > 0) * (shares @ gms - condition.gm))
    raised: dict[str, Any] = {
        each.name: replace(getattr(solas, each.name), kg=each.kg + rise)
        for each, rise in zip(reversed(loadings), rises.tolist(), strict=True)
        if rise > 0
    }
    if not raised:
        return ship
    return replace(ship, solas=replace(solas, **raised))
