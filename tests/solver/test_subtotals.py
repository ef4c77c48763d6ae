"""The loading sheet's subtotals, against sums by hand on box tanks."""

from dataclasses import replace

import pytest

import stability_wb as sw
from stability_wb.report.intact.on_board import loading_table, on_board_sheet

SHIP = """
format = 1
name = "Box"
hull = {box = [100, 20, 10]}
lightship = [
    {name = "Steel", mass = 1500, cog = [52, 0, 6]},
    {name = "Engine", mass = 500, cog = [12, 0, 2]},
]
compartment = [
    {name = "Fuel", purpose = "fuel", x = [10, 20], y = [-5, 5], z = [0, 4]},
    {name = "Wing P", purpose = "ballast", x = [40, 60], y = [4, 10], z = [0, 5]},
    {name = "Wing S", purpose = "ballast", x = [40, 60], y = [-10, -4], z = [0, 5]},
    {name = "Peak", purpose = "ballast", x = [95, 100], y = [-10, 10], z = [0, 10]},
    {name = "Hold", purpose = "dry-cargo", x = [70, 80], y = [-5, 5], z = [0, 10]},
    {name = "Cargo", purpose = "liquid-cargo", x = [20, 40], y = [-5, 5], z = [0, 10]},
]
[[condition]]
name = "Part"
weights = [{name = "Crate", mass = 1000, cog = [60, 1, 11]}]
fills = [
    {compartment = "Hold", volume = 100, density = 2},
    {compartment = "wing s", fraction = 1, density = 1},
    {compartment = "Fuel", mass = 190},
    {compartment = "Wing P", sounding = 2, density = 1},
]
"""
MOMENTS = {"ballast": 20 * 6**3 / 12, "fuel": 0.95 * 10**4 / 12, "other": 2 * 10**4 / 12}


@pytest.fixture
def ship(tmp_path):
    (path := tmp_path / "box.toml").write_text(SHIP)
    return sw.load_ship(path)


def sums(item):
    return item.mass, *(item.mass * at for at in item.cog), item.free_surface_moment or 0


def test_subtotals_and_totals_are_the_sums_by_hand(ship):
    sheet = sw.loading_sheet(ship)
    totals = {group.key: group.total for group in sheet.groups}
    by_hand = {
        "lightship": (2000, 84000, 0, 10000, 0),
        "weights": (1000, 60000, 1000, 11000, 0),
        "ballast": (840, 42000, 7 * (240 - 600), 240 + 1500, MOMENTS["ballast"]),
        "fuel": (190, 2850, 0, 190, MOMENTS["fuel"]),
        "other-liquids": (200, 15000, 0, 100, MOMENTS["other"]),
    }
    for key, expected in by_hand.items():
        assert sums(totals[key]) == pytest.approx(expected, abs=1e-6), key
    moment = sum(MOMENTS.values())
    assert sums(sheet.lightship) == pytest.approx(by_hand["lightship"])
    assert sums(sheet.deadweight) == pytest.approx((2230, 119850, -1520, 13030, moment))
    assert sums(sheet.displacement) == pytest.approx((4230, 203850, -1520, 23030, moment))
    assert sheet.fluid_kg == pytest.approx((23030 + moment) / 4230)
    ballast = totals["ballast"]
    assert (ballast.capacity, ballast.fraction) == pytest.approx((2200, 840 / 2200))
    assert (totals["liquid-cargo"].mass, totals["liquid-cargo"].cog) == (0, None)


def test_the_fluid_kg_gives_the_gm_of_the_floating_ship(ship):
    lcg = (50 * 8190 - 84000 - 2850) / 6000
    level = sw.Condition("Level", [sw.Weight("Ore", 6000, (lcg, 0, 6))], [sw.Fill("Fuel", 0.5)])
    draft = 8190 / 2050
    gm = draft / 2 + 400 / 12 / draft - sw.loading_sheet(ship, condition=level).fluid_kg
    assert sw.floating_position(ship, condition=level).gm == pytest.approx(gm)


def test_a_lightship_that_is_not_added_leaves_the_deadweight_unknown(ship):
    sheet = sw.loading_sheet(ship, condition=replace(ship.conditions[0], with_lightship=False))
    assert (sheet.lightship, sheet.deadweight) == (None, None)
    assert sheet.displacement.mass == pytest.approx(2230)
    assert [item.name for item in sheet.groups[0].items] == ["Crate"]


def test_a_full_cargo_tank_and_a_load_that_sinks_the_ship_are_pointed_out(ship):
    full = sw.Condition("Full", [sw.Weight("Ore", 20000, (50, 0, 5))], [sw.Fill("Cargo", 1)])
    sheet = on_board_sheet(ship, sw.loading_sheet(ship, condition=full))
    assert sheet.data["fluid_kg_by_the_code_m"] > sheet.data["fluid_kg_m"]
    assert any("as at 98 %" in note for note in sheet.notes)
    assert "sinks" in sheet.cautions[0]


def test_the_booklets_table_leaves_out_empty_tanks_and_marks_the_sums(ship):
    table, marked = loading_table(sw.loading_sheet(ship), with_empty=False)
    names = [row[0] for row in table.rows]
    assert [name for number, name in enumerate(names) if number not in marked] == [
        "Steel", "Engine", "Crate", "Wing P", "Wing S", "Fuel", "Hold",
    ]  # fmt: skip
    assert names[7:9] == ["Total water ballast", "Fuel"]
    assert names[-4:] == ["Lightship", "Deadweight", "Displacement", "KG fluid"]
