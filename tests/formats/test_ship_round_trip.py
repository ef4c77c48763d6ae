"""A ship that is saved and read again, and its file with every value spoilt in turn."""

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest

from stability_wb import Bulkhead, Hull, InputError, Mesh, Ship, gz_curve, load_ship, save_ship
from stability_wb.geometry.mesh import box_mesh
from support.whole_ship import whole_ship

BOX = Hull(box_mesh((0, -10, 0), (100, 10, 10)))
WRONG = ['"text"', '""', "true", "-1", "nan", "1979-05-27", "[]", "[[1]]", '["a", "b", "c"]',
         "{ a = 1 }", "[{ a = 1, b = 2 }]", "[-inf, -inf]"]  # fmt: skip


def plain(value):
    if isinstance(value, Mesh):
        return value.vertices.tolist(), value.faces.tolist(), value.skin.tolist()
    if is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    return [plain(each) for each in value] if isinstance(value, tuple | list) else value


@pytest.fixture
def path(tmp_path):
    return tmp_path / "ship.toml"


def test_every_field_of_a_ship_comes_back_exactly(path):
    ship, bare = whole_ship(), plain(Ship(BOX))
    ship = replace(ship, hull=replace(ship.hull, name=ship.name))
    ship = replace(ship, buoyant_superstructures=[box_mesh((40, -8, 10), (50, 8, 13))])
    assert [key for key, value in plain(ship).items() if value == bare[key]] == []
    save_ship(ship, path)
    again = load_ship(path)
    assert plain(again) == plain(ship)
    levers = [gz_curve(each, condition="出港", heels=[20]).gz[0] for each in (ship, again)]
    assert levers[0] == levers[1]


def test_a_bulkhead_named_like_a_twin_is_refused(path):
    save_ship(Ship(BOX, bulkheads=[Bulkhead("Side (mirrored)", "y", -7)]), path)
    with pytest.raises(InputError, match="Rename it"):
        load_ship(path)


def test_a_damaged_mesh_is_refused(path):
    save_ship(whole_ship(), path)
    text = path.read_text(encoding="utf-8")
    path.write_text(re.sub(r"(mesh1 = '.{20}).{8}", r"\1", text), encoding="utf-8")
    with pytest.raises(InputError, match="damaged"):
        load_ship(path)


def spoilt(text):
    """The text with the first value of each key in each table replaced by each wrong one."""
    value = r""""(\\.|[^"\\])*"|'[^']*'|[\w.+-]+|\[(\[[^][]*\]|[^][])*\]"""
    seen = set()
    for key in re.finditer(r"(\w+) = ", text):
        table = re.findall(r"^\[.*", text[: key.start()], re.MULTILINE)[-1:]
        old = re.compile(value).match(text, key.end())
        if old and (place := (*table, key[1])) not in seen:
            seen.add(place)
            yield from (text[: old.start()] + new + text[old.end() :] for new in WRONG)


BY_HAND = """\
format = 1
frame_spacing = 0.5
[hull]
file = "box.obj"
unit = "m"
scale = 1
bow = "+x"
up = "+z"
origin = [0, 0, 0]
half = "no"
[[bulkhead]]
name = "A"
frame = 40
[[compartment]]
name = "B"
at = [5, 0, 5]
"""


@pytest.mark.parametrize("text", [None, BY_HAND], ids=["saved", "by hand"])
def test_a_wrong_type_anywhere_gives_a_message_that_names_the_file(path, text):
    save_ship(whole_ship(), path)
    lines = [f"v {x} {y} {z}\n" for x, y, z in BOX.mesh.vertices]
    lines += [f"f {a} {b} {c}\n" for a, b, c in BOX.mesh.faces + 1]
    path.with_name("box.obj").write_text("".join(lines))
    messages, cases = [], list(spoilt(text or path.read_text(encoding="utf-8")))
    for case in cases:
        path.write_text(case, encoding="utf-8")
        try:
            load_ship(path)
        except InputError as error:
            messages.append(str(error))
    assert len(messages) > 0.75 * len(cases)
    assert all("ship.toml" in each and "not valid TOML" not in each for each in messages)
