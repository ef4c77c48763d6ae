"""The declarations of a ship's particulars, and its names of rules."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import stability_wb
from stability_wb import Ship, load_ship
from stability_wb.formats.freecad.schema import SCHEMA
from support.hulls import box

LAST_FIELD = "    solas: Solas | None = None\n"
NEW_FIELD = (
    "    air_draft: float | None = "
    'particular("Air draught", "m", checks.positive, "AirDraft", "To the masthead")\n'
)
USE_OF_THE_NEW_FIELD = """
from dataclasses import replace
from pathlib import Path

import pytest

from stability_wb import InputError, load_ship, save_ship
from stability_wb.formats.freecad.model import particular_values, particulars_of
from stability_wb.formats.freecad.schema import SCHEMA, defaults
from stability_wb.report.booklet.checksum import ship_checksum

Path("typed.toml").write_text("format = 1\\nair_draft = 31.5\\n[hull]\\nbox = [100, 20, 10]")
ship = load_ship("typed.toml")
assert ship.air_draft == 31.5
save_ship(ship, "saved.toml")
assert load_ship("saved.toml").air_draft == 31.5
with pytest.raises(InputError, match="The air draught must be greater than 0"):
    replace(ship, air_draft=-1)

assert ("AirDraft", "Length", 0.0) in [each[:3] for each in SCHEMA["Ship"]]
assert particular_values(ship)["AirDraft"] == 31.5
assert particulars_of(defaults("Ship") | particular_values(ship))["air_draft"] == 31.5
assert particulars_of(defaults("Ship"))["air_draft"] is None

assert ship_checksum(ship) != ship_checksum(replace(ship, air_draft=32))
"""


def test_a_field_added_in_one_line_reaches_the_file_the_document_and_the_checksum(tmp_path):
    package = tmp_path / "stability_wb"
    shutil.copytree(
        Path(stability_wb.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    module = package / "model" / "ship.py"
    source = module.read_text("utf-8")
    module.write_text(source.replace(LAST_FIELD, LAST_FIELD + NEW_FIELD), "utf-8")
    done = subprocess.run(
        [sys.executable, "-c", USE_OF_THE_NEW_FIELD],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_particulars_keep_their_stored_names_types_and_defaults():
    assert {each[:3] for each in SCHEMA["Ship"] if each.group == "Particulars"} >= {
        ("DesignDraft", "Length", 0.0),
        ("FrameSpacing", "Length", 0.0),
        ("WaterDensity", "Float", 1.025),
        ("ServiceSpeed", "Float", 0.0),
    }


@pytest.mark.parametrize(
    ("given", "names"),
    [
        ("is-code", ("is-code",)),
        ("is-code, marpol-28", ("is-code", "marpol-28")),
        (["is-code", "marpol-28"], ("is-code", "marpol-28")),
        ("", ()),
    ],
)
def test_a_string_of_rules_is_names_and_not_letters(tmp_path, given, names):
    assert Ship(box(), rules=given).rules == names
    file = tmp_path / "ship.toml"
    file.write_text(f"format = 1\nrules = {given!r}\n[hull]\nbox = [100, 20, 10]")
    assert load_ship(file).rules == names
