import numpy as np
import pytest

from stability_wb import Hull, HullForm, InputError, Ship, Verdict, hydrostatics, kg_domain, sgisc
from stability_wb.design.kg_domain import passing_ranges
from stability_wb.errors import CancelledError
from stability_wb.geometry.mesh import box_mesh
from stability_wb.progress import watched
from stability_wb.report.intact.sgisc import domain_sheet
from support.sgisc import barge

DRAFT = 9.85


@pytest.fixture(scope="module")
def ship():
    hull = Hull(HullForm(216, 35, 16.6, DRAFT, 0.65, -1.5, bulb=True).mesh())
    inputs = {"bilge_keel_length": 72, "bilge_keel_width": 0.36, "crew_positions": [(45, 0, 45)]}
    houses = [box_mesh((10, -16, 16.6), (190, 16, 40))]
    return Ship(
        hull, design_draft=DRAFT, service_speed_kn=22, superstructures=houses, inputs=inputs
    )


@pytest.fixture(scope="module")
def domain(ship):
    return kg_domain(ship, [DRAFT])


@pytest.mark.parametrize(
    "mode", ["dead_ship", "excessive_acceleration", "pure_loss", "parametric_roll"]
)
def test_each_limit_parts_conditions_that_are_solved_directly(ship, domain, mode):
    table = hydrostatics(ship, [DRAFT])
    upper = mode != "excessive_acceleration"
    limit, outwards = domain.limits(mode)[int(upper), 0], 0.02 if upper else -0.02
    inside, outside = (
        sgisc(ship, table.displacement[0], (table.lcb[0], 0, kg), modes=mode).verdict
        for kg in (limit - outwards, limit + outwards)
    )
    assert (inside, outside) == (Verdict.PASS, Verdict.FAIL)


def test_a_box_loses_nothing_on_a_crest_so_its_limit_is_the_least_gm():
    domain = kg_domain(barge(speed=20), [4, 5, 6], level=1, modes="pure_loss")
    limit = np.array([d / 2 + 400 / 12 / d - 0.05 for d in (4, 5, 6)])
    assert domain.limits()[1] == pytest.approx(limit - 0.0025, abs=0.0026)
    assert domain.area == pytest.approx(limit @ [0.5, 1, 0.5], abs=0.011)


def test_a_scan_finds_every_range_and_ends_on_the_passing_side():
    def passes(kg):
        return np.sin(kg) > 0

    ranges = passing_ranges(passes, np.linspace(0.5, 13, 24), 1e-4)
    expected = [(0.5, np.pi), (2 * np.pi, 3 * np.pi), (4 * np.pi, 13)]
    assert np.array(ranges) == pytest.approx(np.array(expected), abs=1e-4)
    assert passes(np.array(ranges)).all()


def test_without_crew_positions_no_stiff_condition_is_admitted():
    ship = barge()
    domain = kg_domain(ship, [5], modes="excessive_acceleration")
    assert domain.limits()[0] == pytest.approx(55 / 6 - 0.08 * 20, abs=0.006)
    assert "crew" in " ".join(domain_sheet(ship, domain).cautions)


def test_a_measured_roll_period_is_not_carried_to_other_kgs():
    plain, measured = (
        kg_domain(barge(**given), [5], level=1, modes="dead_ship", condition="Test")
        for given in ({}, {"roll_period": 30})
    )
    assert measured.ranges == plain.ranges


def test_the_domain_reports_progress_and_can_be_cancelled():
    def watcher(fraction, text):
        if fraction == 0.5 and text == "draught 5 m":
            raise CancelledError

    with watched(watcher), pytest.raises(CancelledError):
        kg_domain(barge(), [4, 5], level=1)


@pytest.mark.parametrize("asked", [{"modes": "surf_riding"}, {"drafts": np.linspace(1, 9, 51)}])
def test_what_has_no_domain_or_too_many_draughts_is_refused(asked):
    with pytest.raises(InputError):
        kg_domain(barge(), **asked)
