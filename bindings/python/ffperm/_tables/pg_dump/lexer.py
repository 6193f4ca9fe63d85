"""Dividing SQL into statements where psql would, and those into SQL tokens.

An SQL token is a string. A keyword or a name, with its qualifiers, is in lower case outside its
double quotes. A string constant is a single quote and then its value. What stands in parentheses is
a list of its own, and so is what stands in square brackets, after "[]".
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

SqlToken: TypeAlias = "str | list[SqlToken]"
SqlTokens: TypeAlias = list[SqlToken]

_MAX_DEPTH = 200  # well within Python's limit on recursion
_NAME_PART = rb'(?:[A-Za-z_\x80-\xff][\w$\x80-\xff]*|(?:"[^"]*")+)'
_TOKEN = re.compile(
    rb"""(?P<space>\s+|--[^\r\n]*)
    |(?P<comment>/\*)
    |(?P<string>[eE]?'|\$(?:[A-Za-z_\x80-\xff][\w\x80-\xff]*)?\$)
    |(?P<name>%b(?:\.%b)*)
    |(?P<other>\d+\.?\d*(?:[eE][-+]?\d+)?|::|(?:(?!--|/\*)[-+*/<>=~!@\#%%^&|`?])+|[^"])
    """
    % (_NAME_PART, _NAME_PART),
    re.VERBOSE,
)
_REST_OF_STRING = re.compile(rb"[^']*(?:''[^']*)*'(?!')")
_REST_OF_ESCAPE_STRING = re.compile(rb"[^'\\]*(?:(?:''|\\.)[^'\\]*)*'(?!')", re.DOTALL)
_COMMENT_MARK = re.compile(rb"/\*|\*/")
_ROUTINE = re.compile(r"create (?:or replace )?(?:function|procedure) ")


class Unfinished(Exception):
    """The text ends within a statement."""


class BadSyntax(Exception):
    """Its arguments are the cause and the offset."""


def _skip_comment(text: bytes, at: int) -> int:
    depth = 1
    for mark in _COMMENT_MARK.finditer(text, at):
        depth += 1 if mark[0] == b"/*" else -1
        if depth == 0:
            return mark.end()
    raise Unfinished


def _read_string(text: bytes, at: int, opening: bytes, has_escapes: bool) -> tuple[bytes, int]:
    """The value, and where the constant ends. An escape such as \\n is left as it is."""
    if opening.startswith(b"$"):
        if (end := text.find(opening, at)) < 0:
            raise Unfinished
        return text[at:end], end + len(opening)
    has_escapes = has_escapes or opening != b"'"
    rest = (_REST_OF_ESCAPE_STRING if has_escapes else _REST_OF_STRING).match(text, at)
    if rest is None:
        raise Unfinished
    return re.sub(rb"['\\](['\\])" if has_escapes else rb"'(')", rb"\1", rest[0][:-1]), rest.end()


def _fold(name: bytes) -> bytes:
    parts = name.split(b'"')
    parts[::2] = [part.lower() for part in parts[::2]]
    return b'"'.join(parts)


def _scan(text: bytes, at: int, has_escapes: bool) -> Iterator[tuple[str, int, int]]:
    """Each token, with its start and its end."""
    while at < len(text):
        if (found := _TOKEN.match(text, at)) is None:
            raise Unfinished  # a double quote that does not close
        start, at, token = at, found.end(), found[0]
        if found.lastgroup == "comment":
            at = _skip_comment(text, at)
        elif found.lastgroup == "string":
            value, at = _read_string(text, at, token, has_escapes)
            yield "'" + value.decode(), start, at
        elif found.lastgroup != "space":
            yield _fold(token).decode(), start, at


def read_statement(text: bytes, at: int, has_escapes: bool) -> tuple[SqlTokens, int, int]:
    """The next statement without its semicolon, its start and its end. No tokens if none is left.

    Requires UTF-8 that ends where a line does. `has_escapes` if standard_conforming_strings is off.
    A command of psql comes as a backslash and the words of its line.
    """
    groups: list[SqlTokens] = [[]]
    tokens, first, open_blocks = groups[0], len(text), 0
    for token, start, end in _scan(text, at, has_escapes):
        first = min(first, start)
        if token == "\\":
            if tokens:
                raise BadSyntax("a backslash stands within a statement", start)
            end = end_of_line(text, end)
            return ["\\", *text[start + 1 : end].decode().split()], start, end
        if token == ";" and len(groups) == 1 and not open_blocks:
            return tokens or [";"], first, end
        if token in ("(", "["):
            if len(groups) > _MAX_DEPTH:
                raise BadSyntax(f"parentheses are over {_MAX_DEPTH} deep", start)
            group: SqlTokens = []
            groups[-1].extend([group] if token == "(" else ["[]", group])
            groups.append(group)
        elif token in (")", "]"):
            if len(groups) == 1:
                raise BadSyntax("a parenthesis closes and did not open", start)
            groups.pop()
        else:
            # The body of a routine, from BEGIN ATOMIC to END, has semicolons of its own.
            if len(groups) == 1 and open_blocks:
                open_blocks += (token == "case") - (token == "end")
            elif len(groups) == 1 and token == "atomic" and tokens[-1:] == ["begin"]:
                open_blocks = int(bool(_ROUTINE.match(" ".join(map(str, tokens[:5])))))
            groups[-1].append(token)
    if tokens:
        raise Unfinished
    return [], first, len(text)


def end_of_line(text: bytes, at: int) -> int:
    return text.find(b"\n", at) + 1 or len(text)


def name_parts(token: SqlToken) -> list[str]:
    """A name and its qualifiers, without their quotes."""
    parts = re.findall(r'(?:"[^"]*")+|[^."]+', token) if isinstance(token, str) else []
    return [part[1:-1].replace('""', '"') if part[0] == '"' else part for part in parts]


def short_name(token: SqlToken) -> str:
    """A name as a plan spells it, which is without the schemas public and pg_catalog."""
    return join_name(name_parts(token))


def join_name(parts: list[str]) -> str:
    return ".".join(parts[len(parts) == 2 and parts[0] in ("public", "pg_catalog") :])


def split(tokens: SqlTokens, separator: str = ",") -> list[SqlTokens]:
    items: list[SqlTokens] = [[]]
    for token in tokens:
        if token == separator:
            items.append([])
        else:
            items[-1].append(token)
    return [item for item in items if item]


def after(tokens: SqlTokens, *words: str) -> SqlTokens:
    """What follows the first run of these words, or nothing."""
    for at in range(len(tokens)):
        if tokens[at] == words[0] and tuple(tokens[at : at + len(words)]) == words:
            return tokens[at + len(words) :]
    return []


def group_after(tokens: SqlTokens, *words: str) -> SqlTokens:
    """What the first parentheses after these words hold, or nothing."""
    return next((token for token in after(tokens, *words) if isinstance(token, list)), [])


def flatten(tokens: SqlTokens) -> Iterator[str]:
    for token in tokens:
        if isinstance(token, str):
            yield token
        else:
            yield from flatten(token)
