"""Writes a ship as a ship file that needs no other file."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import numpy as np

from stability_wb.errors import InputError
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.ship.geometry import FORM_KEYS
from stability_wb.formats.ship.packed_mesh import pack
from stability_wb.formats.ship.reader import FORMAT, MIRROR_SUFFIX
from stability_wb.formats.toml_table import toml_value
from stability_wb.geometry.mesh import Mesh, is_box
from stability_wb.model.compartment import UNLIMITED, Anchor, Bulkhead, Cell, Compartment
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.damage import Damage
from stability_wb.model.hull import Hull
from stability_wb.model.ship import PARTICULARS, Ship
from stability_wb.model.solas import DRAFTS, Solas

Table = dict[str, Any]


def save_ship(ship: Ship, path: FilePath) -> None:
    """Write the whole model to a ship file, from which `load_ship` gives the same results.

    Parameters
    ----------
    ship : Ship
        Its meshes are packed into the file, which thus needs no other.
    path : str or path-like
        Ends in `.toml`.

    Raises
    ------
    InputError
        If the name has another ending, or the file cannot be written.
    """
    if Path(path).suffix.lower() != ".toml":
        raise InputError(f"Cannot save a ship as {path}. End the name in .toml.")
    keys: dict[Mesh, str] = {}
    tables = ShipTables(lambda mesh: keys.setdefault(mesh, f"mesh{len(keys) + 1}")).ship(ship)
    if keys:
        tables["meshes"] = {key: _Literal(pack(mesh)) for mesh, key in keys.items()}
    write_whole(path, _as_toml(tables).encode("utf-8", "replace"))


class ShipTables:
    """The parts of a ship as the ship file's tables. key: names a mesh that they refer to."""

    def __init__(self, key: Callable[[Mesh], str]) -> None:
        self._key = key

    def ship(self, ship: Ship, without: Collection[str] = ()) -> Table:
        parts: dict[str, Callable[[], Any]] = {
            "hull": lambda: self._hull(ship.hull),
            "inputs": lambda: dict(ship.inputs),
            "superstructure": lambda: [
                *(self._body(mesh) for mesh in ship.superstructures),
                *(self._body(mesh) | {"buoyant": True} for mesh in ship.buoyant_superstructures),
            ],
            "bulkhead": lambda: [self.bulkhead(each) for each in ship.bulkheads],
            "compartment": lambda: [self._compartment(each) for each in ship.compartments],
            "opening": lambda: [dict(vars(each)) for each in ship.openings],
            "lightship": lambda: [self._weight(each) for each in ship.lightship],
            "condition": lambda: [self.condition(each) for each in ship.conditions],
            "damage": lambda: [_damage(each) for each in ship.damages],
        }
        plain = ("name", *PARTICULARS, "rules", "deck_edge", "windage_profile")
        head = {"format": FORMAT, **{key: getattr(ship, key) for key in plain}}
        tables = _pruned(head | {key: make() for key, make in parts.items() if key not in without})
        return tables | ({"solas": solas_table(ship.solas)} if ship.solas else {})

    def _hull(self, hull: Hull) -> Table:
        if hull.form is not None:
            return {"form": {key: getattr(hull.form, key) for key in FORM_KEYS}}
        (aft, starboard, keel), (_, port, _) = hull.mesh.bounds
        if is_box(hull.mesh) and aft == keel == port + starboard == 0 and hull.mesh.skin.all():
            return {"box": hull.mesh.extents}
        keys = ("kind", "description", "volume_change")
        repairs = [{key: getattr(each, key) for key in keys} for each in hull.repairs]
        record = {"mesh_error": hull.mesh_error, "repairs": repairs, "warnings": hull.warnings}
        return {"mesh": self._key(hull.mesh), **record}

    def _body(self, mesh: Mesh) -> Table:
        if is_box(mesh):
            return dict(zip("xyz", mesh.bounds.T, strict=True))
        return {"mesh": self._key(mesh)}

    def bulkhead(self, bulkhead: Bulkhead) -> Table:
        flags = {key: True for key in ("mirrored", "fixed") if getattr(bulkhead, key)}
        if bulkhead.surface is not None:
            return {"name": bulkhead.name, "mesh": self._key(bulkhead.surface), **flags}
        place = {"name": bulkhead.name, "axis": bulkhead.axis, "position": bulkhead.position}
        return _pruned(place | _limits(bulkhead) | {bulkhead.axis: None} | flags)

    def _compartment(self, compartment: Compartment) -> Table:
        return {
            "name": compartment.name,
            "purpose": compartment.purpose,
            "permeability": compartment.permeability,
            "steel_deduction": compartment.steel_deduction or None,
            "cells": [self._cell(cell) for cell in compartment.cells],
            "spaces": [anchor_table(anchor) for anchor in compartment.spaces],
        }

    def _cell(self, cell: Cell) -> Table:
        solids = {key: [self._key(m) for m in getattr(cell, key)] for key in ("inside", "outside")}
        return _limits(cell) | solids

    def _weight(self, weight: Weight) -> Table:
        solid = {} if weight.solid is None else self._body(weight.solid)
        return {"name": weight.name, "mass": weight.mass, "cog": weight.cog, **solid}

    def condition(self, condition: Condition) -> Table:
        table = {
            "name": condition.name,
            "with_lightship": None if condition.with_lightship else False,
            "free_surface": None if condition.free_surface == "shift" else condition.free_surface,
            "rule_98": condition.rule_98 or None,
            "inputs": dict(condition.inputs),
            "weights": [self._weight(each) for each in condition.weights],
            "fills": [dict(vars(fill)) for fill in condition.fills],
        }
        return _pruned(table)


def solas_table(solas: Solas) -> Table:
    drafts = {name: _pruned(vars(getattr(solas, name))) for name in DRAFTS}
    # An empty list of barriers or decks says that there is none, so it is kept.
    zones = [{k: v for k, v in vars(zone).items() if v is not None} for zone in solas.zones]
    unsaid = {"zones": None, "all_stages": solas.all_stages or None}
    return _pruned(vars(solas) | drafts | unsaid) | ({"zones": zones} if zones else {})


def _damage(damage: Damage) -> Table:
    box = {axis: getattr(damage.box, axis) for axis in "xyz"} if damage.box else {}
    return {"name": damage.name, "compartments": damage.compartments, **box}


def _limits(item: Bulkhead | Cell) -> Table:
    return {axis: getattr(item, axis) for axis in "xyz" if getattr(item, axis) != UNLIMITED}


def anchor_table(anchor: Anchor) -> Table:
    sides = []
    for side in sorted(anchor.sides):
        sign = "+" if side.sign > 0 else "-"
        suffix = MIRROR_SUFFIX if side.is_mirror_image else ""
        sides.append(f"{sign}{side.bulkhead}{suffix}")
    return {"point": anchor.point, "sides": sides}


def _pruned(value: Any) -> Any:
    """Without the keys that hold nothing, at any depth."""
    if isinstance(value, list):
        return [_pruned(each) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: _pruned(each)
        for key, each in value.items()
        if each is not None and (not isinstance(each, list | tuple | dict) or len(each))
    }


class _Literal(str):
    """Text that needs no escapes, and is quicker to read without them."""


def _as_toml(top: Table) -> str:
    """FreeCAD has no TOML writer, and the ship file needs only these few forms."""
    lines, blocks = [], []
    for key, value in top.items():
        if isinstance(value, dict):
            blocks.append(f"[{key}]\n{_entries(value)}")
        elif isinstance(value, list):
            blocks += [f"[[{key}]]\n{_entries(each)}" for each in value]
        else:
            lines.append(f"{key} = {_value(value)}\n")
    return "\n".join(["".join(lines), *blocks])


def _entries(table: Table) -> str:
    lines = []
    for key, value in table.items():
        if isinstance(value, list) and len(value) > 1 and isinstance(value[0], dict):
            lines += [f"{key} = [", *(f"  {_value(each)}," for each in value), "]"]
        else:
            lines.append(f"{key} = {_value(value)}")
    return "".join(f"{line}\n" for line in lines)


def _value(value: Any) -> str:
    if isinstance(value, _Literal):
        return f"'{value}'"
    if isinstance(value, str | bool):
        return toml_value(value)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_value(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple | np.ndarray):
        return f"[{', '.join(map(_value, value))}]"
    return repr(float(value) + 0.0).removesuffix(".0")
