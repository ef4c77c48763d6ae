"""Ship hydrostatics and stability. The public interface is listed in `__init__.pyi`."""

import ast
import importlib
from pathlib import Path
from typing import Any

__version__ = "0.2.0"

# Each name is imported on first use, so that FreeCAD starts without loading the solver.
_MODULE_OF = {
    alias.name: statement.module
    for statement in ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
    if isinstance(statement, ast.ImportFrom)
    for alias in statement.names
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
