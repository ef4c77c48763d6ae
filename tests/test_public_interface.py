import inspect
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import get_type_hints

import pytest

import stability_wb

RAISE_NOTHING = ()


def test_every_public_name_exists_and_is_documented():
    manual = (Path(__file__).parents[1] / "docs/python.md").read_text()
    assert all(getattr(stability_wb, name) for name in stability_wb.__all__)
    assert [name for name in stability_wb.__all__ if f"`{name}" not in manual] == []


def test_importing_the_package_loads_no_solver():
    code = "import sys, stability_wb; sys.exit('numpy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1]).returncode == 0
    )


def test_a_type_checker_sees_the_public_names_and_no_others(tmp_path):
    pytest.importorskip("mypy")
    program = tmp_path / "program.py"
    program.write_text(
        f"from stability_wb import {', '.join(stability_wb.__all__)}\n"
        "from stability_wb import no_such_name\n"
        "curve: GZCurve = gz_curve(load_hull('hull.stl'), 100, (1, 0, 2))\n"
        "Condition('Laden', [Weight('Cargo', 1, (1, 0, 2))])\n"
        "curve.no_such_field\n"
    )
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", program]
    found = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    errors = [line for line in found.stdout.splitlines() if "error:" in line]
    assert len(errors) == 2, found.stdout
    assert "no_such_name" in errors[0]
    assert '"GZCurve" has no attribute "no_such_field"' in errors[1]


def entries(docstring, *sections):
    """The names that are described in these sections of a numpydoc docstring."""
    parts = re.split(r"^(\w+)\n-+\n", docstring, flags=re.M)
    texts = [
        text for title, text in zip(parts[1::2], parts[2::2], strict=True) if title in sections
    ]
    heads = re.findall(r"^(\S.*?)(?: :.*)?$", "\n".join(texts), flags=re.M)
    return {name.strip(" *") for head in heads for name in head.split(",")}


@pytest.mark.parametrize("name", stability_wb.__all__)
def test_every_parameter_and_field_is_described(name):
    public = getattr(stability_wb, name)
    docstring = inspect.getdoc(public)
    assert docstring
    if inspect.isfunction(public):
        signature = inspect.signature(public)
        assert set(signature.parameters) <= entries(docstring, "Parameters")
        assert signature.return_annotation is None or entries(docstring, "Returns")
        assert "Raises" in docstring or name in RAISE_NOTHING
    else:
        fields = getattr(public, "__dataclass_fields__", None) or getattr(public, "_fields", ())
        named = {each for each in fields if not each.startswith("_")}
        assert named <= entries(docstring, "Parameters", "Attributes")


def test_every_result_type_is_public():
    functions = [getattr(stability_wb, name) for name in stability_wb.__all__]
    results = {get_type_hints(each)["return"] for each in functions if inspect.isfunction(each)}
    own = {each.__name__ for each in results if each.__module__.startswith("stability_wb")}
    assert own - {*stability_wb.__all__} == {"ReadConditions"}  # a tuple of conditions


def test_no_class_name_is_defined_twice():
    sources = Path(stability_wb.__file__).parent.rglob("*.py")
    names = [
        n for path in sources for n in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.M)
    ]
    assert [name for name, count in Counter(names).items() if count > 1] == []
