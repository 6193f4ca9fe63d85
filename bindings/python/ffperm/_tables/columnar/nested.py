"""Arrow's structs, lists and maps: their leaves, and rebuilding them around changed ones."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from ..._arrays.strings import Offsets, offsets_of
from ..._io.messages import Failure
from ..._plan.match_columns import Action
from ..._plan.names import Path, name_of
from .changes import Change, blanks_all, keeps_all

# Takes a field, its path, and whether all of its values are replaced. Returns it with the metadata
# that may stay.
CleanField: TypeAlias = Callable[[Any, Path, bool], Any]

_LISTS = (
    *(pa.ListType, pa.LargeListType, pa.FixedSizeListType),
    *(pa.ListViewType, pa.LargeListViewType),
)
_CAN_BE_EMPTY = (
    *(pa.string(), pa.large_string(), pa.string_view()),
    *(pa.binary(), pa.large_binary(), pa.binary_view()),
)


def storage_of(array: Any) -> Any:
    return array.storage if isinstance(array, pa.ExtensionArray) else array


def is_dictionary(field: Any) -> bool:
    return bool(pa.types.is_dictionary(getattr(field.type, "storage_type", field.type)))


def children(data_type: Any) -> list[tuple[str | None, Any]]:
    """The keys and fields within a type. A map is a list of a key and a value."""
    data_type = getattr(data_type, "storage_type", data_type)
    if pa.types.is_struct(data_type):
        return [(field.name, field) for field in data_type]
    if pa.types.is_map(data_type):
        entry = [data_type.key_field.with_name("key"), data_type.item_field.with_name("value")]
        return [(None, pa.field("entries", pa.struct(entry), False))]
    return [(None, data_type.value_field)] if isinstance(data_type, _LISTS) else []


def walk(field: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    """The path and field of this one, and of each within it."""
    yield path, field
    for key, child in children(field.type):
        yield from walk(child, (*path, key))


def leaf_fields(field: Any) -> list[tuple[Path, Any]]:
    """The path and field of each leaf of a column, in Parquet's order."""
    return [(path, own) for path, own in walk(field, (field.name,)) if not children(own.type)]


def leaf_values(array: Any, rows: Offsets | None = None) -> Iterator[tuple[Any, Offsets]]:
    """The values of each leaf, and the row of each value."""
    rows = np.arange(len(array)) if rows is None else rows
    if not children(array.type):
        yield array, rows
        return
    parts, lengths = _take_apart(_unchunked_storage(array))
    for part in parts:
        yield from leaf_values(part, rows if lengths is None else np.repeat(rows, lengths))


def _unchunked_storage(array: Any) -> Any:
    return storage_of(array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array)


def _take_apart(array: Any) -> tuple[list[Any], Offsets | None]:
    """The arrays within, and a list's lengths. Nothing is left of what a slice or a null hides."""
    if pa.types.is_struct(array.type):
        return array.flatten(), None
    if pa.types.is_map(array.type):
        ((_, entry),) = children(array.type)
        entries = pa.StructArray.from_arrays(array.values.flatten(), fields=list(entry.type))
        array = pa.Array.from_buffers(
            pa.list_(entry), len(array), array.buffers()[:2], -1, array.offset, [entries]
        )
    return [array.flatten()], array.value_lengths().fill_null(0).to_numpy()


def _keep_metadata(field: Any, _path: Path, _is_replaced: bool) -> Any:
    return field


def rebuild(
    field: Any, array: Any, changes: Sequence[Change], clean: CleanField = _keep_metadata
) -> tuple[Any, Any] | None:
    """A column's field and array with a change for each leaf, or None if no leaf is left."""
    return _rebuild(field, array, changes, clean, (field.name,), False)


def _rebuild(
    field: Any,
    array: Any,
    changes: Sequence[Change],
    clean: CleanField,
    path: Path,
    is_under_null: bool,
) -> tuple[Any, Any] | None:
    if all(change.action is Action.DROP for change in changes):
        return None
    if keeps_all(changes) and all(clean(f, p, False) is f for p, f in walk(field, path)):
        return field, array
    if children(field.type):
        is_blank = blanks_all(changes, len(path) - 1)
        array = _rebuild_nested(field, array, changes, clean, path, is_blank, is_under_null)
    elif changes[0].action is Action.CONVERT:
        array = changes[0].values
    elif changes[0].action is Action.BLANK:
        field, array = _blank_leaf(field, len(array), is_under_null)
    is_replaced = not any(change.action is Action.KEEP for change in changes)
    field = clean(field.with_type(array.type), path, is_replaced)
    if not isinstance(field.type, pa.BaseExtensionType) and field.type != array.type:
        array = _unchunked_storage(array)  # `clean` took its extension type away
    return field, array


def _blank_leaf(field: Any, length: int, is_under_null: bool) -> tuple[Any, Any]:
    """Nulls, or else empty strings. A type with no empty value comes to allow nulls."""
    data_type = field.type
    if pa.types.is_dictionary(data_type):
        entries = data_type.value_type
        data_type = pa.dictionary(data_type.index_type, entries) if field.nullable else entries
    nulls = pa.nulls(length, data_type)
    if field.nullable or is_under_null:
        return field, nulls
    if data_type in _CAN_BE_EMPTY:
        return field, _drop_validity_bitmap(nulls)
    return field.with_nullable(True), nulls


def _rebuild_nested(
    field: Any,
    array: Any,
    changes: Sequence[Change],
    clean: CleanField,
    path: Path,
    is_blank: bool,
    is_under_null: bool,
) -> Any:
    original, array = array, _unchunked_storage(array)
    if is_blank and (field.nullable or not pa.types.is_fixed_size_list(array.type)):
        array = pa.nulls(len(array), array.type)
        is_under_null |= field.nullable or not pa.types.is_struct(array.type)
    parts, lengths = _take_apart(array)
    fields, arrays = [], []
    for (key, child), part in zip(children(field.type), parts, strict=True):
        count = len(leaf_fields(child))
        own, changes = changes[:count], changes[count:]
        if new := _rebuild(child, part, own, clean, (*path, key), is_under_null):
            # A required field has taken on the nulls of its struct, which writers refuse.
            has_own_nulls = lengths is not None or part.null_count > array.null_count
            fields.append(new[0])
            arrays.append(
                new[1] if new[0].nullable or has_own_nulls else _drop_validity_bitmap(new[1])
            )
    nulls = array.is_null() if array.null_count and (field.nullable or not is_blank) else None
    if lengths is None:
        result = pa.StructArray.from_arrays(arrays, fields=fields, mask=nulls)
    else:
        result = _assemble_list(array.type, fields[0], arrays[0], offsets_of(lengths), nulls)
    if getattr(original.type, "storage_type", None) == result.type:
        return original.type.wrap_array(result)
    return result


def _assemble_list(old_type: Any, field: Any, items: Any, offsets: Offsets, nulls: Any) -> Any:
    """A list of the kind that `old_type` is, but a view becomes a plain list."""
    if isinstance(old_type, pa.LargeListType | pa.LargeListViewType):
        return pa.LargeListArray.from_arrays(offsets, items, pa.large_list(field), mask=nulls)
    lists = pa.ListArray.from_arrays(offsets, items, pa.list_(field), mask=nulls)
    if pa.types.is_fixed_size_list(old_type):
        return lists.cast(pa.list_(field, old_type.list_size))
    if not pa.types.is_map(old_type):
        return lists
    key = field.type[0].with_name(old_type.key_field.name)
    value = field.type[1].with_name(old_type.item_field.name)
    entries = pa.StructArray.from_arrays(items.flatten(), fields=[key, value])
    buffers = lists.buffers()[:2]
    return pa.Array.from_buffers(pa.map_(key, value), len(lists), buffers, children=[entries])


def _drop_validity_bitmap(array: Any) -> Any:
    data_type = array.type
    if not array.null_count or pa.types.is_dictionary(data_type) or pa.types.is_null(data_type):
        return array
    if isinstance(array, pa.ExtensionArray):
        return data_type.wrap_array(_drop_validity_bitmap(array.storage))
    if pa.types.is_struct(data_type):
        parts = [array.field(index) for index in range(data_type.num_fields)]
        return pa.StructArray.from_arrays(parts, fields=list(data_type))
    inner = [array.values] if children(data_type) else None
    buffers = array.buffers()[1 : data_type.num_buffers if inner else None]
    return pa.Array.from_buffers(data_type, len(array), [None, *buffers], 0, array.offset, inner)


def check_maps(maps: Sequence[Path], paths: Sequence[Path], changes: Sequence[Change]) -> None:
    """A map that stays needs distinct keys, and values."""
    for path in maps:
        size = len(path)
        within = [(p[size + 1], c) for p, c in zip(paths, changes, strict=True) if p[:size] == path]
        parts = {part for part, change in within if change.action is not Action.DROP}
        has_blank_keys = any(
            part == "key" and change.action is Action.BLANK and change.depth >= size
            for part, change in within
        )
        if len(parts) == 1 or has_blank_keys:
            raise Failure(f'"{name_of(path)}" is a map, so drop or blank it whole')
