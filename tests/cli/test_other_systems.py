"""What Windows does differently, acted out on any system."""

import errno
import io
import itertools
import os
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest

from stability_wb.cli.main import main
from stability_wb.cli.terminal import Terminal
from support.studies import barge_study


def redirected(monkeypatch, encoding, *words):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    main([str(word) for word in words])
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "ascii"])
def test_verdicts_and_limits_can_be_read_in_any_code_page(barge, monkeypatch, encoding):
    text = redirected(monkeypatch, encoding, "check", barge)
    assert "+ pass" in text
    assert "x FAIL" in text
    assert ">=0.150" in text or "≥ 0.150" in text
    assert not set("?\\") & set(text)


def test_columns_stay_in_line_in_cp1252(barge, monkeypatch):
    plain, full = (redirected(monkeypatch, each, "check", barge) for each in ("cp1252", "utf-8"))
    assert "✓ pass" in full
    assert list(map(len, plain.splitlines())) == list(map(len, full.splitlines()))


def test_names_in_other_alphabets_stay_distinct(barge, monkeypatch):
    barge.write_text(barge.read_text().replace("Solid", "Ōé満"), "utf-8")
    assert "Oé\\u6e80" in redirected(monkeypatch, "cp1252", "check", barge)


def test_progress_is_written_over_without_escapes_or_wrapping(monkeypatch):
    console = io.StringIO()
    console.isatty = lambda: True
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", console)
        patch.setattr(time, "monotonic", itertools.count(step=2).__next__)
        patch.setenv("COLUMNS", "20")
        terminal = Terminal()
        terminal.progress(0.25, "a long account of the work in hand")
        terminal.progress(0.5, "short")
        terminal.say("done")
    assert console.getvalue().split("\r") == [
        "", " 25% a long account", " 50% short".ljust(19), " " * 10, "stability: done\n"
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("number", "status"), [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)]
)
def test_a_closed_pipe_is_no_error_but_a_full_disk_is(barge, monkeypatch, capsys, number, status):
    class Refusing(io.TextIOWrapper):
        def write(self, _):
            raise OSError(number, os.strerror(number))

    with Refusing(barge.with_name("out").open("wb")) as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(["hydrostatics", str(barge)]) == status
    assert ("Cannot write the output" in capsys.readouterr().err) == bool(status)


@pytest.fixture
def holds(monkeypatch):
    """Windows' rules for files. Each item put in this list makes one renaming find a file open."""
    held, replace, unlink = [], Path.replace, Path.unlink

    def refuse_read_only(path):
        if path.exists() and not path.stat().st_mode & stat.S_IWRITE:
            raise PermissionError(errno.EACCES, "Access is denied")

    def windows_replace(source, target):
        refuse_read_only(target)
        if held and held.pop():
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", windows_replace)
    monkeypatch.setattr(Path, "unlink", lambda path: refuse_read_only(path) or unlink(path))
    return held


@pytest.mark.parametrize(
    ("mode", "times_open", "remedy"), [(0o444, 0, "it is read-only"), (0o644, 99, "Close it")]
)
def test_a_file_that_cannot_be_replaced_is_kept(stability, barge, holds, mode, times_open, remedy):
    (table := barge.with_name("table.csv")).write_text("old")
    table.chmod(mode)
    holds += [True] * times_open
    run = stability("hydrostatics", barge, "--csv", table)
    assert run.status == 2
    assert remedy in run.err
    assert table.read_text() == "old"
    assert set(barge.parent.iterdir()) == {barge, table}


def test_a_file_that_is_held_for_a_moment_is_written(stability, barge, holds):
    holds += [True, True]
    assert stability("hydrostatics", barge, "--csv", barge.with_name("table.csv")).status == 0
    assert "Volume" in barge.with_name("table.csv").read_text("utf-8")


def test_workers_are_out_of_the_reach_of_ctrl_c(stability, tmp_path, monkeypatch):
    flags, popen = [], subprocess.Popen

    def start(*arguments, creationflags=0, **options):
        flags.append(creationflags)
        return popen(*arguments, **options)

    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", start)
    assert stability("study", barge_study(tmp_path), "--workers", 2).status == 0
    assert flags == [0x200] * 2
