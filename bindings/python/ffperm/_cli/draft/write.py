"""Writing decisions as a plan, and as a summary for standard error."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from ..._plan.match_columns import Action
from ..._plan.toml import VERSION
from .candidates import Kind
from .decisions import Decision
from .sample import TableSample

_WIDTH = 100


def _value(value: object) -> str:
    """JSON's strings, numbers and lists are TOML's too, but for the escape of DEL."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{name} = {_value(each)}" for name, each in value.items()) + " }"
    if isinstance(value, str) and "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _value(name)


def _commented(line: str, remarks: Sequence[str]) -> str:
    return f"{line}  # {' '.join('; '.join(remarks).split())}" if remarks else line


def _list(key: str, names: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """On one line if it fits, and otherwise with a line for each name that has a remark."""
    line = f"{key} = {_value(list(names))}"
    if len(line) <= _WIDTH and not any(names.values()):
        yield line
        return
    yield f"{key} = ["
    plain = (_value(name).replace(" ", "\0") + "," for name in names if not names[name])
    for line in textwrap.wrap(
        " ".join(plain), _WIDTH - 4, break_long_words=False, break_on_hyphens=False
    ):
        yield "    " + line.replace("\0", " ")
    yield from (_commented(f"    {_value(name)},", own) for name, own in names.items() if own)
    yield "]"


def _rule(own: Decision) -> str:
    values = own.column.values
    settings = {
        "join": own.join,
        "format": None if own.join else own.format.spec,
        "tweak": own.tweak,
        "tweak_column": own.tweak_column,
        "prefixes": [p for p in own.format.prefixes if any(v.startswith(p) for v in values)]
        or None,
    }
    given = {name: value for name, value in settings.items() if value is not None}
    return _commented(f"{_key(own.column.name)} = {_value(given)}", own.remarks)


def _table_settings(table: TableSample, decisions: Sequence[Decision]) -> Iterator[str]:
    if table.files:
        yield f"files = {_value(table.files)}"
    if read := {name: value for name, value in table.read._asdict().items() if value is not None}:
        yield f"read = {_value(read)}"
    lists = {
        "json": [each for each in decisions if each.column.holds_json],
        "keep": [d for d in decisions if d.action is Action.KEEP and not d.column.holds_json],
        "blank": [each for each in decisions if each.action is Action.BLANK],
    }
    for key, own in lists.items():
        yield from _list(key, {each.column.name: each.remarks for each in own}) if own else ()


def write_plan(
    tables: Sequence[TableSample],
    skip: Sequence[str],
    decisions: Sequence[Decision],
    fingerprint: str,
) -> Iterator[str]:
    yield "# A draft. Review it: once tokens are stored, the plan must stay as it is."
    yield f"version = {VERSION}"
    yield f'fingerprint = "{fingerprint}"'
    if missing := sorted({text for each in decisions for text in each.placeholders}):
        yield from _list("missing", {text: [] for text in missing})
    if skip:
        yield f"skip = {_value(skip)}"
    joins = {each.join: each.format.spec for each in decisions if each.join}
    join_lines = ["", "[joins]", *(f"{_key(n)} = {_value(spec)}" for n, spec in joins.items())]
    if joins and tables[0].name:
        yield from join_lines
    for table in tables:
        own = [each for each in decisions if each.column.table == table.name]
        heading = f"tables.{_key(table.name)}" if table.name else ""
        settings = list(_table_settings(table, own))
        rules = {d.column.name: _rule(d) for d in own if d.action is Action.CONVERT}
        if heading:
            yield from ["", f"[{heading}]", *settings] if settings or not rules else [""]
            yield from [f"[{heading}.columns]"] if rules else []
        else:
            yield from [*settings, *(join_lines if joins else []), "", "[columns]"]
        yield from rules.values()


def _labels(decisions: Iterable[Decision]) -> str:
    return ", ".join(each.column.label for each in decisions)


def summarise(decisions: Sequence[Decision]) -> Iterator[str]:
    for name in dict.fromkeys(each.join for each in decisions if each.join):
        yield f"joined as {name}: {_labels(each for each in decisions if each.join == name)}"
    kept = [d for d in decisions if d.action is Action.KEEP and not d.column.holds_json]
    converted = [each for each in decisions if each.action is Action.CONVERT]
    lists = {
        "kept in clear": kept,
        "WARNING: kept in clear, though it may identify people": [d for d in kept if d.is_exposed],
        "blanked, so decryption cannot restore it": [
            each for each in decisions if each.action is Action.BLANK
        ],
        "only two values, which are either swapped or left unchanged": [
            each for each in converted if each.format.kind is Kind.FLAG
        ],
        "shifted by the same days in every row, so one known date reveals the rest": [
            each for each in converted if "shift=" in each.format.spec and not each.tweak_column
        ],
        "the run needs --rejects, for a few values that do not fit": [
            each for each in converted if each.format.has_invalid_values
        ],
    }
    for heading, listed in lists.items():
        for _, of_table in groupby(listed, lambda each: each.column.table):
            yield f"{heading}: {_labels(of_table)}"
    for own in filter(_has_telling_values, kept):
        for other in converted:
            shared, share = own.column.distinct.overlap(other.column.distinct)
            if shared > 1 and share >= 0.5:
                labels = own.column.label, other.column.label
                yield "{} is kept in clear, but holds values of {}".format(*labels)


def _has_telling_values(decision: Decision) -> bool:
    """Short numbers are shared by chance."""
    values = decision.column.values
    return 2 * sum(len(value) > 4 or not re.search(r"\d", value) for value in values) > len(values)
