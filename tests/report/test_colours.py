"""The colours of the purposes."""

import math
from itertools import combinations

from stability_wb.model.compartment import PURPOSES
from stability_wb.report.colours import FLOOD_COLOUR, PURPOSE_COLOURS, UNASSIGNED_COLOUR


def test_each_purpose_has_a_colour_apart_from_all_others():
    assert PURPOSE_COLOURS.keys() == PURPOSES.keys()
    colours = [*PURPOSE_COLOURS.values(), FLOOD_COLOUR, UNASSIGNED_COLOUR]
    for first, second in combinations(colours, 2):
        assert math.dist(bytes.fromhex(first[1:]), bytes.fromhex(second[1:])) > 45, (first, second)
