import pytest

from stability_wb import InputError, Requirement, Ship, check, max_kg, register_rules
from stability_wb.rules.sets import RULE_SETS
from support import boxes
from support.hulls import box

LOADING = boxes.MASS, (50, 0, 7.2)
GZ_20 = Requirement("owner/gz-20", "Owner's rule 4", "GZ at 20°", "m")


def owner(heeling):
    return [GZ_20.judge(float(heeling.curve(20)), 0.5)]


def test_a_function_is_judged_beside_the_named_sets():
    result = check(box(), *LOADING, rules=["is-code", owner])
    assert [c.id for c in result.criteria if not c.passed] == ["owner/gz-20"]
    assert result.criteria[-1].value == pytest.approx(boxes.gz(20))


def test_a_registered_rule_sets_a_limiting_kg():
    register_rules("owner", owner)
    try:
        (kg,) = max_kg(box(), [8], rules="owner").max_kg
    finally:
        del RULE_SETS["owner"]
    assert boxes.gz(20, kg) == pytest.approx(0.5, abs=2e-4)


def test_a_built_in_set_cannot_be_replaced():
    with pytest.raises(InputError, match="new name"):
        register_rules("is-code", owner)


@pytest.mark.parametrize(
    "rule", [lambda _: None, lambda _: [True], lambda h: owner(h) if h.side > 0 else []]
)
def test_a_rule_that_returns_something_else_is_refused(rule):
    with pytest.raises(InputError, match="must return a list of criteria"):
        check(box(), *LOADING, rules=rule)


def test_a_rule_with_no_criteria_does_not_pass():
    assert not check(box(), *LOADING, rules=lambda _: []).passed


def test_the_stricter_of_two_limits_on_one_criterion_is_kept():
    result = check(box(), *LOADING, rules=[lambda _: [GZ_20.judge(0.4, 0.1)], owner])
    assert [c.limit for c in result.criteria] == [0.5]


def test_a_rule_that_misspells_an_input_is_told_the_nearest_name():
    def misspelt(heeling):
        return [GZ_20.judge(1, heeling.given("wind_presure") or 0)]

    with pytest.raises(InputError, match=r"no input 'wind_presure'.*wind_pressure"):
        check(box(), *LOADING, rules=misspelt)


@pytest.mark.parametrize("method", ["get", "__contains__", "__getitem__"])
def test_an_unknown_input_raises_however_it_is_asked_for(method):
    with pytest.raises(InputError, match=r"no input 'dead_weight'.*deadweight"):
        getattr(Ship(box()).inputs, method)("dead_weight")


@pytest.mark.parametrize("key", ["deadweight", "passengers"])
def test_an_input_that_is_not_given_or_is_of_the_other_scope_is_absent(key):
    inputs = Ship(box(), inputs={"wind_pressure": 400}).inputs
    assert key not in inputs
    assert inputs.get(key) is None
    assert inputs.get("wind_pressure") == 400
    with pytest.raises(KeyError):
        inputs[key]
