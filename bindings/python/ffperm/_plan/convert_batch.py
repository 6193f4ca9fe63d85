"""Converting a batch of rows, whatever container they came from.

A column's tweaks may come from another converted column, so columns are converted on demand. A
tweak is the text that decryption gives for that column, which is the same in both directions even
where a format changes the spelling of a value.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from .._arrays import driver
from .._arrays.driver import Converted, Numerals, Outcome, Texts
from .._arrays.strings import Mask, Strings, concatenate
from .._core.errors import Error
from .._io.messages import Failure, describe
from . import advice
from .causes import with_cause
from .cells import Cells
from .convert_column import TweakedRule, convert_column
from .converter import TableConverter
from .leak_check import texts_of
from .match_columns import Action, ColumnMatch
from .model import Rule
from .names import folded, name_of
from .prefixes import prefix_sizes, remove_prefixes


class Field(NamedTuple):
    match: ColumnMatch
    cells: Cells
    only_gives_tweaks: bool = False  # whether another call converts, checks and counts it


class BatchResult(NamedTuple):
    results: list[Converted | None]  # for each field; None unless it is converted
    is_rejected: Mask  # for each row, whether a value of it was refused


def needs_cells(table: TableConverter, match: ColumnMatch) -> bool:
    """Whether a container must read this column and give it to `convert_batch`."""
    is_checked = match.is_hidden and table.leak_check.needs_values
    return match.action is Action.CONVERT or bool(match.tweak_names) or match.is_json or is_checked


def convert_batch(table: TableConverter, row_count: int, fields: Sequence[Field]) -> BatchResult:
    """One column may come as several fields. Dropping and blanking are left to the container."""
    for match, cells, only_gives_tweaks in fields:
        if match.is_hidden and not only_gives_tweaks:
            table.leak_check.check(match.name, cells.values)
    batch = _Batch(table, row_count, fields)
    results: list[Converted | None] = [None] * len(fields)
    for index, (match, cells, only_gives_tweaks) in enumerate(fields):
        if match.action is Action.CONVERT and not only_gives_tweaks:
            results[index] = result = batch.convert(index)
            label = f"{table.name}.{match.name}" if table.name else match.name
            table.report.count_cells(label, result.outcomes)
            advice.check_column(table, match, cells.values, result)
    return BatchResult(results, batch.is_rejected)


def warn_of_copies(table: TableConverter, columns: Sequence[Field]) -> None:
    """Takes the first rows of every column, and warns of a kept one that repeats a hidden one."""
    if not table.converter.encrypts:
        return

    def contents(cells: Cells) -> tuple[bytes, bytes]:
        texts = texts_of(cells.values)
        return texts.packed().tobytes(), np.diff(texts.offsets).astype(np.int64).tobytes()

    hidden = {contents(cells): match.name for match, cells, _ in columns if match.is_hidden}
    for index, (match, cells, _) in enumerate(columns):
        if match.action is Action.KEEP and (own := contents(cells))[0] and own in hidden:
            table.matcher.warn_of_copy(index, match.name, hidden[own], "the first values")


class _Batch:
    def __init__(self, table: TableConverter, row_count: int, fields: Sequence[Field]) -> None:
        self._table, self._fields = table, fields
        self.is_rejected = np.zeros(row_count, np.bool_)
        self._results: dict[int, Converted] = {}
        self._tweaks: dict[tuple[str, bool], Texts] = {}

    def convert(self, index: int) -> Converted:
        if index not in self._results:
            match, cells, _ = field = self._fields[index]
            old = self._with_tweaks(match.old, cells, is_new=False)
            new = self._with_tweaks(match.new, cells, is_new=True)
            self._results[index] = self._convert_values(self._table, field, cells.values, old, new)
        return self._results[index]

    def _convert_values(
        self,
        table: TableConverter,
        field: Field,
        values: Any,
        old: TweakedRule | None,
        new: TweakedRule | None,
    ) -> Converted:
        with _naming_place(field):
            result = convert_column(table, field.match.name, values, old, new)
        self.is_rejected[field.cells.rows[result.outcomes == Outcome.REFUSED]] = True
        return result

    def _with_tweaks(self, rule: Rule | None, cells: Cells, is_new: bool) -> TweakedRule | None:
        """`is_new` picks the plan that encrypts, and not the one that decrypts."""
        if rule is None or rule.tweak_column is None:
            return None if rule is None else TweakedRule(rule, None)
        key = rule.tweak_column, is_new
        if key not in self._tweaks:
            self._tweaks[key] = self._tweak_of_each_row(*key)
        tweaks = self._tweaks[key]
        own = Strings.joined(tweaks.texts.spans(cells.rows))
        # The library trims no binary tweak.
        return TweakedRule(rule, Texts(own, tweaks.is_binary or self._table.spaces_are_significant))

    def _tweak_of_each_row(self, name: str, is_new: bool) -> Texts:
        """Empty for a row that lacks the field."""
        row_count = self.is_rejected.size
        sources = [at for at, field in enumerate(self._fields) if name in field.match.tweak_names]
        if not sources:
            value = Strings.of([self._table.partition_values.get(folded(name), "")])
            advice.check_tweaks(self._table, name, value, may_be_read_as_number=True)
            return Texts(Strings.joined(value.spans(np.zeros(row_count, np.int64))))
        # In a record that has the name in two spellings, the exact one counts, so it comes last.
        sources.sort(key=lambda at: name_of(self._fields[at].cells.path) == name)
        parts = [self._plaintext(at, is_new) for at in sources]
        texts = concatenate([part.texts for part in parts])
        rows = np.concatenate([self._fields[at].cells.rows for at in sources])
        starts, ends = np.zeros((2, row_count), np.int64)
        _, starts[rows], ends[rows] = texts.spans()
        is_binary = any(part.is_binary for part in parts)
        return Texts(Strings.joined((texts.data, starts, ends)), is_binary)

    def _plaintext(self, index: int, is_new: bool) -> Texts:
        """What one of the two plans decrypts a field to, without any prefix."""
        match, cells, _ = field = self._fields[index]
        rule, values = match.new if is_new else match.old, cells.values
        if rule is not None:
            table, tweaked = self._table, self._with_tweaks(rule, cells, is_new)
            if is_new:
                values = self.convert(index).values
                table = table._replace(converter=table.converter._replace(old=table.converter.new))
            values = self._convert_values(table, field, values, tweaked, None).values
        with _naming_place(field):
            plain = driver.as_texts(values, f'column "{match.name}"')
        if rule is not None and rule.prefixes:
            plain = Texts(remove_prefixes(plain.texts, prefix_sizes(plain.texts, rule.prefixes)))
        if not plain.is_binary:
            advice.check_tweaks(self._table, match.name, plain.texts, isinstance(values, Numerals))
        return plain


@contextmanager
def _naming_place(field: Field) -> Iterator[None]:
    """Adds the column, and the row if there is one, to an error of the library."""
    match, cells, _ = field
    try:
        yield
    except TypeError as error:
        raise Failure(str(error)) from None
    except Error as error:
        if error.index is None:
            raise Failure(f'column "{match.name}": {error.reason}') from None
        reason = error.reason
        if driver.is_text(cells.values) and (rule := match.old or match.new):
            value = texts_of(cells.values).text(error.index).strip()
            reason = with_cause(reason, rule.spec.partition(":")[0], value)
        if cells.describe_place is None:
            row = int(cells.rows[error.index])
            raise Error(f'column "{match.name}": {reason}', row, error.position) from None
        place = cells.describe_place(error.index)
        raise Failure(describe(Error(reason, None, error.position), place)) from None
