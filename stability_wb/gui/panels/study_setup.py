"""The entries that describe a study."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from stability_wb.design.concept.parameters import PARAMETERS, Design
from stability_wb.design.study.plan import (
    GZ_SCALES,
    KEYS,
    MAX_HELD_OUT,
    MAX_RUNS,
    Fitting,
    Study,
    generated_parent,
)
from stability_wb.design.study.sampling import DESIGNS
from stability_wb.design.study.variants import parameters_of
from stability_wb.document import ship_of
from stability_wb.errors import InputError
from stability_wb.geometry.hull_form import HullForm
from stability_wb.gui.actions import waiting
from stability_wb.gui.qt import Qt, QtWidgets, plain_label, tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Choice, Field, Flag, Form, Number, OptionalNumber
from stability_wb.gui.widgets.layout import page
from stability_wb.model.ship import Ship
from stability_wb.rules.sets import RULE_SETS
from stability_wb.rules.sgisc.assessment import MODES

_PARENTS = (("generator", "The hull generator"), ("ship", "The current ship"))
_OF_THE_PAPER = {
    "cb": (0.65, 0.75), "lcb": (-3.0, -1.5), "l_b": (6.0, 7.0), "b_t": (4.0, 5.0),
    "d_t": (2.0, 4.0), "kg_t": (1.5, 2.5),
}  # fmt: skip
_LENGTH = 200.0
_WHOLE: dict[str, Any] = {"digits": 0, "step": 1}
_DESIGN = (
    Choice("design", "Design", choices=tuple(DESIGNS.items())),
    Number("runs", "Runs", default=128, low=1, high=MAX_RUNS, **_WHOLE),
    Number(
        "held_out", "Held out", "Hulls that test the fit", 20, low=0, high=MAX_HELD_OUT, **_WHOLE
    ),
    Number("seed", "Seed", "Another gives other random hulls", 1, low=0, high=1e9, **_WHOLE),
)
_FLOODABLE = (("igc", "IGC criteria"), ("margin-line", "Margin line"), ("", "None"))
_CALCULATE = (
    Choice("floodable", "Floodable length", choices=_FLOODABLE),
    Choice("sgisc", "Second generation", choices=((0, "None"), (1, "Level 1"), (2, "Levels 1, 2"))),
    OptionalNumber("speed", "Service speed", unit="kn", blank="the parent's"),
    *(Flag(key, mode.title, default=True) for key, mode in MODES.items()),
)
_UNSTABLE = (("negative", "Negative, as in the paper"), ("zero", "Zero"), ("left out", "Left out"))
_FIT = (
    Number("degree", "Degree", "Of the polynomials", 2, low=1, high=4, **_WHOLE),
    Flag("gm", "GM as a further regressor"),
    Choice("unstable", "Unstable hulls", "Their floodable length in the fit", choices=_UNSTABLE),
    Choice("gz_scale", "GZ divided by", choices=tuple((each, each) for each in GZ_SCALES)),
    Number("threshold", "Keep a term at p", default=0.06, step=0.01, low=0.001, high=1),
)


class StudySetup(QtWidgets.QTabWidget):
    """`edited` is called for a change to the study, and `refit` for one to the fit alone."""

    def __init__(self, edited: Callable[[str], None], refit: Callable[[str], None]) -> None:
        super().__init__()
        self._edited = edited
        self._opened: Study | None = None
        head = [Field("name", "Name"), Choice("parent", "Parent", choices=_PARENTS)]
        self.head = Form(head, self._changed)
        self.ranges = Form([each for key in KEYS for each in _pair(key)], self._changed, 2)
        self.design = Form(_DESIGN, self._changed)
        self.calculate = Form(_CALCULATE, self._changed)
        self.fit = Form(_FIT, refit)
        self.rules = QtWidgets.QListWidget()
        for name, rules in RULE_SETS.items():
            item = QtWidgets.QListWidgetItem(tr(rules.title), self.rules)
            item.setData(Qt.UserRole, name)
            item.setCheckState(Qt.Unchecked)
        self.rules.itemChanged.connect(lambda _: self._changed("rules"))
        hint = plain_label(tr("Two numbers vary a parameter, and one fixes it."))
        page(self, "Variants", self.head, hint, self.ranges, self.design)
        page(self, "Calculate", self.calculate, self.rules)
        page(self, "Fit", self.fit)
        self.propose()
        self._enable()

    def fitting(self) -> Fitting:
        return Fitting(**self.fit.values())

    def study(self) -> Study:
        """Raises if the entries make none."""
        factors, fixed = self._parameters()
        head, design, asked = self.head.values(), self.design.values(), self.calculate.values()
        method = "lackenby"
        if head["parent"] == "file" and self._opened:
            parent, method = self._opened.parent, self._opened.method
        elif head["parent"] == "ship":
            parent = _current_ship()
        else:
            parent = _generated(factors, fixed)
            if "cvp" not in factors | fixed:
                method = "generator"
        if asked["speed"] is not None:
            parent = replace(parent, service_speed_kn=asked["speed"])
        modes = tuple(key for key in MODES if asked[key])
        if asked["sgisc"] and not modes:
            raise InputError(tr("Tick at least one mode of the second generation."))
        if design["design"] == "ccf":
            design["runs"] = None
        items = map(self.rules.item, range(self.rules.count()))
        return Study(
            parent,
            factors,
            fixed=fixed,
            name=head["name"],
            **design,
            method=method,
            floodable=asked["floodable"] or None,
            rules=tuple(e.data(Qt.UserRole) for e in items if e.checkState() == Qt.Checked),
            sgisc=asked["sgisc"],
            modes=modes if asked["sgisc"] and len(modes) < len(MODES) else (),
            fitting=self.fitting(),
        )

    def show_study(self, study: Study) -> None:
        self._opened = study
        parents = self.head.widgets["parent"]
        parents.blockSignals(True)
        parents.removeItem(len(_PARENTS))
        parents.addItem(tr("{}, from the file").format(study.parent.name), "file")
        parents.blockSignals(False)
        self.head.set_values({"name": study.name, "parent": "file"})
        self._show_parameters(study.factors, study.fixed)
        self.design.set_values({k: v for k, v in vars(study).items() if v is not None})
        modes = {key: key in (study.modes or MODES) for key in MODES}
        asked = {"floodable": study.floodable or "", "sgisc": study.sgisc, "speed": None}
        self.calculate.set_values(asked | modes)
        self.fit.set_values(asdict(study.fitting))
        self.rules.blockSignals(True)
        for item in map(self.rules.item, range(self.rules.count())):
            chosen = item.data(Qt.UserRole) in study.rules
            item.setCheckState(Qt.Checked if chosen else Qt.Unchecked)
        self.rules.blockSignals(False)
        self._enable()

    def follow(self, study: Study) -> None:
        """An opened file is read anew for each run, and may have been edited since."""
        if self.head.values()["parent"] == "file":
            self.show_study(replace(study, fitting=self.fitting()))

    def propose(self) -> None:
        """Ranges that suit the chosen parent."""
        parent = self.head.values()["parent"]
        if parent == "generator":
            self._show_parameters(_OF_THE_PAPER, {"length": _LENGTH})
        elif parent == "file" and self._opened:
            self._show_parameters(self._opened.factors, self._opened.fixed)
        else:
            self._show_parameters(_around(_current_ship()), {})

    def _changed(self, key: str) -> None:
        self._enable()
        self._edited(key)

    def _enable(self) -> None:
        self.design.enable(["runs"], self.design.values()["design"] != "ccf")
        self.calculate.enable(MODES, bool(self.calculate.widgets["sgisc"].currentData()))

    def _parameters(self) -> tuple[dict[str, Any], dict[str, float]]:
        values = self.ranges.values()
        given = {k: [v for v in (values[k], values[f"{k} to"]) if v is not None] for k in KEYS}
        return (
            {key: tuple(ends) for key, ends in given.items() if len(ends) == 2},
            {key: ends[0] for key, ends in given.items() if len(ends) == 1},
        )

    def _show_parameters(self, factors: Mapping[str, Any], fixed: Mapping[str, float]) -> None:
        for key in KEYS:
            low, high = factors.get(key, (fixed.get(key), None))
            self.ranges.set_values({key: low, f"{key} to": high})


def _pair(key: str) -> tuple[Field, Field]:
    each = PARAMETERS[key]
    return (
        OptionalNumber(key, each.symbol, each.title, unit=each.unit, blank="the parent's"),
        OptionalNumber(f"{key} to", "to", each.title, unit=each.unit),
    )


def _current_ship() -> Ship:
    if (chosen := session().ship_object) is None:
        raise InputError(tr("There is no ship. Make one, or choose the generator as the parent."))
    with waiting():
        ship = ship_of(chosen)
    if ship.design_draft is None:
        raise InputError(tr("A study needs the design draught of {}.").format(ship.name))
    return ship


def _around(ship: Ship) -> dict[str, tuple[float, float]]:
    own = parameters_of(ship)
    spans = {"cb": 0.02, "lcb": 0.5, "l_b": own["l_b"] / 20, "b_t": own["b_t"] / 20}
    spans["d_t"] = (own["d_t"] - 1) / 5
    ranges = {key: (own[key] - span, own[key] + span) for key, span in spans.items()}
    ranges["kg_t"] = 0.5 * own["d_t"], 0.7 * own["d_t"]
    if ranges["cb"][1] > 0.97:  # a pontoon has no taper to shift
        del ranges["cb"], ranges["lcb"]
    return {key: (round(low, 2), round(high, 2)) for key, (low, high) in ranges.items()}


def _generated(factors: Mapping[str, Any], fixed: Mapping[str, float]) -> Ship:
    """The hull in the middle of the ranges."""
    middles = {key: (low + high) / 2 for key, (low, high) in {**_OF_THE_PAPER, **factors}.items()}
    own = Design(**{"length": _LENGTH, **middles, **fixed})
    return generated_parent(
        HullForm(own.length, own.breadth, own.depth, own.draft, own.cb, own.lcb)
    )
