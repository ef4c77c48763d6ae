"""What the user means by a selection.

A click in the 3D view selects a face of the feature that a Body shows. The user means the Body, or
the Link that shows it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import FreeCADGui

from stability_wb.formats.freecad.object_tree import body_of
from stability_wb.formats.freecad.schema import HULL_KINDS, kind_of
from stability_wb.gui.qt import tr


class Picked(NamedTuple):
    """whole: the object that is meant. feature: the one that holds the `faces`, and keeps their
    numbers as the Body grows. Of a Link, the faces are paths within it.
    """

    whole: Any
    feature: Any
    faces: tuple[str, ...]


def picked() -> list[Picked]:
    """In the order of the clicks, each object once."""
    found: dict[str, Picked] = {}
    for entry in FreeCADGui.Selection.getSelectionEx("", 0):
        for path in entry.SubElementNames or ("",):
            each = _picked(entry.Object, path)
            earlier = found.get(each.whole.FullName, each._replace(faces=()))
            found[each.whole.FullName] = each._replace(faces=earlier.faces + each.faces)
    return list(found.values())


def _picked(top: Any, path: str) -> Picked:
    # FreeCAD 1.0 may put a lasting name, which starts with a semicolon, before the element.
    *names, element = [step for step in path.split(".") if not step.startswith(";")]
    is_face, item = element.startswith("Face"), top
    for depth in range(len(names) + 1):
        if item.TypeId.startswith("App::Link"):
            is_one_shape = item.getLinkedObject().isDerivedFrom("Part::Feature")
            has_parts = not is_one_shape or bool(getattr(item, "ElementCount", None))
            within = ".".join([*names[depth:], element]) if has_parts else element
            return Picked(item, item, (within,) if is_face else ())
        item = top.getSubObject(".".join([*names[: depth + 1], ""]), 1) or item
    return Picked(body_of(item) or item, item, (element,) if is_face else ())


def selected_shapes() -> list[Any]:
    """The selected objects that are the user's own."""
    return [each.whole for each in picked() if not kind_of(each.whole)]


def selected_hull() -> list[Any]:
    """One click on a solid means all of it; several faces mean just those."""
    return [
        (each.whole, each.faces) if len(each.faces) > 1 else each.whole
        for each in picked()
        if kind_of(each.whole) in ("", *HULL_KINDS)
    ]


def first_few(names: Sequence[str]) -> str:
    return ", ".join([*names[:3], "…"] if len(names) > 3 else names)


def unused_text(labels: Sequence[str]) -> str:
    listed = first_few([f"'{each}'" for each in labels])
    return tr("Selected, and not used: {}.").format(listed) if labels else ""
