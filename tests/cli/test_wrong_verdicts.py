"""The ships of the reference folder `faults/verdicts`, each with its right result."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from stability_wb import (
    Damage,
    Ship,
    damage_matrix,
    freeboard,
    hydrostatics,
    kg_domain,
    load_hull,
    load_ship,
    sgisc,
    subdivision_index,
)
from stability_wb.rules.sgisc.sea import north_atlantic

EXAMPLES = Path(__file__).parents[2] / "resources/examples"


@pytest.fixture
def faults(shared):
    return shared / "faults/verdicts"


@pytest.fixture
def run(stability, faults):
    return lambda command, name, *more: stability(command, faults / f"{name}.toml", *more, "--json")


def values(criteria):
    return {each["id"].partition("/")[2]: each["value"] for each in criteria}


def test_a_typed_wind_area_has_the_lever_of_that_area(run):
    found = run("check", "wind_area_only", "--rules=weather", "--condition=Area typed").json
    assert "lever is between 13.5 and" in " ".join(found["assumptions"])
    assert not found["passed"]


def test_a_ferry_has_the_passenger_ships_angle_in_pure_loss(run):
    found = run("sgisc", "ferry", "--mass=11486", "--cog=67.2,0,10", "--modes=pure_loss")
    assert found.json["pure_loss"]["level2"]["cr2"] == pytest.approx(0.209, abs=0.005)
    assert found.status == 1


def test_kcs_has_the_load_line_length_and_so_is_judged_for_pure_loss(shared):
    pytest.importorskip("OCP")
    path = shared / "hulls/brep/kcs_half.iges"
    ship = Ship(
        load_hull(path, scale=31.6, bow="-x", origin=(-114, 0, -10.8)), service_speed_kn=22.3
    )
    table = hydrostatics(ship, [10.8])
    result = sgisc(
        ship, table.displacement[0], (table.lcb[0], 0, table.km[0] - 0.6), modes="pure_loss"
    )
    assert ship.basis.length == pytest.approx(228.8, abs=0.5)
    assert (result.modes["pure_loss"].applies, result.verdict) == (True, "fail")


def test_a_damage_box_floods_the_hull_that_has_no_compartments(run):
    found = run("damage", "03_damage_box_in_open_hull", "--damage=Hole")
    assert (found.status, found.json["cases"][0]["loss"]) == (1, "sinks")


@pytest.mark.parametrize("rules", ["marpol-28,icll-27", "icll-27,marpol-28"])
def test_every_damage_rule_is_judged(run, rules):
    found = run("damage", "04_second_damage_rule", f"--rules={rules}").json
    assert (found["verdict"], found["rule"]) == ("fail", "icll-27")


def test_the_load_line_floods_from_the_summer_draught(run):
    found = run("damage", "icll27_light").json
    assert found["verdict"] == "fail"
    assert found["governing_criterion"]["where"].startswith("Summer load line")


def test_a_stage_is_held_to_the_final_criteria(faults):
    matrix = damage_matrix(load_ship(faults / "intermediate_stages.toml"))
    criteria = [each for cell in matrix.cells.values() for each in cell.criteria]
    least = [min(c.value for c in criteria if c.id == f"ibc/stage-{n}") for n in ("range", "area")]
    assert least == pytest.approx([18.5, 0.0161], rel=0.005)
    assert matrix.verdict == "fail"


def test_a_passenger_ship_must_survive_the_side_damage_of_regulation_8(faults):
    index = subdivision_index(load_ship(faults / "passenger_reg8.toml"))
    failed = [each for each in index.criteria if each.passed is False]
    assert index.attained > index.required
    assert ("8.2", 0) in [(each.clause[-3:], each.value) for each in failed]


@pytest.mark.parametrize(
    ("name", "attained"),
    [
        ("trim_band", 0.506),
        ("trim_band_at_trim", 0.506),
        ("spread", 0.429),
        ("liquid_1992", 0.264),
        ("liquid_1992_at_095", 0.264),
    ],
)
def test_the_attained_index(run, name, attained):
    found = run("solas", name)
    assert (found.status, found.json["attained_index"]) == (1, pytest.approx(attained, abs=1e-3))


def test_a_group_of_zones_has_the_least_b_of_its_zones(faults):
    cases = subdivision_index(load_ship(faults / "group_b.toml")).cases
    assert min(each.b for each in cases if each.zones == (2, 3)) == pytest.approx(2)


def test_less_wind_makes_a_pass_a_restricted_one(stability, faults):
    words = "sgisc", faults / "ferry_reduced_wind.toml", "--modes=dead_ship"
    found, text = stability(*words, "--json").json, stability(*words).out
    assert found["restricted"]
    assert found["dead_ship"]["level2"]["c"] == pytest.approx(0.18, abs=0.01)
    assert re.search("Restricted to: .*168 Pa", text)
    assert "pass for restricted service only" in text


def test_a_scatter_table_that_is_cut_gives_a_dead_ship_no_pass(faults):
    ship, sea = load_ship(faults / "ferry_reduced_wind.toml"), north_atlantic()
    rows = [row for row in zip(sea.hs, sea.tz, sea.weight, strict=True) if row[0] < 3]
    cut = replace(ship, inputs={**ship.inputs, "wind_pressure": None, "scatter": rows})
    (mode,) = sgisc(cut, modes="dead_ship").modes.values()
    assert mode.level2.values["c"] < 0.06
    assert not mode.level2.passed
    assert mode.verdict != "pass"


def test_the_limiting_kg_covers_a_typed_windage(run):
    (row,) = run("max-kg", "08_limit_ignores_wind_area", "--drafts=5").json["rows"]
    assert row["max_kg_m"] == pytest.approx(6.424, abs=0.002)


def test_a_vulnerable_condition_within_the_domain_is_named():
    tanker = load_ship(EXAMPLES / "tanker.toml")
    tanker = replace(tanker, conditions=[tanker.condition("Gas oil, departure")])
    domain = kg_domain(tanker, [6.5, 7], modes="excessive_acceleration")
    assert "Excessive acceleration: fails" in domain.exceptions["Gas oil, departure"]


@pytest.mark.parametrize(
    ("name", "conditions"),
    [
        ("car_carrier", ["Ballast, departure"]),
        ("tanker", ["Gasoline, departure", "Gas oil, arrival", "Heavy oil, 3 empty, arrival"]),
    ],
)
def test_bilge_keels_given_by_their_area_damp_the_roll(name, conditions):
    ship = load_ship(EXAMPLES / f"{name}.toml")
    for each in conditions:
        assert sgisc(ship, condition=each, modes="excessive_acceleration").passed


def test_a_full_tank_keeps_its_cargo_when_its_air_pipe_dips(run):
    found = run("damage", "01_air_pipe_empties_tank", "--damage=Void")
    figures = values(found.json["cases"][0]["criteria"])
    assert (figures["heel"], figures["gz"]) == pytest.approx((18.05, 0.054), rel=0.01)
    assert found.status == 1


@pytest.mark.parametrize(
    ("name", "rules", "gm"),
    [("full_cargo_tanks", "is-code", 0.076), ("marpol27_gm", "marpol-27", -0.832)],
)
def test_the_free_surface_of_a_nearly_full_cargo_tank(run, faults, name, rules, gm):
    first = load_ship(faults / f"{name}.toml").conditions[0].name
    found = run("check", name, "--condition", first, "--rules", rules)
    least = min(value for key, value in values(found.json["criteria"]).items() if "gm" in key)
    assert (found.status, least) == (1, pytest.approx(gm, abs=0.002))


def test_a_short_trunk_alone_earns_nothing(faults):
    steps = freeboard(load_ship(faults / "short_trunk.toml")).steps
    assert [each.change for each in steps if each.key == "superstructures"] == [0]


def test_a_marginal_gm_does_not_cut_the_range(faults):
    case = Damage("Aft", ("Space 1", "Space 2", "Space 3", "Space 4"))
    matrix = damage_matrix(load_ship(faults / "marginal_gm_range.toml"), stages=5, damages=[case])
    (cell,) = matrix.cells.values()
    assert cell.flooding.intermediate[4].sides[0].end == pytest.approx(39.9, abs=0.1)


@pytest.mark.parametrize("command", ["check", "damage", "solas", "freeboard", "sgisc"])
def test_every_verdict_gives_its_grounds_in_words_and_in_json(stability, shared, command):
    words = command, shared / "cases/solas_barge.toml"
    words += ("--mass=10000", "--cog=60,0,6") * (command in ("check", "damage", "sgisc"))
    found, text = stability(*words, "--json").json, stability(*words).out
    assert f"Rule: {found['judged_by']}" in text
    assert f"Governed by: {found['governing_criterion']['title']}" in text
    assert all(each in text for each in found["assumptions"])
    assert found["assumptions"]


def test_particulars_lists_each_fact_with_its_source(stability, barge):
    facts = stability("particulars", barge, "--deck=open", "--json").json["facts"]
    found = {each["key"]: (each["value"], each["source"]) for each in facts}
    assert found["length"] == (96, "measured")
    assert found["deck"] == ("open", "typed")
    assert found["service"] == ("not a passenger ship", "assumed")
