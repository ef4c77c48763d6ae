"""All that release 0.1.0 (commit 5a24dd0) offered to programs is still offered."""

import json
from pathlib import Path

import pytest

from support import interface

RELEASED = json.loads((Path(__file__).parent / "fixtures/interface-0.1.0.json").read_text())


def breaks(then, now):
    """What would stop a call that the released signature took."""
    by_place = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
    if now[: len(by_place)] != by_place:
        yield f"{by_place} no longer come first"
    yield from (f"{each} is gone" for each in then if each not in now)
    for name, kind, default in now:
        if default == "required" and [name, kind, default] not in then:
            yield f"{name} is newly required"


@pytest.mark.parametrize(
    ("part", "listing"),
    [("signatures", interface.signatures), ("document", interface.document_signatures)],
)
def test_every_name_keeps_its_signature(part, listing):
    now = listing()
    assert RELEASED[part].keys() <= now.keys()
    found = {name: list(breaks(then, now[name])) for name, then in RELEASED[part].items()}
    assert {name: each for name, each in found.items() if each} == {}


def test_a_changed_signature_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert not list(breaks([a], [a, b]))
    assert all(list(breaks([a, b], now)) for now in ([b, a], [a], [a, [*b[:2], "2"]]))


def test_every_command_keeps_its_flags():
    now = interface.flags()
    for command, flags in RELEASED["flags"].items():
        for flag, (repeats, count, choices) in flags.items():
            assert now[command][flag][:2] == [repeats, count], (command, flag)
            assert set(choices) <= set(now[command][flag][2]), (command, flag)


def test_every_released_command_has_its_keys_listed():
    assert {command.split()[0] for command in RELEASED["json"]} == RELEASED["flags"].keys()


@pytest.mark.parametrize("command", RELEASED["json"])
def test_a_command_keeps_its_json_keys(command):
    assert set(RELEASED["json"][command]) - set(interface.json_keys(command)) == set()
