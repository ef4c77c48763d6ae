import zipfile

import pytest

from stability_wb.errors import InputError
from stability_wb.formats.tables import grid_file
from stability_wb.formats.tables.grid_file import read_grid

CELLS = [("Item", "Mass", "x"), ("Öl", 1250.5, -0.25), ("Crew", 3.0, 12.125)]


@pytest.fixture
def read(tmp_path):
    def read(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_grid(path)

    return read


@pytest.fixture
def workbook():
    return pytest.importorskip("openpyxl").Workbook()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Item,Mass,x\nÖl,1250.5,-.25\nCrew,3,12.125",
        'Item, Mass, x\r\n\r\nÖl, "1,250.5", -0.25\r\n,,\r\nCrew, 3., 12.125\r\n',
        "Item;Mass;x\nÖl;1.250,5;-0,25\nCrew;3;12,125\n",
        "sep=|\nItem|Mass|x\nÖl|1\xa0250,5|-0,25\nCrew|3|12,125\n",
        "Item\tMass\tx\rÖl\t1.2505E3\t-0.25\rCrew\t3\t12.125\r",
        "Item Mass x\nÖl 1250,5 -0,25\n  Crew   3 12,125\n",
        'Item,Mass,x\nÖl,"1250,5","-0,25"\nCrew,3,"12,125"\n',
    ],
)
def test_every_spelling_gives_the_same_cells(read, text, encoding):
    assert [row.cells for row in read(text.encode(encoding)).rows] == CELLS


def test_rows_keep_their_line_numbers_and_blanks(read):
    rows = read('sep=,\n\n"two\nlines",,1\n2,nan,1e999\n').rows
    assert [row.line for row in rows] == [3, 5]
    assert [row.cells for row in rows] == [("two\nlines", None, 1.0), (2.0, "nan", "1e999")]


@pytest.mark.parametrize("text", ["a;b\n7;1,234\n", "0,5;0.5\n7;1,234\n"])
def test_ambiguous_comma_is_named_with_its_line(read, text):
    with pytest.raises(InputError, match=r"'1,234' in line 2 could be 1234 or 1\.234"):
        read(text)


def test_thousands_marks_come_with_a_warning(read):
    grid = read("0,5;1.234\n")
    assert grid.rows[0].cells == (0.5, 1234)
    assert "1234" in grid.warnings[0]


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (",,\n,,\n", "a.csv", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "a.csv", "not a text file"),
        ('1,"2\n3,4\n5,6\n', "a.csv", "line 1 opens a quote"),
        ("1,2\n", "a.xlsx", "not an Excel workbook"),
        ("1\n" * 200_001, "a.txt", "200,000 rows"),
        ("1," * 1_000_001, "a.csv", "1,000,000 cells"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_bad_file_is_refused_with_its_cause(read, content, name, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read(content, name)


def test_workbook_gives_its_first_filled_sheet_or_the_one_named(workbook, tmp_path):
    sheet = workbook.create_sheet("Weights")
    for cells in [(), *CELLS[:2], ("Crew", "3", "12.125")]:
        sheet.append(cells)
    workbook.create_sheet("Notes").append(["text"])
    workbook.save(tmp_path / "A.XLSX")
    grid = read_grid(tmp_path / "A.XLSX")
    assert [(row.line, row.cells) for row in grid.rows] == list(enumerate(CELLS, 2))
    assert "Notes" in grid.warnings[0]
    assert read_grid(tmp_path / "A.XLSX", "Notes").rows[0].cells == ("text",)


def test_formula_without_a_stored_value_is_not_a_blank(workbook, tmp_path):
    workbook.active.append([1, "=A1*2"])
    workbook.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="B1 has a formula"):
        read_grid(tmp_path / "a.xlsx")


def test_unpacked_size_of_a_workbook_is_limited(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(grid_file.MAX_BYTES + 1))
    with pytest.raises(InputError, match="bytes unpacked"):
        read_grid(tmp_path / "a.xlsx")
