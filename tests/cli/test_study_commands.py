"""The commands `study` and `fit`."""

import csv

import pytest

from stability_wb.formats.study.metamodel_file import load_metamodel
from support.studies import barge_study


def test_a_study_is_run_exported_and_fitted(stability, tmp_path):
    path, model = barge_study(tmp_path), tmp_path / "model.json"
    assert "Run it to the end" in stability("fit", path).err
    run = stability("study", path, "--workers=1", "--json", "--export", tmp_path / "all.csv")
    with open(tmp_path / "all.csv", encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 12
    for row, record in zip(rows, run.json["variants"], strict=True):
        b_t, kg_t = record["b_t"], record["kg_t"]
        assert float(row["GM, m"]) == pytest.approx(20 / b_t * (0.5 + b_t**2 / 12 - kg_t))
    fit = stability("fit", path, "--gz-scale=t", "-o", model, "--json").json
    assert fit["surfaces"][0]["r2"] > 0.999
    assert len(fit["held_out"]) == 3
    assert load_metamodel(model).gz.scale == "T"


def test_failures_are_exported_to_a_workbook_with_their_reasons(stability, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    path = barge_study(tmp_path, runs=1, held_out=0)
    path.write_text(path.read_text().replace("b_t = [3.0, 5.0]", "cb = [0.8, 0.9]"))
    run = stability("study", path, "--workers=1")
    assert run.status == 2
    assert "Every variant failed" in run.err
    assert stability("study", path, "--status", "--export", tmp_path / "all.xlsx").status == 0
    row = dict(
        zip(*list(openpyxl.load_workbook(tmp_path / "all.xlsx").active.values)[:2], strict=True)
    )
    assert (row["State"], row["GM, m"]) == ("failed", None)
    assert "CP" in row["Reason"]


def test_a_changed_study_names_the_option_that_restarts_it(stability, tmp_path):
    stability("study", barge_study(tmp_path, runs=1, held_out=0), "--workers=1")
    path = barge_study(tmp_path, runs=2, held_out=0)
    assert "--restart" in stability("study", path).err
    assert stability("study", path, "--restart", "--workers=1", "--json").json["missing"] == 0
