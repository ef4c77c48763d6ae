"""What the criteria rest on that has not been read in the circular, in one place.

The reports list `RECALLED` and `CHOSEN`. Change a value here and its words with it.
"""

from dataclasses import dataclass

import numpy as np

from stability_wb.geometry.arrays import Floats

EDITION = "MSC.1/Circ.1627 (2020), which is interim and not mandatory"

# The sea and the wind.
MEAN_PERIOD = 1.086  # T01 over Tz
WIND_SEA = 0.06717  # Hs over U^1.5
GUST_DRAG = 0.003
AIR_DENSITY, WIND_COEFFICIENT = 1.222, 1.22
GRIM_HIGHEST_3_PERCENT, GRIM_HIGHEST_THIRD = 5.9725, 4.0043
STEEPEST_WAVE = 0.1

# Dead ship.
EXPOSURE = 3600.0  # s
FAILURE_HEEL = 50.0
FITTED_AMPLITUDES = np.arange(1.0, 26.0)  # degrees, for the three damping coefficients

# Excessive acceleration.
STIFF_GM, HIGH_PLACE = 0.08, 0.7  # of the breadth
SHORT_CRESTS = 0.75
FAILURE_ACCELERATION = 9.81
ACCELERATION_AMPLITUDE = 15.0  # degrees, for the equivalent linear damping

# Pure loss and parametric rolling. Crests are in wave lengths forward of midships.
CRESTS = np.arange(-4, 6) / 10
STEEPNESSES = np.arange(11) / 100
LEAST_VANISHING_ANGLE = 30.0
GREATEST_HEEL, GREATEST_PASSENGER_HEEL = 25.0, 15.0
SPEED_LEVER = 8.0  # times steepness, draught and Fn²
SPEED_FACTORS = np.cos(np.radians(7.5 * np.arange(12))).round(3)
GREATEST_ROLL, FIRST_ROLL = 25.0, 5.0
LONGEST_RUN = 60  # natural periods
CAPSIZED = 89.0  # degrees of roll that stand for a capsize

# Surf-riding.
SURF_STANDARD = 0.005
SPECTRAL_WIDTH = 0.425
ADDED_MASS = 0.1

RECALLED = {
    "dead_ship": "the angles that bound areas a and b, and the method of Level 2",
    "excessive_acceleration": "the conditions under which the mode applies, the roll amplitude "
    "of Level 1, and the method of Level 2",
    "pure_loss": "the lowest waterline of Level 1, and the method of Level 2",
    "parametric_roll": "the methods of C1 and C2, and the rule that passing either is enough",
    "surf_riding": "the rule that a length of 200 m is enough alone, and the method and standard "
    "of Level 2",
}
CHOSEN = {
    "dead_ship": "damping is fitted from 1° to 25°, and both wind directions are tried.",
    "excessive_acceleration": "damping is linearised at a roll of 15°.",
    "pure_loss": "waves are sinusoidal.",
    "parametric_roll": "roll starts at 5° with a crest amidships, and runs by fourth-order "
    "Runge-Kutta until it settles. If it has not in 60 periods, the largest roll of the last 30 "
    "counts.",
    "surf_riding": "added mass is a tenth of the mass, and diffraction is left out.",
}


@dataclass(frozen=True)
class Resolution:
    """Strips of the hull, degrees between solved heels, and time steps in a period."""

    strips: int = 80  # with 40, rolls near the edge of resonance are several per cent out
    heel_step: float = 5.0
    time_steps: int = 40

    @property
    def heels(self) -> Floats:
        """Closer near upright, where a curve on a crest ends, and wider beyond 50°."""
        step = self.heel_step
        return np.concatenate(
            [[0, step / 2], np.arange(step, 50, step), np.arange(50, 90 + step, 2 * step)]
        )
