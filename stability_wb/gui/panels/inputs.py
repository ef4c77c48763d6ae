"""The form for the inputs of the rules."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from stability_wb.gui.widgets.form import Choice, Field, Flag, Form, OptionalNumber
from stability_wb.model.inputs import INPUTS, LOAD_LINE, SURF, TANKERS, WAVES, Input

_APART = WAVES, SURF, LOAD_LINE, TANKERS  # groups with a form of their own


class InputsForm(Form):
    def __init__(
        self,
        scope: str,
        values: Mapping[str, Any],
        changed: Callable[[str], None],
        only: Collection[str] = (),
    ) -> None:
        """only: the groups and keys to show. By default, all that have no form of their own."""
        shown = [each for each in INPUTS.values() if each.scope == scope and each.kind != "rows"]
        if only:
            shown = [each for each in shown if each.group in only or each.key in only]
        else:
            shown = [each for each in shown if each.group not in _APART]
        groups = list(dict.fromkeys(each.group for each in shown))
        shown.sort(key=lambda each: groups.index(each.group))
        firsts = {each.group: each.key for each in reversed(shown)}
        headings = {} if only else {key: group for group, key in firsts.items()}
        super().__init__([_field(each) for each in shown], changed, headings=headings)
        keys = {each.key for each in shown}
        self._hidden = {key: value for key, value in values.items() if key not in keys}
        self.set_values({key: value for key, value in values.items() if key in keys})

    def given(self, *others: Form) -> dict[str, Any]:
        """With the values that are not shown, or that `others` show."""
        values = self._hidden | {k: v for form in (self, *others) for k, v in form.values().items()}
        return {key: v for key, v in values.items() if v is not None and v is not False and v != ""}


def _field(each: Input) -> Field:
    if each.kind == "flag":
        return Flag(each.key, each.label, each.tip)
    if each.kind == "choice":
        choices = [("", "not given"), *((choice, choice) for choice in each.choices)]
        return Choice(each.key, each.label, each.tip, choices=choices)
    return OptionalNumber(each.key, each.label, each.tip, unit=each.unit, blank="not given")
