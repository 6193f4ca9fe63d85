"""A file's footer, and its schema as a tree."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..messages import Failure
from ..names import Path
from . import thrift
from .fields import MAGIC, REPEATED, Chunk, Element, File, Group
from .thrift import Struct

_MAP, _LIST = 1, 3  # as converted types; as logical types they are the fields 2 and 3


def damaged(cause: str) -> Failure:
    return Failure(f"the Parquet file cannot be read: {cause}")


def ending(footer: Struct) -> bytes:
    data = thrift.encode(footer)
    return data + len(data).to_bytes(4, "little") + MAGIC


def parse_ending(data: bytes) -> Struct:
    return thrift.Reader(data[-8 - int.from_bytes(data[-8:-4], "little") : -8]).struct()


def read_footer(descriptor: int) -> Struct:
    size = os.fstat(descriptor).st_size
    tail = os.pread(descriptor, 8, max(size - 8, 0))
    length = int.from_bytes(tail[:4], "little") + 8
    if tail[4:] != MAGIC or length + len(MAGIC) > size:
        raise damaged("it has no footer, so it may have been cut short")
    footer = parse_ending(os.pread(descriptor, length, size - length))
    chunks = (c for group in footer.listed(File.GROUPS) for c in group.listed(Group.CHUNKS))
    if File.ENCRYPTION in footer or any(chunk.get(Chunk.PATH) for chunk in chunks):
        raise damaged("its columns are encrypted, or lie in other files")
    return footer


def notes_of(footer: Struct) -> dict[bytes, bytes]:
    return {note[1]: note.get(2, b"") for note in footer.listed(File.NOTES)}


def with_notes(footer: Struct, notes: dict[bytes, bytes]) -> Struct:
    pairs = [Struct().put(1, thrift.BINARY, k).put(2, thrift.BINARY, v) for k, v in notes.items()]
    footer = footer.without(File.NOTES)
    return (
        footer.put(File.NOTES, thrift.LIST, thrift.Items(thrift.STRUCT, pairs)) if pairs else footer
    )


class Node(NamedTuple):
    element: Struct
    children: list["Node"]

    @staticmethod
    def of(footer: Struct) -> "Node":
        elements = iter(footer.listed(File.SCHEMA))

        def take() -> Node:
            element = next(elements)
            return Node(element, [take() for _ in range(element.get(Element.CHILDREN, 0))])

        return take()

    @property
    def name(self) -> str:
        return bytes(self.element[Element.NAME]).decode(errors="replace")

    def _is(self, converted: int, logical: int) -> bool:
        element = self.element
        return element.get(Element.CONVERTED) == converted or logical in element.get(
            Element.LOGICAL, ()
        )

    def leaves(self) -> Iterator[tuple[Path, Struct]]:
        """The path and element of each, below the root."""
        for child in self.children:
            is_repeated = child.element.get(Element.REPETITION) == REPEATED
            yield from child._leaves((child.name, None) if is_repeated else (child.name,))

    def _leaves(self, path: Path) -> Iterator[tuple[Path, Struct]]:
        if not self.children:
            yield path, self.element
        elif self._is(_MAP, 2):
            for key, part in zip(("key", "value"), self.children[0].children, strict=False):
                yield from part._leaves((*path, None, key))
        elif self._is(_LIST, 3):
            # Older writers leave out the middle one of a list's three levels.
            (item,) = self.children
            has_middle = len(item.children) == 1 and item.name not in (
                "array",
                f"{self.name}_tuple",
            )
            yield from (item.children[0] if has_middle else item)._leaves((*path, None))
        else:
            yield from ((path + inner, leaf) for inner, leaf in self.leaves())

    def flattened(
        self, leaves: Iterator[Struct | None], group: Callable[[Struct], Struct] = Struct.without
    ) -> list[Struct]:
        """The elements, with these in place of the leaves. None and empty groups go."""
        if not self.children:
            return [] if (leaf := next(leaves)) is None else [leaf]
        parts = [part for child in self.children if (part := child.flattened(leaves, group))]
        if (
            self._is(_MAP, 2)
            and parts
            and parts[0][0][Element.CHILDREN] < len(self.children[0].children)
        ):
            raise Failure(f'"{self.name}" is a map, so it can only be dropped whole')
        own = group(self.element).put(Element.CHILDREN, thrift.I32, len(parts))
        return [own, *(element for part in parts for element in part)] if parts else []


def with_schema(footer: Struct, elements: list[Struct]) -> Struct:
    return footer.without().put(File.SCHEMA, thrift.LIST, thrift.Items(thrift.STRUCT, elements))
