"""GHS geometry files: feet, x positive aft, y to starboard."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from stability_wb.errors import InputError, within
from stability_wb.geometry.axes import METRES_PER_UNIT
from stability_wb.geometry.lofting import OffsetBody, OffsetSection, body_of_outlines

_FOOT = METRES_PER_UNIT["ft"]
_DISPLACER = 1
# The format joins sections by straight lines. With this many they stand for a curved hull.
_FAIRED_FROM = 8


@dataclass(frozen=True)
class _Component:
    side: float
    effectiveness: float
    shift: list[float]
    shape: str


class _Record:
    """The lines between one row of asterisks and the next, read in turn."""

    def __init__(self, mark: str, line: int):
        self.mark, self.line = mark, line
        self.lines: list[tuple[int, str]] = []
        self._read = 0

    def text(self) -> str:
        if self._read == len(self.lines):
            raise InputError(f"The record stops short after line {self.line}. Export it again.")
        self.line, text = self.lines[self._read]
        self._read += 1
        return text

    def name(self) -> str:
        return self.text().partition("\\")[0].strip().upper()

    def numbers(self, count: int) -> list[float]:
        text = self.text()
        try:
            values = [float(field) for field in re.split(r"\s*,\s*|\s+", text)[:count]]
        except ValueError:
            values = []
        if len(values) < count or not all(map(math.isfinite, values)):
            raise InputError(
                f"Line {self.line} should hold {count} finite number(s), not '{text[:40]}'."
            )
        return values


def read_ghs(text: str, chosen: str | None) -> tuple[list[OffsetBody], list[str]]:
    """The bodies that displace water, and warnings. chosen: one part or component to read."""
    records = _records(text)
    shapes = {record.name(): record for record in records if record.mark == "*"}
    components = {record.name(): _component(record) for record in records if record.mark == "**"}
    parts = {record.name(): _part(record) for record in records if record.mark == "***"}
    displacing = [name for kind, names in parts.values() if kind == _DISPLACER for name in names]
    names = _chosen(chosen, parts, components) if chosen else displacing
    if not names:
        raise InputError('It has no displacing part. Name a component with the option "object".')
    bodies, sections = [], {}
    for name in names:
        if name not in components or components[name].shape not in shapes:
            raise InputError(f"The component {name} or its shape is not defined. Export it again.")
        component = components[name]
        if component.effectiveness != 1:
            effect = "deducts volume" if component.effectiveness < 0 else "is partly permeable"
            raise InputError(
                f"The component {name} {effect}, which cannot be imported. Name those to read "
                f'with the option "object", such as {names[0]}, and cut it out in FreeCAD.'
            )
        with within(f"shape {component.shape}"):
            if component.shape not in sections:
                sections[component.shape] = _sections(shapes[component.shape])
            bodies += _bodies(sections[component.shape], component)
    left_out = ", ".join(name for name in displacing if name not in names)
    warnings = [f"Left out the components {left_out}."] if left_out else []
    return bodies, warnings


def _records(text: str) -> list[_Record]:
    records: list[_Record] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == "****" and records:
            return records
        if re.fullmatch(r"\*{1,3}|\*[A-Z]+", line):
            records.append(_Record(line, number))
        elif records and not line.startswith("\\") and (line or records[-1].mark == "***"):
            records[-1].lines.append((number, line))
    if records:
        raise InputError("It is cut short: the closing line **** is missing. Export it again.")
    raise InputError("It is not a GHS geometry file: it has no shapes. Check its extension.")


def _component(record: _Record) -> _Component:
    (side,) = record.numbers(1)
    (effectiveness,) = record.numbers(1)
    return _Component(side, effectiveness, record.numbers(3), record.name())


def _part(record: _Record) -> tuple[float, list[str]]:
    """Its type, and the names of its components."""
    record.text()  # the fluid
    (kind,) = record.numbers(1)
    record.text()  # its specific gravity
    record.text()  # the reference point
    (count,) = record.numbers(1)
    return kind, [record.name() for _ in range(int(count))]


def _chosen(
    chosen: str, parts: dict[str, tuple[float, list[str]]], components: dict[str, _Component]
) -> list[str]:
    names = []
    for name in (each.strip().upper() for each in chosen.split(",")):
        if name not in components and name not in parts:
            known = ", ".join(list({**parts, **components})[:30])
            raise InputError(f"It has no part or component '{name}'. Choose from {known}.")
        names += [name] if name in components else parts[name][1]
    return list(dict.fromkeys(names))


def _sections(record: _Record) -> list[OffsetSection]:
    sections = []
    for _ in range(int(record.numbers(1)[0])):
        aft, count = record.numbers(2)
        if count < 1 or count % 1:
            raise InputError(f"Line {record.line} should give a station and its number of points.")
        points = np.array([record.numbers(2) for _ in range(int(count))])
        sections.append(OffsetSection(-aft * _FOOT, points * _FOOT))
    return sections


def _bodies(sections: list[OffsetSection], component: _Component) -> list[OffsetBody]:
    """Side 1 is the shape as listed, -1 its mirror image, and 0 both."""
    aft, starboard, up = np.multiply(component.shift, _FOOT)
    to_port = 1 if component.side < 0 else -1
    placed = [OffsetSection(s.x - aft, s.points * (to_port, 1) + (0, up)) for s in sections]
    body = body_of_outlines(placed, are_whole=component.side != 0)
    bodies = [body]
    y = np.concatenate([section.points[:, 0] for section in placed])
    if component.side == 0 and (body.kind == "rings" or body.centre) and y.max() <= 0:
        bodies.append(
            body_of_outlines([replace(s, points=s.points * (-1, 1)) for s in placed], True)
        )
    is_ruled = len(sections) < _FAIRED_FROM
    return [replace(each, centre=each.centre - starboard, is_ruled=is_ruled) for each in bodies]
