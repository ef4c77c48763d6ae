"""Names on the ship, laid out on the screen so that none covers another."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.camera import Sight
from stability_wb.gui.scene.lettering import pixel_ratio, plate
from stability_wb.gui.scene.overlay import ink

Box = tuple[float, float, float, float]  # left, bottom, right and top, in pixels
_GAP, _LEAD, _STEPS = 4, 60, 9


class Tag(NamedTuple):
    """matters: it stands off on a leader, wherever there is room. Any other is printed on its
    point, or else left out.
    """

    point: Floats
    text: str
    colour: str
    matters: bool = True


def laid_out(tags: Sequence[Tag], sight: Sight, taken: Sequence[Box]) -> Any:
    """Earlier tags have the first choice of place. taken: what they must leave clear."""
    boxes, leaders, plates = list(taken), [], []
    pixels = [sight.pixel_of(tag.point) for tag in tags]
    for tag, (x, y) in zip(tags, pixels, strict=True):
        if tag.matters:
            boxes.append((x - 3, y - 3, x + 3, y + 3))
    for tag, pixel in zip(tags, pixels, strict=True):
        if not _is_within((*pixel, *pixel), sight):
            continue
        picture = plate(tag.text, tag.colour, tag.matters)
        half = np.array([picture.width, picture.height]) / 2
        for place in _places(pixel, half, sight) if tag.matters else [pixel]:
            box = (*(place - half), *(place + half))
            if _is_within(box, sight) and not any(_meet(box, other) for other in boxes):
                boxes.append(box)
                point = sight.point_at(place, tag.point)
                plates.append(nodes.picture(point, picture, tag.text))
                leaders += [(tag.point, point)] if tag.matters else []
                break
    ends = [nodes.dots([start for start, _ in leaders], ink(), small=True)] if leaders else []
    return nodes.on_top(nodes.lines(leaders, ink(), 1), *ends, *plates)


def boxes_of_labels(root: Any, sight: Sight) -> list[Box]:
    """Where the plain labels under a node are."""
    boxes = []
    for point, (left, bottom, right, top) in nodes.label_boxes(root):
        x, y = sight.pixel_of(point)
        boxes.append((x + left, y + bottom, x + right, y + top))
    return boxes


def _places(pixel: Floats, half: Floats, sight: Sight) -> Iterator[Floats]:
    """Ever farther above and below, and to either side, but not beyond the view's edges."""
    for step in range(_STEPS):
        rise = _LEAD * pixel_ratio() + step * (2 * half[1] + 2 * _GAP)
        for up in (1, -1):
            for aside in (0, 1, -1):
                x = np.clip(pixel[0] + aside * (half[0] + 8), half[0], sight.size[0] - half[0] - 1)
                yield np.array([x, pixel[1] + up * rise])


def _is_within(box: Box, sight: Sight) -> bool:
    return min(box[:2]) >= 0 and box[2] <= sight.size[0] and box[3] <= sight.size[1]


def _meet(first: Box, second: Box) -> bool:
    return all(first[n] < second[n + 2] + _GAP and second[n] < first[n + 2] + _GAP for n in (0, 1))
