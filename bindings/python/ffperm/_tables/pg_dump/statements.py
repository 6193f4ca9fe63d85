"""What a statement may carry into the output: data in another form than COPY, or a few values."""

import re

from .lexer import SqlTokens, after, flatten, short_name

_DEFINITIONS = (
    *("alter", "analyze", "begin", "comment", "commit", "create", "drop", "grant", "refresh"),
    *("reset", "revoke", "security", "set", "truncate", ";"),
)
_PSQL_COMMANDS = (".", "connect", "encoding", "restrict", "unrestrict")
# In a connection string of libpq, ODBC or JDBC, in a command's environment, or in a URI.
_PASSWORD = re.compile(r"(?i)(?:password|passwd|pwd)\s*=|://[^/@\s]*:[^/@\s]*@")
_CONNECTION = re.compile(r"(?:^|['\s])password=[^\s'%]|postgres(?:ql)?://[^/@\s]*:[^/@\s]+@")
_PASSWORD_OPTION = re.compile(r"(?i)password(?!_required)|passwd|pwd|secret")
_QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|(?:--|#)[^\n]*|/\*.*?\*/|\d{5,}""", re.DOTALL)


def find_refusal(tokens: SqlTokens) -> str | None:
    """Why a statement other than COPY must not be copied, and what to do."""
    match tokens:
        case ["insert", *_]:
            return (
                "rows are read only from COPY. Dump without --inserts, --column-inserts and "
                "--rows-per-insert"
            )
        case ["select", "*", "from", name, _] if short_name(name).startswith("pg_restore_"):
            return "the optimizer's statistics hold values. Dump with --no-statistics"
        case ["select", name, *_] if re.match("lo_|lowrite$", short_name(name)):
            return "large objects cannot be converted. Dump with --no-large-objects (-B)"
        case ["select", name, list()] if short_name(name) in ("set_config", "setval"):
            return None
        case ["update", "pg_catalog.pg_database", *_]:
            return None
        case ["\\", command, *_] if command in _PSQL_COMMANDS:
            return None
        case [first, *_] if first not in _DEFINITIONS:
            return "pg_dump writes no such statement, and it may hold values. Remove it"
    return _find_password(tokens)


def _find_password(tokens: SqlTokens) -> str | None:
    match tokens:
        case ["create" | "alter", "user", "mapping", *_] | ["create", "server" | "foreign", *_]:
            options = [
                tokens[at + 1 : at + 2] for at, word in enumerate(tokens) if word == "options"
            ]
            words = [word for group in options for word in flatten(group)]
            if any((_PASSWORD if w[0] == "'" else _PASSWORD_OPTION).search(w) for w in words):
                return (
                    "a foreign server's password is stored here. Dump only your own schemas, with "
                    "--schema, or as a role that cannot read the password"
                )
        case ["create" | "alter", "role" | "user", _, *options] if "password" in options:
            return "a role's password is stored here. Dump with --no-role-passwords"
        case ["create", "subscription", *_] if any(map(_PASSWORD.search, flatten(tokens))):
            return "a subscription's password is stored here. Dump with --no-subscriptions"
    if any("dblink" in word for word in flatten(tokens)) and _CONNECTION.search(
        "\n".join(flatten(tokens))
    ):
        return "a password for dblink is stored here. Remove it from the definition"
    return None


def find_constants(tokens: SqlTokens) -> bytes:
    """The text in a definition that could be a value: of a default, a view, a comment and so on."""
    if tokens[:1] not in (["create"], ["alter"], ["comment"], ["security"]):
        return b""
    if "sequence" in tokens[:3] or "extension" in tokens[:3] or after(tokens, "add", "generated"):
        return b""
    is_routine = tokens[0] == "create" and any(
        word in tokens[:4] for word in ("function", "procedure")
    )
    words = [*flatten(tokens), "", ""]
    constants = []
    for at, word in enumerate(words[:-2]):
        if word[0] == "'" and is_routine and words[at - 1] == "as":
            constants += _QUOTED_OR_COMMENT.findall(word[1:])
        elif word[0] == "'" and short_name(words[at + 2]) != "regclass":
            constants.append(word[1:])
        elif word[0].isdigit() and len(word) > 4:
            constants.append(word)
    return "\n".join(constants).encode()
