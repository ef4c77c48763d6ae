"""A reshaped hull beside its parent, and the search for one that passes."""

from typing import Any

import numpy as np

from stability_wb.design.kg_domain import KGDomain
from stability_wb.design.reshaping.passing import Remedy
from stability_wb.design.reshaping.reshape import Reshaped
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.intact.sgisc import sgisc_sheet
from stability_wb.report.intact.stability import criteria_table
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, RED, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Amount, Column, Table
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.sgisc.assessment import Vulnerability
from stability_wb.solver.hydrostatics import hydrostatics

_COMPARED = (
    ("draft", "draft_m", "Draught", "m", 3),
    ("volume", "volume_m3", "Volume", "m³", 1),
    ("cvp", "cvp", "CVP", "", 4),
    ("cp", "cp", "CP", "", 4),
    ("cb", "cb", "CB", "", 4),
    ("lcb", "lcb_m", "LCB", "m", 3),
    ("kb", "kb_m", "KB", "m", 3),
    ("km", "km_m", "KM", "m", 3),
)
_SIDE_BY_SIDE = Column("item", "Item"), Column("before", "Before"), Column("after", "After")


def reshaping_sheet(result: Reshaped) -> Sheet:
    old, new = result.parent, result.ship
    before, after = hydrostatics(old, result.parent_draft), hydrostatics(new, result.draft)
    rows = [
        (title, *(Amount(float(getattr(each, name)[0]), unit, digits) for each in (before, after)))
        for name, _, title, unit, digits in _COMPARED
    ]
    rows.append(("Depth", Amount(old.basis.depth, "m"), Amount(new.basis.depth, "m")))
    data: dict[str, Any] = {key: float(getattr(after, name)[0]) for name, key, *_ in _COMPARED}
    data["before"] = {key: float(getattr(before, name)[0]) for name, key, *_ in _COMPARED}
    series = [
        Series(
            *_waterplanes(old.hull.mesh, result.parent_draft), "Before", style="dashed", colour=GREY
        ),
        Series(*_waterplanes(new.hull.mesh, result.draft), "After", colour=BLUE),
    ]
    plot = Plot(
        "Waterplane areas", ("Height over draught", ""), ("Area over the top one", ""), series
    )
    table = Table.of_rows("Hydrostatics", _SIDE_BY_SIDE, rows)
    headline = (
        f"CVP {before.cvp[0]:.3f} to {after.cvp[0]:.3f}",
        Measured("KM {:.2f [m]} to {:.2f m}", before.km[0], after.km[0]),
    )
    data["depth_m"] = new.basis.depth
    return Sheet(new, "Reshaped hull", (table,), plots=(plot,), data=data, headline=headline)


def _waterplanes(hull: Mesh, draft: float) -> tuple[np.ndarray, np.ndarray]:
    shares = np.linspace(0, 1, 31) ** 1.5
    areas = cut_level(hull, np.maximum(shares, 1e-4) * draft).area
    return shares, areas / areas[-1]


def level1_table(before: Vulnerability, after: Vulnerability) -> Table:
    old, new = (sgisc_sheet(each).tables[0].rows for each in (before, after))
    rows = [(a[0], a[1], b[1]) for a, b in zip(old, new, strict=True)]
    rows.append(("GM", Amount(before.vessel.gm, "m"), Amount(after.vessel.gm, "m")))
    return Table.of_rows("Level 1", _SIDE_BY_SIDE, rows)


def remedy_sheet(remedy: Remedy, domains: tuple[KGDomain, KGDomain] | None = None) -> Sheet:
    """domains: of the parent and of the new hull."""
    trials, chosen, allowed = remedy.trials, remedy.chosen, remedy.greatest_fall
    falls = [np.nan if each.fall is None else each.fall for each in trials]
    cvps = [each.cvp for each in trials]
    verdicts = [Verdict.PASS if fall <= allowed else Verdict.FAIL for fall in falls]
    steps = Table.of_columns(
        "Steps",
        [
            (Column("cvp", "CVP", "", 4), cvps),
            (Column("draft_m", "Draught", "m", 2), [each.reshaped.draft for each in trials]),
            (Column("kg_m", "KG", "m", 2), [each.kg for each in trials]),
            (Column("gm_m", "GM", "m", 2), [each.gm for each in trials]),
            (Column("kg_fall_m", "KG must fall", "m"), falls),
            (Column("verdict", "In limits"), verdicts),
            (Column("failing", "Fails with no fall"), [", ".join(each.failing) for each in trials]),
        ],
    )
    series = [
        Series(cvps, falls, "Needed", colour=BLUE),
        Series([cvps[0], cvps[-1]], [allowed] * 2, "Allowed", style="dashed", colour=RED),
    ]
    data: dict[str, Any] = {"passed": remedy.passed, "steps": steps.records(), "cvp": None}
    tables = [steps]
    notes, cautions = [], []
    unchecked: tuple[str, ...] = ()
    if chosen and remedy.vulnerability and remedy.is_code:
        series.append(
            Series([chosen.cvp], [chosen.fall or 0], "Chosen", style="points", colour=GREEN)
        )
        verified = sgisc_sheet(remedy.vulnerability)
        tables += [verified.tables[0], criteria_table("IS Code", remedy.is_code.criteria)]
        data |= {"cvp": chosen.cvp, "draft_m": chosen.reshaped.draft, "kg_fall_m": chosen.fall}
        data |= {"sgisc": verified.data, "verified_on_brep": remedy.on_solid}
        notes += [outcome_text(remedy), *verified.notes]
        unchecked = verified.unchecked
        if not remedy.passed:
            cautions.append(outcome_text(remedy))
        cautions += verified.cautions
    else:
        cautions.append(outcome_text(remedy))
    plots = [Plot("Trade-off", ("CVP", ""), ("Fall of KG", "m"), series)]
    if domains:
        before, after = (each.area for each in domains)
        gain = f" ({after / before - 1:+.1%})" if before else ""
        title = Measured("KG domain: {:.2f [m²]} to {:.2f m²}{}", before, after, gain)
        plots.append(_domains_plot(*domains, title))
        notes.insert(1, Measured("{}, over equal spans of draught.", title))
        data |= {"area_before_m2": before, "area_after_m2": after}
    ship: Ship = remedy.ship or remedy.parent
    verdict = Verdict.PASS if remedy.passed else Verdict.FAIL
    heading = f"Make it pass, {remedy.condition}"
    return Sheet(
        ship,
        heading,
        tuple(tables),
        plots=tuple(plots),
        notes=tuple(notes),
        cautions=tuple(cautions),
        verdict=verdict,
        data=data,
        grounds=remedy.grounds,
        unchecked=unchecked,
        headline=(Measured("CVP {:.4f}, KG {:.3f m} lower", chosen.cvp, chosen.fall or 0),)
        if chosen
        else (),
    )


def outcome_text(remedy: Remedy) -> str:
    if (chosen := remedy.chosen) is None:
        failing = remedy.trials[-1].failing
        still = f" ({', '.join(failing)})" if failing else ""
        return f"Nothing within the limits passes{still}. Widen them, or give missing inputs."
    source = "B-rep" if remedy.on_solid else "mesh"
    found = "confirms it" if remedy.passed else "does NOT confirm it"
    text = (
        "CVP {:.4f} in place of {:.4f}, with KG {:.3f m} lower in '{}'. "
        "A fresh calculation on the new {} {}. Check the other conditions too."
    )
    return Measured(text, chosen.cvp, remedy.cvp, chosen.fall, remedy.condition, source, found)


def _domains_plot(before: KGDomain, after: KGDomain, title: str) -> Plot:
    series = []
    for domain, label, colour in ((before, "Before", GREY), (after, "After", GREEN)):
        least, most = domain.limits()
        series.append(Series(domain.draft, most, label, style="area", colour=colour, base=least))
        series.append(Series(domain.draft, most, style="thin", colour=colour))
    return Plot(title, ("Draught", "m"), ("KG", "m"), series)
