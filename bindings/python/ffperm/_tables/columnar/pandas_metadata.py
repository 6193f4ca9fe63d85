"""The description of a frame that pandas keeps in a schema's metadata: its index and its dtypes."""

import json
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

import pyarrow as pa

from ..._io.messages import Failure
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, unlisted_error
from ..._plan.names import Path
from .changes import Change
from .checks import INDEX_ADVICE

KEY = b"pandas"
_KNOWN_KEYS = ("index_columns", "columns", "creator", "pandas_version", "partition_columns")
_ENTRY_KEYS = ("name", "field_name", "pandas_type", "numpy_type", "metadata")
_TYPE_PARAMETERS = {"timezone", "num_categories", "ordered", "precision", "scale", "encoding"}


def is_valid(document: Mapping[str, Any]) -> bool:
    def is_range(index: Any) -> bool:
        has_integer_bounds = all(type(index.get(key)) is int for key in ("start", "stop", "step"))
        return has_integer_bounds and index["step"] != 0

    with suppress(KeyError, TypeError, AttributeError):
        entries = (*document["columns"], *document.get("column_indexes", ()))
        return all("name" in entry.keys() for entry in entries) and all(  # noqa: SIM118
            isinstance(index, str) or is_range(index) for index in document["index_columns"]
        )
    return False


def _field_name(entry: Mapping[str, Any]) -> str:
    return str(entry.get("field_name", entry["name"]))


class PandasLayout:
    """Empty for a table that did not come from pandas."""

    def __init__(self, metadata: Mapping[bytes, bytes]) -> None:
        self._document: dict[str, Any] = {"columns": [], "index_columns": []}
        with suppress(KeyError, ValueError, RecursionError):
            if is_valid(document := json.loads(metadata[KEY])):
                self._document = document
        levels, entries = self._document["index_columns"], self._document["columns"]
        self.index_columns = [level for level in levels if isinstance(level, str)]
        # A RangeIndex is stored as three numbers, and not as a column.
        index = next((level for level in levels if isinstance(level, dict)), {})
        self.range = range(index["start"], index["stop"], index["step"]) if index else range(0)
        self._range_name = None if index.get("name") is None else str(index["name"])
        self.categoricals = {
            _field_name(e) for e in entries if e.get("pandas_type") == "categorical"
        }
        # Maps an index level to the column that it copies, so both get the same rule.
        self.index_sources = {
            _field_name(entry): str(entry["name"])
            for entry in entries
            if _field_name(entry) in levels and entry["name"] not in (None, _field_name(entry))
        }

    def find_range_column(
        self, table: TableConverter | None, column_names: Collection[str], row_count: int
    ) -> str | None:
        """The name of the column that must take the range's place, if it cannot stay as it is.

        With no table to convert, a range with a name of its own becomes that column.
        """
        name, is_of_these_rows = self._range_name, len(self.range) == row_count
        column = name if is_of_these_rows and name not in column_names else None
        if table is None:
            return column
        if name is not None:
            match = table.matcher.match_field((name,))
            # An earlier release let this index pass, and what it wrote must still decrypt.
            if match.action is Action.UNLISTED and table.converter.encrypts:
                raise unlisted_error(f'the pandas index "{name}"')
            if match.is_hidden and column is None:
                raise Failure(
                    f'the pandas index "{name}" is a range, whose start and step would reveal the '
                    f"values. {INDEX_ADVICE}"
                )
            if column is not None and (match.is_hidden or match.tweak_names):
                return column
        has_labels = is_of_these_rows and (name is not None or self.range != range(row_count))
        return (
            (column or "__index_level_0__") if has_labels and table.converter.rejects_rows else None
        )

    def with_range_as(self, column: str) -> bytes:
        """The description of the table once that column holds the range."""
        entry = {"name": self._range_name, "field_name": column, "metadata": None}
        entry |= {"pandas_type": "int64", "numpy_type": "int64"}
        columns = [*self._document["columns"], entry]
        return json.dumps(self._document | {"index_columns": [column], "columns": columns}).encode()


def revise(
    document: Mapping[str, Any],
    old_types: Mapping[Path, Any],
    changes: Mapping[Path, Change],
    allows: Callable[[str, Any], bool],
) -> dict[str, Any]:
    """`allows` judges the parts that are free text, such as a frame's attrs."""
    remaining = {path[0] for path in old_types if path not in changes}
    remaining |= {path[0] for path, change in changes.items() if change.action is not Action.DROP}
    dropped = {path[0] for path in changes} - remaining
    has_new_fields = {
        path[0]
        for path, change in changes.items()
        if len(path) > 1 and (change.values is None or change.values.type != old_types[path])
    }

    def revise_entry(entry: Mapping[str, Any]) -> dict[str, Any]:
        entry = {k: v for k, v in entry.items() if k in _ENTRY_KEYS or allows(k, v)}
        parameters = entry.get("metadata")
        is_known = isinstance(parameters, dict) and set(parameters) <= _TYPE_PARAMETERS
        if parameters and not is_known and not allows("metadata", parameters):
            entry["metadata"] = None
        return entry

    def revise_column(entry: Mapping[str, Any]) -> dict[str, Any]:
        path = (_field_name(entry),)
        if path in changes:
            return revise_entry(entry) | _new_dtype(entry, old_types[path], changes[path])
        is_stale = path[0] in has_new_fields and _is_arrow_dtype(entry)
        return revise_entry(entry) | ({"numpy_type": "object"} if is_stale else {})

    def revise_labels(entry: Mapping[str, Any]) -> dict[str, Any]:
        is_allowed = entry["name"] is None or allows("name", entry["name"])
        return revise_entry(entry) | ({} if is_allowed else {"name": None, "field_name": None})

    revised = {
        "index_columns": [
            level
            for level in document["index_columns"]
            if isinstance(level, dict) or level not in dropped
        ],
        "columns": [revise_column(e) for e in document["columns"] if _field_name(e) not in dropped],
        "column_indexes": list(map(revise_labels, document.get("column_indexes", ()))),
    }
    return {
        key: revised.get(key, value)
        for key, value in document.items()
        if key in revised or key in _KNOWN_KEYS or not value or allows(key, value)
    }


def _is_arrow_dtype(entry: Mapping[str, Any]) -> bool:
    return str(entry.get("numpy_type")).endswith("[pyarrow]")


def _new_dtype(entry: Mapping[str, Any], old: Any, change: Change) -> dict[str, Any]:
    """The parts of a column's entry that differ once it is written anew."""
    new = old if change.values is None else change.values.type
    is_blank, numpy_type = change.action is Action.BLANK, str(entry.get("numpy_type"))
    # fastparquet reads a categorical by one dictionary for the whole file. PyArrow needs no hint.
    was_categorical = entry.get("pandas_type") == "categorical"
    if new == old and not was_categorical and not (is_blank and numpy_type.islower()):
        return {}
    if _is_arrow_dtype(entry):
        return {} if new == old else {"numpy_type": f"{new}[pyarrow]"}
    new = new.value_type if pa.types.is_dictionary(new) else new
    if pa.types.is_integer(new) and (was_categorical or "int" in numpy_type.lower() or new != old):
        is_nullable = is_blank or was_categorical or not numpy_type.startswith(("int", "uint"))
        name = str(new).replace("uint", "UInt").replace("int", "Int") if is_nullable else str(new)
        return _dtype(str(new), name)
    if pa.types.is_boolean(new):
        return _dtype("bool", "boolean")
    if new == old and not was_categorical:
        return {}
    if pa.types.is_decimal(new):
        return _dtype("decimal", "object", {"precision": new.precision, "scale": new.scale})
    if pa.types.is_floating(new):
        return _dtype(f"float{new.bit_width}", f"float{new.bit_width}")
    if pa.types.is_timestamp(new):
        return _dtype("datetime", f"datetime64[{new.unit}]")
    return _dtype("unicode", "object")


def _dtype(pandas_type: str, numpy_type: str, parameters: Any = None) -> dict[str, Any]:
    return {"pandas_type": pandas_type, "numpy_type": numpy_type, "metadata": parameters}
