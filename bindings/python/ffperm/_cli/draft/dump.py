"""Sampling the tables of a PostgreSQL dump. All of it is read, since foreign keys come last."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ... import _scan
from ..._arrays.strings import Strings
from ..._io.input import Source
from ..._io.messages import Failure
from ..._io.text import Block
from ..._plan.cells import Cells
from ..._plan.leak_check import LeakCheck
from ..._plan.report import Report
from ..._tables.pg_dump.arrays import Items
from ..._tables.pg_dump.reader import Reader, Statement
from ..._tables.pg_dump.rows import read_column, scan_rows
from ..._tables.pg_dump.schema import Schema, Table
from ..._tables.pg_dump.statements import find_constants, find_refusal
from ..._tables.settings import Settings
from .dump_limits import describe_columns, find_owner
from .sample import TableSample


def sample_dump(
    source: Source, settings: Settings, report: Report, max_rows: int
) -> list[TableSample]:
    sampler = _Sampler(max_rows)
    constants = _Constants(report)
    for part in Reader(source, settings, report):
        if isinstance(part, Block):
            sampler.add_rows(part)
        elif part.tokens[:1] == ["copy"]:
            sampler.begin_copy(part)
        elif refusal := find_refusal(part.tokens):
            raise Failure(f"line {part.line}: {refusal}")
        elif part.tokens[:2] == ["\\", "connect"] and sampler.samples:
            raise Failure(f"line {part.line}: a draft is for one database. Dump it with pg_dump")
        else:
            sampler.schema.read(part.tokens)
            constants.add(part)
    sampler.apply_schema()
    if not sampler.samples:
        raise Failure("the dump has no table")
    if not any(table.has_definition for table in sampler.schema.tables.values()):
        report.warn(
            "the dump has no schema, so tokens may not suit its types and constraints. Draft from "
            "a dump without --data-only"
        )
    for sample in sampler.samples.values():
        sample.check_hidden = partial(constants.check, sample.name)
    return list(sampler.samples.values())


class _Sampler:
    def __init__(self, max_rows: int) -> None:
        self.schema = Schema()
        self.samples: dict[str, TableSample] = {}
        self._max_rows = max_rows
        self._table, self._names = Table("", ""), list[str]()  # of the current COPY
        self._tables_with_data: set[str] = set()

    def _sample(self, name: str) -> TableSample:
        return self.samples.setdefault(name, TableSample(name, self._max_rows))

    def apply_schema(self) -> None:
        """Tells the samples what the schema has said so far."""
        for (table, name), declared in describe_columns(
            self.schema, self._tables_with_data
        ).items():
            is_array = self.schema.tables[table].columns[name].type.is_array
            self._sample(table).column((name, None) if is_array else (name,)).declared = declared

    def begin_copy(self, statement: Statement) -> None:
        self._table, self._names = self.schema.read_copy(statement.tokens, statement.line)
        if not self._tables_with_data:
            self.apply_schema()
        self._tables_with_data.add(self._table.name)
        if not self._table.parents:
            self._sample(self._table.name)  # even with no columns

    def add_rows(self, block: Block) -> None:
        owners = [self._sample(find_owner(self._table, name).name) for name in self._names]
        wanted = [sample for sample in dict.fromkeys(owners) if not sample.is_cut_short]
        if not wanted:
            return
        rows, valid_rows = scan_rows(block, len(self._names))

        def read(sample: TableSample) -> Iterator[Cells]:
            for at, name in enumerate(self._names):
                if owners[at] is sample:
                    cells = read_column(rows, valid_rows, at, name)
                    yield Items(cells).cells if self._table.columns[name].type.is_array else cells

        for sample in wanted:
            sample.add(list(read(sample)))


class _Constants:
    """Warns of each statement that repeats a value of a converted or blanked column."""

    def __init__(self, report: Report) -> None:
        self._report, self._leak_check = report, LeakCheck(is_on=True)
        self._texts: list[bytes] = []
        self._index: _scan.PhraseIndex | None = None

    def add(self, statement: Statement) -> None:
        if text := find_constants(statement.tokens):
            self._texts.append(text)
            self._leak_check.add_text(text, partial(self._warn, statement.line))

    def check(self, table: str, column: str, values: Strings) -> None:
        # One search of all statements rules out nearly every value.
        self._index = self._index or _scan.PhraseIndex(b"\n".join(self._texts))
        found = np.flatnonzero(self._index.contains(values.spans()))
        if found.size:
            self._leak_check.check(f"{table}.{column}", Strings.joined(values.spans(found)))

    def _warn(self, line: int, column: str) -> None:
        self._report.warn(
            f'line {line} of the dump repeats a value of "{column}", and is copied as it is'
        )
