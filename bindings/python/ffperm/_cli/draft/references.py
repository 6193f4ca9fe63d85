"""References that carry a prefix, as in "Patient/123", "urn:uuid:..." or a URL with an ID."""

import re

from .column import ColumnSample

_REFERENCE = re.compile(r"([A-Za-z]\S*[/|:])(?=[^/|:]*\d)[\w.-]+")
_PERSONAL = re.compile(r"@|(?<![.\d])\d{5}")  # long numbers after a dot are parts of an OID
_MAX_PREFIXES = 10


def find_prefixes(column: ColumnSample) -> tuple[str, ...]:
    """The few prefixes that most of its values have, if there are such."""
    values = column.values
    found = [match[1] for value in values if (match := _REFERENCE.fullmatch(value))]
    prefixes = tuple(sorted(set(found)))
    if any(map(_PERSONAL.search, prefixes)):
        return ()
    return prefixes if 2 * len(found) > len(values) and len(prefixes) <= _MAX_PREFIXES else ()


def without_prefix(value: str, prefixes: tuple[str, ...]) -> str:
    if not prefixes:
        return value
    return value[max((len(p) for p in prefixes if value.startswith(p)), default=0) :]
