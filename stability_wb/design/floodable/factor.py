"""The factor of subdivision of SOLAS passenger ships before 2009."""

from typing import NamedTuple

import numpy as np

from stability_wb.errors import InputError
from stability_wb.model import checks


class SubdivisionFactor(NamedTuple):
    """The factor of subdivision, and the standard that it stands for.

    Attributes
    ----------
    factor : float
        The permissible length over the floodable length.
    service : float
        The criterion of service numeral Cs.
    compartments : int
        How many adjacent compartments may flood.
    recalled : str
        What has not been checked against an official text.
    """

    factor: float
    service: float
    compartments: int
    recalled: str


def subdivision_factor(
    length: float,
    volume: float,
    machinery: float,
    passenger_volume: float = 0.0,
    passengers: float = 0,
    passenger_volume_above: float = 0.0,
) -> SubdivisionFactor:
    """Work out the factor of subdivision of a passenger ship by the formulas of SOLAS 1948.

    Parameters
    ----------
    length : float
        Of the ship, in m.
    volume, machinery, passenger_volume : float
        Of the whole ship, its machinery spaces and its passenger spaces below the margin line, in
        m³.
    passengers : float
        Their number.
    passenger_volume_above : float
        Of the passenger spaces above the margin line, in m³.

    Returns
    -------
    SubdivisionFactor
        The factor and the criterion of service numeral.

    Raises
    ------
    InputError
        If a value is negative, the length or volume is 0, or the spaces exceed the whole volume.
    """
    length, volume = checks.positive(length, "The length"), checks.positive(volume, "The volume")
    machinery = checks.not_negative(machinery, "The machinery volume")
    below = checks.not_negative(passenger_volume, "The passenger volume")
    above = checks.not_negative(passenger_volume_above, "The passenger volume above")
    if machinery + below > volume:
        raise InputError("Machinery and passenger spaces exceed the whole volume. Check all three.")
    notional = 0.056 * length * checks.not_negative(passengers, "The number of passengers")
    if notional > below + above:
        notional = max(below + above, 2 * notional / 3)
    counted = max(notional, below)
    service = 72 * (machinery + 2 * counted) / (volume + counted - below)
    recalled = (
        "Not checked against the official text: that the formulas of 1948 held until 2008, and "
        "the number of compartments that the factor stands for"
    )
    if length < 79:
        return SubdivisionFactor(1.0, service, 1, f"{recalled}; a factor of 1 under 79 m.")
    # The factor falls from curve A, for cargo ships, to curve B, for passenger ships.
    if length >= 131:
        first_service, factor_a = 23.0, 58.2 / (length - 60) + 0.18
    else:
        first_service, factor_a = (3574 - 25 * length) / 13, 1.0
    factor_b = 30.3 / (length - 42) + 0.18
    factor = np.interp(service, (first_service, 123), (factor_a, factor_b))
    compartments = next(n for n, least in ((1, 0.5), (2, 0.33), (3, 0)) if factor > least)
    return SubdivisionFactor(min(float(factor), 1.0), service, compartments, f"{recalled}.")
