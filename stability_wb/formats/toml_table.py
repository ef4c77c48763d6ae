"""Reading TOML strictly, with messages that say where."""

import json
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.reading import UnreadableError, file_content
from stability_wb.formats.text import decoded
from stability_wb.model.checks import suggestion
from stability_wb.model.ship import listed_names

MAX_BYTES = 256 << 20


def read_toml(path: Path) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The file's tables, and any warning about how it was read. Call within `reading`."""
    if path.stat().st_size > MAX_BYTES:
        raise UnreadableError(f"it holds more than {MAX_BYTES >> 20} MB. Check that it is TOML.")
    text, guessed = decoded(file_content(path))
    warning = f"{path.name} is not UTF-8 and was read as Windows-1252. Check the names in it."
    try:
        return tomllib.loads(text.replace("\xa0", " ")), (warning,) if guessed else ()
    except (ValueError, RecursionError) as error:
        remedy = (
            "It is not UTF-8, which may be the cause: save it again as that."
            if guessed
            else "Text goes in straight quotes, and numbers take a decimal point."
        )
        raise UnreadableError(f"it is not valid TOML: {error}. {remedy}") from None


def toml_value(value: Any) -> str:
    """A number, flag, text or list of them, which JSON and TOML write nearly alike."""
    text = json.dumps(value, ensure_ascii=False)
    return text.replace("\x7f", "\\u007f").replace("\xa0", "\\u00a0")


def check_format(tables: dict[str, Any], kind: str, key: str, latest: int) -> None:
    """Refuse a file whose `key` is not the format that this release reads."""
    version = next((value for name, value in tables.items() if name.lower() == key), None)
    if type(version) is int and version > latest:
        raise InputError(f"format {version} is from a later release. Update Stability to read it.")
    if type(version) not in (int, float) or version != latest:
        raise InputError(f"a {kind} must begin with the line: {key} = {latest}")


class TomlTable:
    """One table of a file, whose keys are all known. Their letter case does not matter."""

    def __init__(self, values: Any, where: str, known: Collection[str]) -> None:
        if not isinstance(values, dict):
            raise InputError(f"{where} must be a table of keys and values, not {values!r}.")
        self.where = where
        self.values = {key.lower(): value for key, value in values.items()}
        if len(self.values) < len(values):
            raise InputError(f"{where} has one key twice, in different letter case. Remove one.")
        for key in self.values:
            if key not in known:
                raise InputError(f"{where} has an unknown key '{key}'. {suggestion(key, known)}")

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __getitem__(self, key: str) -> Any:
        if key not in self.values:
            raise InputError(f"{self.where} needs the key '{key}'. Add it.")
        return self.values[key]

    def given(self, *keys: str) -> dict[str, Any]:
        """Those of `keys` that are present, with their values."""
        return {key: self.values[key] for key in keys if key in self.values}

    def text(self, key: str, default: str | None = None) -> str:
        value = self[key] if default is None else self.values.get(key, default)
        if not isinstance(value, str):
            raise InputError(f"'{key}' of {self.where} must be text in quotes, not {value!r}.")
        return value.strip()

    def texts(self, key: str) -> tuple[str, ...]:
        """A list of texts; one alone may stand without its brackets."""
        values = self.values.get(key, [])
        values = [values] if isinstance(values, str) else values
        if not isinstance(values, list | tuple) or not all(
            isinstance(each, str) for each in values
        ):
            raise InputError(f"'{key}' of {self.where} must be a list of texts in quotes.")
        return tuple(each.strip() for each in values)

    def names(self, key: str) -> tuple[str, ...]:
        """As `texts`; one text may also hold several names, with commas between them."""
        value = self.values.get(key)
        return listed_names(value) if isinstance(value, str) else self.texts(key)

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.values.get(key, default)
        if not isinstance(value, bool):
            raise InputError(f"'{key}' of {self.where} must be true or false, not {value!r}.")
        return value

    def array(self, key: str) -> list[Any]:
        values = self.values.get(key, [])
        if not isinstance(values, list | tuple):
            raise InputError(
                f"'{key}' of {self.where} must be a list: write [[{key}]], or {key} = [...]."
            )
        return list(values)

    def sections(self, key: str, kind: str, known: Collection[str]) -> list["TomlTable"]:
        """The tables listed under `key`, each called by its name or else by its number."""
        sections = []
        for number, values in enumerate(self.array(key), 1):
            name = (
                values.get("name", values.get("compartment")) if isinstance(values, dict) else None
            )
            where = f"{kind} '{name}'" if name else f"{kind} {number}"
            sections.append(TomlTable(values, where, known))
        return sections
