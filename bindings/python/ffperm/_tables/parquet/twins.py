"""Kept columns that would show a converted one's values: copies of it, and shared categories."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ..._strings import Strings
from ..binding import Binding, Plain
from ..messages import Failure
from ..names import Path, name_of
from ..schema_notes import pandas_indexes
from .fields import Element, Group
from .notes import Notes, enum_entries
from .reading import LeafReader, innermost

_SAMPLE_ROWS = 100


def _start_of(reader: LeafReader, leaf: int) -> list[Any]:
    """The first values, as they are stored."""
    for group, described in enumerate(reader.groups):
        if described[Group.ROWS]:
            rows = min(_SAMPLE_ROWS, reader.batch_rows(group, [leaf]))
            return list(innermost(next(reader.batches(group, leaf, rows)).column(0)).to_pylist())
    return []


def check_copies(raw: LeafReader, binding: Binding, paths: list[Path], notes: Notes) -> None:
    indexes = pandas_indexes(notes.stored)
    advice = "Save the table with index=False, or after reset_index"
    for at, column in binding.converted.items():
        values = _start_of(raw, at)
        if not any(value not in (None, b"") for value in values):
            continue
        for index in indexes:
            is_plain = not isinstance(index, dict) or (index["start"], index["step"]) == (0, 1)
            if not is_plain and values == list(
                range(index["start"], index["stop"], index["step"])[: len(values)]
            ):
                raise Failure(f'the pandas index gives every value of "{column.name}". {advice}')
        for other, fate in enumerate(binding.fates):
            is_alike = raw.elements[other][Element.TYPE] == raw.elements[at][Element.TYPE]
            if fate is not Plain.KEEP or not is_alike or _start_of(raw, other) != values:
                continue
            if name_of(paths[other]) in indexes:
                raise Failure(f'the pandas index is a copy of column "{column.name}". {advice}')
            binding.tell_of_twin(other, column, "the first values")


def unused_categories(raw: LeafReader, leaf: int, field: Any) -> Strings:
    """Of a categorical column. Some writers store those of every column in the process."""
    entries, used = set(enum_entries(field)), set()
    for group, described in enumerate(raw.groups):
        if described[Group.ROWS] and raw.dictionary(group, leaf) is not None:
            for batch in raw.batches(group, leaf, 2**20, as_dictionary=True):
                array = innermost(batch.column(0))
                entries.update(array.dictionary.to_pylist())
                used.update(array.dictionary.take(pc.unique(array.indices)).to_pylist())
        elif described[Group.ROWS] and entries:
            for batch in raw.batches(group, leaf, raw.batch_rows(group, [leaf])):
                used.update(pc.unique(innermost(batch.column(0))).to_pylist())
    return Strings.of(list(entries - used - {b""}))


def is_categorical(field: Any) -> bool:
    return field is not None and bool(pa.types.is_dictionary(field.type))
