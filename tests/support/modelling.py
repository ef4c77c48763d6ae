"""Hulls and bulkheads made with FreeCAD's own tools."""

from itertools import pairwise

import FreeCAD
import Part

ACROSS = FreeCAD.Rotation(FreeCAD.Vector(1, 1, 1), 120)  # a sketch's x and y are the ship's y and z
PROFILE = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90)  # and here its x and z


def add_sketch(holder, name, points, x=0.0, turn=ACROSS, closed=True):
    """holder: a document or a Body. points: in metres, in the sketch's own axes."""
    add = getattr(holder, "newObject", None) or holder.addObject
    sketch = add("Sketcher::SketchObject", name)
    sketch.Placement = FreeCAD.Placement(FreeCAD.Vector(1000 * x, 0, 0), turn)
    draw(sketch, points, closed)
    return sketch


def draw(sketch, points, closed=True):
    corners = [FreeCAD.Vector(1000 * u, 1000 * v) for u, v in points]
    sketch.Geometry = [Part.LineSegment(*ends) for ends in pairwise(corners + corners[:1] * closed)]


def rectangle(half_breadth, low, high):
    return [(-half_breadth, low), (half_breadth, low), (half_breadth, high), (-half_breadth, high)]


def add_body(document, length=60, breadth=12, depth=6):
    body = document.addObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    box.Length, box.Width, box.Height = 1000 * length, 1000 * breadth, 1000 * depth
    box.Placement.Base = FreeCAD.Vector(0, -500 * breadth, 0)
    document.recompute()
    return body


def add_moonpool(body):
    """20 by 6 m, right through."""
    well = body.newObject("PartDesign::SubtractiveBox", "Moonpool")
    well.Length, well.Width, well.Height = 20000, 6000, 9000
    well.Placement.Base = FreeCAD.Vector(20000, -3000, -1000)
    body.Document.recompute()
