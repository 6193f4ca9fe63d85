"""Thrift's compact protocol, in which Parquet describes a file.

PyArrow cannot edit a footer, and rewriting through it loses what it does not model. This keeps
every field, known or not.
"""

from typing import Any, NamedTuple

TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, _MAP, STRUCT = range(1, 13)
_MAX_DEPTH = 32
MAX_ITEMS = 2**18  # in one list


class Items(NamedTuple):
    kind: int
    values: list[Any]  # a struct among them may be encoded already, as bytes


class Struct(dict[int, Any]):
    """The fields by their numbers. A new one needs `put`, which takes its kind."""

    def __init__(self) -> None:
        super().__init__()
        self.kinds: dict[int, int] = {}

    def put(self, number: int, kind: int, value: Any) -> "Struct":
        self[number], self.kinds[number] = value, kind
        return self

    def put_structs(self, number: int, structs: list[Any]) -> "Struct":
        return self.put(number, LIST, Items(STRUCT, structs))

    def up_to(self, last: int) -> "Struct":
        """A shallow copy without the fields that a later parquet.thrift or an extension added."""
        return self.without(*(number for number in self if not 0 < number <= last))

    def copy(self) -> "Struct":
        return self.without()

    def without(self, *numbers: int) -> "Struct":
        """A shallow copy without those fields."""
        other = Struct()
        other.kinds = dict(self.kinds)
        other.update((number, value) for number, value in self.items() if number not in numbers)
        return other

    def listed(self, number: int) -> list[Any]:
        return list(self[number].values) if number in self else []


class Reader:
    """Raises IndexError where the data ends too soon, and ValueError where it is no Thrift.

    A list of more than MAX_ITEMS raises OverflowError.
    """

    def __init__(self, data: bytes, at: int = 0) -> None:
        self._data, self.at = data, at

    def _byte(self) -> int:
        self.at += 1
        return self._data[self.at - 1]

    def _varint(self) -> int:
        number = 0
        for shift in range(0, 70, 7):
            byte = self._byte()
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                return number
        raise ValueError("a number is too long")

    def _value(self, kind: int, depth: int) -> Any:
        if kind in (I16, I32, I64):
            zigzag = self._varint()
            return zigzag >> 1 ^ -(zigzag & 1)
        if kind in (TRUE, FALSE, BYTE):
            return self._byte()
        if kind in (DOUBLE, BINARY):
            size = 8 if kind == DOUBLE else self._varint()
            self.at += size
            if self.at > len(self._data):
                raise IndexError("the data ends within a string")
            return self._data[self.at - size : self.at]
        if depth > _MAX_DEPTH or kind not in (LIST, SET, STRUCT):
            raise ValueError("a value is of no kind that Parquet uses")
        if kind == STRUCT:
            return self.struct(depth + 1)
        count, item_kind = self._list_header()
        return Items(item_kind, [self._value(item_kind, depth + 1) for _ in range(count)])

    def _list_header(self) -> tuple[int, int]:
        count, item_kind = divmod(self._byte(), 16)
        count = self._varint() if count == 15 else count
        if count > MAX_ITEMS:
            raise OverflowError("a list is too long")
        return count, item_kind

    def struct(self, depth: int = 0, encoded_list: int | None = None) -> Struct:
        """The structs in the field `encoded_list` stay bytes, in a fiftieth of the memory."""
        fields, number = Struct(), 0
        while head := self._byte():
            delta, kind = divmod(head, 16)
            number = number + delta if delta else self._value(I16, depth)
            if number == encoded_list and kind == LIST:
                fields.put_structs(number, [self._encoded() for _ in range(self._list_header()[0])])
            else:
                fields.kinds[number] = kind
                fields[number] = None if kind in (TRUE, FALSE) else self._value(kind, depth)
        return fields

    def _encoded(self) -> bytes:
        start = self.at
        self.struct(1)
        return self._data[start : self.at]


def _put_varint(out: bytearray, number: int) -> None:
    while number >= 0x80:
        out.append(number & 0x7F | 0x80)
        number >>= 7
    out.append(number)


def _put_value(out: bytearray, kind: int, value: Any) -> None:
    if kind in (I16, I32, I64):
        _put_varint(out, value << 1 ^ value >> 63)
    elif kind in (TRUE, FALSE, BYTE):
        out.append(value)
    elif kind in (DOUBLE, BINARY):
        if kind == BINARY:
            _put_varint(out, len(value))
        out += value
    elif kind == STRUCT:
        out += value if isinstance(value, bytes) else encode(value)
    else:
        out.append(min(len(value.values), 15) << 4 | value.kind)
        if len(value.values) >= 15:
            _put_varint(out, len(value.values))
        for item in value.values:
            _put_value(out, value.kind, item)


def encode(fields: Struct) -> bytes:
    out, previous = bytearray(), 0
    for number in sorted(fields):
        kind, delta = fields.kinds[number], number - previous
        out.append(delta << 4 | kind if 0 < delta < 16 else kind)
        if not 0 < delta < 16:
            _put_value(out, I16, number)
        if kind not in (TRUE, FALSE):  # whose kind is their value
            _put_value(out, kind, fields[number])
        previous = number
    out.append(0)
    return bytes(out)
