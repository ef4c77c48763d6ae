"""Worked examples from the literature, against their published answers."""

import json

import pytest

from stability_wb import floating_position, load_ship, oil_outflow


def flooded(ship):
    return floating_position(ship, damage="D")


# How each is found, and half a unit of the last digit that is published.
QUANTITIES = {
    "draught": (lambda ship: flooded(ship).draft_mid, 0.005),
    "GM": (lambda ship: flooded(ship).gm, 0.0005),
    "draught aft": (lambda ship: flooded(ship).draft_aft, 0.0005),
    "draught forward": (lambda ship: flooded(ship).draft_forward, 0.0005),
    "heel at GM = -0.3262": (lambda ship: abs(floating_position(ship).heel), 0.05),
    "CO1 at 98 %": (lambda ship: oil_outflow(ship).tanks[0].volume, 0.5),
    "CO2 at 98 %": (lambda ship: oil_outflow(ship).tanks[1].volume, 0.5),
    "C": (lambda ship: oil_outflow(ship).basis.capacity, 0.5),
}


def test_every_published_answer_is_met(shared):
    folder = shared / "cases/textbook"
    answers = json.loads((folder / "expected.json").read_text("utf-8"))
    assert len(answers) >= 11
    for each in answers:
        find, tolerance = QUANTITIES[each["quantity"]]
        found = find(load_ship(folder / f"{each['case']}.toml"))
        assert found == pytest.approx(each["published"], abs=tolerance), each
