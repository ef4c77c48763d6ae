"""The one place that imports optional packages."""

import importlib
import sys
from types import ModuleType

from stability_wb.errors import MissingPackageError

OFFERED_IN_FREECAD = ("numba", "ezdxf", "openpyxl")
_DISTRIBUTIONS = {"OCP": "cadquery-ocp-novtk"}


def require(module: str, purpose: str) -> ModuleType:
    """Import `module`, or say what to install so that `purpose` ("Reading STEP") works."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        top = module.partition(".")[0]
        package = _DISTRIBUTIONS.get(top, top)
        has_menu = package in OFFERED_IN_FREECAD and "stability_wb.gui.workbench" in sys.modules
        way = " Stability → Install optional packages, or with" if has_menu else ""
        raise MissingPackageError(
            f"{purpose} needs the Python package {package} ({error}). "
            f"Install it with{way}: pip install {package}"
        ) from error
