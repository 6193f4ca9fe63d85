"""The categories that no row of a kept column has. Its chunks hold them, and are copied whole."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from ..columnar import nested
from .fields import PageHeader
from .reading import Group, Reader

MAX_CATEGORY_BYTES = 2**24  # that are held at one time, for all columns


class Categories(NamedTuple):
    unused: list[tuple[int, Any]]  # leaves, each with an array
    too_large: set[int]  # the leaves that could not be searched, and so cannot be copied


def find_unused(
    reader: Reader, leaves: Iterable[int], listed: Mapping[int, list[bytes]]
) -> Categories:
    """`listed` has the categories that a leaf's metadata names."""
    unused_by_leaf: dict[int, Any] = dict.fromkeys(leaves)
    too_large: set[int] = set()
    digests: dict[int, bytes] = {}  # of each leaf's last dictionary, which most writers repeat
    held = 0
    for group in reader.groups() if unused_by_leaf else ():
        for leaf in list(unused_by_leaf):
            if (found := reader.find_dictionary(group, leaf)) is None:
                continue
            header, start = found
            size = header[PageHeader.UNCOMPRESSED_PAGE_SIZE]
            if size <= MAX_CATEGORY_BYTES:
                page = reader.bytes.read(start, header[PageHeader.COMPRESSED_PAGE_SIZE])
                digest = hashlib.sha256(page).digest()
                if digests.get(leaf) == digest:
                    continue
                digests[leaf] = digest
            if held + size > MAX_CATEGORY_BYTES:
                too_large.add(leaf)
                held -= getattr(unused_by_leaf.pop(leaf), "nbytes", 0)
            elif entries := list(reader.dictionary(group, leaf)):
                unused = _remove_used(reader, group, leaf, pa.chunked_array(entries))
                if len(unused):
                    earlier = [] if unused_by_leaf[leaf] is None else unused_by_leaf[leaf].chunks
                    unused_by_leaf[leaf] = pa.chunked_array([*earlier, *unused.chunks])
                    held += unused.nbytes
    found_unused = [
        (leaf, entries) for leaf, entries in unused_by_leaf.items() if entries is not None
    ]
    found_unused += [(leaf, pa.chunked_array([entries])) for leaf, entries in listed.items()]
    # An entry that one row group lacks may be in another.
    for group in reader.groups() if found_unused else ():
        found_unused = [
            (leaf, remaining)
            for leaf, entries in found_unused
            if len(remaining := _remove_used(reader, group, leaf, entries))
        ]
        if not found_unused:
            break
    return Categories(found_unused, too_large)


def _remove_used(reader: Reader, group: Group, leaf: int, entries: Any) -> Any:
    for batch in reader.batches(group, leaf, reader.batch_rows(group, [leaf])):
        ((values, _),) = nested.leaf_values(batch.column(0))
        used = nested.storage_of(values).cast(entries.type)
        entries = entries.filter(pc.invert(pc.is_in(entries, used)))
        if not len(entries):
            break
    return entries
