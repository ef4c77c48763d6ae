from pathlib import Path

import pytest

from stability_wb import load_ship

TANKER = Path(__file__).parents[2] / "resources/examples/tanker.toml"
LOADED = "--mass", 12300, "--cog", "50,0,6"


def test_floodable_gives_the_rule_sheets_box(stability, barge):
    run = stability(
        "floodable", barge, *LOADED, "--permeability", 0.85, "--stations", "50:80:10", "--json"
    )
    assert run.json["x_m"] == [50, 60, 70, 80]
    assert run.json["length_m"] == pytest.approx([46.518, 32.696, 24.148, 18.435], abs=6e-4)


def test_the_igc_curve_has_the_papers_21_stations(stability, barge):
    result = stability("floodable", barge, *LOADED, "--criterion", "igc", "--json").json
    assert result["x_m"] == pytest.approx(range(0, 101, 5))
    assert set(result["governing"]) <= {"D1", "D2", "D3"}


def test_an_unstable_ship_gets_zeros_and_a_warning(stability, barge):
    run = stability("floodable", barge, "--mass", 12300, "--cog", "50,0,9", "--json")
    assert not any(run.json["length_m"])
    assert "unstable" in run.err


def test_a_ship_with_no_loading_and_no_design_draught_is_refused(stability, barge):
    run = stability("floodable", barge)
    assert run.status == 2
    assert "'Solid'" in run.err


def test_proposed_bulkheads_are_written_and_then_pass(stability, barge, tmp_path):
    path, plot = tmp_path / "divided.toml", tmp_path / "curve.svg"
    proposal = stability("propose-bulkheads", barge, *LOADED, "--free", "-o", path, "--json").json
    assert [each.position for each in load_ship(path).bulkheads] == proposal["positions_m"]
    found = stability("floodable", path, *LOADED, "--plot", plot, "--json").json["triangles"]
    assert {each["verdict"] for each in found if each["count"] == 1} == {"pass"}
    assert "Pair fails" in plot.read_text()


def test_a_proposal_for_the_tanker_keeps_its_compartments_or_names_those_that_it_joins(
    stability, tmp_path
):
    path = tmp_path / "fewer.toml"
    run = stability("propose-bulkheads", TANKER, "--permeability", "compartments", "-o", path)
    before, after = load_ship(TANKER), load_ship(path)
    assert {each for each in before.bulkheads if each.fixed} <= set(after.bulkheads)
    assert after.layout.rooms.keys() == before.layout.rooms.keys()
    run = stability("propose-bulkheads", TANKER, "--move-tanks", "-o", path)
    joined = before.layout.rooms.keys() - load_ship(path).layout.rooms.keys()
    assert joined
    assert all(f"'{name}' is now part of" in run.out for name in joined)


def test_no_file_is_written_when_nothing_passes(stability, barge, tmp_path):
    path = tmp_path / "none.toml"
    run = stability("propose-bulkheads", barge, "--mass", 19000, "--cog", "50,0,5", "-o", path)
    assert (run.status, path.exists()) == (2, False)
    assert "permissible length" in run.err
