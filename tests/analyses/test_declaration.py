import argparse
import inspect
import json
from dataclasses import dataclass, make_dataclass, replace

import pytest

import stability_wb
from stability_wb import Requirement, Verdict, booklet, load_ship, register_rules
from stability_wb.analyses.common import HullFileOptions
from stability_wb.analyses.declaration import Analysis, Shown, analyses, declare
from stability_wb.analyses.options import Use, labelled, option, options_in
from stability_wb.analyses.runner import Job, known_result, result_of, sheet_of
from stability_wb.analyses.shared import OneLoading, draft_option, loaded, with_verdict
from stability_wb.cli.arguments import add_options, options_from
from stability_wb.cli.main import main
from stability_wb.errors import CancelledError
from stability_wb.progress import checkpoint
from stability_wb.report.booklet.outputs import booklet_grids
from stability_wb.report.sheet import Sheet
from stability_wb.rules.sets import RULE_SETS
from stability_wb.store import forget_results
from support.manual import CHECKOUT
from support.new_analysis import reserve_buoyancy

BARGE = CHECKOUT / "resources/examples/barge.toml"


@pytest.fixture
def _new_file(tmp_path):
    with reserve_buoyancy(tmp_path):
        yield


@pytest.mark.usefixtures("_new_file")
def test_one_new_file_gives_a_command(capsys):
    loading = ["--mass", "8200", "--cog=50,0,5"]
    assert main(["reserve", str(BARGE), *loading, "--allowance", "1000", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["reserve_t"] == pytest.approx(20500 - 8200 - 1000)
    with pytest.raises(SystemExit):
        main(["reserve", "--help"])
    assert "tonnes (default: 0)" in " ".join(capsys.readouterr().out.split())


@pytest.mark.usefixtures("_new_file")
def test_one_new_file_gives_a_section_for_every_condition():
    ship = load_ship(BARGE)
    made = booklet(ship, "reserve")
    assert made.sections[-1].status == "included"
    rows = booklet_grids(made)["Reserve buoyancy"]
    found = [row[1] for row in rows if row and row[0] == "Reserve"]
    masses = [stability_wb.check(ship, condition=c).conditions[0] for c in ship.conditions]
    assert found == pytest.approx([20500 - each.stability.load.mass for each in masses])
    assert len(found) == len(ship.conditions) > 0


@dataclass(frozen=True)
class Options:
    size: float = option(1.0, "calculated with")
    colour: str = option("red", "only shown", use=Use.SHEET)
    draft: float | None = draft_option("in place of the ship's")


def counting(calls):
    def run(ship, size):
        checkpoint()
        calls.append(size)
        return size * ship.design_draft

    return Analysis(
        key="counted",
        title="Counted",
        group="Hull",
        options=Options,
        run=run,
        sheet=lambda ship, result, colour: Sheet(ship, f"{colour} {result:g}", ()),
    )


def test_a_result_is_remembered_by_the_ship_and_the_options_that_it_rests_on():
    calls, ship = [], replace(load_ship(BARGE), design_draft=5)
    analysis = counting(calls)
    assert known_result(analysis, ship, Options()) is None
    assert sheet_of(analysis, ship).title == "red 5"
    assert sheet_of(analysis, ship, Options(colour="blue")).title == "blue 5"
    assert calls == [1]
    assert result_of(analysis, ship, Options(size=2)) == 10
    assert sheet_of(analysis, ship, Options(draft=4)).ship.design_draft == 4
    assert result_of(analysis, replace(ship, design_draft=3)) == 3
    assert len(calls) == 4
    forget_results()
    assert known_result(analysis, ship, Options(draft=4)) is None


def test_nothing_is_remembered_of_cancelled_work():
    analysis, ship = counting([]), replace(load_ship(BARGE), design_draft=5)
    job = Job(lambda: result_of(analysis, ship))
    job.cancelled = True
    job.start()
    job.join()
    assert isinstance(job.result, CancelledError)
    assert known_result(analysis, ship, Options()) is None


def test_a_declaration_that_cannot_work_is_refused_at_once():
    with pytest.raises(TypeError, match=r"do not suit its run.*size"):
        replace(counting([]), run=lambda ship: None)
    with pytest.raises(ValueError, match="must be one of Hull"):
        replace(counting([]), group="Hul")
    analyses()
    for clash in ({"key": "hydrostatics"}, {"command": "max-kg"}):
        with pytest.raises(ValueError, match="is taken"):
            declare(replace(counting([]), **clash))
    with pytest.raises(TypeError, match="in words"):
        option(1.0, "differs", dock_default=2.0)


PYTHON = {
    "hydrostatics": "hydrostatics", "sections": "sectional_areas", "cross-curves": "cross_curves",
    "soundings": "sounding_table", "clearances": "clearances", "levers": "gz_curve",
    "conditions": "check", "limits": "max_kg", "lightship": "lightship_limits", "semis": "semis",
    "damage": "damage_matrix", "floodable": "floodable_length", "sgisc": "sgisc",
    "propose-bulkheads": "propose_bulkheads", "improve-index": "improve_index",
    "kg-domain": "kg_domain", "transform": "Reshaping", "remedy": "make_it_pass",
    "lines": "lines_plan", "study": "run_study", "report": "booklet", "loading": "loading_sheet",
}  # fmt: skip


@pytest.mark.parametrize(("key", "name"), PYTHON.items())
def test_the_declared_defaults_are_those_of_python(key, name):
    declared = options_in(analyses()[key].options)
    parameters = inspect.signature(getattr(stability_wb, name)).parameters
    shared = [
        each
        for each in parameters.values()
        if each.name in declared and isinstance(each.default, int | float | str | range | None)
    ]
    assert shared
    for each in shared:
        default = tuple(each.default) if isinstance(each.default, range) else each.default
        assert declared[each.name].default == default, each.name


def test_floodable_length_shows_both_of_its_default_permeabilities(capsys):
    permeability = options_in(analyses(Shown.DOCK)["floodable"].options)["permeability"]
    with pytest.raises(SystemExit):
        main(["floodable", "--help"])
    shown = " ".join(capsys.readouterr().out.split())
    assert "default: 1; in FreeCAD: the compartments' own, or 0.95 with none" in shown
    assert "0.95 with none; on the command line, 1." in permeability.form_tip


def judging(limit):
    def sheet(ship, stability):
        criterion = Requirement("own/gm", "Spec 1", "GM", "m").judge(stability.gm, limit)
        return with_verdict(Sheet(ship, "Own", ()), "Specification", [criterion], stability)

    return Analysis(
        key="own", title="Own", group="Intact", options=OneLoading, run=loaded, sheet=sheet
    )


@pytest.mark.parametrize(
    ("kg", "limit", "verdict"), [(7, 2, "pass"), (7, 3, "fail"), (-1, 2, "not evaluated")]
)
def test_a_new_verdict_has_grounds_and_is_withheld_from_a_doubtful_loading(kg, limit, verdict):
    options = OneLoading(mass=10250, cog=(50, 0, kg))
    found = sheet_of(judging(limit), load_ship(BARGE), options).as_json()
    assert (found["verdict"], found["passed"]) == (verdict, verdict == "pass")
    assert found["judged_by"] == "Specification"


def test_a_verdict_without_grounds_is_refused():
    bare = replace(judging(0), sheet=lambda ship, _: Sheet(ship, "Own", (), verdict=Verdict.PASS))
    with pytest.raises(TypeError, match="needs a Verdict and grounds"):
        sheet_of(bare, load_ship(BARGE), OneLoading(mass=10250, cog=(50, 0, 7)))


def test_a_result_is_not_remembered_past_a_change_of_its_rules(monkeypatch):
    monkeypatch.setitem(RULE_SETS, "owner", RULE_SETS["is-code"])
    ship, check = load_ship(BARGE), analyses()["conditions"]
    for limit, verdict in ((-99, "pass"), (99, "fail")):
        criterion = Requirement("own/gm", "Spec 1", "GM", "m").judge(0, limit)
        register_rules("owner", lambda _, criterion=criterion: [criterion])
        assert sheet_of(check, ship, check.options(rules="owner")).verdict == verdict


def test_options_are_read_by_their_types_or_refused_on_declaring():
    @dataclass(frozen=True)
    class Typed:
        sides: tuple[str, ...] = option(
            ("port",), "to try", repeated=True, choices=labelled(["port", "stbd"])
        )
        scale: "float | None" = option(None, "its own", flag="--size")  # noqa: RUF009

    parser = argparse.ArgumentParser()
    for declared in (Typed, HullFileOptions):
        add_options(parser, declared)
    arguments = parser.parse_args(["--sides", "PORT", "--sides", "stbd", "--size", "2"])
    assert options_from(arguments, Typed) == Typed(("port", "stbd"), 2.0)
    assert options_from(arguments, HullFileOptions).scale is None
    for field, why in (
        (("depths", list[float]), "needs `parse`"),
        (("density", float), "Every command has"),
    ):
        declared = make_dataclass("Bad", [(*field, option(None, "help"))], frozen=True)
        with pytest.raises((TypeError, ValueError), match=why):
            replace(counting([]), options=declared)
