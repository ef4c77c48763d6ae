"""The dock's tables can be read whole, and show which case is plotted."""

import pytest

from stability_wb.document import edit, make_bulkhead, make_condition, settle_arrangement
from stability_wb.gui.demo import wait_while
from stability_wb.gui.qt import Qt, QtWidgets
from stability_wb.gui.session import session
from support import gui

LONG = "The hold with a name that is far too long for one line of the table"
NAMES = [f"Products of grade {n}, departure" for n in range(5)]


@pytest.fixture
def matrix(barge):
    edit(barge, Rules=["marpol-28"], Inputs={"deadweight": 8000})
    for x in (8, 22, 40, 60, 78, 92):
        make_bulkhead(barge, f"At {x}", Position=x)
    edit(barge, Compartments=[{"name": LONG, "at": [50, 0, 5]}])
    for n, name in enumerate(NAMES):
        make_condition(barge, name, [{"name": "All", "mass": 9000 - 500 * n, "cog": [50, 0, 6]}])
    settle_arrangement(barge)
    barge.Document.recompute()
    gui.run("DamageStability")
    return session().dock.view.table


def selected(table):
    """The condition and case of the one selected cell, which must be outlined and in sight."""
    (index,) = table.selectedIndexes()
    assert table.outlined[1:] == (index.row(), index.column())
    assert table.viewport().rect().contains(table.visualRect(index).center())
    assert table.names.isHidden() or table.visualRect(index).left() >= table.names.width()
    return f"{table.table.columns[index.column()].name}; {table.table.rows[index.row()][0]}"


def test_the_matrix_is_whole_and_its_selection_follows_the_plotted_case(barge, matrix):
    view, model = session().dock.view, matrix.model()
    assert selected(matrix) == view.plot.plots[0].title
    headings = {model.headerData(n, Qt.Horizontal).replace("\n", " ") for n in range(1, 7)}
    assert headings == {"Solid", *NAMES}

    row = next(n for n, cells in enumerate(matrix.table.rows) if cells[0] == f"Side: {LONG}")
    matrix.clicked.emit(model.index(row, 6))
    gui.settle()
    picked = f"{NAMES[-1]}; Side: {LONG}"
    assert selected(matrix) == view.plot.plots[0].title == picked
    assert matrix.rowHeight(row) > 2 * matrix.fontMetrics().height()
    assert matrix.names.isVisible()
    assert matrix.names.rowViewportPosition(row) == matrix.rowViewportPosition(row)
    gui.screenshot("reading-matrix")

    (condition,) = barge.Document.getObjectsByLabel(NAMES[-1])
    edit(condition, Weights=[{"name": "All", "mass": 10250, "cog": [50, 0, 9]}])
    gui.settle()
    assert (selected(matrix), matrix.currentIndex().column()) == (picked, 1)
    assert gui.banner().startswith("✗ FAIL  ·  It ")
    gui.screenshot("reading-failure")
    matrix.copy()
    assert NAMES[0] in QtWidgets.QApplication.clipboard().text().splitlines()[0]


def test_a_selected_row_outlasts_a_new_result_and_the_method_is_under_details(barge):
    dock = session().dock
    view, page, method = dock.view, dock.view.notes_page, dock.form("gz").widgets["method"]
    view.table.setCurrentIndex(view.table.model().index(4, 2))
    edit(barge.Document.Condition, Weights=[{"name": "All", "mass": 9000, "cog": [50, 0, 6]}])
    gui.settle()
    assert [(each.row(), each.column()) for each in view.table.selectedIndexes()] == [(4, 2)]

    view.tabs.setCurrentIndex(view.tabs.count() - 1)
    assert "Assumes" in view.notes.toPlainText()
    assert "Newton" not in view.notes.toPlainText()
    assert not method.isVisible()
    page.fold.click()
    try:
        wait_while(lambda: not (method.isVisible() and page.residuals.isVisible()))
        assert "Newton" in page.details.text()
    finally:
        page.fold.click()
        view.tabs.setCurrentIndex(0)
