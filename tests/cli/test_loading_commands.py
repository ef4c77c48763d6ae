"""The commands on compartments and conditions, against the reference cases and closed forms."""

import pytest


@pytest.fixture
def tank_barge(shared):
    return shared / "cases/barge.toml"


@pytest.mark.parametrize(
    ("file", "condition", "levers"),
    [
        ("barge", "Solid", [0, 0.3942, 0.8921, 1.5259, 1.4529, 0.9576, 0.2818]),
        ("barge", "Part load", [0, 0.4308, 1.1252, 1.9187, 2.0286, 1.7175, 1.2181]),
        ("dtmb5415", "Design", [0, 0.3258, 0.6584, 0.9857, 1.0814, 0.9419, 0.6559]),
    ],
)
def test_the_intact_cases_match_as_given_and_as_exported(
    stability, shared, tmp_path, file, condition, levers
):
    given, exported = shared / f"cases/{file}.toml", tmp_path / "exported.toml"
    assert stability("export", given, "-o", exported).status == 0
    for model in (given, exported):
        run = stability("gz", model, "--condition", condition, "--heels", "0:60:10", "--json")
        assert run.json["gz_m"] == pytest.approx(levers, abs=1e-3)


def test_compartments_lists_the_boxes_and_what_is_left(stability, tank_barge):
    run = stability("compartments", tank_barge, "--json")
    rows = {row["name"]: row for row in run.json["rows"]}
    assert [row["capacity_m3"] for row in rows.values()] == pytest.approx(
        [3000, 4165, 4165, 1050, 735]
    )
    assert rows["Wing 1 S"]["tcg_m"] == pytest.approx(-8.5)
    assert rows["Cargo 1"]["max_inertia_m4"] == pytest.approx(35 * 14**3 / 12)
    assert (run.status, run.json["overlaps"]) == (0, [])
    assert run.json["unassigned_m3"] == pytest.approx(6885)


def test_space_that_three_compartments_share_is_counted_once(stability, barge):
    tanks = "".join(f'[[compartment]]\nname = "{name}"\nx = [0, 10]\n' for name in "ABC")
    barge.write_text(barge.read_text() + tanks)
    run = stability("compartments", barge, "--json")
    assert (len(run.json["overlaps"]), run.json["unassigned_m3"]) == (3, pytest.approx(18000))
    assert "'A' and 'B' overlap by 2000 m³" in run.err


def test_a_heeled_and_trimmed_sounding_matches_the_wall_sided_tank(stability, tank_barge):
    (row,) = stability(
        "soundings", tank_barge, "--tank", "cargo 1", "--soundings", 4, "--heel", 10, "--json"
    ).json["rows"]
    assert (row["volume_m3"], row["ullage_m"]) == pytest.approx((1960, 4.5))
    assert row["tcg_m"] == pytest.approx(-(14**2) / 48 * 0.176327, abs=1e-5)
    (row,) = stability(
        "soundings", tank_barge, "--tank", "Cargo 1", "--soundings", 4, "--trim", 2, "--json"
    ).json["rows"]
    assert row["lcg_m"] == pytest.approx(67.5 - 35**2 / 48 * 0.02, abs=1e-3)


def test_exported_conditions_can_be_edited_and_checked(stability, tank_barge, tmp_path):
    stability("export", tank_barge, "-o", table := tmp_path / "conditions.csv")
    table.write_bytes(table.read_bytes().replace(b"10250,50,0,7", b"10250,50,0,9.1"))
    options = "--rules", "is-code-general", "--condition", "Solid"
    assert stability("check", tank_barge, *options).status == 0
    assert stability("check", tank_barge, *options, "--conditions-file", table).status == 1


def test_the_limiting_kg_of_the_command_line_passes_its_check(stability, barge):
    rules = "--rules", "is-code-general"
    run = stability("max-kg", barge, "--drafts", 5, *rules, "--json")
    (row,) = run.json["rows"]
    assert (run.status, row["draft_m"], row["governing"][:8]) == (0, 5, "is-code/")
    statuses = [
        stability("check", barge, "--mass", 10250, f"--cog=50,0,{kg}", *rules).status
        for kg in (row["max_kg_m"] - 0.001, row["max_kg_m"] + 0.01)
    ]
    assert statuses == [0, 1]


@pytest.mark.parametrize(("gm", "passed"), [(1, True), (0.1, False), (-0.5, False)])
def test_semis_exits_0_whatever_it_estimates(stability, gm, passed):
    run = stability("semis", "--gm", gm, "--json")
    assert (run.status, run.json["passed"]) == (0, passed)
    assert run.json["gz_30_m"] == pytest.approx(0.5261 * gm + 0.1145)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["soundings", "--tank", "Cargo1"], "Did you mean 'Cargo 1'"),
        (["soundings", "--tank", "Cargo 1", "--soundings", 9], "from 0 to 8.500 m"),
        (["export", "-o", "ship.stl"], ".toml"),
        (["export", "--standard"], "lightship"),
        (["export", "--conditions-file", "missing.csv"], "no such file"),
        (["max-kg", "--drafts", 12], "12"),
        (["semis", "--gm", 1], "either --gm"),
    ],
)
def test_bad_input_exits_2_with_its_cause(stability, tank_barge, words, message):
    run = stability(words[0], tank_barge, *words[1:], "--json")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(
    ("row", "message"),
    [("Cargo 1,101,1", "'Cargo 1' is overfilled"), ("Cargo 9,50,1", "'Cargo 9'")],
)
def test_a_bad_fill_is_named(stability, tank_barge, tmp_path, row, message):
    (table := tmp_path / "Trial.csv").write_text(f"Tank,Fill,Density\n{row}\n")
    run = stability("float", tank_barge, "--conditions-file", table, "--condition", "Trial")
    assert (run.status, message in run.err) == (2, True)


def test_the_loading_sheet_adds_up_to_the_floating_ship(stability, tank_barge):
    asked = tank_barge, "--condition", "Part load"
    sheet = stability("loading", *asked, "--json").json
    total = stability("float", *asked, "--json").json["on_board"][-1]
    for key in ("mass_t", "free_surface_moment_t_m"):
        subtotals = [group["total"][key] or 0 for group in sheet["groups"]]
        assert (sum(subtotals), sheet["displacement"][key]) == pytest.approx((total[key],) * 2)
