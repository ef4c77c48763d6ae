"""The command `concept`."""

import pytest

from stability_wb.formats.study.metamodel_file import save_metamodel
from support.concept import TEST_SHIP, own_model

OPTIONS = [
    word for key, value in TEST_SHIP.items() for word in (f"--{key.replace('_', '-')}", value)
]


@pytest.mark.parametrize(
    ("model", "printed"), [("angle", [0.766, 1.262, 2.961]), ("polynomial", [0.761, 1.257, 2.966])]
)
def test_the_json_has_the_papers_values(stability, model, printed):
    data = stability("concept", *OPTIONS, "--model", model, "--json").json
    found = [data[key] for key in ("area_0_30_m_rad", "area_0_40_m_rad", "max_gz_m")]
    assert found == pytest.approx(printed, abs=0.002)
    assert data["floodable_length_m"][10] == pytest.approx(0.480 * 223, abs=0.15)


def test_a_failing_estimate_outside_the_ranges_warns_and_is_no_failed_check(stability):
    run = stability("concept", "--kg-t", 2.8)
    assert run.status == 0
    assert "Estimate: IS Code ✗ FAIL" in run.out
    assert "bare hull's side" in run.out
    assert "outside the fitted range" in run.err


def test_the_written_ship_gives_the_direct_results_of_a_users_model(stability, tmp_path):
    model, file, ship = own_model(), tmp_path / "own.json", tmp_path / "ship.toml"
    save_metamodel(model, file)
    data = stability("concept", "--model", file, "--direct", "-o", ship, "--json").json
    checked = stability("check", ship, "--json").json
    values = [[c["value"] for c in each["criteria"]] for each in (data["direct"], checked)]
    assert values[0] == pytest.approx(values[1], rel=0.005)
    assert len(data["direct"]["flooded"]) == len(data["spaces"]) - 1
    assert data["responses"][0]["value"] == pytest.approx(0.05)


@pytest.mark.parametrize("words", [("--model", "absent.json"), ("--model", "cubic"), ("--cb", 0)])
def test_bad_input_has_status_2(stability, words):
    run = stability("concept", *words)
    assert (run.status, run.out) == (2, "")
    assert str(words[1]) in run.err
