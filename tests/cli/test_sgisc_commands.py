import pytest

from stability_wb import hydrostatics, load_hull


@pytest.mark.parametrize(
    ("crest", "gz"), [(71, [0.287, 0.598, 0.769, 0.759]), (0, [0.396, 0.783, 1.058, 1.199])]
)
def test_dtmb_5415_on_a_wave(stability, shared, crest, gz):
    run = stability(
        "gz", shared / "hulls/mesh/dtmb5415.stl", "--mass=8635", "--cog=70.242,0,7.555",
        "--heels=10:40:10", f"--wave=142,4.74,{crest}", "--json",
    )  # fmt: skip
    assert run.json["gz_m"] == pytest.approx(gz, abs=0.01)


def test_dtmb_5415_at_level_1(stability, shared, tmp_path):
    path = shared / "hulls/mesh/dtmb5415.stl"
    table = hydrostatics(load_hull(path), [6.15])
    loading = f"--mass={table.displacement[0]}", f"--cog={table.lcb[0]},0,7.555"
    ship = tmp_path / "ship.toml"
    ship.write_text(f"format = 1\n[hull]\nfile = '{path}'\n[inputs]\nrule_length = 142\n")
    found = stability("sgisc", ship, *loading, "--level=1", "--json").json
    assert found["gm_m"] == pytest.approx(1.930, abs=0.005)
    assert found["pure_loss"]["level1"]["gm_min_m"] == pytest.approx(-0.373, abs=0.005)
    assert found["parametric_roll"]["level1"]["delta_gm_m"] == pytest.approx(0.946, abs=0.005)
    assert found["parametric_roll"]["level2"] is None


@pytest.mark.parametrize(("kg", "status"), [(7, 0), (9.3, 1)])
def test_the_exit_status_says_whether_it_is_vulnerable(stability, barge, kg, status):
    run = stability(
        "sgisc", barge, "--mass=10250", f"--cog=50,0,{kg}", "--speed=15", "--crew=10,0,25"
    )
    assert run.status == status
    assert "Not checked against the official text" in run.out


def test_a_calmer_scatter_table_lowers_the_index(stability, barge, tmp_path):
    seas = tmp_path / "seas.csv"
    seas.write_text("Hs/Tz,5.5,6.5\n0.5,10,20\n1.5,5,30\n")
    words = "sgisc", barge, "--condition=Solid", "--modes=dead_ship", "--json"
    ocean, sheltered = (
        stability(*words, *more).json["dead_ship"]["level2"]["c"]
        for more in ((), ("--scatter", seas))
    )
    assert sheltered < 1e-6 * ocean


def test_the_domain_is_listed_and_drawn(stability, barge, tmp_path):
    picture = tmp_path / "domain.png"
    words = "--drafts=4,5", "--level=1", "--speed=20", "--crew=10,0,25", "--plot", picture
    found = stability("kg-domain", barge, *words, "--json").json
    assert found["rows"][1]["pure_loss_kg_m"] == pytest.approx(55 / 6 - 0.05, abs=0.006)
    assert found["area_m2"] > 0
    assert picture.stat().st_size > 5000
