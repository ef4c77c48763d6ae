"""Sets up a study, runs it and fits it. It is a window of its own, so that work can go on."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCADGui

from stability_wb.design.study.fitting import StudyFit, fit_study
from stability_wb.design.study.running import StudyResults
from stability_wb.errors import StabilityError
from stability_wb.formats.study.metamodel_file import save_metamodel
from stability_wb.formats.study.results import ChangedStudyError, read_results, run_study
from stability_wb.formats.study.study_file import load_study, save_study
from stability_wb.gui.actions import TABLE_FILES, open_path, save_path, user_units, waiting
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.study_setup import StudySetup
from stability_wb.gui.qt import QtGui, QtWidgets, icon_path, tr
from stability_wb.gui.widgets.banner import Banner
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.gui.widgets.layout import push_button
from stability_wb.gui.widgets.sheet_view import SheetView
from stability_wb.report.concept.study import export_results, study_sheet
from stability_wb.report.concept.study_fit import fit_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict

_TITLE = "Study of variants"
_STUDIES = "Study (*.toml)"


class StudyWindow(QtWidgets.QDialog):
    """path: the study's file. results, fit: None unless they are those of the entries."""

    def __init__(self, open_concept: Callable[[str], None]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        keep_keys(self)
        self.setWindowIcon(QtGui.QIcon(icon_path("Study")))
        self.path = ""
        self.results: StudyResults | None = None
        self.fit: StudyFit | None = None
        self._saved = self._working = self._solving = False
        self._open_concept = open_concept
        self.runner = Runner(self._progress)
        self.banner: Banner = Banner(lambda: self.banner.guarded(self.run)("", True))
        guarded = self.banner.guarded
        self.setup = StudySetup(guarded(self._edited), guarded(self._fit_edited))
        self.view = SheetView(QtWidgets.QWidget(), lambda *_: None)
        self.view.show_sheet(None, user_units())
        actions: dict[str, Callable[[], None]] = {
            "Open…": lambda: self.load(open_path(tr("Open a study"), _STUDIES)),
            "Run": self.run,
            "Stop": self.stop,
            "Fit": self.make_fit,
            "Export…": lambda: self.export(save_path(tr("Every result"), "", TABLE_FILES)),
            "Use the model…": self.use_model,
        }
        self.buttons = {
            text: push_button(text, guarded(action)) for text, action in actions.items()
        }
        self._lay_out()
        self.banner.say(tr("Run asks where to save the study. Its results are stored beside it."))
        self._enable()

    @property
    def busy(self) -> bool:
        return self.runner.busy or self.view.plot.busy

    def load(self, path: str) -> None:
        if not path:
            return
        with waiting():
            study = load_study(path)
        self.setup.show_study(study)
        self.path = path
        self._saved = True
        self._show_results(lambda: read_results(path))

    def run(self, path: str = "", restart: bool = False) -> None:
        """Or resume. Entries that are not those of a file are saved first."""
        if path or not self._saved:
            study = self.setup.study()
            if not (path := path or save_path(tr("Save the study"), self.path, _STUDIES)):
                return
            save_study(study, path)
            self.path = path
            self._saved = True
        path = self.path
        self._show_results(lambda: run_study(path, restart=restart), solving=True)

    def stop(self) -> None:
        """What has been solved is kept, and shown."""
        path = self.path
        self._show_results(lambda: read_results(path))

    def make_fit(self) -> None:
        results, fitting = self.results, self.setup.fitting()
        if results is None:
            return

        def work() -> tuple[StudyFit, Sheet]:
            fit = fit_study(results, fitting)
            return fit, fit_sheet(fit)

        self._begin(work)

    def export(self, path: str) -> None:
        if path and self.results:
            with waiting():
                export_results(self.results, path, user_units())

    def use_model(self, path: str = "") -> None:
        """Save it, and open it in concept design."""
        usual = str(Path(self.path).with_suffix(".json"))
        if self.fit and (path := path or save_path(tr("Save the model"), usual, "Model (*.json)")):
            save_metamodel(self.fit.model, path)
            self._open_concept(path)

    def reject(self) -> None:
        if self._solving:
            self.stop()
        super().reject()

    def _show_results(self, find: Callable[[], StudyResults], solving: bool = False) -> None:
        def work() -> tuple[StudyResults, Sheet]:
            results = find()
            return results, study_sheet(results)

        self.results = None
        self._begin(work, solving)

    def _begin(self, work: Callable[[], Any], solving: bool = False) -> None:
        self.fit = None
        self._working = True
        self._solving = solving
        self.view.setEnabled(False)
        self._progress(None, "")
        self._enable()
        self.runner.submit(work, self._receive)

    def _progress(self, fraction: float | None, text: str) -> None:
        self.banner.label.setText(text or tr("Working…"))
        if not self.banner.progress.isVisible():
            self.banner.say(self.banner.text())
        self.banner.following(fraction)
        self.banner.button.hide()

    def _receive(self, done: tuple[StudyResults | StudyFit, Sheet] | StabilityError) -> None:
        self._working = self._solving = False
        if isinstance(done, ChangedStudyError):
            self.banner.say(f"✗ {done}", Verdict.FAIL, tr("Restart"))
        elif isinstance(done, StabilityError):
            self.banner.error(done)
        else:
            made, sheet = done
            if isinstance(made, StudyFit):
                self.fit = made
                text = tr("Fitted to {} hulls.").format(len(made.fitted))
            else:
                self.setup.follow(made.study)
                counts = len(made.solved), len(made.study.variants)
                self.results = made
                text = tr("{} of {} variants are done.").format(*counts)
            tone = Verdict.NOT_EVALUATED if sheet.warnings else Verdict.NOT_APPLICABLE
            self.banner.say(" ".join((text, *sheet.warnings[-2:])), tone)
            self.view.show_sheet(sheet, user_units())
            self.view.widget(0).setVisible(bool(sheet.plots))
            self.view.setEnabled(True)
        self._enable()

    def _edited(self, key: str) -> None:
        self._saved = False
        self.results = self.fit = None
        self.view.setEnabled(False)
        self.banner.say(tr("Run saves the study and solves it."))
        self._enable()
        if key == "parent":
            self.setup.propose()

    def _fit_edited(self, _key: str) -> None:
        if self.fit:
            self.fit = None
            self.view.setEnabled(False)
            self.banner.outdated(tr("press Fit again."))
            self._enable()

    def _enable(self) -> None:
        idle = not self._working
        results = self.results
        enabled = {
            "Stop": self._solving,
            "Fit": idle and results and all(each.held_out for each in results.missing),
            "Export…": idle and results and results.solved,
            "Use the model…": self.fit,
        }
        for text, button in self.buttons.items():
            button.setEnabled(bool(enabled.get(text, idle)))
        self.setup.setEnabled(idle)
        title = tr(_TITLE)
        self.setWindowTitle(f"{title}: {Path(self.path).name}" if self._saved else title)

    def _lay_out(self) -> None:
        buttons = QtWidgets.QGridLayout()
        for index, button in enumerate(self.buttons.values()):
            buttons.addWidget(button, *divmod(index, 3))
        grid = QtWidgets.QGridLayout(self)
        grid.addWidget(self.setup, 0, 0, 2, 1)
        grid.addLayout(buttons, 2, 0)
        grid.addWidget(self.banner, 0, 1)
        grid.addWidget(self.view, 1, 1, 2, 1)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(1, 1)
        self.setup.setFixedWidth(360)
        self.view.plot.setMinimumSize(480, 320)
        self.view.setSizes([1500, 800])
        self.resize(1150, 680)
