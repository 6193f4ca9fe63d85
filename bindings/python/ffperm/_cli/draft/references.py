"""References that carry a prefix, as in "Patient/123", "urn:uuid:..." or a URL with an ID."""

import re

from .column import ColumnSample

# A path or a URL may name a person, so only FHIR's forms, URNs and one kind of URL count.
_REFERENCE = re.compile(
    r"((?:[A-Z][A-Za-z]+(?:/|\?identifier=[^@\s]+\|)|urn:uuid:)"
    r"|[a-z]+://[\w.-]+(?:/(?:api|fhir|v\d+))*/[A-Za-z]+/)(?=[\w.-]*\d)[\w.-]+"
)
_MAX_PREFIXES = 10


def find_prefixes(column: ColumnSample) -> tuple[str, ...]:
    """The few prefixes that most of its values have, if there are such."""
    values = column.values
    found = [match[1] for value in values if (match := _REFERENCE.fullmatch(value))]
    prefixes = tuple(sorted(set(found)))
    return prefixes if 2 * len(found) > len(values) and len(prefixes) <= _MAX_PREFIXES else ()


def without_prefix(value: str, prefixes: tuple[str, ...]) -> str:
    if not prefixes:
        return value
    return value[max((len(p) for p in prefixes if value.startswith(p)), default=0) :]
