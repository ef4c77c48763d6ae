"""Saved metamodels."""

import json
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from stability_wb.design.concept import estimate_concept, published_model
from stability_wb.errors import InputError
from stability_wb.formats.study import metamodel_file
from stability_wb.formats.study.metamodel_file import (
    load_metamodel,
    metamodel_tables,
    save_metamodel,
)
from stability_wb.report.concept.estimate import concept_sheet
from support.concept import own_model


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.json"


@pytest.mark.parametrize("model", [own_model(), published_model("polynomial")], ids=["own", "CNG"])
def test_a_saved_model_comes_back_equal(model, path):
    save_metamodel(model, path)
    assert load_metamodel(path) == model


def test_the_example_in_the_manual_is_a_model(path):
    manual = (Path(__file__).parents[2] / "docs" / "concept.md").read_text("utf-8")
    path.write_text(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1], "utf-16")
    estimate = estimate_concept(load_metamodel(path), kg_t=1.4)
    assert estimate.heeling.curve(30.0) == pytest.approx(7 * (0.15 - 0.05))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 2', "Update the workbench"),
        ("stability-metamodel", "ship", "not a metamodel"),
        ('"credit"', '"credits"', "Did you mean 'credit'"),
        ('"credit"', '"name"', "the key 'name' twice"),
        ("[3, 0, 1]", "[3, 0, -1]", "Response 'roll': An exponent"),
        ("-0.05", "NaN", "A coefficient must be a number"),
        ('"derived": [', '"derived": [[', "not valid JSON.*line"),
    ],
)
def test_a_fault_is_named_with_its_file(path, old, new, words):
    save_metamodel(own_model(), path)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"model.json.*{words}"):
        load_metamodel(path)


@pytest.mark.parametrize(
    ("text", "words"),
    [(" " * metamodel_file.MAX_BYTES + "{}", "more than 8 MB"), ("[" * 100_000, "not valid JSON")],
    ids=["large", "deep"],
)
def test_a_file_past_the_limits_is_refused(path, text, words):
    path.write_text(text)
    with pytest.raises(InputError, match=words):
        load_metamodel(path)


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in list(keys)[: None if isinstance(value, dict) else 2]:
        yield value, key
        yield from places(value[key])


def test_any_value_in_any_place_gives_an_input_error_or_plain_json(path):
    tables, chance, usable = metamodel_tables(own_model()), random.Random(1), 0
    odd = [None, True, -1, 0, 1e-300, 1e11, 1e300, "", "x", [], [[]], [1, 2], {}, {"a": 1}]
    for owner, key in list(places(tables)):
        kept = owner[key]
        for owner[key] in chance.sample(odd, 3):
            path.write_text(json.dumps(tables))
            with suppress(InputError):
                sheet = concept_sheet(estimate_concept(load_metamodel(path)))
                usable += json.loads(json.dumps(sheet.as_json(), allow_nan=False))["estimate"]
        owner[key] = kept
    assert usable > 10
