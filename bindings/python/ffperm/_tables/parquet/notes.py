"""A file's key-value metadata, of which only what is known to hold no value is carried over."""

import base64
import json
import re
from binascii import unhexlify
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ... import _scan
from ..._strings import Strings
from ..job import Column, Job
from ..messages import Failure
from ..names import Path, looks_like_a_name
from ..nested import bare_field, children, leaves, with_children
from ..schema_notes import PANDAS, SPARK, revised_notes
from .fields import MAGIC, File
from .footer import ending, notes_of
from .thrift import Struct

_ARROW = b"ARROW:schema"
# Settings of the writer, which hold no data and may change how other columns are read.
_HARMLESS = (
    rb"org\.apache\.spark\.(version|legacy\w+|timeZone)|"
    rb"writer\.(time\.zone|model\.name|date\.proleptic|zone\.conversion\.legacy)|"
    rb"PARQUET:field_id|_PL_CATEGORICAL2?|ARROW:extension:name"
)
_ENUMS = (b"_PL_ENUM_VALUES", b"_PL_ENUM_VALUES2")
_LONGEST_NOTE = 2**16


def _readings(key: bytes, note: bytes) -> bytes | None:
    """A note, and what it says under each common encoding. None if it cannot be read."""
    if len(key + note) > _LONGEST_NOTE or re.search(rb"[\0-\x08\x0e-\x1f]", key + note):
        return None
    found = [key, note]
    with suppress(ValueError):
        found.append(json.dumps(json.loads(note), ensure_ascii=False).encode(errors="replace"))
    for decode in partial(base64.b64decode, validate=True), unhexlify:
        with suppress(ValueError):
            found.append(decode(note))
            if len(note) > 64 and not found[-1].decode("latin-1").isprintable():
                return None  # it is packed, perhaps compressed
    return b"\n".join(found)


def enum_entries(field: Any) -> Iterator[bytes]:
    """Polars lists an Enum's categories in its field, each after its length and a semicolon."""
    text = next((v for k, v in (field.metadata or {}).items() if k in _ENUMS), b"")
    at = 0
    while found := re.compile(rb"(\d+);").match(text, at):
        at = found.end() + int(found[1])
        yield text[found.end() : at]


class Notes:
    """Watches the values that are converted, to see which notes mention one."""

    def __init__(self, footer: Struct, job: Job, leaf_count: int) -> None:
        self._footer, self._job = footer, job
        self.stored = notes_of(footer)
        self.schema = None
        self.fields: list[Any] = [None] * leaf_count  # as ARROW:schema has them, if there is one
        if _ARROW in self.stored:
            self.schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(self.stored[_ARROW])))
            self.fields = [leaf for field in self.schema for _, leaf in leaves(field, ())]
            if len(self.fields) != leaf_count:
                raise Failure("the file's copy of its Arrow schema does not match its columns")
        owners = [self.schema, *self.schema, *self.fields] if self.schema else []
        pairs = {pair for owner in owners for pair in (owner.metadata or {}).items()}
        self._suspects = {
            (key, value): _readings(key, value)
            for key, value in pairs | set(self.stored.items())
            if key not in (_ARROW, PANDAS, SPARK, *_ENUMS) and not re.fullmatch(_HARMLESS, key)
        }
        self.unused: dict[str, Strings] = {}  # categories that no row of a kept column has

    def watch(self, column: Column, cells: Strings) -> None:
        if not self._job.hides or not (self._suspects or self.unused):
            return
        values = cells.data, *_scan.strip(cells.spans())
        for pair, text in self._suspects.items():
            if text is not None and _scan.PhraseIndex(text).contains(values).any():
                self._suspects[pair] = None
        for name, entries in self.unused.items():
            if _scan.among(values, entries.spans(), False).any():
                raise Failure(
                    f'the categories of column "{name}" hold values of column "{column.name}" that '
                    f'none of its own rows has. Save "{name}" as strings'
                )

    def _harmless(self, notes: Mapping[bytes, bytes] | None) -> dict[bytes, bytes]:
        kept = {}
        for key, value in (notes or {}).items():
            if not self._job.hides or self._suspects.get((key, value), b"") is not None:
                kept[key] = value
                continue
            name = key.decode(errors="replace")
            is_shown = looks_like_a_name(name) and re.fullmatch(r"[a-z_.:]+|[A-Z_:]+", name)
            which = f'the metadata "{name}"' if is_shown else "an entry of the metadata"
            self._job.tell_once(f"{which} may hold values of a converted column, so it is left out")
        return kept

    def _field(self, field: Any, path: Path, types: Iterator[Any]) -> Any:
        """Each leaf's entry in `types` is None to drop, True to keep, or its old and new type."""
        inner = children(field.type)
        if inner:
            new = [self._field(child, (*path, key), types) for key, child in inner]
            if all(child is old for child, (_, old) in zip(new, inner, strict=True)):
                return self._cleaned(field)
            left = [child for child in new if child is not None]
            return (
                self._cleaned(field.with_type(with_children(field.type, left, path)))
                if left
                else None
            )
        change = next(types)
        if change is None or change is True:
            return change and self._cleaned(field)
        before, after = change
        kind = field.type
        if pa.types.is_dictionary(kind) and before == after:
            # With a tweak for each row, the tokens can outnumber the values.
            indexes = kind.index_type if kind.index_type.bit_width >= 32 else pa.int32()
            return bare_field(field, pa.dictionary(indexes, kind.value_type))
        return bare_field(field, kind if before == after else after)

    def _cleaned(self, field: Any) -> Any:
        kept = self._harmless(field.metadata)
        return field if kept == (field.metadata or {}) else field.with_metadata(kept)

    def revised(self, types: list[Any], touched: set[str]) -> dict[bytes, bytes]:
        """The notes of the output, once all values have been seen. `touched` names top columns."""
        old = self.schema
        if old is None and {PANDAS, SPARK} & set(self.stored):
            bare = pa.BufferReader(MAGIC + ending(self._footer.without(File.NOTES)))
            old = pq.read_metadata(bare).schema.to_arrow_schema()
        if old is None:
            return self._harmless(self.stored)
        each = iter(types)
        new = [(field.name, self._field(field, (field.name,), each)) for field in old]
        changed = {name: field for name, field in new if name in touched}

        def revise(notes: Mapping[bytes, bytes]) -> dict[bytes, bytes]:
            copies = revised_notes(notes, old, changed)
            if {PANDAS, SPARK} & set(notes) - set(copies) or _has_attrs(notes):
                self._job.tell_once("free-form metadata of pandas or Spark is left out")
            kept = self._harmless(notes).items()
            return {k: copies.get(k, v) for k, v in kept if k in copies or k not in (PANDAS, SPARK)}

        notes = revise(self.stored)
        if self.schema is not None:
            fields = [field for _, field in new if field is not None]
            schema = pa.schema(fields, revise(old.metadata or {}) or None)
            notes[_ARROW] = base64.b64encode(schema.serialize().to_pybytes())
        return notes


def _has_attrs(notes: Mapping[bytes, bytes]) -> bool:
    return re.search(rb'"attributes": ?\{"', notes.get(PANDAS, b"")) is not None
