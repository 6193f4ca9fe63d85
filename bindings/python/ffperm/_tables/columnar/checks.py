"""The checks that a typed table needs beyond its cells: indexes, categories and binary tweaks."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._arrays import driver
from ..._io.messages import Failure
from ..._plan.convert_batch import Field
from ..._plan.converter import TableConverter
from ..._plan.leak_check import texts_of

SAMPLE_ROWS = 100  # two columns that agree in so many count as copies
INDEX_ADVICE = "Use reset_index(drop=True), or reset_index() to make it a column"
_UUID_BYTES = 16


def is_unnamed_index(name: str) -> bool:
    return bool(re.fullmatch(r"__index_level_\d+__", name))


def check_index(table: TableConverter, name: str, values: Any, first_rows: Sequence[Field]) -> None:
    """For a kept level of a pandas index, of which `values` has the first rows or more.

    An index of numbers shares values with any column of IDs, so only a copy of one counts.
    """

    def refuse(column: str) -> None:
        raise Failure(f'the pandas index holds values of column "{column}". {INDEX_ADVICE}')

    if not table.converter.hides:
        return
    texts = texts_of(values)
    start = texts.part(slice(0, SAMPLE_ROWS))
    for field in first_rows:
        if field.match.is_hidden and start.size and texts_of(field.cells.values).equals(start):
            refuse(field.match.name)
    if is_unnamed_index(name) and driver.is_text(values):
        table.leak_check.add_values(texts, refuse)


def check_categories(table: TableConverter, name: str, unused: Any) -> None:
    """For the categories that no row of a kept column has, which may be those of another."""

    def refuse(column: str) -> None:
        raise Failure(
            f'the categories of column "{name}" hold values of column "{column}" that none of its '
            f'own rows has. Remove the unused categories of "{name}", or make it plain strings'
        )

    if table.converter.hides and len(unused):
        table.leak_check.add_values(texts_of(unused), refuse)


def may_be_uuids(values: Any) -> bool:
    """Whether this is an Arrow column of bytes of any size, in which each value has 16.

    A UUID counts as its text in a tweak, and bytes as themselves. UUIDs lose their type on the way
    through Polars or Spark.
    """
    if str(getattr(values, "type", "")) not in ("binary", "large_binary", "binary_view"):
        return False
    texts = texts_of(values)
    sizes, packed = np.diff(texts.offsets), texts.packed()
    is_printable = (packed >= ord(" ")) & (packed <= ord("~"))
    return bool(np.isin(sizes, (0, _UUID_BYTES)).all() and not is_printable.all())


def describe_uuid_tweaks(name: str) -> str:
    return (
        f'the tweaks in column "{name}" are 16 bytes each, and give other tokens as UUIDs than as '
        "bytes. If they are UUIDs, make them text, as str(uuid.UUID(bytes=value)) does. If they "
        "are bytes, use an Arrow table in which they have the type binary(16)"
    )
