"""A file's key-value metadata, with the copy of its schema that Arrow keeps there."""

import base64
from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

from ..._io.messages import Failure
from ..._plan.match_columns import Action
from ..._plan.names import Path
from ..columnar import nested, pandas_metadata
from ..columnar.changes import KEEP, Change
from ..columnar.metadata import MetadataFilter
from .footer import translate_read_errors

_ARROW = b"ARROW:schema"


class FileMetadata:
    def __init__(self, entries: Mapping[bytes, bytes], leaf_count: int) -> None:
        self.entries = dict(entries)
        self.schema = None
        if _ARROW in entries:
            with translate_read_errors():
                self.schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(entries[_ARROW])))
            if len(self.leaf_fields()) != leaf_count:
                raise Failure("the file's embedded Arrow schema does not match its columns")
        # PyArrow reads the entries of its own copy, and other readers those of the file.
        own = (self.schema.metadata if self.schema else None) or {}
        self.pandas = pandas_metadata.PandasLayout(self.entries | own)

    def leaf_fields(self) -> list[Any]:
        """Empty if the file has no Arrow schema."""
        return [leaf for field in self.schema or () for _, leaf in nested.leaf_fields(field)]

    def add_range_column(self, name: str) -> None:
        """Describes a new last column, which takes the place of pandas' RangeIndex."""
        description = {pandas_metadata.KEY: self.pandas.with_range_as(name)}
        self.entries |= description
        self.pandas = pandas_metadata.PandasLayout(description)
        if self.schema is not None:
            schema = self.schema.append(pa.field(name, pa.int64()))
            self.schema = schema.with_metadata((schema.metadata or {}) | description)
            self.entries[_ARROW] = _encode(self.schema)

    def add_to_check(self, adding: MetadataFilter) -> None:
        self.revise(adding, [], [], [KEEP] * len(self.leaf_fields()))

    def revise(
        self,
        cleaner: MetadataFilter,
        paths: Sequence[Path],
        old_types: Sequence[Any],
        changes: Sequence[Change],
    ) -> dict[bytes, bytes]:
        """The entries of the output. `old_types` is None for a leaf that is not written anew."""
        types = dict(zip(paths, old_types, strict=True))
        changed = {
            path: change
            for path, change in zip(paths, changes, strict=False)
            if types[path] is not None or change.action is Action.DROP
        }
        entries = {key: value for key, value in self.entries.items() if key != _ARROW}
        entries = cleaner.clean_table(entries, types, changed)
        if self.schema is None:
            return entries
        fields, at = [], 0
        for field in self.schema:
            own = []
            for _, leaf in nested.leaf_fields(field):
                is_converted = changes[at].action is Action.CONVERT
                own.append(
                    _retype(leaf, old_types[at], changes[at]) if is_converted else changes[at]
                )
                at += 1
            if new := nested.rebuild(field, pa.nulls(0, field.type), own, cleaner.clean_field):
                fields.append(new[0])
        metadata = cleaner.clean_table(self.schema.metadata or {}, types, changed)
        return entries | {_ARROW: _encode(pa.schema(fields, metadata or None))}


def _retype(field: Any, old_type: Any, change: Change) -> Change:
    """The change in the Arrow schema's terms, which tell more types apart than Parquet's."""
    if change.values.type != old_type:
        return change
    data_type = field.type
    if pa.types.is_dictionary(data_type):
        # With a tweak for each row, the tokens can outnumber the values.
        indices = data_type.index_type if data_type.index_type.bit_width >= 32 else pa.int32()
        data_type = pa.dictionary(indices, data_type.value_type)
    return change._replace(values=pa.nulls(0, data_type))


def _encode(schema: Any) -> bytes:
    return base64.b64encode(schema.serialize().to_pybytes())
