"""Spark's schema as JSON, which it keeps in a file's metadata. Each field has its own metadata."""

from collections.abc import Callable, Mapping
from typing import Any

import pyarrow as pa

from ..._plan.match_columns import Action
from ..._plan.names import Path
from .changes import Change

KEY = b"org.apache.spark.sql.parquet.row.metadata"
_TYPE_NAMES = {
    **{pa.int8(): "byte", pa.int16(): "short", pa.int32(): "integer", pa.int64(): "long"},
    **{pa.uint8(): "short", pa.uint16(): "integer", pa.uint32(): "long"},
    **{pa.uint64(): "decimal(20,0)", pa.float32(): "float", pa.float64(): "double"},
}
# For each kind of type, the keys of the types within it, and their paths below it.
_PARTS: dict[str, dict[str, Path]] = {
    "array": {"elementType": (None,)},
    "map": {"keyType": (None, "key"), "valueType": (None, "value")},
    "udt": {"sqlType": ()},
}


def is_valid(document: Mapping[str, Any]) -> bool:
    try:
        return document.get("type") == "struct" and bool(revise(document, {}, {}, lambda *_: True))
    except (KeyError, TypeError, AttributeError, RecursionError):
        return False


def revise(
    schema: Mapping[str, Any],
    old_types: Mapping[Path, Any],
    changes: Mapping[Path, Change],
    allows: Callable[[str, Any, Path, bool], bool],
) -> Any:
    """`allows` judges each entry of a field's metadata, such as the labels of a StringIndexer."""
    replaced = {path for path, change in changes.items() if change.action is not Action.KEEP}

    def parents(leaves: Any) -> set[Path]:
        return {leaf[:end] for leaf in leaves for end in range(1, len(leaf) + 1)}

    with_kept, with_replaced = parents(set(old_types) - replaced), parents(replaced)
    dropped = {path for path in replaced if changes[path].action is Action.DROP}
    all_dropped = parents(dropped) - parents(set(old_types) - dropped)

    def revise_field(field: Mapping[str, Any], path: Path) -> dict[str, Any]:
        is_replaced = path in with_replaced and path not in with_kept
        entries = field.get("metadata", {}).items()
        metadata = {key: value for key, value in entries if allows(key, value, path, is_replaced)}
        return {**field, "type": revise_type(field["type"], path), "metadata": metadata}

    def revise_type(old: Any, path: Path) -> Any:
        if isinstance(old, str):
            values = changes[path].values if path in changes else None
            return old if values is None or values.type == old_types[path] else _name(values.type)
        if old["type"] == "struct":
            paths = ((field, (*path, field["name"])) for field in old["fields"])
            return {**old, "fields": [revise_field(f, p) for f, p in paths if p not in all_dropped]}
        parts = _PARTS[old["type"]].items()
        new = {key: revise_type(old[key], path + subpath) for key, subpath in parts if key in old}
        is_reshaped_udt = "sqlType" in new and new["sqlType"] != old["sqlType"]
        return new["sqlType"] if is_reshaped_udt and path in with_replaced else {**old, **new}

    return revise_type(schema, ())


def _name(data_type: Any) -> str:
    if pa.types.is_decimal(data_type):
        return f"decimal({data_type.precision},{data_type.scale})"
    return _TYPE_NAMES.get(data_type, "string")
