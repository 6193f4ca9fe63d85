"""The one way of a column through a conversion, whatever holds the column."""

import unicodedata
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._core.conversion import Conversion
from .._core.errors import Error
from .._core.info import Kind
from .adapters import open_column, open_dictionary
from .column import Column
from .integers import IntArray, to_steps
from .slices import in_slices, reindexed, rows_from
from .strings import Strings, StringsBuilder
from .values import BINARY, NUMERAL, TEXT, Type, TypeId, Values, joined


class Outcome(IntEnum):
    """What became of a row: the FF_ROW_* of ffperm.h."""

    CONVERTED = 0
    MISSING = 1  # a null, an empty cell or a placeholder
    REFUSED = 2


class Numerals(NamedTuple):
    """Numbers spelled as text, as in JSON."""

    texts: Strings


class Texts(NamedTuple):
    texts: Strings
    is_binary: bool = False


class Converted(NamedTuple):
    values: Any
    outcomes: NDArray[np.uint8]
    was_normalised: bool


class Batch:
    """Chunks of values on their way through the library, a slice at a time."""

    def __init__(
        self,
        conversion: Conversion,
        steps: IntArray,
        tweaks: tuple[Values | None, Values | None],
        *,
        lenient: bool,
        normalise: bool,
    ) -> None:
        """There is one step, or one for each row. The tweaks are the source's and the target's."""
        self._handles = conversion.handles
        self._steps, self._tweaks = steps, tweaks
        self._lenient = lenient
        self._normalise = normalise and conversion.reader._info.wants_nfc
        self.outcomes = np.empty(0, np.uint8)
        self.was_normalised = False

    def convert(self, chunks: list[Values], result_type: Type) -> list[Values]:
        self.outcomes = np.empty(sum(chunk.rows for chunk in chunks), np.uint8)
        results, first = [], 0
        for chunk in chunks:
            with rows_from(first):
                results.append(self._convert_chunk(chunk, first, result_type))
            first += chunk.rows
        return results

    def _convert_chunk(self, chunk: Values, first: int, value_type: Type) -> Values:
        """Each slice's result is copied once, and then freed."""
        nulls = np.empty(chunk.rows, np.bool_)
        words = np.empty(chunk.rows * value_type.width, np.uint8)
        if chunk.offsets is None or value_type.width:
            strings = StringsBuilder(0 if value_type.width else chunk.rows, 0)
        else:
            strings = StringsBuilder(chunk.rows, chunk.strings().size, chunk.offsets.dtype)

        def convert_slice(rows: slice) -> None:
            place = slice(first + rows.start, first + rows.stop)
            data, offsets, nulls[rows] = self._convert_rows(chunk.part(rows), place, value_type)
            if offsets is None:
                words[value_type.width * rows.start : value_type.width * rows.stop] = data
            else:
                strings.append(Strings(data, offsets))

        in_slices(chunk.rows, convert_slice)
        return (
            Values(value_type, words, None, nulls)
            if value_type.width
            else Values(value_type, *strings.finish(), nulls)
        )

    def _convert_rows(self, values: Values, rows: slice, value_type: Type) -> tuple[Any, Any, Any]:
        steps = self._steps if self._steps.size == 1 else self._steps[rows]
        small_steps = to_steps(steps)
        m = steps.tolist() if small_steps is None else small_steps
        old, new = (None if each is None else each.part(rows) for each in self._tweaks)
        outcomes = self.outcomes[rows]

        def call(given: Values, lenient: bool) -> tuple[Any, Any, Any]:
            return _native.convert_column(
                *self._handles, given, m, old, new, value_type, lenient, outcomes
            )

        result = call(values, self._lenient or self._normalise)
        if not self._normalise or not (refused := outcomes == Outcome.REFUSED).any():
            return result
        composed = _composed(values, np.flatnonzero(refused))
        self.was_normalised |= composed is not values
        return result if composed is values and self._lenient else call(composed, self._lenient)


def _composed(values: Values, rows: NDArray[Any]) -> Values:
    """With those rows in NFC, apart from their padding, or the same object if they all are."""
    strings, changed = values.strings(), {}
    for row in rows.tolist():
        text = strings.text(row)
        if "\ufffd" not in text and not unicodedata.is_normalized("NFC", bare := text.strip()):
            changed[row] = text.replace(bare, unicodedata.normalize("NFC", bare), 1)
    if not changed:
        return values
    strings = strings.replaced(np.array(list(changed)), Strings.of(list(changed.values())))
    return Values(values.type, *strings, values.nulls)


def result_type(conversion: Conversion, name: str, value_type: Type, *other_types: Type) -> Type:
    """Raises TypeError unless each of the types suits the format."""
    for other in other_types:
        _native.result_type(*conversion.handles, other, name)
    return Type(*_native.result_type(*conversion.handles, value_type, name))


def convert_column(
    conversion: Conversion,
    column: Any,
    name: str,
    *,
    steps: int = 1,
    source_tweaks: Texts | None = None,
    target_tweaks: Texts | None = None,
    lenient: bool = False,
    normalise: bool = False,
) -> Converted:
    """Strings give Strings, Numerals give Numerals or Strings, and a user's column its own kind.

    A refused row raises Error, or with `lenient` is null or empty. A type that does not suit the
    format raises TypeError. `normalise` gives text that is not in NFC the token of its NFC form.
    """
    old, new = (
        None if each is None else Values(BINARY if each.is_binary else TEXT, *each.texts)
        for each in (source_tweaks, target_tweaks)
    )
    m = np.array([steps], object)
    batch = Batch(conversion, m, (old, new), lenient=lenient, normalise=normalise)
    if isinstance(column, Strings):
        results: Any = batch.convert([Values(TEXT, *column)], TEXT)[0].strings()
    elif isinstance(column, Numerals):
        value_type = result_type(conversion, name, NUMERAL)
        # The other formats read a number as it is written, so that 7.0 never comes back as 7.
        is_amount = Kind.DECIMAL in (conversion.reads, conversion.writes)
        as_written = conversion.reads is Kind.DIGITS or not is_amount
        given, wanted = (TEXT, TEXT) if as_written else (NUMERAL, value_type)
        results = batch.convert([Values(given, *column.texts)], wanted)[0].strings()
        results = Numerals(results) if value_type == NUMERAL else results
    else:
        source = open_column(column, name)
        chunks = source.chunks()
        value_type = result_type(conversion, name, chunks[0].type, *source.other_types)
        results = source.wrap(source.with_chunks(batch.convert(chunks, value_type)))
    return Converted(results, batch.outcomes, batch.was_normalised)


def convert_distinct(convert: Callable[[Any], Converted], column: Any) -> Converted:
    """As convert(column), but a dictionary or category column has each value converted once.

    Requires that a row's result depends on its value alone, so on no tweak or m of its own.
    """
    if (dictionary := open_dictionary(column)) is not None:
        distinct, indices, expand = dictionary
        try:
            with reindexed(lambda at: int(np.argmax(indices == at))):
                values, outcomes, was_normalised = convert(distinct)
        except TypeError:
            pass  # its message names a row of `distinct`, so let the whole column raise it
        else:
            return Converted(expand(values), outcomes[indices], was_normalised)
    return convert(column)


def distinct_values(column: Any) -> Any:
    """A dictionary or category column with one row for each value, or any other as it is."""
    dictionary = open_dictionary(column)
    return column if dictionary is None else dictionary.distinct


def check_cell_tweaks(column: Column, values: Values) -> None:
    """The cell rule treats text, bytes and UUIDs differently, so their type must be clear."""
    if TEXT in column.other_types:
        raise TypeError(f"{column.name} must not mix strings and bytes to be a tweak")
    if values.type == BINARY and not column.marks_bytes:
        sizes = np.diff(values.offsets)[slice(None) if values.present is None else values.present]
        if sizes.size and (sizes == 16).all():
            raise TypeError(
                f"{column.name} may hold UUIDs or plain bytes, which give different tweaks. If "
                "they are UUIDs, make them text, as str(uuid.UUID(bytes=value)) does. Only if they "
                "were encrypted as plain bytes, use an Arrow table with the type binary"
            )


def as_texts(column: Any, name: str) -> Texts:
    """Each row as it counts as a tweak, before any trimming. A null is empty."""
    if isinstance(column, Strings | Numerals):
        return Texts(column if isinstance(column, Strings) else column.texts)
    refusal = TypeError(f"{name} must hold text, numbers, dates or UUIDs to be a tweak")
    try:
        source = open_column(column, name)
        values = joined(source.chunks(allow_bytes=True))
    except TypeError:
        raise refusal from None
    # Files of text spell a timestamp in many ways, so a table's tokens would depend on its file.
    if values.type.id in (TypeId.TIMESTAMP, TypeId.INSTANT):
        raise refusal
    check_cell_tweaks(source, values)
    if values.type.is_text and values.present is None:
        return Texts(values.strings(), values.type == BINARY)
    return Texts(Strings(*_native.column_texts(values)), values.type == BINARY)


def is_text(column: Any) -> bool:
    """Whether this is Strings, or a user's column of strings."""
    if isinstance(column, Strings | Numerals):
        return isinstance(column, Strings)
    try:
        return open_column(column, "the column").chunks()[0].type == TEXT
    except (TypeError, Error):
        return False


def with_texts(column: Any, texts: Strings) -> Any:
    """A column like this one of strings, with its nulls, and with these texts in its other rows."""
    if isinstance(column, Strings):
        return texts
    source = open_column(column, "the column")
    if source.present is not None:
        texts = texts.select(source.present).spread(source.present)
    return source.wrap(source.with_chunks([Values(TEXT, *texts, source.nulls)]))
