"""The checks of what a typed table has beside its cells: metadata, indexes and categories."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._arrays import driver
from ..._arrays.strings import Strings
from ..._io.messages import Failure
from ..._plan.convert_batch import Field
from ..._plan.converter import TableConverter
from ..._plan.leak_check import texts_of
from ..._plan.names import Path, name_of

SAMPLE_ROWS = 100  # two columns that are equal in this many rows count as copies
INDEX_ADVICE = "Use reset_index(drop=True), or reset_index() to make it a column"
EXTENSION_METADATA = b"ARROW:extension:metadata"
_UNNAMED_INDEX = r"__index_level_\d+__|index|level_\d+"  # as PyArrow and fastparquet call one
_CHANCE_BYTES = 2  # an index of one or two digits in all equals a column by chance
_UUID_BYTES = 16
# Settings of a writer, which may change how columns are read. Each is one short word.
_SETTINGS = (
    rb"org\.apache\.spark\.(version|legacy\w+|timeZone)|"
    rb"writer\.(time\.zone|model\.name|date\.proleptic|zone\.conversion\.legacy)|"
    rb"PARQUET:field_id|parquet\.field\.id|_PL_CATEGORICAL2?|__CHAR_VARCHAR_TYPE_STRING|"
    rb"num_categories|(numpy|label)_dtype"
)
_SETTING_VALUE = rb'[][\w/.:;()"+-]{0,64}'


class EntryFilter:
    """Decides which entries of metadata are copied, in two passes over them.

    The first, before any value is read, registers each with the leak check and allows all. The
    second gives the verdicts.
    """

    def __init__(self, table: TableConverter, is_first_pass: bool = False) -> None:
        self._table, self._is_first_pass = table, is_first_pass

    def allows(self, key: bytes, value: bytes, path: Path = (), is_replaced: bool = False) -> bool:
        """For one entry of the table, or of the field at `path`. Warns if it must go.

        That of a hidden field always goes, since it may list values that no row has.
        """
        if not self._table.converter.encrypts:
            return True
        if re.fullmatch(_SETTINGS, key) and re.fullmatch(_SETTING_VALUE, value):
            return True
        check = self._table.leak_check
        if self._is_first_pass:
            check.add_metadata(key, b"")
            if not is_replaced:
                check.add_metadata(key, value, finds_short_values=key != EXTENSION_METADATA)
            return True
        if not is_replaced and check.is_clean(key, value):
            return True
        # A key can be a value too.
        is_shown = re.fullmatch(rb"[a-z_.:]+|[A-Z_:]+", key) and check.is_clean(key, b"")
        entry = f'the metadata "{key.decode()}"' if is_shown else "an entry of the metadata"
        owner = f' of column "{name_of(path)}"' if path else ""
        self._table.report.warn(
            f"{entry}{owner} may hold values of a converted, blanked or dropped column, so it "
            "is left out"
        )
        return False


def check_index(table: TableConverter, name: str, values: Any, first_rows: Sequence[Field]) -> bool:
    """For a kept level of a pandas index, of which `values` has the first rows or more.

    An index of numbers shares values with any column of IDs, so only a copy of one counts.
    Returns whether each value is checked, as it is for an unnamed index of text.
    """

    def refuse(column: str) -> None:
        raise Failure(f'the pandas index holds values of column "{column}". {INDEX_ADVICE}')

    if not table.converter.encrypts:
        return False
    texts = texts_of(values)
    start = texts.part(slice(0, SAMPLE_ROWS))
    for field in first_rows if start.size > _CHANCE_BYTES else ():
        if field.match.is_hidden and texts_of(field.cells.values).equals(start):
            refuse(field.match.name)
    checks_each = bool(re.fullmatch(_UNNAMED_INDEX, name)) and driver.is_text(values)
    if checks_each:
        table.leak_check.add_values(texts, refuse)
    return checks_each


def check_row_labels(table: TableConverter, labels: Any, first_rows: Sequence[Field]) -> None:
    """For a pandas index of integers that is no column, or None. 0, 1, 2 gives nothing away."""
    start = [] if labels is None else list(labels[:SAMPLE_ROWS])
    if start != list(range(len(start))):
        check_index(table, "", Strings.of(list(map(str, start))), first_rows)


def check_categories(table: TableConverter, name: str, unused: Any) -> None:
    """For the categories that no row of a kept column has, which may be those of another."""

    def refuse(column: str) -> None:
        raise Failure(
            f'the categories of column "{name}" hold values of column "{column}" that none of its '
            f'own rows has. Remove the unused categories of "{name}", or make it plain strings'
        )

    if table.converter.encrypts and len(unused):
        table.leak_check.add_values(texts_of(unused), refuse)


def warn_of_uuid_bytes(table: TableConverter, fields: Sequence[Field]) -> None:
    """UUIDs that have been through Polars are Arrow's plain binary, which gives other tweaks."""
    for match, cells, _ in fields:
        data_type = str(getattr(cells.values, "type", "")) if match.tweak_names else ""
        if data_type in ("binary", "large_binary", "binary_view"):
            sizes = np.diff(texts_of(cells.values).offsets)
            if sizes.any() and np.isin(sizes, (0, _UUID_BYTES)).all():
                table.report.warn(
                    f'the tweaks in column "{match.name}" are used as raw bytes, though they have '
                    "the size of a UUID. If they are UUIDs, the results are wrong: make them text, "
                    "as str(uuid.UUID(bytes=value)) does"
                )
