"""What every task panel does."""

from typing import Any, ClassVar

import FreeCAD

from stability_wb.errors import InputError, StabilityError
from stability_wb.gui.actions import errors_shown, undo_step
from stability_wb.gui.panel_place import (
    close_panel,
    is_other_task_open,
    open_panel,
    require_no_task,
)
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets, icon_path, tr
from stability_wb.gui.widgets.banner import Banner
from stability_wb.gui.widgets.keys import keep_keys
from stability_wb.gui.widgets.notice import Notice


class Panel:
    """Edits `obj`, or makes a new object if that is None."""

    TITLE: ClassVar[str]
    ICON: ClassVar[str]
    WIDTH: ClassVar[int] = 350
    WIDEST: ClassVar[int] = 0  # if it can use more of a wide window, which it then gives back
    FILLS_HEIGHT: ClassVar[bool] = False
    TAKES_SELECTION: ClassVar[bool] = False  # as it opens; if so, it names what it does not use
    active: ClassVar["Panel | None"] = None

    def __init__(self, document: Any, obj: Any = None) -> None:
        self.document, self.obj = document, obj
        self._needed = {obj.FullName} if obj else set()
        self._document_name = document.Name
        self._is_orphaned = False  # what it needs is deleted, and it is about to close
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(tr(self.TITLE))
        self.form.setWindowIcon(QtGui.QIcon(icon_path(self.ICON)))
        self.column = QtWidgets.QVBoxLayout(self.form)
        self.column.setContentsMargins(2, 2, 2, 2)
        self.banner = Banner()
        self.column.addWidget(self.banner)
        self.notice = Notice()
        self.column.addWidget(self.notice)
        keep_keys(self.form)

    def opened(self) -> None:
        """Start the preview."""

    def apply(self) -> None:
        """Change the document, or raise the reason why not."""
        raise NotImplementedError

    def end_preview(self) -> None:
        """Undo whatever the panel has shown outside itself."""

    def needs(self, *objects: Any) -> None:
        """Close if one of these is deleted."""
        self._needed |= {obj.FullName for obj in objects}

    def needsFullSpace(self) -> bool:
        """FreeCAD's task view asks this."""
        return self.FILLS_HEIGHT

    def accept(self) -> bool:
        try:
            if is_other_task_open():
                raise InputError(tr("Close the other task panel first."))
            with undo_step(self.document, tr(self.TITLE)):
                self.apply()
        except StabilityError as error:
            self.banner.error(error)
            return False
        return self.reject()

    def reject(self) -> bool:
        if Panel.active is self:
            Panel.active = None
            FreeCAD.removeDocumentObserver(self)
            self.end_preview()
            close_panel()
        return True

    def slotDeletedObject(self, obj: Any) -> None:
        if obj.FullName in self._needed:
            self._is_orphaned = True
            QtCore.QTimer.singleShot(0, self.reject)

    def slotDeletedDocument(self, document: Any) -> None:
        if document.Name == self._document_name:
            self._is_orphaned = True
            QtCore.QTimer.singleShot(0, self.reject)

    def slotActivateDocument(self, document: Any) -> None:
        """The preview and the edit belong to one document."""
        self.form.setEnabled(document.Name == self._document_name)


def show(kind: type[Panel], document: Any, obj: Any = None, **options: Any) -> None:
    with errors_shown():
        require_no_task()
        Panel.active = panel = kind(document, obj, **options)
        FreeCAD.addDocumentObserver(panel)
        open_panel(panel)
        panel.opened()
