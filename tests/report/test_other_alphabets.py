"""Names in other scripts, in plots."""

import io
import unicodedata
import warnings

import pytest

from stability_wb.report.plotting.fonts import font_with
from stability_wb.report.plotting.plot import Plot, Series, draw, new_figure
from stability_wb.report.plotting.shaping import visual


def names(text):
    return [unicodedata.name(letter).removeprefix("ARABIC ") for letter in text]


def test_arabic_letters_take_their_joined_forms_from_right_to_left():
    assert names(visual("سلام")) == [
        "LETTER MEEM ISOLATED FORM",
        "LIGATURE LAM WITH ALEF FINAL FORM",
        "LETTER SEEN INITIAL FORM",
    ]


@pytest.mark.parametrize(
    ("typed", "drawn"),
    [
        ("Tank אב 12.5 גד end", "Tank דג 12.5 בא end"),
        ("אב (ג) P", "(ג) בא P"),
        ("5.1 אב, full", "5.1 בא, full"),
    ],
)
def test_numbers_and_brackets_keep_their_sense_within_right_to_left_text(typed, drawn):
    assert visual(typed) == drawn


def test_a_plot_falls_back_on_a_font_that_has_the_letters():
    name = "压载舱 Δ Ж خزان $1 $2"
    if not font_with(name[0]):
        pytest.skip("no Chinese font; run scripts/setup viewers")
    figure = new_figure()
    draw(figure, [Plot(name, ("x", "m"), ("y", "m"), [Series([0, 1], [0, 1], name)])])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(io.BytesIO(), format="png")
    assert not [each for each in caught if "missing from" in str(each.message)]
