"""Matching the columns that the user names with those that a table has."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

from .messages import Failure

# The keys on the way to a field. None stands for the items of a list.
Path: TypeAlias = tuple[str | None, ...]


def name_of(path: Path) -> str:
    """As a plan spells it, such as contacts[].phone."""
    return "".join("[]" if key is None else "." * (at > 0) + key for at, key in enumerate(path))


def folded(name: str) -> str:
    """A name without its letter case and stray spaces."""
    return " ".join(unicodedata.normalize("NFC", name.casefold().replace("\ufeff", "")).split())


def is_twin(name: str, other: str) -> bool:
    """Whether `other` is the name again, or what a reader makes of a repeated one."""
    return bool(
        re.fullmatch(re.escape(folded(name)) + r"(?:[._:]+\d+|_duplicated_\d+)?", folded(other))
    )


def looks_like_a_name(text: str) -> bool:
    """Whether a cell or a key may be shown. A person's name passes too, so this is not enough."""
    return bool(re.fullmatch(r"[\W_]{0,2}[^\W\d][^@\r\n]{0,63}", text)) and not re.search(
        r"\d{5}", text
    )


def nearest(name: str, others: Sequence[str], cutoff: float = 0.75) -> int | None:
    """The index of a near miss."""
    spellings = list(map(folded, others))
    close = difflib.get_close_matches(folded(name), spellings, 1, cutoff)
    return spellings.index(close[0]) if close else None


def find(name: str, header: Sequence[str]) -> int | None:
    """The one column of this name: spelled exactly so, or else in any case."""
    found = [index for index, other in enumerate(header) if folded(other) == folded(name)]
    if len(found) > 1:
        exact = [index for index in found if header[index] == name]
        if len(exact) != 1:
            numbers = " and ".join(str(index + 1) for index in found)
            raise Failure(f'columns {numbers} share the name "{name}": rename all but one')
        found = exact
    return found[0] if found else None
