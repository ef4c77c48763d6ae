"""The Load Line Convention's freeboard and bow height, from figures alone. All are in metres."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.model.measured import Measured
from stability_wb.rules.statutory.sheer import Sheer, sheer_correction
from stability_wb.rules.statutory.superstructures import Erection, cover, deduction


@dataclass(frozen=True, eq=False)
class LoadLineShip:
    """kind: A, B, B-60 or B-100. depth: of the deck plate's top. keel: its height.

    ordinates: of the sheer.
    """

    kind: str
    length: float
    depth: float
    block_coefficient: float
    ordinates: Floats = field(default_factory=lambda: np.zeros(7))
    erections: tuple[Erection, ...] = ()
    deck_line: float | None = None
    portable_covers: bool = False
    unmanned_barge: bool = False
    keel: float = 0.0

    @property
    def sheer(self) -> Sheer:
        return sheer_correction(self.length, self.ordinates, self.erections)

    @property
    def forecastle(self) -> Erection | None:
        return next((each for each in self.erections if each.is_forecastle), None)


class Step(NamedTuple):
    """One line of the calculation of the freeboard.

    Attributes
    ----------
    key, title : str
        Its name for programs, and for people.
    regulation : str
        The number of its regulation.
    change, freeboard : float
        What it adds, and the freeboard after it, in m.
    note : str
        What it rests on.
    recalled : bool
        It has not been checked against the official text.
    """

    key: str
    title: str
    regulation: str
    change: float
    freeboard: float
    note: str = ""
    recalled: bool = False


@cache
def _table() -> Floats:
    path = Path(__file__).with_name("freeboard_tabular.csv")
    return np.genfromtxt(path, delimiter=",", skip_header=1).T


def tabular(length: float, column: str) -> float:
    """Of type 'A' or 'B', or the increase for portable 'covers'. NaN where there is no figure."""
    if length >= 400:
        return {"A": 3.460, "B": 5.605, "covers": np.nan}[column]
    values = _table()[("A", "B", "covers").index(column) + 1]
    known = np.isfinite(values)
    return float(np.interp(length, _table()[0, known], values[known], np.nan, np.nan)) / 1000


def freeboard_steps(form: LoadLineShip) -> list[Step]:
    """Down to the least summer freeboard, without regard to the bow height."""
    steps: list[Step] = []

    def total() -> float:
        return steps[-1].freeboard if steps else 0.0

    def add(key: str, title: str, regulation: str, change: float, note: str = "") -> None:
        recalled = regulation in ("29", "30", "31", "38")
        steps.append(Step(key, title, regulation, change, total() + change, note, recalled))

    length = form.length
    base = "A" if form.kind == "A" else "B"
    block = min(form.block_coefficient, 1.0)
    add("tabular", f"Tabular, type {base}", "28", tabular(length, base))
    if share := {"B-60": 0.6, "B-100": 1.0}.get(form.kind):
        add("reduction", f"Type {form.kind}", "27", share * (tabular(length, "A") - total()))
    if form.portable_covers:
        add("covers", "Portable hatch covers", "27", tabular(length, "covers"))
    add("length", "Type B up to 100 m", "29", *_short_ship(form))
    factor = (max(block, 0.68) + 0.68) / 1.36
    add("block", "Block coefficient", "30", total() * (factor - 1), f"Factor {factor:.4f}.")
    add("depth", "Depth", "31", *_depth(form))
    add("superstructures", "Superstructures and trunks", "37", *_superstructures(form))
    sheer = form.sheer
    halves = Measured("Deficiency {:z.3f m} aft and {:z.3f m} forward.", sheer.aft, sheer.forward)
    add("sheer", "Sheer", "38", sheer.correction, halves)
    if form.unmanned_barge:
        add("barge", "Unmanned barge", "27", -0.25 * total())
    least = 0.15 if form.portable_covers else 0.05
    if total() < least:
        add("least", "Up to the least freeboard", "40", least - total())
    add("deck_line", "Deck line", "32", (form.deck_line or form.depth) - form.depth)
    return steps


def _short_ship(form: LoadLineShip) -> tuple[float, str]:
    """Regulation 29."""
    if form.kind == "A" or form.length > 100:
        return 0.0, "Does not apply."
    share = sum(each.effective for each in form.erections if each.kind != "trunk")
    return 7.5e-3 * (100 - form.length) * max(0.35 - share, 0), f"E1/L = {share:.3f}."


def _depth(form: LoadLineShip) -> tuple[float, str]:
    """Regulation 31."""
    excess, rate = form.depth - form.keel - form.length / 15, min(form.length / 0.48, 250) / 1000
    if excess >= 0:
        return excess * rate, Measured("D is {:.3f m} over L/15.", excess)
    full = [each for each in form.erections if each.kind != "trunk"]
    covers = cover(full, 0.2, 0.8), cover(form.erections, 0, 1)
    height = max((lowest for share, lowest in covers if share == 1), default=0.0)
    reason = "" if height else ", but too little is covered for a deduction"
    return excess * rate * height, Measured("D is {:.3f m} under L/15{}.", -excess, reason)


def _superstructures(form: LoadLineShip) -> tuple[float, str]:
    """Regulation 37."""
    share, forecastle = sum(each.effective for each in form.erections), form.forecastle
    note = f"E/L = {share:.3f}."
    if share and form.kind != "A" and (forecastle is None or forecastle.effective < 0.07 - 1e-9):
        return 0.0, f"{note} Type B gets nothing without a forecastle of 0.07 L."
    return -deduction(form.length, share), note


def least_bow_height(length: float, block: float, fore_waterplane: float, d1: float) -> float:
    """Regulation 39(1)."""
    x = length / 100
    form = 2.08 + 0.609 * block - 1.603 * fore_waterplane - 0.0129 * length / d1
    return (6.075 * x - 1.875 * x**2 + 0.2 * x**3) * form


def least_reserve(form: LoadLineShip) -> float:
    """The side area forward that regulation 39(5) asks for, in m²."""
    change = {step.key: step.change for step in freeboard_steps(form)}
    factor = (min(max(form.block_coefficient, 0.68), 1.0) + 0.68) / 1.36
    least = (change["tabular"] + change.get("reduction", 0.0)) * factor + change["depth"]
    return (150 * least + 4 * (form.length / 3 + 10)) * form.length / 1000
