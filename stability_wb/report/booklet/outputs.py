"""A booklet as files, and its tables as grids for spreadsheets."""

import os
from collections.abc import Sequence
from pathlib import Path

from stability_wb.errors import InputError
from stability_wb.files import FilePath, write_whole
from stability_wb.formats.tables.grid_writer import Headings, Rows, as_workbook
from stability_wb.optional import require
from stability_wb.progress import watched_stretch
from stability_wb.report.booklet.blocks import Booklet, Chapter, Heading, Listing, Paragraph
from stability_wb.report.booklet.html_page import booklet_html
from stability_wb.report.booklet.pdf_pages import booklet_pdf

SUFFIXES = (".html", ".pdf", ".xlsx")


def booklet_suffix(path: FilePath) -> str:
    """The kind of file. It refuses, before the long work, what could not be written after it."""
    file = Path(path)
    suffix = ".html" if file.suffix.lower() == ".htm" else file.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"Cannot save a booklet as {path}. End the name in {', '.join(SUFFIXES)}.")
    if os.path.isdir(file) or not os.path.isdir(file.parent):
        reason = "it is a folder" if os.path.isdir(file) else "there is no such folder"
        raise InputError(f"Cannot write {path}: {reason}. Choose another name or folder.")
    if suffix == ".xlsx":
        require("openpyxl", "Writing an Excel workbook")
    return suffix


def write_booklet(booklet: Booklet, *paths: FilePath) -> tuple[str, ...]:
    """Write a booklet as HTML, PDF or an Excel workbook.

    All the files are made before any is written, so work that is cancelled leaves none.

    Parameters
    ----------
    booklet : Booklet
        As `booklet` returns it.
    *paths : str or path-like
        The files, each ending in `.html`, `.htm`, `.pdf` or `.xlsx`. One that exists is replaced.

    Returns
    -------
    tuple of str
        Warnings of letters that a PDF lacks, because no installed font has them.

    Raises
    ------
    InputError
        If a name has another ending, its folder does not exist, or the file cannot be written.
    MissingPackageError
        If a package that the format needs is not installed, such as openpyxl for `.xlsx`.
    """
    suffixes = [booklet_suffix(path) for path in paths]
    kinds = list(dict.fromkeys(suffixes))
    contents = {}
    warnings: tuple[str, ...] = ()
    for number, suffix in enumerate(kinds):
        doing = f"Writing {suffix[1:].upper()}"
        with watched_stretch(number / len(kinds), (number + 1) / len(kinds), doing):
            if suffix == ".pdf":
                contents[suffix], warnings = booklet_pdf(booklet)
            elif suffix == ".html":
                contents[suffix] = booklet_html(booklet)
            else:
                contents[suffix] = as_workbook(booklet_grids(booklet))
    for path, suffix in zip(paths, suffixes, strict=True):
        write_whole(path, contents[suffix])
    return warnings


def booklet_grids(booklet: Booklet) -> dict[str, Rows]:
    """By section, its words and tables one below the other, with unrounded numbers."""
    return {each.title: _rows(booklet, each) for each in (booklet.front, *booklet.chapters)}


def _rows(booklet: Booklet, chapter: Chapter) -> Rows:
    rows: list[Sequence[str | float | None]] = [Headings([f"{booklet.ship.name}: {chapter.title}"])]
    for block in chapter.blocks:
        if isinstance(block, Heading):
            rows += [(), Headings([block.text])]
        elif isinstance(block, Paragraph):
            rows.append([block.text])
        elif isinstance(block, Listing):
            headings, *body = block.table.grid(booklet.units)
            if rows[-1] and not isinstance(rows[-1], Headings):
                rows.append(())
            if block.titled:
                rows.append(Headings([block.table.title]))
            rows += [Headings(map(str, headings)), *body, ()]
    return rows
