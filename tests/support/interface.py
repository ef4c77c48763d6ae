"""What programs can rely on, listed in the same way for this checkout or a released one.

To keep a release's list: run this file with that release first on PYTHONPATH, from the checkout,
and save what it prints under tests/fixtures.
"""

import argparse
import ast
import contextlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path
from unittest import mock

import stability_wb
from stability_wb.cli.main import main

SHIP = """\
format = 1
design_draft = 5
service_speed_kn = 14
hull = { box = [100, 20, 10] }
bulkhead = [{ name = "A", position = 20 }, { name = "B", position = 50 },
  { name = "C", position = 70 }, { name = "D", position = 94 }]
compartment = [{ name = "Tank", purpose = "liquid-cargo", x = [25, 45], y = [-7, 7], z = [2, 8] }]
lightship = [{ name = "Steel", mass = 4000, cog = [50, 0, 5] }]
condition = [{ name = "Laden", weights = [{ name = "Cargo", mass = 6250, cog = [50, 0, 6] }] }]
damage = [{ name = "Holed", compartments = ["Tank"] }]
inputs = { deadweight = 6250 }

[solas]
deepest = { draft = 5, kg = 6 }
partial = { kg = 6 }
light = { draft = 3, kg = 6 }
"""
COMMANDS = (
    "hydrostatics SHIP", "sections SHIP", "cross-curves SHIP --masses 9000", "float SHIP",
    "gz SHIP", "gz SHIP --wave 100,2,50", "check SHIP", "damage SHIP --rules marpol",
    "compartments SHIP", "soundings SHIP --tank Tank", "export SHIP", "max-kg SHIP --drafts 5",
    "floodable SHIP",
    "propose-bulkheads SHIP", "solas SHIP", "improve-index SHIP --trials 2", "outflow SHIP",
    "clearances SHIP --rules marpol", "freeboard SHIP", "lightship SHIP --no-damage --stations 0",
    "sgisc SHIP --level 1", "kg-domain SHIP --drafts 5 --level 1", "lines SHIP",
    "transform SHIP --length 110", "make-it-pass SHIP --level 1 --modes pure_loss --on-mesh",
    "semis --gm 1", "semis SHIP", "concept", "report SHIP --sections conditions -o FOLDER/b.html",
    "study STUDY --results FOLDER/study.results --status",
    "fit STUDY --results FOLDER/study.results",
)  # fmt: skip
KEPT = Path(__file__).parents[1] / "fixtures" / "format-1"


def signature(function):
    """Each parameter as [name, kind, default]. Only a plain default is kept."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return (
            repr(value) if isinstance(value, int | float | str | tuple | range | None) else "some"
        )

    parameters = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in parameters]


def signatures():
    found = {}
    for name in stability_wb.__all__:
        public = getattr(stability_wb, name)
        is_plain = inspect.isclass(public) and issubclass(public, Exception | str)
        found[name] = [] if is_plain else signature(public)
    return found


def document_signatures():
    """From the source, since only FreeCAD can import it."""
    folder = Path(stability_wb.__file__).with_name("document")
    listed = ast.parse((folder / "__init__.py").read_text("utf-8")).body[-1]
    names, found = ast.literal_eval(listed.value), {}
    for path in folder.glob("*.py"):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.FunctionDef) and node.name in names:
                bare = ast.parse(f"def f({ast.unparse(node.args)}): pass").body[0]
                for argument in ast.walk(bare):
                    if isinstance(argument, ast.arg):
                        argument.annotation = None
                scope = {}
                exec(ast.unparse(bare), scope)
                found[node.name] = signature(scope["f"])
    return found


def flags():
    """By command, each flag with whether it may be repeated, its values' count and choices."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        parse.side_effect = SystemExit
        with contextlib.suppress(SystemExit):
            main([])
    (commands,) = parse.call_args.args[0]._subparsers._group_actions
    return {
        name: {
            flag: [
                isinstance(action, argparse._AppendAction),
                action.nargs,
                sorted(map(str, action.choices or ())),
            ]
            for action in parser._actions
            for flag in action.option_strings or [action.metavar]
        }
        for name, parser in commands.choices.items()
    }


def key_paths(value, path=""):
    if isinstance(value, list):
        return {each for item in value for each in key_paths(item, path)}
    if not isinstance(value, dict):
        return set()
    inner = (key_paths(item, f"{path}{key}.") for key, item in value.items())
    return {f"{path}{key}" for key in value}.union(*inner)


def json_keys(command):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ship.toml").write_text(SHIP)
        Path(folder, "study.results").write_bytes((KEPT / "study.stored").read_bytes())
        places = {"SHIP": f"{folder}/ship.toml", "STUDY": str(KEPT / "study.toml")}
        words = [places.get(word, word.replace("FOLDER", folder)) for word in command.split()]
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert main([*words, "--json"]) in (0, 1), command
    return sorted(key_paths(json.loads(printed.getvalue())))


if __name__ == "__main__":
    listed = {
        "signatures": signatures(),
        "document": document_signatures(),
        "flags": flags(),
        "json": {command: json_keys(command) for command in COMMANDS},
    }
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in each.items())
        for part, each in listed.items()
    )
    sys.stdout.write("{" + "\n},\n".join(parts) + "\n}}\n")
