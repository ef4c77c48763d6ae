"""Reads the ship file: a whole model in TOML."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from stability_wb.errors import InputError, within
from stability_wb.formats.reading import reading
from stability_wb.formats.ship.geometry import SOLID_KEYS, Geometry
from stability_wb.formats.toml_table import TomlTable, check_format, read_toml
from stability_wb.model.compartment import Anchor, Bulkhead, Cell, Compartment, Opening, Side
from stability_wb.model.condition import MEASURES, Condition, Fill, Weight
from stability_wb.model.damage import Damage
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import PARTICULARS, Ship
from stability_wb.model.solas import DRAFTS, PASSENGER_KEYS, IndexDraft, Solas, Zone

FORMAT = 1
LOADING_OPTIONS = ("with_lightship", "free_surface", "rule_98")
MIRROR_SUFFIX = " (mirrored)"
_XYZ = ("x", "y", "z")
_CELL = (*_XYZ, *SOLID_KEYS)
_WEIGHT = ("name", "mass", "cog", *_CELL)
_DATA = ("purpose", "permeability", "steel_deduction")
_LISTS = {
    "bulkhead": ("name", "axis", "position", "frame", "mirrored", "fixed", *_CELL),
    "compartment": ("name", "cells", "spaces", "at", *_DATA, *_CELL),
    "opening": ("name", "position", "kind", "compartment"),
    "superstructure": ("name", "buoyant", *_CELL),
    "lightship": _WEIGHT,
    "condition": ("name", "weights", "fills", "inputs", *LOADING_OPTIONS),
    "damage": ("name", "compartments", *_XYZ),
}
_HEAD = ("format", "name", "hull", "meshes", *PARTICULARS)
_CONTENTS = ("rules", "inputs", "solas", "deck_edge", "windage_profile", *_LISTS)


def read_ship_file(path: Path) -> Ship:
    with reading(path):
        tables, warnings = read_toml(path)
    with within(str(path)):
        check_format(tables, "ship file", "format", FORMAT)
        top = TomlTable(tables, "the file", (*_HEAD, *_CONTENTS))
        geometry = Geometry(path.parent, top.values.get("meshes", {}))
        name = top.text("name", "") or path.stem
        hull = geometry.hull(top["hull"], name).warned(warnings)
        ship = Ship(hull, name=name, **top.given(*PARTICULARS))
        return with_contents(ship, top.given(*_CONTENTS), geometry)


def with_contents(ship: Ship, tables: dict[str, Any], geometry: Geometry) -> Ship:
    """A bare ship with the arrangement, loading and rules that `tables` describe."""
    top = TomlTable(tables, "the ship", _CONTENTS)
    lists = {key: top.sections(key, key, known) for key, known in _LISTS.items()}
    houses = [(_superstructure(e, geometry), e.flag("buoyant")) for e in lists["superstructure"]]
    return replace(
        ship,
        bulkheads=tuple(_bulkhead(each, ship, geometry) for each in lists["bulkhead"]),
        compartments=tuple(_compartment(each, geometry) for each in lists["compartment"]),
        openings=tuple(map(_opening, lists["opening"])),
        superstructures=tuple(mesh for mesh, is_buoyant in houses if not is_buoyant),
        buoyant_superstructures=tuple(mesh for mesh, is_buoyant in houses if is_buoyant),
        lightship=tuple(_weight(each, geometry) for each in lists["lightship"]),
        conditions=tuple(_condition(each, geometry) for each in lists["condition"]),
        damages=tuple(map(_damage, lists["damage"])),
        deck_edge=tuple(top.array("deck_edge")),
        windage_profile=tuple(top.array("windage_profile")),
        rules=top.names("rules"),
        inputs=_inputs(top),
        solas=solas_of(top["solas"]) if "solas" in top else None,
    )


def _inputs(owner: TomlTable) -> dict[str, Any]:
    return TomlTable(owner.values.get("inputs", {}), f"inputs of {owner.where}", INPUTS).values


def solas_of(table: Any) -> Solas:
    plain = ("ship_type", "edition", *PASSENGER_KEYS)
    item = TomlTable(table, "[solas]", (*plain, *DRAFTS, "zones", "all_stages"))
    drafts: dict[str, Any] = {}
    for name, values in item.given(*DRAFTS).items():
        given = TomlTable(values, f"'{name}' of [solas]", ("draft", "kg", "trim"))
        with within(given.where):
            drafts[name] = IndexDraft(**given.values)
    with within(item.where):
        zones = item.sections("zones", "zone", ("aft", "barriers", "decks"))
        listed = tuple(Zone(each["aft"], **each.given("barriers", "decks")) for each in zones)
        return Solas(
            **item.given(*plain), **drafts, zones=listed, all_stages=item.flag("all_stages")
        )


def _bulkhead(item: TomlTable, ship: Ship, geometry: Geometry) -> Bulkhead:
    name = item.text("name")
    surface = geometry.surface(item)
    axis = item.text("axis", "x")
    if name.endswith(MIRROR_SUFFIX):
        raise InputError(
            f"{item.where} ends in '{MIRROR_SUFFIX.strip()}', as mirror images do. Rename it."
        )
    if len(item.given("position", "frame")) + (surface is not None) != 1:
        raise InputError(f"{item.where} needs one of 'position', 'frame' and 'file'.")
    if axis.lower() in item or (surface is not None and item.given(*_XYZ)):
        raise InputError(f"{item.where} cannot be limited along its own axis, or with a file.")
    if "frame" in item and axis.lower() != "x":
        raise InputError(f"{item.where} is not transverse, so it needs 'position', not 'frame'.")
    with within(item.where):
        position = (
            ship.frame_x(item["frame"]) if "frame" in item else item.values.get("position", 0)
        )
    flags: dict[str, Any] = {key: item.flag(key) for key in ("mirrored", "fixed")}
    return Bulkhead(name, axis, position, surface=surface, **item.given(*_XYZ), **flags)


def _compartment(item: TomlTable, geometry: Geometry) -> Compartment:
    name = item.text("name")
    with within(item.where):
        spaces = [_anchor(each) for each in item.sections("spaces", "space", ("point", "sides"))]
        if "at" in item:
            spaces.append(Anchor(item["at"]))
        listed = item.sections("cells", "cell", (*_CELL, "inside", "outside"))
        own = [item] if item.given(*_CELL) or not (spaces or listed) else []
        cells = tuple(_cell(each, geometry) for each in own + listed)
    return Compartment(name, cells, spaces=tuple(spaces), **item.given(*_DATA))


def _cell(item: TomlTable, geometry: Geometry) -> Cell:
    solid = geometry.solid(item)
    inside, outside = (tuple(map(geometry.mesh, item.texts(key))) for key in ("inside", "outside"))
    if solid:
        inside += (solid,)
    return Cell(**item.given(*_XYZ), inside=inside, outside=outside)


def _anchor(item: TomlTable) -> Anchor:
    sides = []
    for text in item.texts("sides"):
        if not text.startswith(("+", "-")):
            raise InputError(f"the side '{text}' must be + or -, then the name of a bulkhead.")
        sign = 1 if text[0] == "+" else -1
        bulkhead = text[1:].removesuffix(MIRROR_SUFFIX)
        sides.append(Side(bulkhead, sign, is_mirror_image=text.endswith(MIRROR_SUFFIX)))
    return Anchor(item["point"], frozenset(sides))


def _opening(item: TomlTable) -> Opening:
    compartment = item.text("compartment", "") or None
    return Opening(
        item.text("name"), item["position"], item.text("kind", "unprotected"), compartment
    )


def _damage(item: TomlTable) -> Damage:
    with within(item.where):
        box = Cell(**limits) if (limits := item.given(*_XYZ)) else None
    return Damage(item.text("name"), item.texts("compartments"), box)


def _superstructure(item: TomlTable, geometry: Geometry) -> Any:
    if (body := geometry.body(item)) is None:
        raise InputError(f"{item.where} needs 'file', or 'x', 'y' and 'z'.")
    return body


def _weight(item: TomlTable, geometry: Geometry) -> Weight:
    name, solid = item.text("name", item.where), geometry.body(item)
    if solid is not None and "cog" not in item:
        return Weight.of_solid(name, item["mass"], solid)
    return Weight(name, item["mass"], item["cog"], solid)


def _condition(item: TomlTable, geometry: Geometry) -> Condition:
    name = item.text("name")
    with within(item.where):
        fills = item.sections("fills", "fill", ("compartment", "density", *MEASURES))
        return Condition(
            name,
            tuple(_weight(each, geometry) for each in item.sections("weights", "weight", _WEIGHT)),
            tuple(Fill(f.text("compartment"), **f.given("density", *MEASURES)) for f in fills),
            with_lightship=item.flag("with_lightship", True),
            free_surface=item.text("free_surface", "shift"),
            rule_98=item.flag("rule_98"),
            inputs=_inputs(item),
        )
