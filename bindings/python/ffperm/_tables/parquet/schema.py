"""A file's schema as a tree, and the path that a plan has for each leaf."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._io.messages import Failure
from ..._plan.names import Path
from . import thrift
from .fields import ConvertedType, FieldRepetitionType, LogicalType, SchemaElement
from .thrift import Struct


def _is_repeated(element: Struct) -> bool:
    return element.get(SchemaElement.REPETITION_TYPE) == FieldRepetitionType.REPEATED


class Leaf(NamedTuple):
    path: Path
    elements: tuple[Struct, ...]  # from its column's down to its own
    # For each key of the path, its nesting depth in the batches of Reader, where every group is a
    # struct and every repeated field a list.
    depths: tuple[int, ...]
    maps: tuple[Path, ...]  # those that it lies within

    @property
    def element(self) -> Struct:
        return self.elements[-1]

    @property
    def levels(self) -> tuple[int, int]:
        """The greatest levels of definition and of repetition."""
        repetitions = [element.get(SchemaElement.REPETITION_TYPE, 0) for element in self.elements]
        required = repetitions.count(FieldRepetitionType.REQUIRED)
        return len(repetitions) - required, repetitions.count(FieldRepetitionType.REPEATED)

    def with_element(self, element: Struct) -> "Leaf":
        return self._replace(elements=(*self.elements[:-1], element))

    def _enter(self, element: Struct, *keys: str | None) -> "Leaf":
        """Extends the path to a child. Of its keys, None names the items of a repeated one."""
        depth = len(self.elements) + sum(map(_is_repeated, self.elements))
        depths = (depth + (key is None and _is_repeated(element)) for key in keys)
        return Leaf(self.path + keys, (*self.elements, element), (*self.depths, *depths), self.maps)


class Node(NamedTuple):
    element: Struct
    children: list["Node"]

    @staticmethod
    def parse(elements: Iterator[Struct]) -> "Node":
        element = next(elements).up_to(SchemaElement.LOGICAL_TYPE)
        count = element.get(SchemaElement.NUM_CHILDREN, 0)
        return Node(element, [Node.parse(elements) for _ in range(count)])

    @property
    def name(self) -> str:
        return bytes(self.element[SchemaElement.NAME]).decode(errors="replace")

    def _is(self, converted: Sequence[int], logical: int) -> bool:
        is_converted = self.element.get(SchemaElement.CONVERTED_TYPE) in converted
        return is_converted or logical in self.element.get(SchemaElement.LOGICAL_TYPE, ())

    def _has_three_levels(self) -> bool:
        """Requires a list. Older writers leave out the middle level, which has the one child."""
        (item,) = self.children
        is_item = item.name in ("array", f"{self.name}_tuple") or len(item.children) != 1
        return not is_item and not _is_repeated(item.children[0].element)

    def leaves(self) -> list[Leaf]:
        """Requires the root."""
        return list(self._field_leaves(Leaf((), (), (), ())))

    def _field_leaves(self, parent: Leaf) -> Iterator[Leaf]:
        for child in self.children:
            keys = (child.name, None) if _is_repeated(child.element) else (child.name,)
            yield from child._leaves(parent._enter(child.element, *keys))

    def _leaves(self, parent: Leaf) -> Iterator[Leaf]:
        is_collection = len(self.children) == 1 and _is_repeated(self.children[0].element)
        if not self.children:
            yield parent
        elif is_collection and self._is([ConvertedType.LIST], LogicalType.LIST):
            (item,) = self.children
            if not self._has_three_levels():
                yield from item._leaves(parent._enter(item.element, None))
            else:
                (inner,) = item.children
                yield from inner._leaves(parent._enter(item.element)._enter(inner.element, None))
        elif (
            is_collection
            and self._is([ConvertedType.MAP, ConvertedType.MAP_KEY_VALUE], LogicalType.MAP)
            and len(self.children[0].children) in (1, 2)
        ):
            (entry,) = self.children
            if len(entry.children) == 2:
                parent = parent._replace(maps=(*parent.maps, parent.path))
            parent = parent._enter(entry.element, None)
            for key, part in zip(("key", "value"), entry.children, strict=False):
                yield from part._leaves(parent._enter(part.element, key))
        else:
            yield from self._field_leaves(parent)

    def flatten(self, leaves: Iterator[Struct | None]) -> list[Struct]:
        """The elements, with these in place of the leaves. None and empty groups go."""
        if not self.children:
            return [] if (leaf := next(leaves)) is None else [leaf]
        parts = [part for child in self.children if (part := child.flatten(leaves))]
        own = self.element.copy().put(SchemaElement.NUM_CHILDREN, thrift.I32, len(parts))
        elements = [own, *(element for part in parts for element in part)] if parts else []
        is_list = len(self.children) == 1 and self._is([ConvertedType.LIST], LogicalType.LIST)
        if (
            parts
            and is_list
            and Node.parse(iter(elements))._has_three_levels() != self._has_three_levels()
        ):
            raise Failure(
                f'"{self.name}" is a list in an old layout, which readers would misread with one '
                "field left. Use blank in place of drop"
            )
        return elements
