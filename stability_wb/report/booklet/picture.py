"""Outlines and text on paper: a figure or a whole page. In points, from the top left corner."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Anchor = Literal["start", "middle", "end"]
# A step is a letter of SVG's path notation (M, L, C or Z) and its coordinates.
Outline = Sequence[tuple[str, Sequence[float]]]
INK, FAINT, RULE, NAVY = "#1b1f24", "#5a636e", "#c5ccd4", "#17293d"


class Shape(NamedTuple):
    outline: Outline
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.5
    dashes: Sequence[float] = ()
    opacity: float = 1.0
    clip: Outline | None = None


class Label(NamedTuple):
    """x, y: on the baseline. angle: degrees anticlockwise."""

    x: float
    y: float
    text: str
    size: float
    anchor: Anchor = "start"
    colour: str = INK
    bold: bool = False
    angle: float = 0.0


class Inset(NamedTuple):
    x: float
    y: float
    picture: "Picture"


@dataclass(eq=False)
class Picture:
    """description: for a reader who cannot see it."""

    width: float
    height: float
    description: str = ""
    items: list[Shape | Label | Inset] = field(default_factory=list)

    def add(self, *items: Shape | Label | Inset) -> None:
        self.items += items

    def line(self, points: ArrayLike, colour: str = RULE, width: float = 0.5) -> None:
        self.add(Shape(polylines([points]), stroke=colour, width=width))

    def texts(self) -> Iterable[str]:
        for item in self.items:
            if isinstance(item, Inset):
                yield from item.picture.texts()
            elif isinstance(item, Label):
                yield item.text


def polylines(lines: Iterable[ArrayLike], closed: bool = False) -> Outline:
    steps: list[tuple[str, Sequence[float]]] = []
    for line in lines:
        steps += [("L" if n else "M", point) for n, point in enumerate(np.asarray(line).tolist())]
        if closed:
            steps.append(("Z", ()))
    return steps


def rectangle(x: float, y: float, width: float, height: float) -> Outline:
    corners = (x + width, y), (x + width, y + height), (x, y + height)
    return [("M", (x, y)), *(("L", corner) for corner in corners), ("Z", ())]


def numbers(values: Iterable[float]) -> str:
    """To a hundredth of a point, as SVG and PDF both write them."""
    return " ".join(f"{value:z.2f}".rstrip("0").rstrip(".") for value in values)
