"""A drawing laid over a document's 3D views."""

from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from stability_wb.document.solids import to_document
from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.axes import Axes
from stability_wb.gui.scene import nodes


def views_of(document_name: str | None) -> list[Any]:
    if document_name not in FreeCAD.listDocuments():
        return []
    return FreeCADGui.getDocument(document_name).mdiViewsOfType("Gui::View3DInventor")


class Overlay:
    """Nodes in ship axes. They cannot be picked, so the user's objects still can.

    ahead: another overlay's `see_through` leaves this one opaque, and is drawn under it.
    """

    def __init__(self, name: str, ahead: bool = False) -> None:
        self._ahead = ahead
        self.root = nodes.group()
        self.root.setName(name)
        self.root.ref()
        self._veil = nodes.override_transparency(0.85)
        self._knife = coin.SoGroup()
        self._knife.ref()
        self._graphs: list[Any] = []

    def show(
        self,
        document_name: str,
        axes: Axes,
        *children: Any,
        see_through: bool = False,
        cut: tuple[Floats, float] | None = None,
    ) -> None:
        """see_through: the document's objects turn translucent, with no change to them.

        cut: a normal and a level in ship axes, beyond which those objects are not drawn.
        """
        self.clear()
        if cut:
            plane = np.append(cut[0], -cut[1]) @ np.linalg.inv(to_document(axes))
            self._knife.addChild(nodes.clipping(plane[:3], -plane[3]))
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        for child in (unpickable, nodes.transform(to_document(axes)), *children):
            self.root.addChild(child)
        for view in views_of(document_name):
            graph = view.getSceneGraph()
            graph.ref()  # the view may be closed before the drawing is cleared
            if see_through:
                graph.insertChild(self._veil, _leading_overlays(graph))
            if cut:
                graph.insertChild(self._knife, _leading_overlays(graph))
            if self._ahead:
                graph.insertChild(self.root, _leading_overlays(graph))
            elif see_through or cut:
                graph.insertChild(self.root, 0)
            else:
                graph.addChild(self.root)
            self._graphs.append(graph)

    def clear(self) -> None:
        while self._graphs:
            graph = self._graphs.pop()
            for node in (self.root, self._veil, self._knife):
                if graph.findChild(node) >= 0:
                    graph.removeChild(node)
            graph.unref()
        self.root.removeAllChildren()
        self._knife.removeAllChildren()


def _leading_overlays(graph: Any) -> int:
    names = (graph.getChild(n).getName().getString() for n in range(graph.getNumChildren()))
    return next((n for n, name in enumerate(names) if not name.startswith("Stability")), 0)


def ink() -> str:
    """A colour for text that stands out from the 3D view's background."""
    return "#101010" if sum(bytes.fromhex(background()[1:])) > 400 else "#ffffff"


def background() -> str:
    """The colour at the top of the 3D view."""
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    if view.GetBool("Gradient", True) or view.GetBool("RadialGradient", False):
        colour = view.GetUnsigned("BackgroundColor2", 0x333365FF)
    else:
        old = FreeCAD.Version()[0] == "0"
        colour = view.GetUnsigned("BackgroundColor", 0x1414A3FF if old else 0xEAE5DCFF)
    return f"#{colour >> 8:06x}"
