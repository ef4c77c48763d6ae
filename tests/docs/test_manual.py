"""Every example in the manual runs, in the order of its page, and every link leads somewhere."""

import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from stability_wb import load_metamodel, load_ship
from stability_wb.cli.main import main
from stability_wb.rules import sets
from support.manual import CHECKOUT, PAGES, blocks, furnish, needs_freecad

# tests/packaging runs the scripts and pip. A benchmark takes minutes, so only its name is checked.
_RUN_ELSEWHERE = ("scripts/", "pip install", "bin/python")


def run_line(line, stack, port):
    words = shlex.split(line.replace("8786", str(port)), comments=True)
    if words[0] == "stability":
        try:
            status = main(words[1:])
        except SystemExit as exit:
            status = exit.code
        assert status in (0, 1), line
    elif words[0] == "cp":
        shutil.copy(*words[1:])
    elif words[0] == "dask":
        process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *words]))
        stack.callback(process.terminate)
    elif words[:3] == ["python", "-m", "benchmarks"]:
        known = (CHECKOUT / "benchmarks/__main__.py").read_text()
        assert all(f'"{name}":' in known for name in words[3:]), line
    else:
        assert line.startswith(_RUN_ELSEWHERE), f"Nothing runs: {line}"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p)], ids=lambda page: page.stem)
def test_the_examples_of_a_page_run(page, shared, tmp_path, monkeypatch):
    for package in ("OCP", "openpyxl", "ezdxf", "distributed"):
        pytest.importorskip(package)
    furnish(tmp_path, shared)
    monkeypatch.chdir(tmp_path)
    names, port, registered = {}, free_port(), dict(sets.RULE_SETS)
    with ExitStack() as stack:
        stack.callback(lambda: [sets.RULE_SETS.pop(k) for k in {*sets.RULE_SETS} - {*registered}])
        for language, code in blocks(page):
            assert language, f"A block of {page.name} does not name its language"
            if language == "sh":
                for line in code.replace("\\\n", " ").splitlines():
                    run_line(line, stack, port)
            elif "declare(" in code:
                continue  # tests/analyses runs it, and then takes it away again
            elif language == "python" and not needs_freecad(code):
                exec(compile(code, str(page), "exec"), names)
            elif code.startswith("format = 1"):
                (tmp_path / "example.toml").write_text(code, encoding="utf-8")
                assert load_ship("example.toml").layout.rooms
            elif '"stability-metamodel"' in code:
                (tmp_path / "example.json").write_text(code, encoding="utf-8")
                assert load_metamodel("example.json").factors


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
        return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}

    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


@pytest.mark.parametrize(("script", "page"), [("coverage", "coverage"), ("reference", "options")])
def test_a_written_page_is_current(script, page):
    script = [sys.executable, CHECKOUT / f"scripts/{script}_page.py"]
    written = subprocess.run(script, capture_output=True, check=True).stdout
    assert written == (CHECKOUT / f"docs/{page}.md").read_bytes()
