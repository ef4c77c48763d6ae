"""Creates or edits a bulkhead or deck."""

import math
from itertools import pairwise
from typing import Any

from stability_wb.design.drafting import KINDS, free_name
from stability_wb.document.meshing import LiveMesher
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit, extent_of
from stability_wb.formats.freecad.object_tree import is_outline
from stability_wb.formats.freecad.schema import Values, defaults, kind_of
from stability_wb.gui.panels.editor import ENDS, Editor, limits_of
from stability_wb.gui.qt import tr
from stability_wb.gui.scene.pointer import Ray
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.selection import Picked, picked, unused_text
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.form import Choice, Field, Flag, Form, Number, OptionalNumber
from stability_wb.model.ship import Ship

_PLACE = (
    Field("Label", "Name"),
    Choice("Axis", "Kind", choices=(("x", "Transverse"), ("y", "Longitudinal"), ("z", "Deck"))),
    Number("Position", "Position", "Or click on the hull", unit="m"),
    Flag("ByFrame", "Stand on a frame", "Needs the ship's frame spacing"),
    Number("Frame", "Frame", digits=2, step=1),
    Flag("Mirrored", "Mirrored across the centreline"),
    Flag("Fixed", "Fixed", "Proposals leave it where it is"),
)
_PLANE: Values = {"Shaped": False, "Surface": None, "Face": "", "FaceCount": 0}
_USABLE = "A bulkhead can follow a sketch, a datum plane, a surface or one face of a solid."
_FOLLOWS = "An edge that ends on a bulkhead follows it"
_EXTENT = [OptionalNumber(end, end, _FOLLOWS, unit="m", blank="the hull") for end in ENDS]


class BulkheadPanel(Editor):
    TITLE, ICON, WIDTH = "Bulkhead", "AddBulkhead", 350
    ANALYSES, TAKES_SELECTION = ("compartments", "damage", "floodable"), True

    def __init__(self, document: Any, obj: Any = None, axis: str = "x") -> None:
        super().__init__(document, obj)
        ship = self.bare_ship()
        values = dict(self.model.bulkheads[obj.Name]) if obj else self._proposed(ship, axis)
        self._surface = {key: values[key] for key in _PLANE}
        self.fields, self.extent = Form(_PLACE, self._edited), Form(_EXTENT, self.changed, 2)
        self.fields.set_values(values)
        self.column.addWidget(self.fields)
        self.column.addWidget(self.extent)
        self.add_buttons(
            self.column,
            {"Follow selected surface": self.use_surface, "Make plane": self.make_plane},
        )
        positions = self.model.positions(ship)
        for name, limits in extent_of(values, positions).items():
            ends = [None if math.isinf(end) else end for end in limits]
            self.extent.set_values({f"{name} from": ends[0], f"{name} to": ends[1]})
        if obj is not None and obj.Name in positions:
            self.fields.set_values({"Position": positions[obj.Name]})

    def opened(self) -> None:
        self._enable()
        super().opened()
        session().ship_view.choose_look("compartments")
        self.pick_with(self._place)

    def edits(self) -> list[Edit]:
        values, ends = self.fields.values() | self._surface, self.extent.values()
        extent = {}
        for axis in "xyz":
            limits = limits_of(ends, axis)
            if limits and axis != values["Axis"]:
                extent[axis] = limits
        values |= {"Label": values["Label"] or KINDS[values["Axis"]], "Extent": extent}
        return [Edit("Bulkhead", self.obj.Name if self.obj else "", values)]

    def describe(self, ship: Ship) -> str:
        lines = [tr("The ship has {} compartments.").format(len(ship.layout.rooms))]
        if self._surface["Surface"] is not None:
            source = f"{self._surface['Surface'].Label} {self._surface['Face']}".strip()
            lines.append(tr("It follows {}.").format(source))
        before = {row.get("name") for row in self.model.ship["Compartments"]}
        if parts := [each.name for each in ship.compartments if each.name not in before]:
            lines.append(tr("Split off, with their fills: {}.").format(", ".join(parts)))
        return with_warnings(" ".join(lines), ship.layout.warnings)

    def received(self) -> None:
        super().received()
        label, ship = self.fields.values()["Label"], session().ship
        session().ship_view.emphasise(Emphasis(bulkheads=[label]))
        for each in ship.bulkheads if ship and self._surface["Shaped"] else ():
            if each.name == label and each.surface is None:
                found = {"Axis": each.axis, "Position": each.position, "ByFrame": False}
                self.fields.set_values(found)

    def use_surface(self) -> None:
        if (chosen := self._selected_surface()) == _PLANE:
            raise InputError(tr(_USABLE))
        self._surface = chosen
        self._edited("")

    def make_plane(self) -> None:
        self._surface = dict(_PLANE)
        self._edited("")

    def _selected_surface(self) -> Values:
        """The properties that follow the first usable thing. The rest are named as not used."""
        hull, chosen, spare = self.model.ship["Hull"], dict(_PLANE), []
        for each in (each for each in picked() if not kind_of(each.whole)):
            if chosen == _PLANE and each.whole not in hull and (found := _followed(each)):
                chosen = found
                self.needs(found["Surface"])
            elif each.whole not in hull or each.faces:
                spare.append(each.whole.Label)
        self.notice.advise(f"{unused_text(spare)} {tr(_USABLE)}" if spare else "")
        return chosen

    def _proposed(self, ship: Ship, axis: str) -> Values:
        """In the middle of the widest gap."""
        alike = [
            p
            for n, p in self.model.positions(ship).items()
            if self.model.bulkheads[n]["Axis"] == axis
        ]
        places = sorted([*ship.hull.mesh.bounds[:, "xyz".index(axis)], *alike])
        low, high = max(pairwise(places), key=lambda gap: gap[1] - gap[0])
        label = free_name(KINDS[axis], [each["Label"] for each in self.model.bulkheads.values()])
        values = {"Label": label, "Axis": axis} | self._selected_surface()
        return defaults("Bulkhead") | values | snapped(ship, axis, (low + high) / 2)

    def _place(self, ray: Ray) -> bool:
        ship, axis = session().ship, self.fields.values()["Axis"]
        point = ray.point_on([ship.hull.mesh]) if ship and not self._surface["Shaped"] else None
        if ship is None or point is None:
            return False
        self.fields.set_values(snapped(ship, axis, point["xyz".index(axis)]))
        self._edited("")
        return True

    def _edited(self, key: str) -> None:
        ship, values = session().ship, self.fields.values()
        if ship and ship.frame_spacing and key in ("ByFrame", "Frame") and values["ByFrame"]:
            place = values["Position"] if key == "ByFrame" else ship.frame_x(values["Frame"])
            self.fields.set_values(
                snapped(ship, "x", place) if key == "ByFrame" else {"Position": place}
            )
        self._enable()
        self.changed()

    def _enable(self) -> None:
        values, plane = self.fields.values(), not self._surface["Shaped"]
        framed = plane and values["Axis"] == "x" and bool(self.model.ship["FrameSpacing"])
        self.fields.enable(["Axis"], plane)
        self.fields.enable(["ByFrame"], framed)
        self.fields.enable(["Frame"], framed and values["ByFrame"])
        self.fields.enable(["Position"], plane and not (framed and values["ByFrame"]))
        for end in ENDS:
            self.extent.enable([end], plane and end[0] != values["Axis"])


def _followed(each: Picked) -> Values | None:
    source = each.feature
    shape = getattr(source, "Shape", None)
    is_surface = shape is not None and not shape.isNull() and shape.Faces and not shape.Solids
    if is_outline(source) or hasattr(source, "Mesh") or is_surface:
        return _PLANE | {"Shaped": True, "Surface": source}
    if len(each.faces) != 1:
        return None
    face = {"Face": each.faces[0], "FaceCount": LiveMesher().face_count(source)}
    return {"Shaped": True, "Surface": source} | face


def placed_at(ship: Ship, place: float, axis: str = "x") -> Values:
    """The properties of a bulkhead at exactly `place`: by its frame, if it is on one."""
    on_frame = snapped(ship, axis, place)
    if on_frame["ByFrame"] and abs(on_frame["Position"] - place) < 1e-6:
        return on_frame
    return {"ByFrame": False, "Position": float(place)}


def snapped(ship: Ship, axis: str, place: float) -> Values:
    """The properties of a bulkhead on the nearest frame, or else at a round position."""
    if axis == "x" and ship.frame_spacing:
        frame = round((place - ship.ends[0]) / ship.frame_spacing)
        return {"ByFrame": True, "Frame": float(frame), "Position": ship.frame_x(frame)}
    return {"ByFrame": False, "Position": round(float(place), 3 - round(math.log10(ship.length)))}
