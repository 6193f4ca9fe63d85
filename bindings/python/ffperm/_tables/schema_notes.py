"""The copies of a schema that pandas and Spark keep in its metadata, and trust over it."""

import json
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from .job import Job
from .messages import Failure
from .names import folded
from .nested import children

PANDAS = b"pandas"
SPARK = b"org.apache.spark.sql.parquet.row.metadata"
_PANDAS_KEYS = ("index_columns", "column_indexes", "columns", "creator", "pandas_version")
_SPARK_INTEGERS = {8: "byte", 16: "short", 32: "integer", 64: "long"}


def parsed(notes: Mapping[bytes, bytes], key: bytes) -> dict[str, Any] | None:
    """None if it is absent, or not what its key says."""
    try:
        note = json.loads(notes[key])
        entries = note["columns" if key == PANDAS else "fields"]
        return note if all("name" in entry.keys() for entry in entries) else None  # noqa: SIM118
    except (KeyError, ValueError, TypeError, AttributeError):
        return None


def pandas_indexes(notes: Mapping[bytes, bytes]) -> list[Any]:
    """Each level of the index: the name of its column, or a dict that describes a range."""
    return list((parsed(notes, PANDAS) or {}).get("index_columns", []))


def pandas_twins(notes: Mapping[bytes, bytes], job: Job) -> dict[str, str]:
    """The columns that hold an index, with the name of the column that each is a copy of."""
    changed = {folded(name) for rules in job.sides for name in (*rules.columns, *rules.drop)}
    indexes = pandas_indexes(notes)
    for index in indexes:
        if isinstance(index, dict) and folded(str(index.get("name"))) in changed:
            raise Failure(
                f'the pandas index is a range that gives every value of "{index["name"]}". Save '
                "the table with index=False, or after reset_index"
            )
    return {
        entry["field_name"]: entry["name"]
        for entry in (parsed(notes, PANDAS) or {}).get("columns", [])
        if entry.get("field_name") in indexes and entry["name"] not in (None, entry["field_name"])
    }


def revised_notes(
    notes: Mapping[bytes, bytes], old: Any, changed: Mapping[str, Any]
) -> dict[bytes, bytes]:
    """Those two notes, for a schema in which these fields are new, or None for dropped."""
    revised = {}
    for key, revise in (PANDAS, _for_pandas), (SPARK, _for_spark):
        if (note := parsed(notes, key)) is not None:
            new = revise(json.loads(notes[key]), old, changed)
            revised[key] = notes[key] if new == note else json.dumps(new).encode()
    return revised


def _for_pandas(note: dict[str, Any], old: Any, changed: Mapping[str, Any]) -> dict[str, Any]:
    dropped = [name for name, field in changed.items() if field is None]
    note["index_columns"] = [i for i in note.get("index_columns", []) if i not in dropped]
    note["columns"] = [e for e in note["columns"] if e.get("field_name", e["name"]) not in dropped]
    for entry in note["columns"]:
        if field := changed.get(entry.get("field_name", entry["name"])):
            _retype_for_pandas(entry, old.field(field.name).type, field.type)
    # Others, such as a frame's attrs, are free text.
    return {key: value for key, value in note.items() if key in _PANDAS_KEYS or not value}


def _retype_for_pandas(entry: dict[str, Any], old: Any, new: Any) -> None:
    if pa.types.is_dictionary(new):
        entry["metadata"] = {**(entry.get("metadata") or {}), "ordered": False}
    elif old == new:
        return
    elif str(entry.get("numpy_type")).endswith("[pyarrow]"):
        entry["numpy_type"] = "object" if children(new) else f"{new}[pyarrow]"
    elif pa.types.is_integer(new):
        is_nullable = not str(entry.get("numpy_type")).startswith(("int", "uint"))
        name = str(new).replace("uint", "UInt").replace("int", "Int") if is_nullable else str(new)
        entry.update(pandas_type=str(new), numpy_type=name, metadata=None)
    elif pa.types.is_decimal(new):
        entry["metadata"] = {"precision": new.precision, "scale": new.scale}
    elif not children(new):
        entry.update(pandas_type="unicode", numpy_type="object", metadata=None)


def _for_spark(note: dict[str, Any], old: Any, changed: Mapping[str, Any]) -> dict[str, Any]:
    new = [changed.get(field.name, field) for field in old]
    return dict(
        _spark_type(note, pa.struct(list(old)), pa.struct([f for f in new if f is not None]))
    )


def _spark_type(noted: Any, old: Any, new: Any) -> Any:
    if old == new:
        return noted
    if pa.types.is_struct(new):
        names = [field.name for field in new]
        fields = [entry for entry in noted["fields"] if entry["name"] in names]
        for entry in fields:
            before, after = (kind.field(entry["name"]).type for kind in (old, new))
            entry["type"] = _spark_type(entry["type"], before, after)
        return noted | {"fields": fields}
    if pa.types.is_map(new):
        keys = _spark_type(noted["keyType"], old.key_type, new.key_type)
        return noted | {
            "keyType": keys,
            "valueType": _spark_type(noted["valueType"], old.item_type, new.item_type),
        }
    if children(new):
        return noted | {
            "elementType": _spark_type(noted["elementType"], old.value_type, new.value_type)
        }
    if pa.types.is_decimal(new):
        return f"decimal({new.precision},{new.scale})"
    if pa.types.is_integer(new):
        return "decimal(20,0)" if new == pa.uint64() else _SPARK_INTEGERS[new.bit_width]
    return "string"
