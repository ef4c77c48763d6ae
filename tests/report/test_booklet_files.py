"""The booklet's files, as a browser, a PDF reader and a spreadsheet program read them."""

import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape

import pytest
from matplotlib.image import imread

from stability_wb import Hull, Ship
from stability_wb.analyses.booklet import booklet
from stability_wb.report.booklet.blocks import Chapter, Listing
from stability_wb.report.booklet.outputs import write_booklet
from stability_wb.report.plotting.fonts import font_with
from stability_wb.report.table import Column, Table
from support.booklet import ARABIC, CHINESE, DOLLARS, FORMULA, MARKUP, NAME, TANKS, named_barge

# A page of the test's own, which opens the booklet in a frame and reports what became of it.
PROBE = """<iframe src="booklet.html" width="680" height="600"></iframe><pre></pre><script>
onload = () => { const page = frames[0].document, all = s => [...page.querySelectorAll(s)];
  document.querySelector("pre").textContent = JSON.stringify({
    title: page.title, tags: [...new Set(all("*").map(e => e.localName))],
    headings: all("h3").map(e => e.textContent), drawn: all("text").map(e => e.textContent),
    requests: frames[0].performance.getEntriesByType("resource").length,
    broken: all("a").filter(a => !page.getElementById(a.hash.slice(1))).length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    flattest: Math.min(...all("svg").map(e => e.getBoundingClientRect().height)) }) }
</script>"""


def tool(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("run scripts/setup viewers")
    return found


def run(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, check=True, timeout=120)


def pages_of(path):
    done = run(tool("pdftotext"), "-layout", path, "-")
    assert not done.stderr
    return done.stdout.decode().split("\f")[:-1]


@pytest.fixture(scope="module")
def made():
    chosen = "particulars,arrangement,tanks,conditions,damage"
    ship = named_barge()
    return booklet(replace(ship, conditions=ship.conditions[:1]), chosen)


@pytest.fixture(scope="module")
def folder(made, tmp_path_factory):
    path = tmp_path_factory.mktemp("booklet")
    write_booklet(made, path / "booklet.html", path / "booklet.pdf")
    return path


@pytest.fixture(scope="module")
def pages(folder):
    return pages_of(folder / "booklet.pdf")


@pytest.fixture(scope="module")
def in_browser(folder):
    (folder / "probe.html").write_text(PROBE)
    flags = [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
        "--disable-background-networking", "--disable-component-update",
        "--allow-file-access-from-files", f"--user-data-dir={folder / 'profile'}",
        *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
    ]  # fmt: skip
    browser = tool("chromium-headless-shell", "chromium")
    page = run(browser, *flags, "--dump-dom", (folder / "probe.html").as_uri()).stdout.decode()
    return json.loads(unescape(re.search("<pre>(.*)</pre>", page)[1]))


def test_a_browser_shows_names_as_text(in_browser):
    assert in_browser["title"] == f"{NAME}: stability booklet"
    assert {*TANKS} <= {each.partition(" ")[2] for each in in_browser["headings"]}
    assert f"{DOLLARS} {CHINESE}" in in_browser["drawn"]
    assert not {"script", "img", "iframe", "object"} & {*in_browser["tags"]}


def test_a_browser_asks_for_nothing_else(in_browser, folder):
    assert in_browser["requests"] == 0
    page = (folder / "booklet.html").read_text("utf-8")
    assert not re.search(r'://|@import|url\((?!#)|href="(?!#|data:)', page)


def test_in_a_browser_it_fits_the_width_of_paper_and_every_link_arrives(in_browser):
    assert (in_browser["overflow"], in_browser["broken"]) == (0, 0)
    assert in_browser["flattest"] > 50


def test_names_can_be_found_in_the_pdf(pages):
    for name in (NAME, MARKUP, *TANKS):
        assert name in "".join(pages)


def test_the_first_page_has_the_verdicts_and_claims_no_approval(pages):
    assert re.search(r"Loading conditions +✓ pass", pages[0])
    assert "No classification society" in pages[0]
    assert pages[1].count("Contents") == 2


def test_the_contents_give_the_pages_of_the_headings(pages):
    entries = re.findall(r"^ *(\d+(?:\.\d+)?) +(.+?) +(\d+)$", pages[1], re.MULTILINE)
    assert len(entries) > 15
    for number, title, page in entries:
        text = "" if ARABIC in title else re.escape(title)  # a reader may reorder that line
        assert re.search(rf"{re.escape(number)} *{text}", pages[int(page) - 1]), title


def test_every_page_has_its_number_and_the_checksum(pages, made):
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert made.checksum[:12] in page


def test_the_drawing_is_rendered_in_the_colour_of_ballast(folder, pages):
    page = 1 + next(n for n, text in enumerate(pages) if "Profile, cut at" in text)
    only = "-f", page, "-l", page, "-singlefile"
    done = run(tool("pdftoppm"), "-r", 40, "-png", *only, folder / "booklet.pdf", folder / "page")
    red, green, _ = imread(folder / "page.png")[..., :3].T
    assert not done.stderr
    assert 0.03 < (green > red + 0.15).mean() < 0.4


def test_a_long_and_wide_table_loses_no_cell_and_repeats_its_headings(made, tmp_path):
    columns = [Column("name", "Key"), *(Column(f"c{n}", f"H{n}x", "m", 0) for n in range(30))]
    rows = [(f"r{r}", *(1e6 + 100 * r + n for n in range(30))) for r in range(70)]
    rows.append(("word " * 900, *[None] * 30))
    chapter = Chapter("big", "Big", [Listing(Table.of_rows("Many", columns, rows))])
    write_booklet(replace(made, sections=(chapter,)), tmp_path / "big.pdf")
    cells = []
    for page in pages_of(tmp_path / "big.pdf"):
        for line in re.findall(r"^ *r\d+ .*", page, re.MULTILINE):
            key, *values = line.split()
            assert all(
                f"H{int(v) % 100}x" in page and f"r{int(v[1:]) // 100}" == key for v in values
            )
            cells += map(float, values)
    assert sorted(cells) == [cell for row in rows[:-1] for cell in row[1:]]
    boxes = run(tool("pdftotext"), "-bbox", tmp_path / "big.pdf", "-").stdout.decode()
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < 550
    assert boxes.count(">word<") % 900 == 0


def test_a_letter_that_no_font_has_is_warned_of(made, tmp_path):
    lacking = next(c for c in map(chr, range(0x1B170, 0x1B2FC)) if not font_with(c))
    odd = booklet(Ship(Hull(made.ship.hull.mesh), name=f"Ship {lacking}"), "particulars")
    assert f"U+{ord(lacking):04X}" in write_booklet(odd, tmp_path / "odd.pdf")[0]
    assert write_booklet(odd, tmp_path / "odd.html") == ()


def test_letters_of_four_scripts_find_fonts(made, tmp_path):
    if not os.environ.get("CI") and not font_with(CHINESE[0]):
        pytest.skip("run scripts/setup viewers")
    assert write_booklet(booklet(made.ship, "tanks"), tmp_path / "tanks.pdf") == ()


def test_the_workbook_has_numbers_and_text_but_no_formula(made, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    write_booklet(made, tmp_path / "booklet.xlsx")
    book = openpyxl.load_workbook(tmp_path / "booklet.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {*TANKS, MARKUP} <= {cell.value for cell in cells}
    summary = next(row for row in book["Loading conditions"].values if row[0] == FORMULA)
    assert summary[1:4] == ("pass", pytest.approx(2.5 + 400 / 60 - 7), pytest.approx(5))
