"""A ship with compartments and openings, and what its tree lists."""

from stability_wb.document import edit, make_bulkhead, settle_arrangement
from stability_wb.document.listing import listed_objects, listed_row
from stability_wb.formats.freecad.schema import LISTED_TABLES, members, values_of
from support.documents import add_barge


def add_divided(document):
    """The barge in three. A fill, an opening and a damage use 'Aft'."""
    ship = add_barge(document)
    edit(
        ship,
        Compartments=[
            {"name": "Aft", "at": [10, 0, 5], "purpose": "ballast"},
            {"name": "Hold", "at": [40, 0, 5], "purpose": "dry-cargo"},
            {"name": "Fore", "at": [85, 0, 5]},
        ],
        Openings=[
            {"name": "Vent", "position": [10, 5, 12], "compartment": "Aft"},
            {"name": "Door", "position": [50, 0, 14]},
        ],
        Damages=[{"name": "Stern", "compartments": ["Aft"]}],
    )
    edit(members(ship, "Condition")[0], Fills=[{"compartment": "aft", "fraction": 0.05}])
    for position in (20, 80):
        make_bulkhead(ship, f"At {position}", Position=position)
    settle_arrangement(ship)
    document.recompute()
    return ship


def listed_names(ship, kind):
    rows = filter(None, map(listed_row, listed_objects(ship)))
    return [name for each, name in rows if each == kind]


def assert_in_step(ship):
    for kind, table in LISTED_TABLES.items():
        assert listed_names(ship, kind) == [row["name"] for row in values_of(ship)[table]]
    for item in filter(listed_row, listed_objects(ship)):
        assert item.Label.strip() == listed_row(item)[1]
