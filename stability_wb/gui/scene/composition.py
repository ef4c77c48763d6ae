"""Chooses what to draw of an outcome, and lists the names and colours that go with it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stability_wb.geometry.arrays import Floats
from stability_wb.geometry.mesh import Mesh
from stability_wb.gui.actions import user_units
from stability_wb.gui.outcome import Marks, Outcome
from stability_wb.gui.qt import tr
from stability_wb.gui.scene import afloat, flooding, interior, wave
from stability_wb.gui.scene.cutting import CutPlane, middle_of
from stability_wb.gui.scene.legend import Key
from stability_wb.gui.scene.tags import Tag
from stability_wb.model.arrangement.layout import Room
from stability_wb.report.colours import FLOOD_COLOUR, UNASSIGNED_COLOUR, colour_of, purpose_of
from stability_wb.solver.position import FloatingPosition

_SKIN = "#e4ebf0"


@dataclass(frozen=True)
class Emphasis:
    """The names of what is drawn highlighted."""

    bulkheads: Collection[str] = ()
    compartments: Collection[str] = ()


class Composition:
    """parts: the nodes. inside: the user's hull is to be seen through.

    steady: for a drag, so that what is slow to draw is left out.
    """

    def __init__(
        self,
        outcome: Outcome,
        position: FloatingPosition | None,
        bodies: interior.Bodies,
        plane: CutPlane | None,
        steady: bool,
    ) -> None:
        self.parts: list[Any] = []
        self.tags: list[Tag] = []
        self.keys: list[Key] = []
        self.inside = False
        self._outcome, self._position, self._bodies = outcome, position, bodies
        self._plane, self._steady = plane, steady
        self._ship, self._marks = outcome.subject.ship, outcome.presentation.marks
        self._load = outcome.stability.load if outcome.stability and position else None
        self._rooms = self._ship.layout.rooms if outcome.arranged else {}

    def compose(self, look: str, emphasis: Emphasis) -> "Composition":
        outcome = self._outcome
        breached, about = self._named(outcome.breached), self._named(outcome.about)
        self.inside = look != "outside" and outcome.arranged
        self._sea()
        if not self.inside:
            self._cut_away(interior.repairs(self._ship.hull))
            self._cut_faces(list(self._rooms.values()))
        elif look == "bulkheads" or (look == "focus" and (breached or about)):
            self._frame(quiet=True)
            self._cut_faces([])
        elif look == "liquids" and self._load is not None:
            self._frame(quiet=True)
            self._liquids()
        else:
            self._frame(quiet=False)
            self._compartments()
        self._flooding(breached)
        self._singled_out(about)
        self._selection(emphasis)
        self.parts += outcome.presentation.draw(outcome, self._bodies)
        self.keys += [Key(*each) for each in outcome.presentation.legend(outcome)]
        self._openings()
        self._centres()
        self.tags.sort(key=lambda tag: not tag.matters)
        first = {tag.text: tag for tag in reversed(self.tags)}
        self.tags = [tag for tag in self.tags if first[tag.text] is tag]
        return self

    def _named(self, names: Collection[str]) -> list[Room]:
        return [room for name, room in self._rooms.items() if name in names]

    def _cut_away(self, *parts: Any) -> None:
        self.parts += [self._plane.applied(*parts)] if self._plane else parts

    def _frame(self, quiet: bool) -> None:
        hull, bodies = self._ship.hull.mesh, self._bodies
        skin = [bodies(hull, _SKIN, 0.82)] if quiet else []
        lines = interior.profile(hull, bodies), interior.bulkheads(self._ship, bodies, quiet)
        self._cut_away(*lines, *skin)

    def _compartments(self) -> None:
        rooms = sorted(self._rooms.values(), key=lambda room: -room.volume)
        self._cut_away(interior.compartments(rooms, self._bodies, solid=self._plane is not None))
        self._cut_faces(rooms)
        self._explain(rooms)
        if Marks.NAMES in self._marks and not (self._plane or self._steady):
            self.tags += [Tag(r.mesh.centroid, r.name, colour_of(r), False) for r in rooms]

    def _liquids(self) -> None:
        assert self._load is not None
        assert self._position is not None
        liquids = interior.liquids(self._load, self._position)
        self._cut_away(*(interior.liquid(each, self._bodies) for each in liquids))
        self._cut_faces([each.room for each in liquids], [each.mesh for each in liquids])
        self._explain([each.room for each in liquids])

    def _cut_faces(self, rooms: Sequence[Room], meshes: Sequence[Mesh] = ()) -> None:
        """Close and name these rooms where they are cut, or the meshes that stand for them."""
        if (plane := self._plane) is None:
            return
        hull = self._ship.hull.mesh
        if not self.inside:
            self.parts.append(plane.solid(plane.face(hull), UNASSIGNED_COLOUR, layer=0))
        for room, mesh in zip(rooms, meshes or [room.mesh for room in rooms], strict=True):
            if not plane.crosses(mesh):
                continue
            face, node = self._face(plane, mesh, colour_of(room))
            if len(face):
                self.parts.append(node)
                self.tags.append(Tag(middle_of(face), room.name, colour_of(room), False))
                self._explain([room])
        crossed = [room for room in self._rooms.values() if plane.crosses(room.mesh)]
        self.parts.append(plane.edges([hull, *map(self._surface, crossed)]))

    def _face(self, plane: CutPlane, mesh: Mesh, colour: str) -> tuple[Floats, Any]:
        def make() -> tuple[Floats, Any]:
            face = plane.face(mesh)
            return face, plane.solid(face, colour, layer=2)

        return self._bodies.kept((mesh, colour, *plane.normal, plane.level), make)

    def _surface(self, room: Room) -> Mesh:
        return room.mesh if self._outcome.subject.moving else room.skin

    def _explain(self, rooms: Sequence[Room]) -> None:
        self.keys += sorted({Key(tr(purpose_of(room)), colour_of(room)) for room in rooms})

    def _flooding(self, rooms: Sequence[Room]) -> None:
        if not rooms:
            return
        meshes = map(self._surface, rooms)
        self.parts.append(flooding.flooded(meshes, self._position, self._bodies, not self._steady))
        self.tags += [Tag(room.mesh.centroid, room.name, interior.ALARM) for room in rooms]
        self.keys.append(Key(tr("Open to the sea"), flooding.BREACHED))
        if self._position is not None:
            self.keys.append(Key(tr("Flood water"), FLOOD_COLOUR))

    def _singled_out(self, rooms: Sequence[Room]) -> None:
        for room in rooms:
            colour, mesh = colour_of(room), self._surface(room)
            edges = None if self._steady else flooding.creases(mesh)
            self.parts.append(interior.singled_out(mesh, edges, self._bodies, colour))
            self.tags.append(Tag(room.mesh.centroid, room.name, colour))
        self._explain(rooms)

    def _selection(self, emphasis: Emphasis) -> None:
        rooms, colour = self._named(emphasis.compartments), interior.CHOSEN
        if rooms:
            self.parts.append(interior.highlighted([r.mesh for r in rooms], self._bodies, colour))
            self.tags += [Tag(room.mesh.centroid, room.name, colour) for room in rooms]
            self.keys.append(Key(tr("Selected"), colour))
        if emphasis.bulkheads and self._outcome.arranged:
            self.parts.append(interior.chosen_plates(self._ship, self._bodies, emphasis.bulkheads))

    def _sea(self) -> None:
        """A ship with no condition lies at its design draught. With no position there is no sea."""
        ship, position, load = self._ship, self._position, self._load
        clear = 0.86 if self.inside else 0.7
        if Marks.SEA in self._marks and position is not None and load is not None:
            if load.wave:
                self._cut_away(wave.sea(ship, position, load.wave, clear - 0.1))
            else:
                self._cut_away(afloat.sea(ship, position.frame, position.level, clear))
            self.keys.append(Key(tr("Waterline"), afloat.WATERLINE, "line"))
        elif ship.design_draft is not None and (
            Marks.DESIGN_DRAUGHT in self._marks
            or (Marks.SEA in self._marks and not ship.conditions)
        ):
            self._cut_away(afloat.sea(ship, np.eye(3), ship.design_draft, clear))
            self.keys.append(Key(tr("Design waterline"), afloat.WATERLINE, "line"))

    def _openings(self) -> None:
        """One that is under water is drawn in any result that shows the sea."""
        position = self._position if Marks.SEA in self._marks else None
        shown = []
        for each in self._ship.openings:
            is_under = interior.is_under(each, position)
            if is_under:
                text = tr("{} (under)").format(each.name)
                self.tags.append(Tag(np.array(each.position), text, interior.ALARM))
            is_kept = self._plane is None or self._plane.keeps(each.position)
            if is_under or (is_kept and Marks.OPENINGS in self._marks):
                title, colour = interior.OPENINGS["under" if is_under else each.kind]
                shown.append((each.position, colour))
                self.keys.append(Key(tr(title), colour, "dot"))
        self.parts.append(interior.openings(shown))

    def _centres(self) -> None:
        if self._position is None or self._load is None:
            return
        ship, position, units = self._ship, self._position, user_units()
        if Marks.CENTRES in self._marks:
            self._cut_away(interior.deck_cargo(self._load, self._bodies))
            self.parts.append(afloat.centres(ship, position, units))
        if Marks.DRAUGHTS in self._marks and not self._load.wave:
            self.parts.append(afloat.draughts(ship, position, units))
