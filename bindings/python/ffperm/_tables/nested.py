"""Arrow's structs, lists and maps: their leaves, and rebuilding them around changed ones."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from .._strings import Offsets
from .messages import Failure
from .names import Path, name_of

# Takes a leaf and the table's row of each of its values. Gives the new leaf, or None to drop it.
Visit: TypeAlias = Callable[[Any, Offsets], Any]


def _is_list(kind: Any) -> bool:
    types = pa.types
    return bool(
        types.is_list(kind)
        or types.is_large_list(kind)
        or types.is_fixed_size_list(kind)
        or types.is_map(kind)
    )


def children(kind: Any) -> list[tuple[str | None, Any]]:
    """The keys and fields within a type. A map is a list of a key and a value."""
    kind = getattr(kind, "storage_type", kind)
    if pa.types.is_struct(kind):
        return [(field.name, field) for field in kind]
    if pa.types.is_map(kind):
        entry = pa.struct([kind.key_field.with_name("key"), kind.item_field.with_name("value")])
        return [(None, pa.field("entries", entry, False))]
    return [(None, kind.value_field)] if _is_list(kind) else []


def leaves(field: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    """The path and field of each, in Parquet's order."""
    inner = children(field.type)
    if not inner:
        yield path, field
    for key, child in inner:
        yield from leaves(child, (*path, key))


def with_children(kind: Any, fields: list[Any], path: Path) -> Any:
    """The same type around other fields."""
    kind = getattr(kind, "storage_type", kind)
    if pa.types.is_struct(kind):
        return pa.struct(fields)
    (field,) = fields
    if pa.types.is_map(kind):
        if field.type.num_fields != 2:
            raise Failure(f'"{name_of(path)}" is a map, so it can only be dropped whole')
        key, item = field.type
        return pa.map_(key.with_name(kind.key_field.name), item.with_name(kind.item_field.name))
    if pa.types.is_fixed_size_list(kind):
        return pa.list_(field, kind.list_size)
    return pa.large_list(field) if pa.types.is_large_list(kind) else pa.list_(field)


def bare_field(field: Any, kind: Any) -> Any:
    """For a converted leaf. Its metadata may list its values, as that of a Polars Enum does."""
    kept = {k: v for k, v in (field.metadata or {}).items() if k == b"PARQUET:field_id"}
    return pa.field(field.name, kind, field.nullable, kept or None)


def rebuilt(array: Any, rows: Offsets, visits: list[Visit | None], path: Path) -> Any:
    """The array with each leaf replaced, or None if none is left. A visit of None keeps one."""
    if not any(visits):
        return array
    inner = children(array.type)
    if not inner:
        assert visits[0] is not None
        return visits[0](array, rows)
    array = array.storage if isinstance(array, pa.ExtensionArray) else array
    nulls = array.is_null() if array.null_count else None
    if pa.types.is_struct(array.type):
        parts = array.flatten()  # which makes nulls of what lies under a null
    else:
        # As a plain list, without what a slice or a null hides: that would be plaintext.
        plain = pa.large_list(inner[0][1])
        lists = (
            _map_as_list(array, inner[0][1]) if pa.types.is_map(array.type) else array.cast(plain)
        )
        lengths = lists.value_lengths().fill_null(0).to_numpy()
        parts, rows = [lists.flatten()], np.repeat(rows, lengths)
    fields, arrays = [], []
    for (key, field), part in zip(inner, parts, strict=True):
        count = sum(1 for _ in leaves(field, ()))
        own, visits = visits[:count], visits[count:]
        if (new := rebuilt(part, rows, own, (*path, key))) is not None:
            is_converted_leaf = any(own) and not children(field.type)
            fields.append(
                bare_field(field, new.type) if is_converted_leaf else field.with_type(new.type)
            )
            arrays.append(_without_nulls(new) if is_converted_leaf and not field.nullable else new)
    if not arrays:
        return None
    kind = with_children(array.type, fields, path)
    if pa.types.is_struct(kind):
        return pa.StructArray.from_arrays(arrays, fields=fields, mask=nulls)
    offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
    lists = pa.LargeListArray.from_arrays(offsets, arrays[0], pa.large_list(fields[0]), mask=nulls)
    if not pa.types.is_map(kind):
        return lists.cast(kind)
    short = lists.cast(pa.list_(fields[0]))
    entries = pa.StructArray.from_arrays(
        short.values.flatten(), fields=[kind.key_field, kind.item_field]
    )
    return pa.Array.from_buffers(kind, len(short), short.buffers()[:2], children=[entries])


def _without_nulls(leaf: Any) -> Any:
    """For a required field, whose nulls only lie under those of its struct."""
    if not leaf.null_count or pa.types.is_dictionary(leaf.type):
        return leaf
    return pa.Array.from_buffers(leaf.type, len(leaf), [None, *leaf.buffers()[1:]], 0, leaf.offset)


def _map_as_list(array: Any, entry: Any) -> Any:
    entries = pa.StructArray.from_arrays(array.values.flatten(), fields=list(entry.type))
    buffers = array.buffers()[:2]
    return pa.Array.from_buffers(pa.list_(entry), len(array), buffers, -1, array.offset, [entries])


def leaf_of(array: Any, number: int) -> Any:
    """The leaf with this number. Requires that no list is on the way to it."""
    found = []
    visits: list[Visit | None] = [None] * sum(1 for _ in leaves(pa.field("", array.type), ()))

    def take(leaf: Any, _rows: Offsets) -> Any:
        found.append(leaf)
        return leaf

    visits[number] = take
    rebuilt(array, np.arange(len(array)), visits, ())
    return found[0]
