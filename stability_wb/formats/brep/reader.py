"""STEP, IGES and BREP through OCP, the OpenCASCADE kernel without FreeCAD."""

import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from stability_wb.formats.brep.shapes import distinct, ocp, subshapes, tessellator
from stability_wb.formats.reading import (
    EXPORT_AGAIN,
    UnreadableError,
    file_content,
    format_suffix,
    reading,
)
from stability_wb.geometry.refinement import Tessellator

BREP_FORMATS = {
    ".step": "STEP",
    ".stp": "STEP",
    ".iges": "IGES",
    ".igs": "IGES",
    ".brep": "BREP",
    ".brp": "BREP",
}
# How each format starts and ends. OpenCASCADE reads half a file without complaint, or hangs.
_MARKS = {
    "STEP": (rb"ISO-10303-21\s*;", rb"END-ISO-10303-21\s*;"),
    "IGES": (rb"(?m)^.{72}[SG][ 0]*1\s*$", rb"(?m)^S[ \d]{7}G.{63}T[ 0]*1"),
    "BREP": (rb"CASCADE Topology V\d", rb"\*\s+[-+ie]\d+ \d+\s*(0\s*)?\Z"),
}
_NOT_FINITE = {
    "STEP": rb"(?i)[(,]\s*[-+]?(nan|inf)\.?\s*,|,\s*[-+]?(nan|inf)\.?\s*\)",
    "IGES": rb"(?im)(^|,) *[-+]?(nan|inf)\.? *[,;].*P[ \d]{7}\s*$",
    "BREP": rb"(?i)\s[-+]?(nan|inf)\s",
}
_STEP_GEOMETRY = ("StepShape_", "StepGeom_", "StepRepr_")
_STEP_RECORDS = {
    "FACE": rb"=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(",
    "SHELL": rb"=\s*(?:CLOSED|OPEN)_SHELL\s*\(",
}


class _Fault(NamedTuple):
    """entity: the type of the record at fault; empty for the file as a whole."""

    entity: str
    text: str


def states_unit(path: Path) -> bool:
    """Whether the format records its unit of length."""
    return BREP_FORMATS[format_suffix(path)] != "BREP"


def read_brep(path: Path) -> Tessellator:
    """The surfaces of a file: in metres if it states its unit, else in its own numbers."""
    shape = file_shape(path)
    with reading(path), kernel_errors(BREP_FORMATS[format_suffix(path)]):
        return tessellator(shape, 0.001 if states_unit(path) else 1.0)


def file_shape(path: Path) -> Any:
    """In millimetres if the file states its unit, else in its own numbers."""
    kind = BREP_FORMATS[format_suffix(path)]
    with reading(path):
        content = file_content(path)
        with kernel_errors(kind):
            return brep_shape(content) if kind == "BREP" else _exchanged_shape(content, kind)


def brep_has_faces(content: bytes) -> bool:
    """Whether the text of a BREP file holds any surface."""
    return re.search(rb"(?m)^Fa\s*$", content) is not None


def _check_text(content: bytes, kind: str) -> None:
    start, end = _MARKS[kind]
    if not re.search(start, content[:4096]):
        raise UnreadableError(
            f"it is not in {kind} format. Give it the extension of its real format."
        )
    if not re.search(end, content[-65536:]):
        raise UnreadableError(f"it is cut short: the end of the {kind} is missing. {EXPORT_AGAIN}")
    if re.search(_NOT_FINITE[kind], content):
        raise UnreadableError(f"a coordinate is not a finite number. {EXPORT_AGAIN}")


@contextmanager
def kernel_errors(kind: str) -> Iterator[None]:
    """Keep OpenCASCADE off standard output, and reword its exceptions."""
    messenger = ocp("Message").Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)
    try:
        yield
    except Exception as error:
        if not type(error).__module__.startswith("OCP"):
            raise
        raise UnreadableError(f"its {kind} data is damaged ({error}). {EXPORT_AGAIN}") from None
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)


def brep_shape(content: bytes) -> Any:
    """The shape in the text of a BREP file. Call within `kernel_errors`."""
    _check_text(content, "BREP")
    shape = ocp("TopoDS").TopoDS_Shape()
    ocp("BRepTools").BRepTools.Read_s(shape, io.BytesIO(content), ocp("BRep").BRep_Builder())
    return shape


def _exchanged_shape(content: bytes, kind: str) -> Any:
    """The shape of a STEP or IGES file, in millimetres."""
    _check_text(content, kind)
    reader = getattr(ocp(f"{kind}Control"), f"{kind}Control_Reader")()
    # A copy in a folder of its own may be unpacked, and has no neighbours to refer to.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "hull")
        copy.write_bytes(content)
        status = reader.ReadFile(str(copy))
    if status != ocp("IFSelect").IFSelect_RetDone:
        raise UnreadableError(f"its {kind} data is damaged. {EXPORT_AGAIN}")
    if kind == "IGES":
        reader.SetReadVisible(True)
    transferred = reader.TransferRoots()
    shape = reader.OneShape()
    load_faults = _faults(reader.WS().ModelCheckList())
    faults = load_faults + _faults(reader.WS().TransferReader().TransientProcess().CheckList(True))
    if kind == "IGES":
        is_partial = bool(faults) and transferred < reader.NbRootsForTransfer()
    else:
        is_partial = _has_broken_geometry(load_faults) or _has_lost_faces(shape, content, faults)
    if is_partial:
        cause = f" ({faults[0].text})" if faults else ""
        raise UnreadableError(
            f"its {kind} data is damaged{cause}, and part of the model would be missing. "
            + EXPORT_AGAIN
        )
    return shape


def _faults(checks: Any) -> list[_Fault]:
    found = []
    checks.Start()
    while checks.More():
        check = checks.Value()
        if check.HasFailed():
            entity = check.Entity().DynamicType().Name() if check.HasEntity() else ""
            found.append(_Fault(entity, check.CFail(1).strip()))
        checks.Next()
    return found


def _has_broken_geometry(load_faults: list[_Fault]) -> bool:
    """Whether a STEP has a garbled or absent record, and shapes or their placing suffer from it."""
    entities = [fault.entity for fault in load_faults]
    return "" in entities and any(entity.startswith(_STEP_GEOMETRY) for entity in entities)


def _has_lost_faces(shape: Any, content: bytes, faults: list[_Fault]) -> bool:
    """Whether faces of a STEP went missing, other than slivers that healing took from a shell."""

    def lacks(kind: str) -> bool:
        found = [] if shape.IsNull() else subshapes(shape, kind)
        unplaced = distinct(each.Located(ocp("TopLoc").TopLoc_Location()) for each in found)
        return len(unplaced) < len(re.findall(_STEP_RECORDS[kind], content))

    return lacks("FACE") and (bool(faults) or lacks("SHELL"))
