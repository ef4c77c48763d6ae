"""Beside the section: the entries of what is selected, and the legend."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.tables.cells import parse_number
from stability_wb.gui.actions import user_units
from stability_wb.gui.arrangement import editing
from stability_wb.gui.arrangement.marks import PaneMarks
from stability_wb.gui.arrangement.painting import EMPTY_ALPHA, colour, ink_of, paper_of
from stability_wb.gui.qt import QtCore, QtGui, QtWidgets, smaller, tr
from stability_wb.gui.widgets.form import compact_combo
from stability_wb.gui.widgets.layout import push_button
from stability_wb.model.compartment import PURPOSES
from stability_wb.report.colours import FLOOD_COLOUR, colour_of, purpose_of


class _EntryLine(QtWidgets.QLineEdit):
    """Hands on what is typed when Enter is pressed or the focus leaves, once."""

    def __init__(self, typed: Callable[[str], None]) -> None:
        super().__init__()
        self._typed = typed
        self.editingFinished.connect(self.finish)

    def finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._typed(self.text().strip())

    def show_text(self, text: str) -> None:
        """Not over what is being typed."""
        if not self.isModified() and text != self.text():
            self.setText(text)
            if self.hasFocus():
                self.selectAll()


class Inspector(QtWidgets.QWidget):
    """tab: guards what may raise, and holds the selection."""

    def __init__(self, tab: Any, marks: PaneMarks) -> None:
        super().__init__()
        self._tab, self._marks = tab, marks
        self.name = self._line(self._rename)
        self.position = self._line(self._move)
        self.frame = self._line(self._move_to_frame)
        self.fill = self._line(self._fill)
        self._lines = self.name, self.position, self.frame, self.fill
        self.purpose = compact_combo()
        for key, each in PURPOSES.items():
            self.purpose.addItem(tr(each.title), key)
        self.purpose.activated.connect(lambda _: tab.attempt(self._set_purpose))
        self.mirrored = QtWidgets.QCheckBox(tr("Mirrored"))
        self.mirrored.clicked.connect(lambda *_: tab.attempt(self._mirror))
        self.delete = push_button("Delete", tab.delete)
        self.legend = _Legend(marks)
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(4, 2, 0, 0)
        grid.setVerticalSpacing(2)
        self._labels: dict[Any, Any] = {}
        for row, (title, widget) in enumerate(
            (
                ("Name", self.name),
                ("Purpose", self.purpose),
                ("Fill, %", self.fill),
                ("Frame", self.frame),
                ("", self.position),
            )
        ):
            self._labels[widget] = QtWidgets.QLabel(tr(title))
            grid.addWidget(self._labels[widget], row, 0)
            grid.addWidget(widget, row, 1)
        grid.addWidget(self.mirrored, 5, 0)
        grid.addWidget(self.delete, 5, 1)
        grid.addWidget(self.legend, 6, 0, 1, 2)
        grid.setRowStretch(6, 1)
        for earlier, later in pairwise((*self._labels, self.mirrored, self.delete)):
            self.setTabOrder(earlier, later)
        self.refresh()

    def finish(self) -> None:
        """Take what has been typed, before the selection that it is meant for changes."""
        for line in self._lines:
            line.finish()

    def revert(self) -> bool:
        """Drop what is being typed, and say whether there was any."""
        typed = [each for each in self._lines if each.isModified()]
        for line in typed:
            line.setModified(False)
        self.refresh()
        return bool(typed)

    def refresh(self) -> None:
        marks, drawing, units = self._marks, self._marks.drawing, user_units()
        known = drawing.ship.layout.rooms if drawing else {}
        rooms = [known[name] for name in marks.spaces if name in known]
        is_alone = len(marks.spaces) + len(marks.bulkheads) == 1
        bulkhead = drawing.bulkhead(marks.bulkheads[0]) if drawing and marks.bulkheads else None
        shown = []
        if is_alone:
            shown.append(self.name)
            self.name.show_text([*marks.spaces, *marks.bulkheads][0])
        if rooms or (is_alone and marks.spaces):
            shown.append(self.purpose)
        if rooms:
            purposes = {room.compartment.purpose for room in rooms}
            index = self.purpose.findData(purposes.pop()) if len(purposes) == 1 else -1
            self.purpose.setCurrentIndex(index)
        if drawing and is_alone and rooms and drawing.is_tank(rooms[0]):
            shown.append(self.fill)
            tank = drawing.tanks.get(rooms[0].name)
            self.fill.show_text(f"{100 * tank.fraction:.4g}" if tank else "0")
        if marks.bulkheads:
            shown.append(self.delete)
        if drawing and is_alone and bulkhead and bulkhead.name not in drawing.led:
            shown += [self.position, self.mirrored]
            self._labels[self.position].setText(f"{bulkhead.axis}, {units.label('m')}")
            self.position.show_text(f"{bulkhead.position / units.size('m'):z.7g}")
            self.mirrored.setChecked(bulkhead.mirrored)
            if bulkhead.axis == "x" and (spacing := drawing.ship.frame_spacing):
                shown.append(self.frame)
                self.frame.show_text(f"{(bulkhead.position - drawing.ship.ends[0]) / spacing:z.6g}")
        for widget in (*self._labels, self.mirrored, self.delete):
            widget.setVisible(widget in shown)
            self._labels.get(widget, widget).setVisible(widget in shown)
        self.legend.update()

    def _line(self, take: Callable[[str], None]) -> _EntryLine:
        return _EntryLine(lambda text: self._tab.attempt(lambda: take(text)))

    def _rename(self, new: str) -> None:
        marks = self._marks
        if marks.spaces and new != marks.spaces[0]:
            editing.rename_space(marks.spaces[0], new)
            self._tab.select(spaces=[new])
        elif marks.bulkheads and new != marks.bulkheads[0]:
            editing.rename_bulkhead(marks.bulkheads[0], new)
            self._tab.select(bulkheads=[new])

    def _move(self, text: str) -> None:
        editing.move_bulkhead(self._marks.bulkheads[0], _number(text) * user_units().size("m"))

    def _move_to_frame(self, text: str) -> None:
        assert self._marks.drawing is not None
        place = self._marks.drawing.ship.frame_x(_number(text))
        editing.move_bulkhead(self._marks.bulkheads[0], place)

    def _fill(self, text: str) -> None:
        editing.fill_tank(self._marks.spaces[0], _number(text.removesuffix("%")) / 100)

    def _set_purpose(self) -> None:
        editing.set_purpose(self._marks.spaces, self.purpose.currentData())

    def _mirror(self) -> None:
        editing.mirror_bulkhead(self._marks.bulkheads[0], self.mirrored.isChecked())


def _number(text: str) -> float:
    if not text.strip():
        raise InputError(tr("Enter a number."))
    return parse_number(text)


class _Legend(QtWidgets.QWidget):
    def __init__(self, marks: PaneMarks) -> None:
        super().__init__()
        self._marks = marks
        self.setFont(smaller(self.font()))

    def entries(self) -> dict[str, str]:
        """The colour of each purpose that the ship has."""
        rooms = self._marks.drawing.ship.layout.rooms.values() if self._marks.drawing else ()
        found = {tr(purpose_of(room)): colour_of(room) for room in rooms}
        return found | {tr("Flooded"): FLOOD_COLOUR} if self._marks.flooded else found

    def paintEvent(self, _event: Any) -> None:
        painter, line = QtGui.QPainter(self), self.fontMetrics().height()
        for number, (title, name) in enumerate(sorted(self.entries().items())):
            x, y = number % 2 * self.width() // 2, number // 2 * line + 3
            swatch = QtCore.QRectF(x, y + 2, 14, line - 4)
            painter.fillRect(swatch, paper_of(self))
            painter.fillRect(swatch, colour(name, EMPTY_ALPHA))
            painter.fillRect(swatch.adjusted(0, swatch.height() / 2, 0, 0), colour(name, 190))
            painter.setPen(ink_of(self, 120))
            painter.drawRect(swatch)
            painter.setPen(ink_of(self))
            painter.drawText(QtCore.QPointF(x + 18, y + self.fontMetrics().ascent()), title)
        painter.end()
