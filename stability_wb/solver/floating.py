"""The free floating position, intact or damaged."""

from collections.abc import Sequence

from stability_wb.model.condition import Condition
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship, as_ship
from stability_wb.solver.damaged import stability_of
from stability_wb.solver.load import chosen_condition
from stability_wb.solver.position import FloatingPosition


def floating_position(
    model: Hull | Ship,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    *,
    condition: Condition | str | None = None,
    damage: Damage | str | None = None,
    density: float | None = None,
) -> FloatingPosition:
    """Where the ship floats freely, with its list or loll. A balanced loll is given to starboard.

    Parameters
    ----------
    model : Hull or Ship
        The hull or ship.
    mass : float, optional
        Displacement in t, given with `cog` in place of a condition.
    cog : sequence of float, optional
        The centre of gravity (x, y, z) in ship axes, in m.
    condition : Condition or str, optional
        A loading condition or its name; by default the ship's only one.
    damage : Damage or str, optional
        A damage or its name. The ship is then in its final stage of flooding, by lost buoyancy.
    density : float, optional
        Of the water in t/m³, in place of the ship's.

    Returns
    -------
    FloatingPosition
        The equilibrium.

    Raises
    ------
    InputError
        If the loading is missing, given in both ways or invalid, or a name is unknown.
    NoSolutionError
        If the ship sinks, capsizes, founders, or floods through an opening to no one compartment.
    """
    ship = as_ship(model, density)
    return stability_of(ship, chosen_condition(ship, mass, cog, condition), damage).position
