"""Files from the first release give the results that they gave then."""

import pytest

from stability_wb import (
    Fitting,
    estimate_concept,
    load_metamodel,
    load_ship,
    load_study,
    read_results,
    run_study,
)
from support.kept_files import (
    DOCUMENT,
    FORMAT_1,
    SHIPS,
    assert_as_kept,
    estimate_results,
    ship_results,
    variant_results,
)


@pytest.mark.parametrize("name", ["ship.toml", "exported.toml", "box.toml", "form.toml"])
def test_a_kept_ship_file_gives_its_results(name):
    assert_as_kept(name, ship_results(load_ship(FORMAT_1 / name)))


@pytest.mark.parametrize("label", SHIPS)
def test_the_kept_document_gives_its_results_without_freecad(label):
    if label.startswith("Faces"):
        pytest.importorskip("OCP")
    assert_as_kept(label, ship_results(load_ship(DOCUMENT, object=label)))


def test_the_kept_metamodel_gives_its_estimates():
    estimate = estimate_concept(load_metamodel(FORMAT_1 / "metamodel.json"), b_t=3.8, kg_t=1.3)
    assert_as_kept("metamodel.json", estimate_results(estimate))


def test_the_kept_study_resumes_and_solves_its_last_variant_as_before(tmp_path):
    study, store = load_study(FORMAT_1 / "study.toml"), tmp_path / "study.results"
    assert study.fitting == Fitting(degree=2, threshold=0.1, gm=True, unstable="zero", gz_scale="B")
    store.write_bytes(b"".join((FORMAT_1 / "study.stored").read_bytes().splitlines(True)[:-1]))
    assert len(read_results(study, store).solved) == 13
    results = run_study(study, store, workers=1)
    assert len(results.solved) == 14
    for variant, solved in results.pairs:
        assert_as_kept(f"variant {variant.number}", variant_results(variant, solved))


def test_drawn_bulkheads_and_a_buoyant_poop_are_read_without_freecad():
    pytest.importorskip("OCP")
    ship = load_ship(FORMAT_1.with_name("drawn") / "document.FCStd")
    rooms = sorted(ship.layout.rooms.values(), key=lambda room: room.mesh.centroid[0])
    assert [room.volume for room in rooms] == pytest.approx([3000, 6200, 4800, 4000, 2000])
    assert ship.envelope.volume == pytest.approx(20600)
