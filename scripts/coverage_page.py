"""Print the manual's coverage page: python scripts/coverage_page.py > docs/coverage.md"""

import sys
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from stability_wb.rules.instruments import INSTRUMENTS

INTRODUCTION = """\
# What each verdict covers

A clause is judged, left to the user because it is not about stability or geometry, or part of
another verdict. One that applies and is none of these withholds the pass. Each verdict
[lists](basis.md#verdicts) the clauses that it leaves out for your ship.

`scripts/coverage_page.py` writes this page from the list that the verdicts use."""


def lines() -> Iterator[str]:
    yield INTRODUCTION
    for each in INSTRUMENTS.values():
        if each.clauses:
            yield f"\n## {each.title}\n\n| Clause | Subject | Is |\n|---|---|---|"
            yield from (f"| {c.reference} | {c.subject} | {c.treatment} |" for c in each.clauses)
            yield from [f"\nAssumed: {' '.join(each.assumes)}"] * bool(each.assumes)


if __name__ == "__main__":
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines()).encode())
