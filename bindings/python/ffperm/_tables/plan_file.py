"""Reading a plan, whose TOML docs/specification.md specifies."""

import os
import re
import sys
from typing import Any

from .._secrets import fingerprint
from .messages import Failure
from .names import folded, nearest
from .rules import Rule, Rules, check_spec

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

VERSION = 1
_MOST_BYTES = 2**24


def read_plan(path: str | os.PathLike[str]) -> Rules:
    with open(path, "rb") as file:
        data = file.read(_MOST_BYTES + 1)
    try:
        if len(data) > _MOST_BYTES:
            raise Failure("it is too large to be a plan")
        return _rules_of(tomllib.loads(data.decode("utf-8-sig")))
    except UnicodeError:
        raise Failure(f"{os.fspath(path)}: a plan must be saved as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise Failure(f"{os.fspath(path)}: it is not valid TOML: {error}") from None
    except Failure as failure:
        raise Failure(f"{os.fspath(path)}: {failure}") from None


def require_secret(rules: Rules, secret: bytes) -> None:
    found = fingerprint(secret)
    if rules.is_plan and found != rules.fingerprint:
        raise Failure(
            f"the plan is for the secret with fingerprint {rules.fingerprint}, and this is "
            f"another, with {found}"
        )


def _require_known(table: dict[str, Any], known: list[str], place: str, advice: str = "") -> None:
    for key in table:
        if key not in known:
            close = nearest(key, known)
            hint = advice if close is None else f'. Did you mean "{known[close]}"?'
            raise Failure(f'{place} has the unknown key "{key}"{hint}')


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    texts = table.get(key, [])
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise Failure(f"{key} must be a list of strings" + ', or "*"' * (key == "keep"))
    return tuple(texts)


def _rule_of(name: str, entry: object) -> Rule:
    place = f'column "{name}"'
    if isinstance(entry, str):
        entry = {"format": entry}
    if not isinstance(entry, dict):
        above = ". Put it above [columns]" if name in ("keep", "drop", "missing") else ""
        raise Failure(f"{place} must be a spec, or a table with a format{above}")
    quoting = '. A path goes in quotes, as in "user.email"'
    _require_known(entry, ["format", "tweak", "tweak_column"], place, quoting)
    if "format" not in entry or not all(isinstance(value, str) for value in entry.values()):
        raise Failure(f"{place} needs a format, and all its settings are strings")
    if "tweak" in entry and "tweak_column" in entry:
        raise Failure(f"{place} has both a tweak and a tweak_column")
    check_spec(entry["format"], f"the format of {place}")
    return Rule(entry["format"], entry.get("tweak", "").encode(), entry.get("tweak_column"))


def _rules_of(table: dict[str, Any]) -> Rules:
    version = table.get("version")
    if type(version) is not int or version != VERSION:
        later = type(version) is int and version > VERSION
        raise Failure("the plan needs a later ffperm" if later else "it must say version = 1")
    known = ["version", "fingerprint", "missing", "keep", "drop", "columns"]
    _require_known(table, known, "the plan")
    name = table.get("fingerprint")
    if not isinstance(name, str) or not re.fullmatch("[0-9a-fA-F]{16}", name):
        raise Failure("fingerprint must be the 16 digits that `ffperm fingerprint` prints")
    columns = table.get("columns")
    if not isinstance(columns, dict) or not columns:
        raise Failure("[columns] must name at least one column")
    rules = Rules(
        {column: _rule_of(column, entry) for column, entry in columns.items()},
        None if table.get("keep") == "*" else _texts(table, "keep"),
        _texts(table, "drop"),
        _texts(table, "missing"),
        name.lower(),
    )
    _require_one_role(rules)
    return rules


def _require_one_role(rules: Rules) -> None:
    seen = set()
    for name in (*rules.columns, *dict.fromkeys(rules.keep or ()), *dict.fromkeys(rules.drop)):
        if name in seen:
            raise Failure(f'"{name}" is in more than one of [columns], keep and drop')
        seen.add(name)
    changed = set(map(folded, (*rules.columns, *rules.drop))) - set(map(folded, rules.keep or ()))
    for name in rules.tweak_columns:
        if "[]" in name or folded(name) in changed:
            raise Failure(f'the tweak_column "{name}" must be kept, and not be within a list')
