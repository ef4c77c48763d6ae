"""The sheet of a fit: its statistics, its errors on held-out hulls, and each factor's effect."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from stability_wb.design.concept.assumptions import Assumptions
from stability_wb.design.concept.estimate import estimate_design
from stability_wb.design.concept.holds import least_floodable
from stability_wb.design.concept.metamodel import Metamodel
from stability_wb.design.concept.parameters import PARAMETERS
from stability_wb.design.study.fitting import StudyFit
from stability_wb.design.study.validation import Comparison, compared
from stability_wb.report.concept.study import FIGURES
from stability_wb.report.plotting.plot import BLUE, GREY, ORANGE, Plot, Series, Style
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Column, Table

_QUANTITIES = FIGURES | {"floodable": Column("floodable_length_m", "Floodable length", "m", 1)}
_MOST_PLOTTED = 300
_FAR_OUT = 0.25
_UNSTABLE = {
    "negative": "have a fictitious negative one, as in the paper",
    "zero": "have none",
    "left out": "are left out",
}


def fit_sheet(fit: StudyFit) -> Sheet:
    held = fit.held_out
    own = compared(fit.model, fit.results.study, fit.fitted[:_MOST_PLOTTED])
    tables = {"surfaces": _surfaces(fit.model)}
    if held.hulls:
        tables = {
            "errors": _errors(held),
            "held_out": _hulls(held, fit.results.study.floodable),
            **tables,
        }
    plotted = [name for name in ("area_0_40", "floodable") if name in own.quantities]
    plots = (*(_against(name, own, held) for name in plotted), *_effects(fit.model))
    return Sheet(
        None,
        f"Fit of {fit.model.name}",
        tuple(tables.values()),
        plots=plots,
        notes=tuple(_notes(fit)),
        cautions=(*fit.results.study.parent.hull.warnings, *fit.cautions, *_doubts(held)),
        data={key: table.records() for key, table in tables.items()},
    )


def _errors(held: Comparison) -> Table:
    rows = []
    for name, pairs in held.quantities.items():
        errors = 100 * pairs.errors(held.stable)
        figures = np.percentile(errors, (50, 90, 100)) if len(errors) else [None] * 3
        rows.append((_QUANTITIES[name].title, *figures))
    columns = (
        Column("quantity", "On stable held-out hulls"),
        Column("median_percent", "Median", "%", 1),
        Column("nine_in_ten_percent", "9 in 10", "%", 1),
        Column("largest_percent", "Largest", "%", 1),
    )
    return Table.of_rows("Errors", columns, rows)


def _hulls(held: Comparison, criterion: str | None) -> Table:
    columns: list[tuple[Column, list]] = [
        (Column("variant", "No."), [each.number for each in held.hulls]),
        (Column("state", "State"), ["unstable" if e.unstable else "stable" for e in held.hulls]),
    ]
    for name, pairs in held.quantities.items():
        shown = _QUANTITIES[name]
        direct, estimated = (each.tolist() for each in pairs)
        title, key = shown.title, shown.key
        if name == "floodable":
            title, key = "Least floodable", "least_floodable_m"
            lengths = [each.parameters["length"] for each in held.hulls]
            direct, estimated = (
                [least_floodable(*hull, criterion) for hull in zip(each, lengths, strict=True)]
                for each in pairs
            )
        columns.append((Column(key, title, shown.unit, shown.digits), direct))
        columns.append((Column(f"estimated_{key}", "Model", shown.unit, shown.digits), estimated))
    return Table.of_columns("Held out", columns)


def _surfaces(model: Metamodel) -> Table:
    columns = (
        Column("surface", "Surface"),
        Column("terms", "Terms"),
        Column("r2", "R²", digits=4),
        Column("adjusted_r2", "Adjusted R²", digits=4),
        Column("sse", "SSE", digits=4),
        Column("held_out_error", "Held-out RMS", digits=4),
    )
    rows = []
    for name, surface in model.surfaces():
        statistics = [getattr(surface.statistics, column.key) for column in columns[2:]]
        rows.append((name, len(surface.coefficients), *statistics))
    return Table.of_rows("Surfaces", columns, rows)


def _against(name: str, own: Comparison, held: Comparison) -> Plot:
    shown = _QUANTITIES[name]
    series = []
    kinds: tuple[tuple[Comparison, str, Style, str], ...] = (
        (own, "Fitted", "specks", BLUE),
        (held, "Held out", "crosses", ORANGE),
    )
    for each, label, style, colour in kinds:
        if each.hulls:
            direct, estimated = (v[:_MOST_PLOTTED].ravel() for v in each.quantities[name])
            series.append(Series(direct, estimated, label, style=style, colour=colour))
    ends = own.quantities[name].direct.min(), own.quantities[name].direct.max()
    series.append(Series(ends, ends, style="thin", colour=GREY))
    return Plot(shown.title, ("Computed", shown.unit), ("Predicted", shown.unit), series)


def _effects(model: Metamodel) -> Iterator[Plot]:
    """Each factor over its range, with the others in the middle of theirs."""
    codes = np.linspace(-1, 1, 11)
    areas = []
    lengths = []
    styles: tuple[Style, ...] = ("line", "dashed", "thin")
    for factor, style in zip(model.factors, cycle(styles)):
        designs = (model.design(**{factor.key: at}) for at in factor.decoded(codes).tolist())
        found = [estimate_design(model, design, Assumptions()) for design in designs]
        label = PARAMETERS[factor.key].symbol
        areas.append(Series(codes, np.array([each.area(40) for each in found]), label, style))
        if model.floodable:
            lengths.append(Series(codes, [each.floodable.mean() for each in found], label, style))
    across = "Factor, from least to most", ""
    yield Plot("Effects on the area", across, ("Area to 40°", "m·rad"), areas)
    if lengths:
        yield Plot("Effects on floodable length", across, ("Mean", "m"), lengths)


def _notes(fit: StudyFit) -> Iterator[str]:
    how = fit.fitting
    further = ", with GM/B as a further regressor" if how.gm else ""
    yield fit.model.credit
    yield (
        f"Polynomials of degree {how.degree}{further}, "
        f"by backward stepwise selection at p = {how.threshold:g}."
    )
    yield (
        f"Surfaces give GZ/{how.gz_scale}, floodable length over L, and criteria in metres over T. "
        "The SSE is of these coded as -1 to 1, and the held-out RMS error of them as they are."
    )
    if fit.model.floodable:
        yield (
            f"In the fit of floodable length, unstable hulls {_UNSTABLE[how.unstable]}. "
            "Its statistics are for the stable hulls."
        )


def _doubts(held: Comparison) -> Iterator[str]:
    if not held.stable.any():
        yield "No stable hull was held out, so nothing tests this model. R² alone does not."
    if not held.hulls:
        return
    if wrong := held.taken_for_stable:
        yield f"The model gives a positive GM to {len(wrong)} held-out hulls that have none."
    if "floodable" in held.quantities:
        direct, estimated = held.quantities["floodable"]
        if count := (estimated > (1 + _FAR_OUT) * direct).any(axis=1).sum():
            yield (
                f"For {count} of {len(direct)} held-out hulls the floodable length is somewhere "
                f"estimated more than {_FAR_OUT:.0%} too long. Confirm a design directly."
            )
