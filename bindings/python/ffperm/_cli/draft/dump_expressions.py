"""SQL expressions as trees, read as pg_dump writes them: with every operation in parentheses."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ..._tables.pg_dump.lexer import SqlToken, SqlTokens, short_name, split
from ..._tables.pg_dump.schema import Table

_KEYWORDS = ("and", "or", "not", "case", "when", "then", "else", "from", "in", "both", "zone")
_TYPE_WORDS = ("varying", "precision", "with", "without", "time", "zone", "[]")
_POSIX_CLASSES = {
    **{"alpha": "A-Za-z", "alnum": "A-Za-z0-9", "digit": "0-9", "lower": "a-z", "upper": "A-Z"},
    **{"space": r"\s", "xdigit": "0-9A-Fa-f"},
}


class Name(NamedTuple):
    """Of a column."""

    name: str


class Call(NamedTuple):
    function: str
    arguments: list["Expression"]


# A string is an operator, a keyword or a constant, spelled as the lexer spells it.
Expression: TypeAlias = "str | Name | Call | list[Expression]"


def parse(tokens: SqlTokens, table: Table, value: str | None = None) -> Expression:
    """Without casts and spare parentheses. `value` is the column that a domain's VALUE means."""
    parts: list[Expression] = []
    at = 0
    while at < len(tokens):
        token, at = tokens[at], at + 1
        following = tokens[at] if at < len(tokens) else ""
        if token in ("::", "collate"):
            at += 1
            while at < len(tokens) and (tokens[at] in _TYPE_WORDS or isinstance(tokens[at], list)):
                at += 1
        elif isinstance(token, list):
            parts.append(parse(token, table, value))
        elif isinstance(following, list) and re.match(r'["\w]', token) and token not in _KEYWORDS:
            arguments = [parse(item, table, value) for item in split(following)]
            match short_name(token), arguments:
                case "trim", [[str(), "from", text]]:  # TRIM(BOTH FROM text)
                    arguments = [text]
            parts.append(Call(short_name(token), arguments))
            at += 1
        else:
            parts.append(_parse_word(token, table, value))
    match parts:
        case ["-", str(number)] if number[0].isdigit():
            return "-" + number
    return parts[0] if len(parts) == 1 else parts


def _parse_word(token: SqlToken, table: Table, value: str | None) -> Expression:
    if value is not None:
        return Name(value) if token == "value" else str(token)
    name = short_name(token)
    if str(token)[0] == "'" or token in _KEYWORDS or name not in table.columns:
        return str(token)
    if (expression := table.columns[name].expression) is None:
        return Name(name)
    # A generated column stands for its expression, which cannot use another.
    plain = {own: column for own, column in table.columns.items() if column.expression is None}
    return parse(expression, Table(table.name, table.sql_name, columns=plain))


def walk(expression: Expression) -> Iterator[Expression]:
    yield expression
    if isinstance(expression, Call | list):
        for part in expression.arguments if isinstance(expression, Call) else expression:
            yield from walk(part)


def names_in(expression: Expression) -> list[str]:
    return [part.name for part in walk(expression) if isinstance(part, Name)]


def operands(expression: Expression, operator: str) -> list[Expression]:
    if isinstance(expression, list) and set(map(str, expression[1::2])) == {operator}:
        return [each for part in expression[::2] for each in operands(part, operator)]
    return [expression]


def to_pattern(operator: str, text: str) -> str | None:
    """A regular expression for the whole values that pass <>, LIKE, ~ or one of their kin."""
    if operator == "<>":
        return f"(?!{re.escape(text)}$).*"
    if not re.fullmatch(r"!?~~?\*?", operator):
        return None
    if operator.startswith("!"):
        # The pattern for ^a|b$ is narrower than need be, so its negation would be too wide.
        pattern = (
            None if "|" in text and re.search(r"[$^]", text) else to_pattern(operator[1:], text)
        )
        return pattern and f"(?!(?:{pattern})$).*"
    if operator.startswith("~~"):
        wildcards = {"%": ".*", "_": "."}
        parts = re.findall(r"\\.|.", text, re.DOTALL)
        text = "".join(wildcards.get(part) or re.escape(part[-1]) for part in parts)
    else:
        text = re.sub(r"\[:(\w+):\]", lambda name: _POSIX_CLASSES.get(name[1], "[:"), text)
        if re.search(r"\[[:.=]|\\[bBmMyY]|\(\?(?!:)", text):  # these differ in Python
            return None
        start, end = text.startswith("^"), text.endswith("$") and not text.endswith("\\$")
        text = text[start : len(text) - end]
        text = ".*" * (not start) + (f"(?:{text})" if "|" in text else text) + ".*" * (not end)
    try:
        return re.compile(f"(?i:{text})" if operator.endswith("*") else text).pattern
    except (re.error, OverflowError, RecursionError):
        return None
