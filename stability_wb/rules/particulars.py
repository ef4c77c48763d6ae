"""The basis of the rules, for users to read."""

from stability_wb.model.basis import Fact, Topic
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship


def particulars(model: Hull | Ship) -> dict[str, Fact]:
    """Each fact that the rules rest on.

    Parameters
    ----------
    model : Hull or Ship
        What is described.

    Returns
    -------
    dict of str to Fact
        By key, such as "length", "breadth" or "depth". A fact has a `value` in its `unit`, and a
        `source`: "typed", "measured" or "assumed".

    Raises
    ------
    InputError
        For a dimension that cannot be meant, as one in the wrong unit.
    """
    basis = as_ship(model).basis
    basis.require_plausible((Topic.LENGTH, Topic.BREADTH, Topic.DECK, Topic.KEEL))
    return {fact.key: fact for fact in basis.facts}
