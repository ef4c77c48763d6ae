import pytest

from support.flooded_levers import ACCEPTED

HOLDS = "".join(
    f'[[compartment]]\nname = "Hold {n}"\nx = [{10 * n}, {10 * n + 10}]\n' for n in range(10)
)


@pytest.fixture
def divided(barge):
    barge.write_text(
        barge.read_text().replace("[hull]", "design_draft = 5\n[inputs]\ndeadweight = 7000\n[hull]")
        + HOLDS
    )
    return barge


@pytest.mark.parametrize(("file", "condition", "damage", "levers"), ACCEPTED)
def test_damaged_gz_agrees_with_the_separate_solver(
    stability, shared, file, condition, damage, levers
):
    loading = "--condition", condition, "--damage", damage
    run = stability("gz", shared / "cases" / file, *loading, "--heels", "0:60:10", "--json")
    assert run.json["gz_m"] == pytest.approx(levers, abs=1e-3)


def test_the_matrix_lists_the_worst_first_and_a_failure_sets_the_status(stability, divided):
    run = stability("damage", divided, "--rules=marpol-28", "--json")
    assert (run.status, run.json["passed"], len(run.json["cases"])) == (1, False, 20)
    assert run.json["cases"][0]["condition"] == "Top heavy"
    passed = [each["passed"] for each in run.json["cases"]]
    assert passed == sorted(passed)
    assert stability("damage", divided, "--condition", "Solid").status == 0


@pytest.mark.parametrize("command", ["gz", "float", "check", "damage"])
def test_a_case_of_the_rule_can_be_asked_for_by_its_name(stability, divided, command):
    run = stability(command, divided, "--condition", "Solid", "--damage", "Side: Hold 4")
    assert run.status == 0, run.err
    assert "Hold 4" in run.out


def test_a_loss_is_a_result_of_the_matrix_and_no_solution_for_a_curve(stability, divided):
    loading = (
        divided,
        "--condition",
        "Solid",
        "--flood",
        " + ".join(f"Hold {n}" for n in range(2, 8)),
    )
    (case,) = stability("damage", *loading, "--json").json["cases"]
    assert (case["loss"], case["heel_deg"], case["passed"]) == ("sinks", None, False)
    assert "sinks" in stability("damage", *loading).out
    run = stability("gz", *loading)
    assert run.status == 2
    assert "sinks" in run.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--flood", "Hold 11"), "no compartment"),
        (("--damage", "Side: Hold 11"), "no damage"),
        (("--rules", "is-code"), "do not cover damage"),
        (("--stages", "-1"), "Stages"),
        (("--stages", "1000"), "Stages"),
    ],
)
def test_bad_input_is_named(stability, divided, options, words):
    run = stability("damage", divided, *options)
    assert run.status == 2
    assert words in run.err


def test_a_ship_that_is_partly_subdivided_does_not_pass(stability, shared):
    run = stability("damage", shared / "cases/barge.toml", "--condition", "Part load", "--json")
    assert (run.status, run.json["passed"]) == (1, False)
