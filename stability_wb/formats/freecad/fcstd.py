"""FreeCAD documents without FreeCAD. Only stored values are read; nothing in them is run."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from stability_wb.errors import InputError
from stability_wb.formats.reading import (
    EXPORT_AGAIN,
    UnreadableError,
    file_content,
    limit_size,
    read_limited,
    reading,
)
from stability_wb.geometry.arrays import Point, as_point

SAVE_AGAIN = "Open it in FreeCAD and save it again."


@dataclass(frozen=True)
class Rotation:
    """Q: the quaternion (x, y, z, w)."""

    Q: tuple[float, ...]


@dataclass(frozen=True)
class Placement:
    """A turn about the origin, then a move by Base, in millimetres."""

    Base: Point
    Rotation: Rotation


@dataclass(frozen=True)
class Member:
    """A file inside the document, such as a shape or a mesh."""

    archive: zipfile.ZipFile
    name: str

    def read(self) -> bytes:
        """The unpacked content. Call within `reading`."""
        try:
            with self.archive.open(self.name) as stream:
                return read_limited(stream)
        except (KeyError, zipfile.BadZipFile, RuntimeError):
            raise UnreadableError(
                f"its part {self.name} is missing or damaged. {SAVE_AGAIN}"
            ) from None


class StoredObject:
    """A document object whose properties are attributes, with FreeCAD's names and units.

    Quantities are floats, vectors are tuples, and shapes and meshes are Members or None. An
    enumeration is its string, or its index if the choices are built into FreeCAD.
    """

    def __init__(self, document: "StoredDocument", name: str, type_id: str):
        self.Document = document
        self.Name = name
        self.TypeId = type_id
        self.InList: list[StoredObject] = []
        self._properties: dict[str, Element] = {}

    @property
    def PropertiesList(self) -> list[str]:
        """The names of the stored properties that can be read."""
        return list(self._properties)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._properties:
            if name == "Label":
                return self.Name
            raise AttributeError(name)
        stored = self._properties[name]
        with reading(self.Document.path):
            try:
                return _VALUE_READERS[stored[0].tag](stored, self.Document)
            except UnreadableError:
                raise
            except (KeyError, IndexError, ValueError):
                raise UnreadableError(
                    f"the property {name} of {self.Name} is damaged. {SAVE_AGAIN}"
                ) from None

    def __repr__(self) -> str:
        return f"<{self.TypeId} {self.Name}>"

    def _restore(self, data: Element) -> None:
        for stored in data.iterfind("Properties/Property"):
            if len(stored) and stored[0].tag in _VALUE_READERS:
                self._properties[stored.attrib["name"]] = stored
        for name in {link.get("value", link.get("obj", "")) for link in data.iter("Link")}:
            if name in self.Document.objects:
                self.Document.objects[name].InList.append(self)


class StoredDocument:
    """The content of an FCStd file. `objects` maps each Name to its object, in document order."""

    def __init__(self, path: Path):
        self.path = path
        self.objects: dict[str, StoredObject] = {}
        with reading(path):
            try:
                self.archive = zipfile.ZipFile(io.BytesIO(file_content(path)))
                limit_size(sum(member.file_size for member in self.archive.infolist()))
                self._restore(_parse_xml(Member(self.archive, "Document.xml").read()))
            except (zipfile.BadZipFile, ElementTree.ParseError, KeyError):
                raise UnreadableError(
                    f"it is cut short or is not a FreeCAD document. {EXPORT_AGAIN}"
                ) from None

    def _restore(self, root: Element) -> None:
        for entry in root.iterfind("Objects/Object"):
            name = entry.attrib["name"]
            self.objects[name] = StoredObject(self, name, entry.attrib["type"])
        for data in root.iterfind("ObjectData/Object"):
            self.objects[data.attrib["name"]]._restore(data)

    def find(self, name: str) -> StoredObject:
        """The object with this Name, or else the only one with this Label."""
        if name in self.objects:
            return self.objects[name]
        labelled = [item for item in self.objects.values() if item.Label == name]
        if len(labelled) == 1:
            return labelled[0]
        names = ", ".join(item.Name for item in labelled or self.objects.values())
        problem = "several objects labelled" if labelled else "no object called"
        raise InputError(f"{self.path} has {problem} {name!r}. Name one of: {names}.")


def read_document(path: str | Path) -> StoredDocument:
    """Open a FreeCAD document. The file is read at once and not kept open."""
    return StoredDocument(Path(path))


def _parse_xml(content: bytes) -> Element:
    if b"<!ENTITY" in content:  # FreeCAD writes none, and they can expand without limit.
        raise UnreadableError(f"its Document.xml declares XML entities. {SAVE_AGAIN}")
    return ElementTree.fromstring(content)


def _enumerated_or_integer(stored: Element, _: StoredDocument) -> int | str | None:
    index = int(stored[0].attrib["value"])
    if stored.find("CustomEnumList") is None:
        return index
    choices = [choice.attrib["value"] for choice in stored.iter("Enum")]
    return choices[index] if index >= 0 else None


def _placement(numbers: list[float]) -> Placement:
    return Placement(as_point(numbers[:3]), Rotation(tuple(numbers[3:])))


def _numbers(stored: Element, names: str) -> list[float]:
    return [float(stored[0].attrib[name]) for name in names.split()]


def _member(stored: Element, document: StoredDocument) -> Member | None:
    name = stored[0].get("file")
    return Member(document.archive, name) if name else None


def _rows(stored: Element, document: StoredDocument, width: int) -> list[list[float]]:
    """A list that is kept in a file of its own: a count, then single or double precision."""
    member = _member(stored, document)
    content = member.read() if member else b""
    count = int.from_bytes(content[:4], "little")
    if not count:
        return []
    precision = "<f4" if len(content) == 4 + 4 * width * count else "<f8"
    return list(np.frombuffer(content, precision, offset=4).reshape(count, width).tolist())


def _target(name: str, document: StoredDocument) -> StoredObject | None:
    return document.objects[name] if name else None


def _cross_link(link: Element, document: StoredDocument) -> Any:
    if link.get("file"):
        raise UnreadableError(
            f"it links to {link.get('name')} in another document, {link.get('file')}. "
            "Load that document instead, or copy the object into this one."
        )
    target = _target(link.attrib["name"], document)
    subs = [link.attrib["sub"]] if link.get("sub") else [sub.attrib["value"] for sub in link]
    return (target, subs) if subs else target


def _sub_link(stored: Element, document: StoredDocument) -> tuple[StoredObject, list[str]] | None:
    target = _target(stored[0].attrib["value"], document)
    return (target, _values(stored)) if target else None


def _sub_links(stored: Element, document: StoredDocument) -> list[tuple[StoredObject, list[str]]]:
    names: dict[str, list[str]] = {}
    for link in stored[0]:
        names.setdefault(link.attrib["obj"], []).append(link.get("sub", ""))
    return [(document.objects[name], subs) for name, subs in names.items() if name]


def _values(stored: Element) -> list[str]:
    return [item.attrib["value"] for item in stored[0]]


# By the tag of the element that holds the value, which all variants of a property type share.
_VALUE_READERS: dict[str, Callable[[Element, StoredDocument], Any]] = {
    "Bool": lambda stored, _: stored[0].attrib["value"] == "true",
    "BoolList": lambda stored, _: [bit == "1" for bit in reversed(stored[0].attrib["value"])],
    "Integer": _enumerated_or_integer,
    "IntegerList": lambda stored, _: [int(item.attrib["v"]) for item in stored[0]],
    "Float": lambda stored, _: float(stored[0].attrib["value"]),
    "FloatList": lambda stored, document: [row[0] for row in _rows(stored, document, 1)],
    "String": lambda stored, _: stored[0].attrib["value"],
    "StringList": lambda stored, _: _values(stored),
    "Map": lambda stored, _: {item.attrib["key"]: item.attrib["value"] for item in stored[0]},
    "PropertyVector": lambda stored, _: as_point(_numbers(stored, "valueX valueY valueZ")),
    "VectorList": lambda stored, document: [as_point(row) for row in _rows(stored, document, 3)],
    "PropertyPlacement": lambda stored, _: _placement(_numbers(stored, "Px Py Pz Q0 Q1 Q2 Q3")),
    "PlacementList": lambda stored, document: [_placement(r) for r in _rows(stored, document, 7)],
    "Link": lambda stored, document: _target(stored[0].attrib["value"], document),
    "LinkList": lambda stored, document: [document.objects[n] for n in _values(stored) if n],
    "LinkSub": _sub_link,
    "LinkSubList": _sub_links,
    "XLink": lambda stored, document: _cross_link(stored[0], document),
    "Part": _member,
    "Mesh": _member,
}
