"""Study files, and results that outlast an interruption."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from stability_wb import InputError
from stability_wb.design.study.plan import Fitting
from stability_wb.errors import CancelledError
from stability_wb.formats.study.results import read_results, results_path, run_study
from stability_wb.formats.study.study_file import load_study, save_study
from stability_wb.progress import watched
from support.studies import barge_study

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _quick_to_start(monkeypatch):
    monkeypatch.setenv("STABILITY_KERNEL", "numpy")


@pytest.fixture
def path(tmp_path):
    return barge_study(tmp_path, runs=1, held_out=1)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_a_study_killed_as_it_runs_resumes_to_the_same_results(tmp_path):
    path = barge_study(tmp_path, runs=5)
    command = [sys.executable, "-m", "stability_wb", "study", path, "--workers=2"]
    with subprocess.Popen(command, cwd=CHECKOUT, stderr=subprocess.PIPE) as child:
        while child.poll() is None and not read_results(path).solved:
            time.sleep(0.02)
        child.kill()
        # Its workers hold this pipe open until they too have ended.
        assert child.communicate(timeout=60)[1] == b""
    stored = results_path(path).read_bytes()
    assert run_study(path, workers=1).solved == run_study(load_study(path), workers=1).solved
    assert results_path(path).read_bytes().startswith(stored)
    assert results_path(path).read_text().count('"number"') == 8


@pytest.mark.skipif(sys.platform != "linux", reason="finds its own children in /proc")
def test_the_variant_of_a_worker_that_dies_is_solved_by_another(tmp_path):
    study, killed = load_study(barge_study(tmp_path, runs=3)), []

    def kill_one(fraction, _):
        if fraction and not killed:
            tasks = Path("/proc/self/task").glob("*/children")
            children = [pid for each in tasks for pid in each.read_text().split()]
            killed.extend(p for p in children if "serve" in Path(f"/proc/{p}/cmdline").read_text())
            os.kill(int(killed[0]), signal.SIGKILL)

    with watched(kill_one):
        results = run_study(study, workers=2)
    assert killed
    assert results.solved == run_study(study, workers=1).solved


@pytest.mark.parametrize("kept", [10, 100, -40, -1])
def test_a_store_cut_off_in_the_middle_of_a_write_resumes(path, kept):
    whole, store = run_study(path, workers=1).solved, results_path(path)
    store.write_bytes(store.read_bytes()[:kept])
    assert run_study(path, workers=1).solved == whole
    assert read_results(path).solved == whole


def test_a_damaged_number_is_never_read(path):
    whole = run_study(path, workers=1).solved
    edit(results_path(path), f'"gm":{whole[2].gm}', '"gm":9.9')
    assert [each.number for each in read_results(path).missing] == [2]
    assert run_study(path, workers=1).solved == whole


def test_a_stopped_study_keeps_what_it_has_solved(path):
    def stop(fraction, _):
        if fraction and fraction >= 0.4:
            raise CancelledError

    with watched(stop), pytest.raises(CancelledError):
        run_study(path, workers=1)
    assert list(read_results(path).solved) == [1]


@pytest.mark.parametrize(
    ("file", "old", "new", "part"),
    [
        ("study.toml", "1.4]", "1.5]", "parameters"),
        ("study.toml", "is-code-general", "is-code", "rules"),
        ("barge.toml", "20, 10]", "20, 11]", "parent"),
    ],
)
def test_the_results_of_a_study_that_has_changed_are_refused(path, file, old, new, part):
    run_study(path, workers=1)
    stored = results_path(path).read_bytes()
    edit(path.with_name(file), old, new)
    for use in run_study, read_results:
        with pytest.raises(InputError, match=f"has changed .* in: {part}"):
            use(path)
    assert not run_study(path, workers=1, restart=True).missing
    assert path.with_name("study.results.old").read_bytes() == stored


def test_a_new_name_or_fit_keeps_the_results(path):
    whole = run_study(path, workers=1)
    save_study(replace(whole.study, name='"Ærø" \\ 🚢\n2', fitting=Fitting(gm=True)), path)
    again = read_results(path)
    assert again.solved == whole.solved
    assert (again.study.name, again.study.fitting.gm) == ('"Ærø" \\ 🚢\n2', True)


def test_the_example_is_the_same_study_when_saved_again(tmp_path):
    example = load_study(CHECKOUT / "resources/examples/studies/cng.toml")
    save_study(example, tmp_path / "copy.toml")
    copy = load_study(tmp_path / "copy.toml")
    assert len(example.variants) == 45 + 20
    assert (copy.variants, copy.parent.hull.form) == (example.variants, example.parent.hull.form)


def test_two_runs_do_not_share_a_store(path):
    with watched(lambda *_: run_study(path)), pytest.raises(InputError, match="Another run"):
        run_study(path, workers=1)


def test_a_file_that_holds_something_else_is_left_alone(path):
    before = path.read_bytes()
    with pytest.raises(InputError, match="does not hold the results"):
        run_study(path, results=path, restart=True)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("study_format = 1", "study_format = 2", "later release"),
        ("study_format = 1", "format = 1", "study_format = 1"),
        ("held_out", "heldout", "Did you mean 'held_out'"),
        ("[3.0, 5.0]", "[3.0]", "two numbers"),
        ("[3.0, 5.0]", '"3,5"', "must be a number"),
        ("barge.toml", "lost.stl", "no such file"),
    ],
)
def test_a_fault_in_a_study_file_is_named(path, old, new, words):
    edit(path, old, new)
    with pytest.raises(InputError, match=f"study.toml: .*{words}"):
        load_study(path)
