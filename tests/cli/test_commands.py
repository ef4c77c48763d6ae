"""The command line's fixed keys, options and exit statuses."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest


def test_hydrostatics_of_a_box_has_the_contracts_keys(stability, barge):
    result = stability("hydrostatics", barge, "--drafts", "0:10:5", "--json").json
    expected = {
        "draft_m": 5, "volume_m3": 10000, "displacement_t": 10250, "lcb_m": 50, "kb_m": 2.5,
        "waterplane_area_m2": 2000, "bm_m": 20 / 3, "cvp": 1,
    }  # fmt: skip
    assert {key: result["rows"][1][key] for key in expected} == pytest.approx(expected)
    assert result["rows"][0]["kb_m"] is None
    assert result["repairs"] == []


def test_gz_of_dtmb_5415_matches_the_independent_solver(stability, shared):
    result = stability(
        "gz", shared / "hulls/mesh/dtmb5415.stl", "--mass", 8635, "--cog=71.67,0,7.555",
        "--heels", "-10,20,30,80", "--json",
    ).json  # fmt: skip
    assert result["heel_deg"] == [-10, 20, 30, 80]
    assert result["gz_m"] == pytest.approx([-0.3247, 0.6522, 0.9715, -0.0947], abs=1e-3)
    assert max(result["trim_m"]) < 0
    assert max(result["evaluations"]) <= 12


def test_hull_options_are_applied_in_the_contracts_order(stability, shared):
    row = stability(
        "hydrostatics", shared / "hulls/mesh/dtmb5415.stl", "--unit", "mm", "--scale", 1000,
        "--bow", "-x", "--origin", "-142,0,1", "--drafts", 5.15, "--json",
    ).json["rows"][0]  # fmt: skip
    assert (row["volume_m3"], row["lcb_m"], row["kb_m"]) == pytest.approx(
        (8386.5, 71.718, 2.663), 1e-4
    )


def test_check_takes_every_condition_and_exits_1_if_one_fails(stability, barge):
    run = stability("check", barge, "--rules", "is-code-general", "--json")
    assert (run.status, run.json["passed"]) == (1, False)
    gm = [each for each in run.json["criteria"] if each["id"] == "is-code/gm"]
    assert [(each["limit"], each["passed"]) for each in gm] == [(0.15, True), (0.15, False)]
    assert [each["value"] for each in gm] == pytest.approx([13 / 6, 1 / 15])


def test_check_of_a_good_condition_prints_a_table_and_exits_0(stability, barge):
    run = stability("check", barge, "--rules", "is-code-general", "--condition", "solid")
    assert run.status == 0
    assert "2.167 m" in run.out
    assert run.out.rstrip().endswith("pass")


def test_float_sections_and_cross_curves_match_the_box(stability, barge):
    position = stability("float", barge, "--mass", 8000, "--cog=50,0,5", "--density", 1, "--json")
    assert position.json["draft_m"] == pytest.approx(4)
    sections = stability("sections", barge, "--draft", 4, "--trim", 2, "--stations=0,100", "--json")
    assert sections.json["area_m2"] == pytest.approx([100, 60])
    curves = stability("cross-curves", barge, "--drafts", 5, "--heels", 30, "--json")
    assert curves.json["kn_m"][0] == pytest.approx([1.5259 + 3.5], abs=1e-4)


def test_the_table_and_plot_are_written(stability, barge, tmp_path):
    table, plot = tmp_path / "table.csv", tmp_path / "plot.svg"
    stability("hydrostatics", barge, "--drafts=3.048", "--imperial", "--csv", table, "--plot", plot)
    with open(table, encoding="utf-8-sig") as stream:
        assert float(next(csv.DictReader(stream))["KB, ft"]) == pytest.approx(5)
    assert "<svg" in plot.read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gz --mass 30000 --cog=50,0,5", "sinks"),
        ("float --mass 10250 --cog=50,0,30", "capsizes"),
        ("gz --mass 15000 --cog=95,0,5", "founders by the head"),
        ("gz --mass -5 --cog=50,0,5", "greater than 0"),
        ("gz --mass nan --cog=50,0,5", "not a number"),
        ("gz --mass 5", "both the mass and"),
        ("gz --mass 5 --cog=1,2", "three numbers"),
        ("gz", "'Solid', 'Top heavy'"),
        ("gz --condition Sold", "Did you mean 'Solid'"),
        ("gz --condition Solid --heels 0:80:0", "never leads"),
        ("gz --condition Solid --heels 0:80:1e-9", "limited to"),
        ("gz --condition Solid --heels 200", "-180° to 180°"),
        ("check --rules is-cod-general", "Did you mean"),
        ("hydrostatics --drafts 50", "misses the hull"),
        ("hydrostatics --scale 2", "under [hull]"),
        ("hydrostatics --csv /no/such/folder/a.csv", "Cannot write"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_no_result(stability, barge, words, message):
    command, *options = words.split()
    run = stability(command, barge, *options, "--json")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_the_package_runs_as_a_module(barge):
    run = subprocess.run(
        [sys.executable, "-m", "stability_wb", "hydrostatics", barge, "--drafts", "5"],
        cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True,
    )  # fmt: skip
    assert "10250.0" in run.stdout
