"""Write the workbench's strings as a template for Qt Linguist.

usage: python3 resources/translations/make_template.py [FILE]

FILE is Stability.ts beside this script unless given. It needs numpy and scipy, but no FreeCAD.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGE = CHECKOUT / "stability_wb"
# Forms and commands declare their words in tables, which are translated when they are shown.
# So words are known by their looks: a phrase, or one capitalised word.
_WORDS = re.compile(r"[^/]*[A-Za-z,%] .+|[A-Z][a-z-]*[.…:]?|[A-Z][A-Z, ]+|.+ .*[a-z]{2}.*")
_NOT_WORDS = re.compile(r"\(\*\.|User parameter|DejaVu|^[a-z-]+: ")


def _constants(node: ast.AST) -> Iterator[str]:
    """Its literal strings, without docstrings, keys, comparands and parts of f-strings."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.Subscript):
        yield from _constants(node.value)
        if isinstance(node.ctx, ast.Store):  # as a button is added
            yield from _constants(node.slice)
    elif not isinstance(node, ast.JoinedStr | ast.Compare) and not (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    ):
        for child in ast.iter_child_nodes(node):
            yield from _constants(child)


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func) if isinstance(node, ast.Call) else ""


def _gui_strings(tree: ast.AST) -> Iterator[str]:
    yield from (s for s in _constants(tree) if _WORDS.fullmatch(s) and not _NOT_WORDS.search(s))
    for node in ast.walk(tree):
        if (isinstance(node, ast.keyword) and node.arg == "blank") or (
            isinstance(node, ast.Call) and _called(node) == "tr"
        ):
            yield from _constants(node)
        elif isinstance(node, ast.Call) and _called(node).endswith("Number"):
            yield from (text for label in node.args[1:2] for text in _constants(label))


def _table_titles(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and re.fullmatch(r"Column|Table(\.of_\w+)?", _called(node)):
            title = node.args[1:2] if _called(node) == "Column" else node.args[:1]
            yield from (text for each in title for text in _constants(each))


def _declared() -> Iterator[str]:
    """The names that forms take from the layers below."""
    sys.path.insert(0, str(CHECKOUT))
    from stability_wb.analyses.booklet import booklet_sections
    from stability_wb.analyses.declaration import analyses
    from stability_wb.analyses.options import options_in
    from stability_wb.design.concept import PARAMETERS
    from stability_wb.design.study.sampling import DESIGNS
    from stability_wb.model.condition import FREE_SURFACE_METHODS
    from stability_wb.model.inputs import INPUTS
    from stability_wb.model.ship import PLAIN_PARTICULARS
    from stability_wb.rules.sets import RULE_SETS
    from stability_wb.rules.sgisc.assessment import MODES

    for each in INPUTS.values():
        yield from (each.label, each.tip, each.group, *each.choices)
    for particular in PLAIN_PARTICULARS.values():
        yield from (particular.label, particular.full_tip)
    for titled in (RULE_SETS, MODES, booklet_sections(), analyses(), PARAMETERS):
        yield from (each.title for each in titled.values())
    yield from (each.short for each in booklet_sections().values())
    for analysis in analyses().values():
        yield analysis.tip
        for option in options_in(analysis.options).values():
            if option.label:
                listed = option.offered if isinstance(option.offered, dict) else option.choices
                yield from (option.label, option.form_tip, option.blank_text)
                yield from (listed or {}).values()
    yield from (*DESIGNS.values(), *FREE_SURFACE_METHODS.values())


def strings() -> list[str]:
    found = set(_declared())
    for folder, read in (("gui", _gui_strings), ("report", _table_titles)):
        for path in (PACKAGE / folder).rglob("*.py"):
            found.update(read(ast.parse(path.read_text(encoding="utf-8"))))
    return sorted(text for text in found if text and re.search("[A-Za-z]", text))


def write_template(path: Path) -> None:
    root = ElementTree.Element("TS", version="2.1", sourcelanguage="en_GB")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Stability"
    for text in strings():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


if __name__ == "__main__":
    if len(sys.argv) > 2 or sys.argv[-1].startswith("-"):
        sys.exit(__doc__)
    write_template(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("Stability.ts"))
