import csv
import io

import pytest

from stability_wb import InputError
from stability_wb.files import replacing
from stability_wb.formats.tables.grid_writer import as_csv
from stability_wb.report.plotting.plot import Plot, Series, draw, new_figure
from stability_wb.report.table import Table


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "-2+3", "@x", " =1"])
def test_a_name_is_no_formula_in_csv(name):
    rows = list(csv.reader(io.StringIO(as_csv(Table.of_facts("", [(name, -1.5)]).grid()))))
    assert rows[1] == [f"'{name}", "-1.5"]


def test_a_name_cannot_steer_the_terminal():
    assert "\x1b" not in Table.of_facts("", [("\x1b[2Jred", 1.0)]).as_text()


def test_dollar_signs_are_not_mathematics_in_a_plot():
    figure, name = new_figure(), r"_$\nosuch{$"
    (axes,) = draw(figure, [Plot(name, ("x", "m"), ("y", "m"), [Series([0, 1], [0, 1], name)])])
    figure.savefig(io.BytesIO(), format="png")
    assert len(axes.get_legend().get_texts()) == 1


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")

    def fail_halfway():
        with replacing(path) as scratch:
            scratch.write_text("ne")
            raise OSError(28, "No space left on device")

    with pytest.raises(InputError, match="No space left"):
        fail_halfway()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("table.csv", "old")]
