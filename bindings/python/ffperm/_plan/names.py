"""The names of columns and fields: how they are spelled, compared and shown."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

# The keys on the way to a field. None stands for the items of a list.
Path: TypeAlias = tuple[str | None, ...]


def name_of(path: Path) -> str:
    """The path as a plan spells it, such as contacts[].phone."""
    return "".join("[]" if key is None else "." * (at > 0) + key for at, key in enumerate(path))


def folded(name: str) -> str:
    """A name without its letter case and stray spaces, for comparing."""
    return " ".join(unicodedata.normalize("NFC", name.casefold().replace("\ufeff", "")).split())


def is_within(name: str, parent: str) -> bool:
    """Whether `name` is a field or an item of `parent`, at any depth."""
    return folded(name).startswith((folded(parent) + ".", folded(parent) + "[]"))


def is_renamed_duplicate(name: str, other: str) -> bool:
    """Whether `other` is `name` again, or what pandas, Polars or DuckDB call a second `name`."""
    suffix = r"(?:[._:]+\d+|_duplicated_\d+)?"
    return bool(re.fullmatch(re.escape(folded(name)) + suffix, folded(other)))


def find_near_miss(name: str, others: Sequence[str]) -> int | None:
    """The index of the name that `name` is probably a misspelling of."""
    import difflib

    name, spellings = folded(name), list(map(folded, others))
    close = difflib.get_close_matches(name, spellings, 1, 0.75) or [
        other  # difflib scores one wrong letter in three too low
        for other in spellings
        if len(other) == len(name) == 3 and sum(map(str.__ne__, name, other)) == 1
    ]
    return spellings.index(close[0]) if close else None


def suggest(name: str, others: Sequence[str]) -> str:
    """The end of a message about an unknown name."""
    close = find_near_miss(name, others)
    return "" if close is None else f'. Did you mean "{others[close]}"?'
