import numpy as np
import pytest

from stability_wb import InputError, load_hull, load_ship
from stability_wb.cli.main import main
from stability_wb.formats.offsets import MissingDimensions
from stability_wb.geometry.cutting import cut_level
from support.offsets import (
    CHINE_SECTION,
    CHINE_VOLUME,
    REAL_FILES,
    STATIONS,
    WATERLINES,
    WIGLEY,
    WIGLEY_VOLUME,
    ghs_text,
    text_of,
    wigley_rows,
)

FOOT = 0.3048
POINTS = [(x, WIGLEY[i, j], z) for i, x in enumerate(STATIONS) for j, z in enumerate(WATERLINES)]
ROWS = wigley_rows()
NUMBERED = wigley_rows("Station", lambda x: x / 10, lambda z: f"WL {z:g}")


def turned(rows):
    return list(zip(*rows, strict=True))


def blocks(header):
    rows = []
    for index, (x, row) in enumerate(zip(STATIONS, WIGLEY, strict=True)):
        rows += [*header(index, x), *zip(row, WATERLINES, strict=True)]
    return rows


@pytest.fixture
def load(tmp_path):
    def load(content, name="hull.csv", **options):
        (tmp_path / name).write_text(content if isinstance(content, str) else text_of(content))
        return load_hull(tmp_path / name, **options)

    return load


WIGLEY_TABLES = {
    "headed": ROWS,
    "turned": turned(ROWS),
    "zero corner": wigley_rows(0),
    "blank corner, turned": turned(wigley_rows(None)),
    "bow first, deck first": [[r[0], *r[:0:-1]] for r in [ROWS[0], *ROWS[:0:-1]]],
    "titles": [["Lines, hull 12"], ["L", 100, "B", 10], [], *ROWS, [], ["Drawn 2020"]],
    "indented": [[None, *row] for row in ROWS],
    "millimetres": [
        ["Offsets in mm"],
        *wigley_rows("x", lambda x: x * 1e3, lambda z: z * 1e3, 1e3),
    ],
    "mixed units": [
        ["Half-breadths in mm"],
        *wigley_rows("x (m)", float, lambda z: f"{z:g} m", 1e3),
    ],
    "numbers and x": [["Station", *ROWS[0]], *([i, *row] for i, row in enumerate(ROWS[1:]))],
    "names and x": [
        ["St", *ROWS[0]],
        *([n, *r] for n, r in zip(["AP", *range(1, 10), "FP"], ROWS[1:], strict=True)),
    ],
    "spacing in a note": [["Station spacing 10 m"], *NUMBERED],
    "blanks for zero": [ROWS[0], *([r[0], *(y or None for y in r[1:])] for r in ROWS[1:])],
    "dashes for zero": [ROWS[0], *([r[0], *(y or "-" for y in r[1:])] for r in ROWS[1:])],
    "row of units": [["x", *NUMBERED[0][1:]], ["m", *"-----"], [0, *[None] * 5], *ROWS[2:]],
    "spaces": text_of(wigley_rows("x", float, lambda z: f"WL {z:g}"), " "),
    "decimal commas": text_of(ROWS, ";").replace(".", ","),
    "xyz": [("x", "y", "z"), *POINTS],
    "bare xyz": POINTS,
    "zxy": [("No", "Height", "Station", "Half-breadth"), *((1, z, x, y) for x, y, z in POINTS)],
    "xyz by waterline": [("X", "Y", "Z"), *sorted(POINTS, key=lambda point: -point[2])],
    "xyz with ditto": [("x", "y", "z"), *((None if z else x, y, z) for x, y, z in POINTS)],
    "xyz to starboard": [("x", "y", "z"), *((x, -y, z) for x, y, z in POINTS)],
    "blocks with counts": blocks(lambda i, x: [(x, 5, f"sec{i}")]),
    "blocks with bare counts": blocks(lambda i, x: [(x, 5)]),
    "blocks with words": blocks(lambda i, x: [(f"Station {i} x={x:g}",), ("y", "z")]),
    "blocks with two lines": [(11,), *blocks(lambda i, x: [(x,), (5,)])],
}


@pytest.mark.parametrize("layout", WIGLEY_TABLES)
def test_every_layout_gives_the_wigley_hull(load, layout):
    mesh = load(WIGLEY_TABLES[layout], "HULL.CSV").mesh
    assert mesh.volume == pytest.approx(WIGLEY_VOLUME, rel=1e-3)
    assert mesh.centroid == pytest.approx((50, 0, 6 * 5 / 8), abs=5e-3)


@pytest.mark.parametrize("rows", [WIGLEY / 5, WIGLEY.T / 5])
def test_bare_grid_asks_for_what_it_lacks_and_takes_it(load, rows):
    with pytest.raises(MissingDimensions, match=r"--table-stations.*11.*--table-size") as caught:
        load(rows)
    assert tuple(caught.value.counts) == ("table_stations", "table_waterlines", "table_size")
    hull = load(
        rows, table_stations=range(11), table_waterlines="0:1:0.25", table_size=(100, 10, 6)
    )
    assert hull.mesh.volume == pytest.approx(WIGLEY_VOLUME, rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "needed"),
    [
        (NUMBERED, "table_stations"),
        (turned(NUMBERED), "table_stations"),
        (blocks(lambda i, x: [(f"Station {i}",)]), "table_stations"),
        (wigley_rows("x", float, lambda z: f"WL{z / 1.5:g}"), "table_waterlines"),
    ],
)
def test_numbers_of_lines_are_not_taken_for_metres(load, rows, needed):
    with pytest.raises(MissingDimensions) as caught:
        load(rows)
    assert tuple(caught.value.counts) == (needed,)
    hull = load(rows, **{needed: STATIONS if needed == "table_stations" else WATERLINES})
    assert hull.mesh.volume == pytest.approx(WIGLEY_VOLUME, rel=1e-3)


def test_options_come_from_the_command_line_and_the_ship_file(tmp_path, capfd):
    (tmp_path / "a.txt").write_text(text_of(WIGLEY, " "))
    command = ["hydrostatics", str(tmp_path / "a.txt"), "--drafts", "3", "--json"]
    assert main(command) == 2
    assert "--table-waterlines" in capfd.readouterr().err
    assert main([*command, "--table-stations", "-50:50:10", "--table-waterlines", "0:6:1.5"]) == 0
    (tmp_path / "a.toml").write_text(
        'format = 1\n[hull]\nfile = "a.txt"\ntable_stations = "0:100:10"\n'
        "table_waterlines = [0, 1.5, 3, 4.5, 6]"
    )
    assert load_ship(tmp_path / "a.toml").hull.mesh.volume == pytest.approx(WIGLEY_VOLUME, rel=1e-3)


def test_unit_applies_only_where_the_table_states_none(load):
    assert load(ROWS, unit="ft").mesh.extents[0] == pytest.approx(100 * FOOT)
    hull = load([["All in metres"], *ROWS], unit="ft")
    assert hull.mesh.extents[0] == pytest.approx(100)
    assert "which the table states" in hull.warnings[0]


NAMED = [
    ["", "Distance", 0, 10, 20],
    ["Heights", "Sheer", 3, 3, 3],
    ["", "Chine", 1, '"', "1 m"],
    ["", "Keel", 0, 0, 0],
    ["Half-breadths", "sheer", 2.5, 2.5, 2.5],
    ["", "chine", 2, 2, 2],
]
CHINE_TABLES = {
    "grid": [["x", 0, 0.5, 1, 2, 3], *([x, 0, 1, 2, 2.25, 2.5] for x in (0, 10, 20))],
    "points": [["x", "y", "z"], *((x, y, z) for x in (0, 20) for y, z in CHINE_SECTION)],
    "whole sections": [(x, *p) for x in (0, 20) for p in [(-2.5, 3), (-2, 1), *CHINE_SECTION]],
    "named": text_of(NAMED).replace('"', '""""'),
    "named, turned": text_of(turned(NAMED)).replace('"', "do"),
    "named in full": [
        ["x", "Keel height", "Chine height", "Chine width", "Sheer height", "Sheer width"],
        *([x, 0, 1, 2, 3, 2.5] for x in (0, 10, 20)),
    ],
    "named, with a waterline": text_of([*NAMED, ["", "WL 2 m", 2.25, 2.25, 2.25]]).replace(
        '"', "1"
    ),
}


@pytest.mark.parametrize("layout", CHINE_TABLES)
def test_hard_chine_prism_is_exact(load, layout):
    mesh = load(CHINE_TABLES[layout]).mesh
    assert mesh.volume == pytest.approx(CHINE_VOLUME, rel=1e-9)
    assert cut_level(mesh, 0.5).volume[0] == pytest.approx(20 * 0.5, rel=1e-9)


def test_waterline_that_only_narrows_is_not_taken_for_a_heading(load):
    wedge = [[0, 0, 1, 2], *([x, *[3 - x / 10] * 3] for x in range(0, 31, 5))]
    assert load(wedge).mesh.volume == pytest.approx(30 * 3 * 2)


def test_feet_inches_eighths_measured_downward(load):
    hull = load(
        [
            ["Station", "0-0-0", "10-6-4"],
            ["Heights"],
            ["Gunwale", "0-6-0", "0-6-0"],
            ["Bottom", "2-0-0", "2' 0\""],
            ["Half-breadths"],
            ["Gunwale", "2-0-0+", "2-0-1-"],
            ["Bottom", "1-0-0", "1-0-0"],
        ]
    )
    assert hull.mesh.bounds[1] == pytest.approx(np.array([126.5, 24 + 1 / 16, 18]) * 0.0254)
    assert "downward" in hull.warnings[0]


BAD = {
    "not finite": (text_of(ROWS).replace("4.8\n", "nan\n", 1), "line 6.*'nan' is not a number"),
    "not finite at first": ([ROWS[0], [0, 0, "inf", 0, 0, 0], *ROWS[2:]], "line 2.*'inf'"),
    "not finite point": ([("x", "y", "z"), *POINTS, (100, "nan", 7)], "line 57.*'nan'"),
    "cut short": (text_of(ROWS)[:-5], "Line 12.*cut short"),
    "block cut short": (blocks(lambda i, x: [(x, 5, "s")])[:-2], "5 points, but 3"),
    "negative": (text_of(ROWS).replace("4.8\n", "-4.8\n", 1), "line 6.*negative"),
    "out of order": (text_of(ROWS).replace("\n30,", "\n3,"), "3 follows 20"),
    "mixed units": (wigley_rows(factor=1000), "1e\\+04 m wide.*units"),
    "huge": (text_of(ROWS).replace("4.8\n", "1e9\n", 1), "too large"),
    "marker": (text_of(ROWS).replace("4.8\n", "1e308\n", 1), "line 6.*not a number"),
    "prose": ("Dear all,\nthe offsets follow.\n", "not a table of offsets"),
    "other table": (
        [["Draft", "Volume", "LCB"], [1, 90, 50], [2, 200, 49], [3, 320, 48]],
        "not a table of offsets",
    ),
    "one section": ([("x", "y", "z"), *POINTS[5:10]], "do not form sections"),
    "too many sections": ([(x, 9, z) for x in range(1001) for z in (0, 9)], "1000 sections"),
}


@pytest.mark.parametrize("fault", BAD)
def test_bad_table_is_refused_with_its_cause(load, fault):
    content, cause = BAD[fault]
    with pytest.raises(InputError, match=f"hull.csv.*{cause}"):
        load(content)


def test_options_that_do_not_fit_are_refused(load):
    with pytest.raises(InputError, match="lists 2 numbers, but there are 11 stations"):
        load(ROWS, table_stations=[0, 1])
    with pytest.raises(InputError, match="fractions of B/2"):
        load(ROWS, table_size=(100, 10, 6))
    with pytest.raises(InputError, match="table_size does not apply"):
        load(POINTS, table_size=(100, 10, 6))


HALF_BOX = [(0, 0), (10, 0), (10, 8), (0, 8)]
SKEG = [(4, -2), (5, -2), (5, -1), (4, -1), (4, -2)]
SHAPES = {"s1": {-100: HALF_BOX, 0: HALF_BOX}, "s2": {-10: SKEG, 0: SKEG}}


def vessel(side=0, effectiveness=1):
    components = {
        "HULL.C": (0, 1, (0, 0, 0), "s1"),
        "SKEG": (side, effectiveness, (-5, 0, 0), "s2"),
        "TANK.C": (0, 0.98, (0, 0, 0), "s1"),
    }
    return ghs_text(SHAPES, components, {"HULL": (1, ["HULL.C", "SKEG"]), "FUEL": (4, ["TANK.C"])})


@pytest.mark.parametrize(("side", "count", "y"), [(0, 2, 0), (1, 1, -4.5), (-1, 1, 4.5)])
def test_ghs_components_are_placed_in_ship_axes(load, side, count, y):
    assert load(vessel(side), "A.GF").mesh.volume == pytest.approx((16000 + 10 * count) * FOOT**3)
    skegs = load(vessel(side), "a.gf", object="skeg").mesh
    assert skegs.centroid / FOOT == pytest.approx((10, y, -1.5), abs=1e-9)


def test_ghs_deduction_is_refused_unless_left_out(load):
    with pytest.raises(InputError, match=r"SKEG deducts volume.*HULL\.C"):
        load(vessel(effectiveness=-1), "a.gf")
    hull = load(vessel(effectiveness=-1), "a.gf", object="HULL.C")
    assert "Left out the components SKEG" in hull.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (vessel()[:90], "cut short"),
        (vessel().replace("10,8", "10,nan", 1), "Line 10.*finite"),
        (vessel().replace("s1\n2", "s1\n3"), "stops short|number of points"),
        ("solid hull\n", "not a GHS geometry file"),
    ],
    ids=range(4),
)
def test_bad_ghs_file_is_refused_with_its_cause(load, text, cause):
    with pytest.raises(InputError, match=f"a.gf.*({cause})"):
        load(text, "a.gf")


@pytest.mark.parametrize(
    ("name", "volumes", "tolerance"),
    [
        ("hull_30fr.gf", {5: 5029.5, 7: 7801.9, 15: 14658}, 0.005),
        ("SecLine.dat", {2: 2588.04, 4: 5518.67, 6: 8656.10, 8: 12144.1}, 0.002),
        ("series60_cb70.txt", {8: 0.70 * 140 * 20 * 8}, 0.005),
        ("tug_delftship.xlsx", {2: 87.53, 3: 152.53}, 0.005),
        ("Cartopper.csv", {0.15: 0.1911, 1: 1.031}, 0.005),
    ],
)
def test_real_offsets_displace_their_reference_volumes(shared, name, volumes, tolerance):
    if name.endswith(".xlsx"):
        pytest.importorskip("openpyxl")
    hull = load_hull(shared / "hulls/offsets" / name, **REAL_FILES[name])
    found = cut_level(hull.mesh, list(volumes)).volume
    assert found == pytest.approx(list(volumes.values()), rel=tolerance)


def test_hydrostatic_table_is_not_taken_for_offsets(shared):
    pytest.importorskip("openpyxl")
    with pytest.raises(InputError, match=r"not a table of offsets: it is headed .*LCB"):
        load_hull(shared / "hulls/offsets/SecLine_hydrostatic.xlsx")
