"""A value's way through the library: out of one cipher, into another, or both."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _native
from ._arguments import integer, is_integer, is_typed_value
from ._columns import in_text_slices, map_spelled, steps_beside
from ._errors import Error
from ._info import Sides
from ._integers import IntArray, to_steps
from ._kinds import BroadcastIntegers, Column, Holds, OneInteger, open_column
from ._spelling import Spelling, spell
from ._strings import Mask, Strings

if TYPE_CHECKING:
    from ._cipher import Cipher


class Route(NamedTuple):
    """Decrypts with `source`, and then encrypts with `target`. One of the two may be None."""

    source: "Cipher | None"
    target: "Cipher | None"

    def sides(self) -> Sides:
        first, last = self.source or self.target, self.target or self.source
        assert first is not None
        assert last is not None
        reads = first._info.takes if self.source is None else first._info.gives
        writes = last._info.takes if self.target is None else last._info.gives
        return Sides(first._info, reads, last._info, writes, last._missing)

    def for_spelling(self, spelling: Spelling) -> "Route":
        """With the ciphers that read and write as a typed column is spelled."""
        source, target = self
        typed_target = spelling.typed_results if source else spelling.typed
        return Route(
            source._typed() if source and spelling.typed else source,
            target._typed() if target and typed_target else target,
        )

    def convert(
        self, texts: Strings, steps: IntArray, tweaks: Strings | None, refused: Mask | None
    ) -> Strings:
        """Given `refused`, a bad value raises nothing: its flag is set, and its result is empty."""
        source, target = (None if cipher is None else cipher._handle for cipher in self)

        def call(rows: Strings, m: IntArray, each: Strings | None, flags: Mask | None) -> Strings:
            small = to_steps(m)
            wide = m.tolist() if small is None else small
            return Strings(*_native.convert(source, target, rows, wide, each, flags))

        return in_text_slices(call, texts, steps, tweaks, refused)

    def map(self, value: Any, m: Any, tweaks: Any, errors: object, as_text: bool = False) -> Any:
        """A value or a column, as in Cipher.encrypt. With `as_text`, both sides are strings."""
        if errors not in ("raise", "null"):
            raise Error('errors must be "raise" or "null"')
        is_one = isinstance(value, str | np.datetime64) or is_typed_value(value)
        try:
            if not is_one:
                return self._map_column(value, m, tweaks, errors == "null", as_text)
            column = np.array([value]) if isinstance(value, np.datetime64) else [value]
            return self._map_column(column, integer(m, "m"), tweaks, errors == "null", as_text)[0]
        except Error as error:
            if not (is_one or is_integer(value)):
                raise
            raise Error(error.reason, None, error.position) from None

    def _map_column(self, values: Any, m: Any, tweaks: Any, to_null: bool, as_text: bool) -> Any:
        column: Column
        if is_integer(values):
            column = OneInteger(int(values), "the values")
        else:
            column = open_column(values, "the values", "a column of strings")
        steps = steps_beside(values, m, tweaks)
        if column.holds() is Holds.INTEGERS:
            column = BroadcastIntegers(column, steps)
        if as_text:
            spelling = Spelling(column.strings(allow_bytes=False), column.with_strings)
        else:
            spelling = spell(column, self.sides())
        convert = self.for_spelling(spelling).convert
        return map_spelled(column, spelling, steps, tweaks, convert, to_null)
