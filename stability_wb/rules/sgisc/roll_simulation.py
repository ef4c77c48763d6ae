"""Roll in time under a lever that changes as waves pass, for many runs at once."""

from dataclasses import dataclass, fields

import numpy as np

from stability_wb.geometry.arrays import Floats, Integers
from stability_wb.geometry.cutting import kernel_name
from stability_wb.progress import checkpoint
from stability_wb.rules.sgisc import choices

HEELS = np.arange(-90.0, 91.0)  # of a table of levers
_PHASES_A_STEP = 12
_SETTLED = 0.003  # the change of amplitude from one window to the next
_DIED_AWAY = np.radians(0.1)  # from higher, a roll that starts out of phase can still grow
_WINDOW = 5, 20  # natural periods, least and most


@dataclass(frozen=True, eq=False)
class Runs:
    """One value for each run of φ'' + 2μφ' + δφ'³ + stiffness (GZ - rise sin φ) = 0.

    wave: its row in the table of levers. passing: waves a second that go forward past the ship.
    period: the natural one. start: degrees.
    """

    wave: Integers
    passing: Floats
    period: Floats
    stiffness: Floats
    rise: Floats
    linear: Floats
    cubic: Floats
    start: Floats

    def only(self, some: np.ndarray) -> "Runs":
        return Runs(*(getattr(self, each.name)[some] for each in fields(self)))


def settled_rolls(levers: Floats, runs: Runs, steps: int) -> Floats:
    """The amplitude in degrees that each run settles at, or else its largest in the second half.

    levers: GZ by wave, by evenly spaced crest positions from the first on, and by `HEELS`.
    steps: in the shorter of the natural and the encounter period.
    """
    table = _between_crests(levers, _PHASES_A_STEP * steps)
    advance = _advance_compiled if kernel_name() == "numba" else _advance
    count = len(runs.wave)
    amplitude = np.zeros(count)
    number = np.arange(count)
    # Rows: roll, its rate, time, the window's end, its largest roll, and that of the two before.
    state, largest = np.zeros((7, count)), np.zeros(count)
    state[0] = np.radians(runs.start)
    state[3] = _window(runs)
    state[5:] = np.inf
    while len(number):
        checkpoint(1 - len(number) / count, "Simulating roll")
        advance(table, runs, state, steps)
        _, _, time, end, peak, *earlier = state
        capsized = ~(peak < np.radians(choices.CAPSIZED))
        peak[capsized] = np.radians(choices.CAPSIZED)
        ended = time >= end * (1 - 1e-9)
        steady = (np.abs(earlier - peak) <= _SETTLED * peak).all(axis=0)
        settled = steady | (peak < _DIED_AWAY)
        elapsed = time / (choices.LONGEST_RUN * runs.period) * (1 + 1e-9)
        largest[number] = np.where(
            ended & (elapsed > 0.5), np.fmax(largest[number], peak), largest[number]
        )
        done = capsized | (ended & (settled | (elapsed >= 1)))
        reached = np.degrees(np.where(settled, peak, largest[number]))
        amplitude[number[done]] = np.where(capsized, choices.CAPSIZED, reached)[done]
        next_window = np.array([end + _window(runs), np.zeros_like(peak), peak, earlier[0]])
        state[3:, ended] = next_window[:, ended]
        runs = runs.only(~done)
        state = state.compress(~done, axis=1)
        number = number[~done]
    return np.where(amplitude < np.degrees(_DIED_AWAY), 0.0, amplitude)


def _window(runs: Runs) -> Floats:
    """Long enough to hold a few rolls, and two waves unless they pass very slowly."""
    waves = 2 / np.maximum(np.abs(runs.passing) * runs.period, 1e-9)
    return runs.period * np.clip(waves, *_WINDOW)


def _stride(runs: Runs) -> Floats:
    """The shorter of the two periods, cut so that half steps fall on the table's crest positions.

    Rounding to the nearest position would shake the roll. Only very slow waves are left to it.
    """
    rate = np.maximum(np.abs(runs.passing), 1e-12)
    most = _PHASES_A_STEP // 2
    positions = np.floor(most * np.minimum(rate * runs.period, 1))
    return np.where(positions > 0, positions / most / rate, runs.period)


def _between_crests(levers: Floats, phases: int) -> Floats:
    """By the periodic interpolation of Fourier."""
    crests = levers.shape[1]
    spectrum = np.fft.rfft(levers, axis=1)
    if crests % 2 == 0:
        spectrum[:, -1] /= 2
    return np.ascontiguousarray(np.fft.irfft(spectrum, phases, axis=1) * (phases / crests))


def _advance_compiled(table: Floats, runs: Runs, state: Floats, steps: int) -> None:
    from stability_wb.rules.sgisc.roll_compiled import advance

    terms = _stride(runs) / steps, runs.passing, runs.stiffness, runs.rise, runs.linear, runs.cubic
    advance(table, runs.wave, np.stack(terms, axis=1), state, steps)


def _advance(table: Floats, runs: Runs, state: Floats, steps: int) -> None:
    """One stride, in this many Runge-Kutta steps."""
    step, count = _stride(runs) / steps, _PHASES_A_STEP * steps
    half, linear, cubic = step / 2, 2 * runs.linear, runs.cubic
    times = state[2] + half * np.arange(2 * steps + 1)[:, None]
    phases = np.rint(times * runs.passing * count).astype(int) % count
    rows = (runs.wave * count + phases) * len(HEELS)
    raised = runs.rise.any()

    def acceleration(roll: Floats, rate: Floats, row: Integers) -> Floats:
        place = np.degrees(roll) - HEELS[0]
        below = place.astype(int)
        entry = row + below
        gz = table.take(entry, mode="clip")
        gz += (place - below) * (table.take(entry + 1, mode="clip") - gz)
        if raised:
            gz -= runs.rise * np.sin(roll)
        return -rate * (linear + cubic * rate * rate) - runs.stiffness * gz

    roll, rate, peak = state[0], state[1], state[4]
    with np.errstate(all="ignore"):  # a capsized run goes on to the end of these steps
        for now, between, after in zip(rows[:-1:2], rows[1::2], rows[2::2], strict=True):
            a1 = acceleration(roll, rate, now)
            a2 = acceleration(roll + half * rate, v2 := rate + half * a1, between)
            a3 = acceleration(roll + half * v2, v3 := rate + half * a2, between)
            a4 = acceleration(roll + step * v3, v4 := rate + step * a3, after)
            roll += step / 6 * (rate + v4 + 2 * (v2 + v3))
            rate += step / 6 * (a1 + a4 + 2 * (a2 + a3))
            np.maximum(peak, np.abs(roll), out=peak)
    state[2] = times[-1]
