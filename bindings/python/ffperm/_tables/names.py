"""Matching the columns that the user names with those that a file has."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence

from .messages import Failure, UsageError


def folded(name: str) -> str:
    """A name without its letter case and stray spaces."""
    return " ".join(unicodedata.normalize("NFC", name.casefold().replace("\ufeff", "")).split())


def no_such_column(name: str, present: Iterable[str], where: str) -> Failure:
    # Only a near miss is shown: a file with no header would have its values listed.
    spellings = {folded(other): other.strip() for other in present}
    close = difflib.get_close_matches(folded(name), spellings, 1, 0.75)
    hint = f'. Did you mean "{spellings[close[0]]}"?' if close else ""
    return Failure(f'{where} has no column "{name}"{hint}')


def _index_of(name: str, header: Sequence[str]) -> int:
    found = [index for index, other in enumerate(header) if folded(other) == folded(name)]
    if not found:
        raise no_such_column(name, header, "the file")
    if len(found) > 1:
        exact = [index for index in found if header[index] == name]
        if len(exact) != 1:
            numbers = " and ".join(str(index + 1) for index in found)
            raise Failure(f'columns {numbers} share the name "{name}": rename all but one')
        found = exact
    return found[0]


def indexes_of(names: Sequence[str], header: Sequence[str]) -> list[int]:
    indexes = [_index_of(name, header) for name in names]
    for name, index in zip(names, indexes, strict=True):
        if indexes.count(index) > 1:
            raise UsageError(f'column "{name}" is named twice, in --column or --tweak-column')
    return indexes
