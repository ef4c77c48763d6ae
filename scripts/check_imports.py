"""Check that imports run one way through the layers, and that rules read the basis alone.

usage: python scripts/check_imports.py [PACKAGE]
"""

import ast
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

PACKAGE = "stability_wb"

# Each may import only those before it.
BASE_MODULES = ("errors", "optional", "progress", "store", "files")
SOLVER_LAYERS = ("geometry", "model", "solver", "rules", "design", "formats", "report", "analyses")
LAYERS = (*SOLVER_LAYERS, "document", "cli", "gui")
# They gather the public interface, which must load in a plain Python.
ENTRY_MODULES = ("__init__", "__main__")

QT_MODULE = f"{PACKAGE}.gui.qt"
QT = {"PySide", "PySide2", "PySide6", "PyQt5", "PyQt6", "shiboken2", "shiboken6"}
FREECAD = {"FreeCAD", "Part", "Mesh", "MeshPart", "Import"}
FREECAD_GUI = {"FreeCADGui", "pivy"}

IMPORTING_FUNCTIONS = {"import_module", "__import__", "require"}

BASIS = f"{PACKAGE}.model.basis"
BASIS_READERS = ("rules", "design")
# They make one ship from another, and so must copy what was typed.
REBUILDERS = tuple(
    f"{PACKAGE}.design.{name}"
    for name in ("reshaping.carrying", "reshaping.reshape", "rearranging", "space_names")
)
RAW_FIELDS = {"breadth", "depth", "deck_edge", "windage_profile", "superstructures", "openings"}
RAW_INPUTS = {
    "rule_length", "subdivision_length", "moulded_breadth", "keel_height", "freeboard_deck",
    "deck", "passenger_ship", "ship_type", "deadweight",
    "bilge", "bilge_keel_area", "bilge_keel_length", "bilge_keel_width",
}  # fmt: skip


def allowed_parts(part: str) -> set[str]:
    """The layers and top-level modules that `part` may import."""
    if part in ENTRY_MODULES:
        return {*BASE_MODULES, *LAYERS, "__init__"} - {"document", "gui"}
    if part in BASE_MODULES:
        return set(BASE_MODULES)
    earlier = LAYERS[: LAYERS.index(part) + 1]
    allowed = {*BASE_MODULES, *earlier}
    if part in ("document", "cli", "gui"):
        allowed.add("__init__")
    return allowed - {"cli"} if part == "gui" else allowed


def part_of(name: str) -> str:
    """The layer or top-level module that a dotted name within the package belongs to."""
    part = [*name.split("."), "__init__"][1]
    return part if part in (*BASE_MODULES, *LAYERS, "__main__") else "__init__"


def objection(module: str, imported: str) -> str | None:
    """Why `module` may not import `imported`, if it may not."""
    part = part_of(module)
    top = imported.partition(".")[0]
    if top == "navaltoolbox":
        return "navaltoolbox is AGPL, and for benchmarks only"
    if top in QT and module != QT_MODULE:
        return f"Qt is imported only in {QT_MODULE}"
    if top in FREECAD_GUI and part != "gui":
        return f"only gui may import {top}"
    if top in FREECAD and part not in ("document", "cli", "gui"):
        return f"{part} must work without FreeCAD"
    if part in BASIS_READERS and imported.startswith(f"{BASIS}."):
        return f"{part} must take its facts from ship.basis"
    if top != PACKAGE or imported == f"{PACKAGE}.__version__":
        return None
    if part_of(imported) not in allowed_parts(part):
        return f"{part} may not import {part_of(imported)}"
    return None


def imported_names(node: ast.AST, package: str) -> list[str]:
    """The absolute names that one statement or call imports."""
    match node:
        case ast.Import(names=names):
            return [alias.name for alias in names]
        case ast.ImportFrom(module=module, names=names, level=level):
            origin = resolve_name("." * level + (module or ""), package)
            if origin == PACKAGE:
                return [f"{origin}.{alias.name}" for alias in names]
            return [origin]
        case ast.Call(
            func=ast.Name(id=function) | ast.Attribute(attr=function),
            args=[ast.Constant(value=str(name)), *_],
        ) if function in IMPORTING_FUNCTIONS:
            return [resolve_name(name, package)]
    return []


def raw_fact(node: ast.AST) -> str | None:
    """The field or input that an expression reads, if the basis resolves it."""
    match node:
        case ast.Attribute(value=ast.Name(id="ship") | ast.Attribute(attr="ship"), attr=field):
            return field if field in RAW_FIELDS else None
        case (
            ast.Subscript(value=holder, slice=ast.Constant(value=key))
            | ast.Call(func=ast.Attribute(value=holder), args=[ast.Constant(value=key), *_])
            | ast.Compare(left=ast.Constant(value=key), comparators=[holder])
        ) if key in RAW_INPUTS and ast.unparse(holder).endswith("inputs"):
            return str(key)
    return None


def violations(folder: Path) -> Iterator[str]:
    """One line for each forbidden import in the package at `folder`."""
    for path in sorted(folder.rglob("*.py")):
        parts = path.relative_to(folder).with_suffix("").parts
        place = path.relative_to(folder.parent).as_posix()
        if parts[0] not in (*BASE_MODULES, *LAYERS, *ENTRY_MODULES):
            yield f"{place}:1: {parts[0]} has no place in the order of layers"
            continue
        module = ".".join((PACKAGE, *parts))
        for node in ast.walk(ast.parse(path.read_bytes(), place)):
            for name in imported_names(node, module.rpartition(".")[0]):
                if reason := objection(module, name):
                    yield f"{place}:{node.lineno}: imports {name}: {reason}"
            if parts[0] in BASIS_READERS and module not in REBUILDERS and (fact := raw_fact(node)):
                yield f"{place}:{node.lineno}: reads {fact}: take it from ship.basis"


def _statements(node: ast.AST, with_types: bool) -> Iterator[ast.AST]:
    yield node
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    if with_types or not is_for_types:
        for child in ast.iter_child_nodes(node):
            yield from _statements(child, with_types)


def circles(folder: Path) -> Iterator[str]:
    """One line for a circle of modules that import each other, if there is any."""
    paths = {
        ".".join((PACKAGE, *path.relative_to(folder).with_suffix("").parts)): path
        for path in folder.rglob("*.py")
    }
    graph = {}
    for module, path in paths.items():
        names = set()
        for node in _statements(ast.parse(path.read_bytes()), part_of(module) == "gui"):
            if isinstance(node, ast.ImportFrom) and node.module:
                for each in (f"{node.module}.{alias.name}" for alias in node.names):
                    options = each, node.module, f"{node.module}.__init__"
                    names.add(next((name for name in options if name in paths), ""))
        graph[module] = names - {""}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield f"these import each other: {' <- '.join(error.args[1])}"


def main(arguments: list[str]) -> int:
    folder = Path(arguments[0]) if arguments else Path(__file__).resolve().parents[1] / PACKAGE
    if not (folder / "__init__.py").is_file():
        print(f"{folder} is not a Python package", file=sys.stderr)
        return 2
    found = [*violations(folder), *circles(folder)]
    print("\n".join(found) or "Imports follow the order of the layers.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
