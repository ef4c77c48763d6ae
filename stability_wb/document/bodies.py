"""Turns a ship's links from features of a Body to the Body itself."""

from typing import Any

from stability_wb.document.proxy import edit
from stability_wb.formats.freecad.model import NAMING_KEYS, Model, linked_features
from stability_wb.formats.freecad.schema import members, values_of

_LISTS = ("Hull", "Superstructures", "BuoyantSuperstructures")


def follow_bodies(ship: Any) -> None:
    """Link to the Body wherever the ship links to one of its features, and so misses later ones.

    Chosen faces are kept only of a Body's last feature, as the others are numbered differently.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.

    Raises
    ------
    InputError
        If a table of the ship is damaged, or the ship was saved by a later release.
    """
    model = Model.of(ship)
    bodies = {feature.Name: body for feature, body in linked_features(model)}
    names = {name: body.Name for name, body in bodies.items()}
    values = model.ship
    faces = {
        names.get(name, name): chosen
        for name, chosen in values["Faces"].items()
        if name not in bodies or bodies[name].Tip.Name == name
    }
    lists = {key: [*dict.fromkeys(bodies.get(o.Name, o) for o in values[key])] for key in _LISTS}
    tables = {key: _relinked(values[key], names) for key in ("Compartments", "Lightship")}
    edit(ship, Faces=faces, **lists, **tables)
    for each in members(ship, "Condition"):
        edit(each, Weights=_relinked(values_of(each)["Weights"], names))


def _relinked(value: Any, names: dict[str, str], is_name: bool = False) -> Any:
    if isinstance(value, dict):
        return {key: _relinked(each, names, key in NAMING_KEYS) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_relinked(each, names, is_name) for each in value]
    return names.get(value, value) if is_name else value
