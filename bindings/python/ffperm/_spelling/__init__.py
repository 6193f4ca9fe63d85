"""Columns in their own types, as the text that the library takes, and results back in those types.

Each module spells one family of types as the FF_KIND_* of ffperm.h show it. So a value has the same
token in every container.
"""

from .._info import Kind, Sides
from .._kinds import Column
from .._kinds.column import Holds
from .._strings import Strings, concatenate
from .integers import as_integers, spell_integers
from .objects import spell_objects
from .spelling import Spelling, wrong_format
from .times import spell_times

__all__ = ["Spelling", "spell", "spell_tweaks"]

_INSTEAD_OF_FLOATS = (
    "use strings or decimals. pandas makes floats of integers with a null, and the cure is Int64"
)


def spell(column: Column, sides: Sides) -> Spelling:
    """Raises TypeError if the column's type cannot hold the format's values or their tokens."""
    holds = column.holds()
    if holds is Holds.INTEGERS:
        return spell_integers(column, sides)
    if holds is Holds.TIMES:
        return spell_times(column, sides)
    if holds is Holds.OBJECTS:
        return spell_objects(column, sides)
    if holds is Holds.ARROW_ONLY:
        from .arrow import spell_arrow

        return spell_arrow(column, sides)
    if holds is Holds.FLOATS:
        raise wrong_format(column, sides, "floats, which lose digits", _INSTEAD_OF_FLOATS)
    chunks = column.strings(allow_bytes=False)
    if sides.decodes_codes and not sides.missing:  # a placeholder may be no integer
        return Spelling(chunks, as_integers(column, sides), typed_results=True)
    return Spelling(chunks, column.with_strings)


def spell_tweaks(column: Column) -> Strings:
    """Every row of a table's tweak column, as a CSV file would hold it. A null is empty."""
    is_text = column.holds() is Holds.TEXT
    chunks = column.strings(allow_bytes=True) if is_text else _typed_tweaks(column)
    present = column.present
    texts = concatenate(chunks)
    return texts if present is None else texts.spread(present)


def _typed_tweaks(column: Column) -> list[Strings]:
    for kind in Kind.INTEGER, Kind.DATE, Kind.UUID:
        try:
            spelling = spell(column, Sides.of_tweaks(kind))
        except TypeError:
            continue
        if not spelling.drops_detail:
            return spelling.chunks
    raise TypeError(f"{column.name} must hold text, integers, dates or UUIDs to be a tweak")
