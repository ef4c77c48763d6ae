"""A translation of the whole template, in which each string gains a mark, takes effect."""

import re
import runpy
import struct
from xml.etree import ElementTree

import FreeCADGui
import pytest

from stability_wb.gui.commands import MENU_ONLY, TOOLBARS
from stability_wb.gui.commands.command import single_commands
from stability_wb.gui.qt import TRANSLATIONS
from stability_wb.gui.session import session
from support import gui
from support.panels import each_panel, labels_in

MARK = "~"


def elf_hash(content):
    value = 0
    for byte in content:
        value = ((value << 4) + byte) & 0xFFFFFFFF
        value = (value ^ (value & 0xF0000000) >> 24) & 0x0FFFFFFF
    return value or 1


def compiled(translations):
    """A .qm file, as Qt's lrelease writes it; that tool is not installed with FreeCAD."""

    def block(tag, content):
        return struct.pack(">BI", tag, len(content)) + content

    messages, places = b"", []
    for source, text in translations.items():
        places.append((elf_hash(source.encode()), len(messages)))
        messages += block(3, text.encode("utf-16-be")) + block(6, source.encode())
        messages += block(7, b"Stability") + b"\x01"
    index = b"".join(struct.pack(">II", *each) for each in sorted(places))
    magic = bytes.fromhex("3cb86418caef9c95cd211cbf60a1bddd")
    return magic + block(0x42, index) + block(0x69, messages)


@pytest.fixture
def _translated(tmp_path, monkeypatch):
    """The file goes into the tests' own copy of the workbench."""
    template, release = tmp_path / "Stability.ts", TRANSLATIONS / "Stability_de.qm"
    monkeypatch.setattr("sys.argv", ["make_template.py", str(template)])
    runpy.run_path(str(TRANSLATIONS / "make_template.py"), run_name="__main__")
    sources = [each.text for each in ElementTree.parse(template).iter("source")]
    release.write_bytes(compiled({source: MARK + source for source in sources}))
    FreeCADGui.setLocale("German")
    yield
    release.unlink()
    FreeCADGui.setLocale("English")


@pytest.mark.usefixtures("_translated")
def test_commands_panels_and_table_headings_are_translated(barge):
    session().show("gz")
    gui.settle()
    assert session().dock.view.tabs.tabText(0) == f"{MARK}Criteria"
    texts = [
        command.GetResources()[key]
        for bar in (*TOOLBARS.values(), MENU_ONLY)
        for command in single_commands(bar)
        for key in ("MenuText", "ToolTip")
    ]
    session().close()
    for _, panel in each_panel(barge):
        banner = panel.banner.text()
        texts += [text for text in labels_in(getattr(panel, "form", panel)) if text != banner]
    # Symbols, such as KG/T, stay as they are, and so does the source of the concept model.
    words = {text for text in texts if re.search("[a-z]{3}", text) and "doi:" not in text}
    left = sorted(text for text in words if not text.startswith(MARK))
    assert not left, left
