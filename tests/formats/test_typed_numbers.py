import pytest

from stability_wb import InputError
from stability_wb.formats.tables.cells import parse_number
from stability_wb.formats.tables.lists import parse_list


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 1.5 ", 1.5), ("1,5", 1.5), ("0,125", 0.125), ("−2", -2), ("1.250", 1.25), ("1e3", 1000),
        ("12 500,5", 12500.5), ("12,500.5", 12500.5), ("12.500,5", 12500.5), ("1,250,000", 1.25e6),
    ],
)  # fmt: skip
def test_a_cell_is_read_as_people_write_it(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["12,500", "1,2,3", "1.234.5", "1 2", "nan", "1_0", "", "1e999"])
def test_a_doubtful_cell_is_refused(text):
    with pytest.raises(InputError, match=r"not a number|could be"):
        parse_number(text)


def test_a_range_includes_both_ends():
    assert parse_list("0.1:0.3:0.1,7") == [0.1, 0.2, 0.3, 7]
    assert parse_list("10:0:-4") == [10, 6, 2, 0]
