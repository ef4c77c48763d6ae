"""Ship hydrostatics and stability. The names in `__all__` are the public interface."""

import importlib
from typing import Any

__version__ = "0.2.0"

# Imported on first use, so that FreeCAD starts without loading the solver.
_PUBLIC = {
    "errors": ("StabilityError", "InputError", "NoSolutionError", "MissingPackageError"),
    "geometry.hull_form": ("HullForm",),
    "geometry.mesh": ("Mesh",),
    "model.compartment": ("Anchor", "Bulkhead", "Cell", "Compartment", "Opening"),
    "model.condition": ("Condition", "Fill", "Weight"),
    "model.damage": ("Damage",),
    "model.hull": ("Hull",),
    "model.ship": ("Ship",),
    "model.solas": ("IndexDraft", "Solas", "Zone"),
    "solver.floating": ("floating_position",),
    "solver.gz": ("cross_curves", "gz_curve"),
    "solver.hydrostatics": ("hydrostatics", "sectional_areas"),
    "solver.tank_tables": ("sounding_table",),
    "solver.waves": ("Wave",),
    "rules.check": ("check",),
    "rules.criterion": ("Criterion", "Requirement", "Verdict"),
    "rules.damage.cases": ("damage_cases",),
    "rules.damage.matrix": ("damage_matrix",),
    "rules.heeling": ("Heeling",),
    "rules.particulars": ("particulars",),
    "rules.sets": ("register_rules",),
    "rules.sgisc.assessment": ("sgisc",),
    "rules.solas.index": ("subdivision_index",),
    "rules.statutory.clearances": ("clearances",),
    "rules.statutory.collision_bulkhead": ("collision_range",),
    "rules.statutory.freeboard": ("freeboard",),
    "rules.statutory.outflow": ("oil_outflow",),
    "design.concept": ("Assumptions", "estimate_concept"),
    "design.floodable": ("floodable_length", "propose_bulkheads", "subdivision_factor"),
    "design.index_search": ("improve_index",),
    "design.kg_domain": ("kg_domain",),
    "design.lightship_limits": ("lightship_limits", "with_lightship_at"),
    "design.limiting_kg": ("max_kg",),
    "design.lines_plan": ("lines_plan",),
    "design.rearranging": ("with_bulkheads",),
    "design.reshaping.passing": ("make_it_pass",),
    "design.reshaping.reshape": ("Reshaping", "reshape"),
    "design.semis": ("semis",),
    "design.standard_conditions": ("standard_conditions",),
    "design.study.fitting": ("fit_study",),
    "design.study.plan": ("Fitting", "Study"),
    "formats.tables.conditions": ("read_conditions", "write_conditions"),
    "formats.hull.any_file": ("load_hull",),
    "formats.study.metamodel_file": ("load_metamodel", "save_metamodel"),
    "formats.ship.any_file": ("load_ship",),
    "formats.hull.reshaped_file": ("save_reshaped",),
    "formats.tables.scatter": ("read_scatter",),
    "formats.ship.writer": ("save_ship",),
    "formats.study.study_file": ("load_study", "save_study"),
    "formats.study.results": ("read_results", "run_study"),
    "report.booklet.outputs": ("write_booklet",),
    "analyses.booklet": ("booklet",),
    "report.lines.files": ("write_lines",),
    "report.concept.study": ("export_results",),
}
_MODULE_OF = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
