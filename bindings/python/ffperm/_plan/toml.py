"""Reading and checking a plan's file, which docs/specification-plans.md specifies."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from .._io.messages import Failure
from .model import (
    ESCAPES,
    ONLY_TABLE,
    QUOTES,
    PlanFile,
    ReadOptions,
    Rule,
    TablePlan,
    parse_delimiter,
    parse_encoding,
)
from .names import is_within, suggest
from .validation import check_spec, check_tweak_columns

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

VERSION = 1
_MAX_BYTES = 2**24
_COLUMN_KEYS = ("columns", "keep", "drop", "blank", "json")
_PLAN_KEYS = ("version", "fingerprint", "missing", "skip", "joins", "tables", "read")


def read_plan(path: str | os.PathLike[str]) -> PlanFile:
    with open(path, "rb") as file:
        data = file.read(_MAX_BYTES + 1)
    with _naming(os.fspath(path)):
        if len(data) > _MAX_BYTES:
            raise Failure("it is too large to be a plan")
        try:
            return parse_plan(data.decode("utf-8-sig"))
        except UnicodeError:
            raise Failure("a plan must be saved as UTF-8") from None


def parse_plan(text: str) -> PlanFile:
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise Failure(f"it is not valid TOML: {error}") from None
    except (ValueError, RecursionError):
        raise Failure("it holds a number that is too long, or is nested too deeply") from None
    version = document.get("version")
    if type(version) is not int or version != VERSION:
        later = type(version) is int and version > VERSION
        raise Failure("the plan needs a later ffperm" if later else "it must say version = 1")
    _require_known_keys(document, (*_PLAN_KEYS, *_COLUMN_KEYS), "the plan")
    fingerprint = document.get("fingerprint")
    if not isinstance(fingerprint, str) or not re.fullmatch("[0-9a-fA-F]{16}", fingerprint):
        raise Failure("fingerprint must be the 16 digits that `ffperm fingerprint` prints")
    tables, skip = _parse_tables(document), _strings(document, "skip")
    if skip and ONLY_TABLE in tables:
        raise Failure("skip names tables, so it goes with [tables]")
    if name := _first_repeat([*tables, *skip]):
        raise Failure(f'the table "{name}" is named twice in [tables] and skip')
    return PlanFile(tables, _strings(document, "missing"), skip, fingerprint.lower())


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        raise Failure(f"{place}: {failure}") from None


def _first_repeat(names: Sequence[str]) -> str | None:
    seen = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def _require_known_keys(
    entry: Mapping[str, Any], known: Sequence[str], place: str, advice: str = ""
) -> None:
    for key in entry:
        if key not in known:
            raise Failure(f'{place} has the unknown key "{key}"{suggest(key, known) or advice}')


def _strings(entry: Mapping[str, Any], key: str) -> tuple[str, ...]:
    texts = entry.get(key, [])
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise Failure(f"{key} must be a list of strings" + ', or "*"' * (key == "keep"))
    return tuple(texts)


def _section(entry: Mapping[str, Any], key: str) -> dict[str, Any]:
    section = entry.get(key, {})
    if not isinstance(section, dict):
        raise Failure(f"{key} must be a table of keys and values")
    return section


def _parse_tables(document: Mapping[str, Any]) -> dict[str, TablePlan]:
    joins = _section(document, "joins")
    for name, spec in joins.items():
        if not name or not isinstance(spec, str):
            raise Failure("each entry of [joins] must be a name and a spec")
        check_spec(spec, f'the format of the join "{name}"')
    if "tables" not in document:
        table = _parse_table(document, joins, ReadOptions())
        if not (table.hidden_names or table.keep):
            raise Failure("[columns] must name at least one column")
        return {ONLY_TABLE: table}
    if stray := next((key for key in _COLUMN_KEYS if key in document), None):
        raise Failure(f"the plan has [tables], so {stray} goes under the table that it is for")
    tables, shared_options = {}, _parse_read_options(document)
    for name in (entries := _section(document, "tables")):
        with _naming(f'table "{name}"'):
            if not name:
                raise Failure("a table needs a name")
            entry = _section(entries, name)
            quoting = '. A name with a dot goes in quotes, as in [tables."sales.orders"]'
            _require_known_keys(entry, (*_COLUMN_KEYS, "read", "files"), "it", quoting)
            tables[name] = _parse_table(entry, joins, shared_options)
    if not tables:
        raise Failure("[tables] must name at least one table")
    return tables


def _parse_table(
    entry: Mapping[str, Any], joins: Mapping[str, str], shared_options: ReadOptions
) -> TablePlan:
    if not isinstance(entry.get("files", ""), str):
        raise Failure('files must be a pattern, such as "visits-*.csv"')
    table = TablePlan(
        {name: _parse_rule(name, rule, joins) for name, rule in _section(entry, "columns").items()},
        None if entry.get("keep") == "*" else _strings(entry, "keep"),
        _strings(entry, "drop"),
        _strings(entry, "blank"),
        _strings(entry, "json"),
        shared_options.overridden_by(_parse_read_options(entry)),
        entry.get("files"),
    )
    lists = table.columns, table.keep or (), table.drop, table.blank
    if (name := _first_repeat([n for names in lists for n in dict.fromkeys(names)])) is not None:
        raise Failure(f'"{name}" is in more than one of [columns], keep, drop and blank')
    for name in table.json:
        if name in table.hidden_names or any(is_within(name, other) for other in table.json):
            raise Failure(f'"{name}" is in json, so name what is within it, as in "{name}.phone"')
    check_tweak_columns(table)
    return table


def _parse_rule(name: str, entry: object, joins: Mapping[str, str]) -> Rule:
    place = f'column "{name}"'
    if isinstance(entry, str):
        entry = {"format": entry}
    if not isinstance(entry, dict):
        above = ". Put it above [columns]" if name in (*_PLAN_KEYS, *_COLUMN_KEYS) else ""
        raise Failure(f"{place} must be a spec, or a table with a format{above}")
    settings = ("format", "join", "tweak", "tweak_column")
    quoting = '. A path goes in quotes, as in "user.email"'
    _require_known_keys(entry, (*settings, "prefixes"), place, quoting)
    given = {key: entry[key] for key in settings if key in entry}
    if not {"format", "join"} & set(given) or not all(isinstance(v, str) for v in given.values()):
        raise Failure(f"{place} needs a format or a join, and these and its tweak are strings")
    prefixes = _strings(entry, "prefixes")
    if any(not prefix or prefix != prefix.lstrip() for prefix in prefixes):
        raise Failure(f"a prefix of {place} is empty, or begins with white space")
    if (join := given.get("join")) is not None:
        if len(given) > 1:
            raise Failure(f"{place} has a join, which sets its format and its tweak")
        if join not in joins:
            raise Failure(f'[joins] has no "{join}", for {place}{suggest(join, list(joins))}')
        return Rule(joins[join], join.encode(), None, prefixes)
    if "tweak" in given and "tweak_column" in given:
        raise Failure(f"{place} has both a tweak and a tweak_column")
    spec, tweak = given["format"], given.get("tweak", "")
    check_spec(spec, f"the format of {place}")
    return Rule(spec, tweak.encode(), given.get("tweak_column"), prefixes)


def _one_of(choices: Sequence[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in choices:
            raise ValueError(f'expected "{choices[0]}" or "{choices[1]}"')
        return text

    return parse


def _line_number(number: int) -> int:
    if number < 1:
        raise ValueError("expected a whole number from 1 on")
    return number


# Each key of `read`: its type in TOML, and the function that checks its value.
_READ_KEYS: dict[str, tuple[type, Callable[[Any], Any]]] = {
    "encoding": (str, parse_encoding),
    "delimiter": (str, parse_delimiter),
    "header": (bool, bool),
    "header_line": (int, _line_number),
    "quotes": (str, _one_of(QUOTES)),
    "escapes": (str, _one_of(ESCAPES)),
    "allow_ragged": (bool, bool),
}
_TYPE_NAMES = {str: "a string", bool: "true or false", int: "a number"}


def _parse_read_options(entry: Mapping[str, Any]) -> ReadOptions:
    given = _section(entry, "read")
    _require_known_keys(given, list(_READ_KEYS), "read")
    options = {}
    for key, value in given.items():
        expected_type, parse = _READ_KEYS[key]
        try:
            if type(value) is not expected_type:
                raise ValueError(f"expected {_TYPE_NAMES[expected_type]}")
            options[key] = parse(value)
        except ValueError as error:
            raise Failure(f"read.{key}: {error}") from None
    return ReadOptions(**options)
