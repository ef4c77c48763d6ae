"""2008 IS Code, part A 2.2: the general criteria."""

from collections.abc import Iterable
from dataclasses import replace

from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.heeling import Heeling

AREA_0_30 = Requirement(
    "is-code/area-0-30", "IS Code A 2.2.1", "Area 0° to 30°", "m·rad", from_levers=True
)
AREA_0_40 = Requirement(
    "is-code/area-0-40", "IS Code A 2.2.1", "Area 0° to 40°", "m·rad", from_levers=True
)
AREA_30_40 = Requirement(
    "is-code/area-30-40", "IS Code A 2.2.1", "Area 30° to 40°", "m·rad", from_levers=True
)
GZ_30 = Requirement("is-code/gz-30", "IS Code A 2.2.2", "GZ at 30° or more", "m", from_levers=True)
PEAK_ANGLE = Requirement("is-code/angle-of-max-gz", "IS Code A 2.2.3", "Angle of largest GZ", "°")
GM = Requirement("is-code/gm", "IS Code A 2.2.4", "Initial GM", "m", from_levers=True)


# What each is called under an instrument that borrows it.
_NAMES = {
    AREA_0_30.id: "area-0-30",
    AREA_0_40.id: "area-0-40",
    AREA_30_40.id: "area-30-40",
    GZ_30.id: "gz-30",
    PEAK_ANGLE.id: "angle-of-max-gz",
    GM.id: "gm",
}


def general(heeling: Heeling) -> list[Criterion]:
    return [*curve_criteria(heeling), GM.judge(heeling.gm, 0.15)]


def curve_criteria(heeling: Heeling) -> list[Criterion]:
    """The five that other instruments borrow."""
    stop = heeling.until_flooding(40)
    note = heeling.flooding_note(40)
    return [
        AREA_0_30.judge(heeling.area(0, 30), 0.055, heeling.cut_short(30)),
        AREA_0_40.judge(heeling.area(0, stop), 0.090, note),
        AREA_30_40.judge(heeling.area(30, stop), 0.030, note),
        GZ_30.judge(heeling.largest_gz_from(30), 0.20, heeling.peak_note),
        PEAK_ANGLE.judge(heeling.peak[0], 25, heeling.peak_note),
    ]


def borrowed(criteria: Iterable[Criterion], prefix: str, clause: str) -> list[Criterion]:
    """The same criteria under another instrument's name."""
    return [replace(c, id=f"{prefix}/{_NAMES[c.id]}", clause=clause) for c in criteria]
