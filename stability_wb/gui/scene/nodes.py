"""Coin nodes from arrays."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pivy import coin

from stability_wb.geometry.arrays import Floats
from stability_wb.gui.scene.lettering import Lettering, plain

# Points at a time. More live lists than 700 wake the garbage collector, at ten times the cost.
_BATCH = 256
Side = Literal["left", "right", "centre"]
_ALIGNED = {"left": coin.SoImage.RIGHT, "right": coin.SoImage.LEFT, "centre": coin.SoImage.CENTER}
_STALE = "#9a9a9a"


def group(*children: Any) -> Any:
    node = coin.SoSeparator()
    for child in children:
        node.addChild(child)
    return node


def on_top(*children: Any) -> Any:
    """Drawn last, through whatever is in front."""
    node = coin.SoAnnotation()
    node.addChild(group(*children))
    return node


def transform(matrix: Floats) -> Any:
    node = coin.SoMatrixTransform()
    node.matrix.setValue(coin.SbMatrix(matrix.T.tolist()))
    return node


def clipping(normal: Floats, level: float) -> Any:
    """Of what follows it, only the part where `normal`·x <= `level` is drawn."""
    node, size = coin.SoClipPlane(), float(np.linalg.norm(normal))
    node.plane.setValue(
        coin.SbPlane(coin.SbVec3f(*(-normal / size).tolist()), float(-level / size))
    )
    return node


def lines(segments: ArrayLike, colour: str, width: float = 2, dashed: bool = False) -> Any:
    """Segments (n, 2, 3)."""
    points = np.reshape(segments, (-1, 3))
    if not len(points):
        return group()
    style, shape = coin.SoDrawStyle(), coin.SoLineSet()
    style.lineWidth, style.linePattern = width, 0xF0F0 if dashed else 0xFFFF
    shape.numVertices.setValues(0, len(points) // 2, [2] * (len(points) // 2))
    return group(_unlit(), _material(colour), style, _coordinates(points), shape)


def polygon(corners: ArrayLike, colour: str, transparency: float) -> Any:
    """One flat, convex, unshaded face (k, 3), or several (n, k, 3)."""
    points, shape = np.reshape(corners, (-1, 3)), coin.SoFaceSet()
    sizes = [np.shape(corners)[-2]] * (len(points) // np.shape(corners)[-2])
    shape.numVertices.setValues(0, len(sizes), sizes)
    return group(_unlit(), _material(colour, transparency), _coordinates(points), shape)


def surface(vertices: Floats, faces: Any, colour: str, transparency: float = 0.0) -> Any:
    return coloured(triangles(vertices, faces), colour, transparency)


def coloured(shape: Any, colour: str, transparency: float = 0.0, glow: float = 0.45) -> Any:
    material = _material(colour, transparency)
    # A little light of its own keeps the colour known on the side away from the lamp.
    channels = material.diffuseColor[0].getValue()
    material.emissiveColor.setValue(*(glow * c for c in channels))
    material.diffuseColor.setValue(*((1.1 - glow) * c for c in channels))
    return group(material, shape)


def triangles(vertices: Floats, faces: Any) -> Any:
    """Shaded, and lit on both sides."""
    if not len(faces):
        return group()
    hints, shape = coin.SoShapeHints(), coin.SoIndexedFaceSet()
    hints.vertexOrdering = coin.SoShapeHints.COUNTERCLOCKWISE
    indices = np.column_stack([faces, np.full(len(faces), -1)]).ravel().tolist()
    shape.coordIndex.setValues(0, len(indices), indices)
    return group(hints, _coordinates(vertices), shape)


def dots(points: ArrayLike, colour: str, square: bool = False, small: bool = False) -> Any:
    """Marks of a fixed size on screen."""
    shape, marks = coin.SoMarkerSet(), coin.SoMarkerSet
    circle = marks.CIRCLE_FILLED_5_5 if small else marks.CIRCLE_FILLED_9_9
    shape.markerIndex = marks.SQUARE_FILLED_7_7 if square else circle
    return group(_unlit(), _material(colour), _coordinates(np.reshape(points, (-1, 3))), shape)


def label(point: ArrayLike, text: str, colour: str, side: Side = "right", drop: int = 0) -> Any:
    """Text to one side of a point or centred on it, `drop` lines lower; -1 is just above it."""
    blank = max(drop - 1, 0)
    lettering = plain(text, colour, blank)
    left = -lettering.width * {"left": 1, "centre": 0.5, "right": 0}[side]
    line = lettering.height / (blank + 1)
    bottom = -lettering.height if drop > 0 else -line * (1 + drop) / 2
    box, states = coin.SoCoordinate4(), coin.SoSwitch()
    box.point.setValue(left, bottom, left + lettering.width, bottom + line)
    for each in (lettering, plain(text, _STALE, blank)):
        states.addChild(_image(each, side, drop))
    states.whichChild = 0
    node = group(_moved_to(point), box, states, _words(text))
    node.setName("StabilityLabel")
    return node


def picture(point: ArrayLike, lettering: Lettering, text: str) -> Any:
    """Lettering at its own size on screen, centred on a point."""
    return group(_moved_to(point), _image(lettering, "centre", 0), _words(text))


def label_boxes(root: Any) -> Iterator[tuple[Floats, Floats]]:
    """The point of each label under a node, and its left, bottom, right and top from there."""
    for node in _labels_under(root):
        place, box = node.getChild(0).translation.getValue(), node.getChild(1).point[0]
        yield np.array(place.getValue()), np.array(box.getValue())


def fade_labels(root: Any) -> None:
    """They are pictures, which `override_colour` does not reach."""
    for node in _labels_under(root):
        node.getChild(2).whichChild = 1


def _labels_under(root: Any) -> list[Any]:
    search = coin.SoSearchAction()
    search.setName("StabilityLabel")
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(root)
    return [path.getTail() for path in search.getPaths()]


def _image(lettering: Lettering, side: Side, drop: int) -> Any:
    image = coin.SoImage()
    image.image.setValue(coin.SbVec2s(lettering.width, lettering.height), 4, lettering.pixels)
    image.horAlignment = _ALIGNED[side]
    image.vertAlignment = {-1: coin.SoImage.BOTTOM, 0: coin.SoImage.HALF}.get(
        drop, coin.SoImage.TOP
    )
    return image


def _words(text: str) -> Any:
    """Lets the text of a picture be found in the graph."""
    node = coin.SoInfo()
    node.setName("StabilityText")
    node.string = text.encode("unicode_escape").decode()
    return node


def override_colour(colour: str) -> Any:
    """Gives one faint colour to all that follows it."""
    node = _material(colour, 0.6)
    node.setOverride(True)
    node.ref()
    return node


def override_transparency(transparency: float) -> Any:
    """Makes all that follows it translucent, in its own colours."""
    node = override_colour("#000000")
    node.transparency = transparency
    for name in ("ambientColor", "diffuseColor", "specularColor", "emissiveColor", "shininess"):
        getattr(node, name).setIgnored(True)
    return node


def _moved_to(point: ArrayLike) -> Any:
    node = coin.SoTranslation()
    node.translation.setValue(*map(float, np.asarray(point)))
    return node


def _coordinates(points: Floats) -> Any:
    node = coin.SoCoordinate3()
    node.point.setNum(len(points))
    for start in range(0, len(points), _BATCH):
        batch = points[start : start + _BATCH].tolist()
        node.point.setValues(start, len(batch), batch)
    return node


def _material(colour: str, transparency: float = 0.0) -> Any:
    node = coin.SoMaterial()
    node.diffuseColor.setValue(*(channel / 255 for channel in bytes.fromhex(colour[1:])))
    node.transparency = transparency
    return node


def _unlit() -> Any:
    node = coin.SoLightModel()
    node.model = coin.SoLightModel.BASE_COLOR
    return node
