"""Chooses the sections and outputs of the booklet, and writes it in the background."""

import os
import re
from pathlib import Path
from typing import Any

import FreeCAD

from stability_wb.analyses.booklet import booklet, booklet_sections, chosen_sections
from stability_wb.document.meshing import LiveMesher
from stability_wb.document.spreadsheets import make_booklet_tables
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Model, prepare_ship
from stability_wb.gui.actions import undo_step, user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets, flag_value, tr
from stability_wb.gui.session import session
from stability_wb.gui.watcher import awaiting_recompute
from stability_wb.gui.widgets.banner import Banner, with_warnings
from stability_wb.gui.widgets.form import Flag, Form
from stability_wb.progress import watched_stretch
from stability_wb.report.booklet.blocks import Booklet
from stability_wb.report.booklet.outputs import SUFFIXES, booklet_suffix, write_booklet
from stability_wb.report.units import IMPERIAL
from stability_wb.rules.criterion import Verdict

_SETTINGS = "User parameter:BaseApp/Preferences/Mod/Stability/Booklet"
_SHEETS = "spreadsheets"
_OUTPUTS = (
    Flag(".pdf", "PDF", "In pages, for printing", True),
    Flag(".html", "HTML", "One file, for a browser"),
    Flag(".xlsx", "Excel", "The tables, unrounded"),
    Flag(_SHEETS, "Spreadsheets", "The tables, in this document"),
)


def _label(title: str, slow: bool) -> str:
    return tr("{} (slow)").format(tr(title)) if slow else title


class BookletPanel(Panel):
    """It stays open when the booklet is written, to give the verdict."""

    TITLE, ICON = "Stability booklet", "Booklet"

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj or session().ship_object)
        self.runner = Runner(self._progress)
        self.written: list[Path] = []
        self._replaceable: set[Path] = set()
        self.column.removeWidget(self.banner)
        self.banner.deleteLater()
        self.banner = Banner(self._press_banner)
        self.column.addWidget(self.banner)
        flags = [
            Flag(key, _label(each.short or each.title, each.slow), each.title, not each.slow)
            for key, each in booklet_sections().items()
        ]
        self.sections = Form(flags, self._changed, 2)
        self.outputs = Form(_OUTPUTS, self._changed, 2)
        settings = FreeCAD.ParamGet(_SETTINGS)
        for form in (self.sections, self.outputs):
            form.layout().setVerticalSpacing(0)
            form.set_values({k: settings.GetBool(k, v) for k, v in form.values().items()})
        folder = Path(document.FileName).parent if document.FileName else Path.home()
        name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", self.obj.Label)[:60]
        self.path = QtWidgets.QLineEdit(str(folder / f"{name} booklet"))
        self.path.setToolTip(tr("Each file gets this name, with its own ending."))
        self.path.textEdited.connect(self._changed)
        browse = QtWidgets.QToolButton()
        self.button = QtWidgets.QPushButton()
        browse.setText("…")
        browse.setToolTip(tr("Choose the folder and the name"))
        browse.clicked.connect(lambda *_: self._browse())
        self.button.clicked.connect(lambda *_: self.write())
        row = QtWidgets.QHBoxLayout()
        for widget in (self.path, browse, self.button):
            row.addWidget(widget)
        self._choices = [self.path, browse, self.button, self.outputs, self.sections]
        self.column.addLayout(row)
        self.column.addWidget(self.outputs)
        self.column.addWidget(QtWidgets.QLabel(tr("Sections")))
        self.column.addWidget(self.sections)
        self._changed()

    def getStandardButtons(self) -> Any:
        close = QtWidgets.QDialogButtonBox.Close
        return close if hasattr(close, "value") else flag_value(close)

    def accept(self) -> bool:
        self.write()
        return False

    def end_preview(self) -> None:
        self.runner.cancel()

    def write(self) -> None:
        if not self.button.isEnabled():
            return
        try:
            self._start()
        except StabilityError as error:
            self.banner.error(error)

    def _start(self) -> None:
        sections = chosen_sections(key for key, on in self.sections.values().items() if on)
        paths = self._paths()
        with_sheets = self.outputs.values()[_SHEETS]
        if not paths and not with_sheets:
            raise InputError(tr("Choose at least one output."))
        if stale := awaiting_recompute(self.obj):
            raise InputError(tr("'{}' has changed and is not recomputed.").format(stale.Label))
        present = [each for each in paths if os.path.exists(each)]
        if not set(present) <= self._replaceable:
            self._replaceable = set(present)
            names = ", ".join(each.name for each in present)
            self.banner.say(tr("Already there: {}").format(names), Verdict.NOT_EVALUATED)
            self.button.setText(tr("Replace"))
            return
        settings = FreeCAD.ParamGet(_SETTINGS)
        for key, chosen in (self.sections.values() | self.outputs.values()).items():
            settings.SetBool(key, chosen)
        make_ship = prepare_ship(Model.of(self.obj), LiveMesher())
        imperial = user_units() is IMPERIAL

        def work() -> tuple[Booklet, tuple[str, ...]]:
            with watched_stretch(0, 0.05, "Hull"):
                ship = make_ship()
            with watched_stretch(0.05, 0.75):
                made = booklet(ship, sections, imperial=imperial)
            with watched_stretch(0.75, 1):
                return made, write_booklet(made, *paths)

        self.written = []
        self._allow_choices(False)
        self._progress(None, "")
        self.runner.submit(work, lambda result: self._finish(result, paths, with_sheets))

    def _paths(self) -> list[Path]:
        name = os.path.expanduser(self.path.text().strip())
        name = name.rpartition(".")[0] if name.lower().endswith(SUFFIXES) else name
        suffixes = [each for each in SUFFIXES if self.outputs.values()[each]]
        if suffixes and not (os.path.isabs(name) and os.path.basename(name)):
            raise InputError(tr("Give the files a folder and a name."))
        paths = [Path(name + suffix) for suffix in suffixes]
        for path in paths:
            booklet_suffix(path)
        return paths

    def _finish(self, result: Any, paths: list[Path], with_sheets: bool) -> None:
        self._allow_choices(True)
        if isinstance(result, StabilityError):
            self.banner.error(result)
            return
        made, warnings = result
        self.written = paths
        lines = [made.front.outcome, *(tr("Wrote {}.").format(each.name) for each in paths)]
        if with_sheets:
            try:
                with undo_step(self.document, tr("Booklet tables")):
                    group = make_booklet_tables(self.document, made)
                lines.append(tr("Added '{}'.").format(group.Label))
            except StabilityError as error:
                warnings = (*warnings, str(error))
        text = with_warnings("\n".join(lines), warnings)
        self.banner.say(text, made.verdict, tr("Open") if paths else "")

    def _progress(self, fraction: float | None, text: str) -> None:
        self.banner.following(fraction)
        self.banner.label.setText(f"{tr(text or 'Starting')}…")

    def _press_banner(self) -> None:
        if self.written:
            shown = next((each for each in self.written if each.suffix == ".pdf"), self.written[0])
            QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(shown)))
        else:
            self.runner.cancel()
            self._allow_choices(True)
            self.banner.say(tr("Cancelled."))

    def _allow_choices(self, allowed: bool) -> None:
        self._changed()
        for widget in self._choices:
            widget.setEnabled(allowed)

    def _changed(self, *_: object) -> None:
        self._replaceable = set()
        self.button.setText(tr("Write"))
        self.banner.say(tr("Sections that you leave out are named on the first page."))

    def _browse(self) -> None:
        option = QtWidgets.QFileDialog.DontConfirmOverwrite  # `write` asks, for all the files
        dialog = QtWidgets.QFileDialog.getSaveFileName
        if path := dialog(self.form, tr(self.TITLE), self.path.text(), "", options=option)[0]:
            self.path.setText(path)
            self._changed()
