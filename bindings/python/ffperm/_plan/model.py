"""What a plan says. docs/specification-plans.md describes each field."""

import codecs
from typing import NamedTuple

ONLY_TABLE = ""  # the name of the table that a plan without [tables] describes


class Rule(NamedTuple):
    """How a column is converted. A join is a rule whose tweak is the join's name."""

    spec: str
    tweak: bytes = b""
    tweak_column: str | None = None
    prefixes: tuple[str, ...] = ()


class ReadOptions(NamedTuple):
    """How to read a text file. None leaves the choice to detection."""

    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    header_line: int | None = None
    quotes: str | None = None
    escapes: str | None = None
    allow_ragged: bool | None = None

    def overridden_by(self, other: "ReadOptions") -> "ReadOptions":
        return self._replace(**{k: v for k, v in other._asdict().items() if v is not None})


QUOTES = ("special", "plain")
ESCAPES = ("backslash", "none")


def parse_delimiter(text: str) -> str:
    text = "\t" if text in ("tab", "\\t") else text
    if len(text) != 1 or text in '"\r\n':
        raise ValueError('expected one character, or "tab"')
    return text


def parse_encoding(text: str) -> str:
    """Returns Python's canonical name for the encoding."""
    try:
        "a".encode(text)
    except (LookupError, ValueError):
        raise ValueError("expected a text encoding, such as utf-8 or cp1252") from None
    return codecs.lookup(text).name


class TablePlan(NamedTuple):
    columns: dict[str, Rule]
    keep: tuple[str, ...] | None = None  # None keeps every column that is not named
    drop: tuple[str, ...] = ()
    blank: tuple[str, ...] = ()
    json: tuple[str, ...] = ()
    read: ReadOptions = ReadOptions()
    files: str | None = None

    @property
    def tweak_columns(self) -> list[str]:
        named = (rule.tweak_column for rule in self.columns.values())
        return list(dict.fromkeys(name for name in named if name is not None))

    @property
    def hidden_names(self) -> list[str]:
        """The columns whose values must not reach the output."""
        return [*self.columns, *self.drop, *self.blank]


class PlanFile(NamedTuple):
    tables: dict[str, TablePlan]
    missing: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    fingerprint: str | None = None  # None for a plan made from the command's --column options

    @property
    def is_from_options(self) -> bool:
        return self.fingerprint is None

    @property
    def has_tables(self) -> bool:
        return ONLY_TABLE not in self.tables
