"""Sampling a table from batches of cells.

Few values are remembered, but the library sees them all: each is tried in the format that the
values before it suggest, and those that do not fit join the sample. So what suits the sample suits
every row that was read.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ... import _scan
from ..._arrays import driver
from ..._arrays.driver import Numerals
from ..._arrays.strings import Strings
from ..._plan.cells import Cells
from ..._plan.model import ReadOptions
from ..._plan.names import Path
from ..._tables.json.in_cells import CellReader
from .column import ColumnSample
from .declared import ColumnType, Declared, declared_by_arrow
from .formats import Format, find_format, find_misfits
from .references import find_prefixes


class TableSample:
    def __init__(self, name: str, max_rows: int) -> None:
        self.name = name
        self.row_count = 0
        self.is_cut_short = False  # whether it has rows that were not read
        self.read = ReadOptions()
        self.files: str | None = None
        # Called with the name and the sampled values of each converted or blanked column.
        self.check_hidden: Callable[[str, Strings], None] | None = None
        self.max_rows = max_rows
        self._columns: dict[Path, ColumnSample] = {}
        self._formats: dict[Path, Format] = {}
        self._json_readers: dict[Path, CellReader] = {}

    def column(self, path: Path) -> ColumnSample:
        path = _trimmed(path)
        if path not in self._columns:
            self._columns[path] = ColumnSample(self.name, path)
        return self._columns[path]

    @property
    def columns(self) -> list[ColumnSample]:
        """Those that a plan must name."""
        paths = self._columns
        parents = {path[:end] for path in paths for end in range(len(path))}
        maps = {path[:-2] for path in paths if path[-2:] == (None, "key")}
        not_json = {path for path in self._json_readers if not paths[path].holds_json}

        def belongs_in_plan(path: Path, column: ColumnSample) -> bool:
            for end, key in enumerate(path):
                # The first keys of an object were read as names before they proved to be data.
                if path[:end] in not_json or (path[:end] in maps and key is not None):
                    return False
            if path == ("",) and not column.cell_count:
                return False  # from a delimiter at the end of each line
            return path not in parents or column.cell_count > 0 or column.has_booleans

        return [column for path, column in paths.items() if belongs_in_plan(path, column)]

    def add(self, batch: list[Cells]) -> None:
        room = self.max_rows - self.row_count
        rows = np.unique(np.concatenate([np.zeros(0, np.int64), *(cells.rows for cells in batch)]))
        if rows.size > room:
            self.is_cut_short = True
            batch = [_before(cells, rows[room]) for cells in batch]
        self.row_count += min(rows.size, room)
        for cells in batch:
            self._add_json(cells, self._add_cells(cells))

    def add_partitions(self, values: dict[str, str]) -> None:
        """Takes the values that the names of one file's folders stand for."""
        for name, value in values.items():
            self.column((name,)).is_in_folder_names = True
            self._add_cells(Cells((name,), Strings.of([value]), np.zeros(1, np.int64)))

    def _add_cells(self, cells: Cells) -> Strings:
        """Returns the texts of those that are not blank."""
        column = self.column(cells.path)
        texts = _texts_of(column, cells.values)
        starts, ends = _scan.strip(texts.spans())
        is_filled = starts < ends
        texts = Strings.joined((texts.data, starts[is_filled], ends[is_filled]))
        if texts.rows and (others := column.add(texts)).rows:
            self._try_format(column, others)
        return texts

    def _try_format(self, column: ColumnSample, cells: Strings) -> None:
        if column.path not in self._formats:
            self._formats[column.path] = _strictest_format(column)
        tried = set()
        while (key := (current := self._formats[column.path])[:3]) not in tried:
            tried.add(key)
            misfits = np.flatnonzero(find_misfits(current, column, cells))
            if misfits.size:
                column.add_unusual(cells, misfits)
                self._formats[column.path] = _strictest_format(column)

    def _add_json(self, cells: Cells, texts: Strings) -> None:
        """Samples the fields within the cells, for as long as all of them hold JSON."""
        column = self.column(cells.path)
        if not texts.rows or not (isinstance(cells.values, Strings) or column.arrow_type):
            return
        if column.cell_count == texts.rows:  # its first values
            values = column.values
            is_declared = column.declared.type is ColumnType.JSON
            if values and (is_declared or all(value[0] in "{[" for value in values)):
                column.holds_json = True
                self._json_readers[column.path] = CellReader()
        if column.holds_json:
            own = driver.as_texts(cells.values, column.name).texts
            fields, is_not_json = self._json_readers[column.path].read(cells._replace(values=own))
            others = set(map(own.text, np.flatnonzero(is_not_json).tolist()))
            column.holds_json = others <= set(column.placeholders)
            for field in fields:
                if field.path != cells.path:
                    self._add_cells(field)
                elif isinstance(field.values, Strings | Numerals):
                    column.holds_json = False  # a bare string or number has no path


def _strictest_format(column: ColumnSample) -> Format:
    return find_format([column], prefixes=find_prefixes(column))


def _trimmed(path: Path) -> Path:
    return (path[0].strip(), *path[1:]) if path and path[0] else path


def _before(cells: Cells, row: int) -> Cells:
    end, values = int(np.searchsorted(cells.rows, row)), cells.values
    if isinstance(values, Numerals):
        values = Numerals(values.texts.part(slice(0, end)))
    elif values is not None:
        values = values.part(slice(0, end)) if isinstance(values, Strings) else values[:end]
    return cells._replace(values=values, rows=cells.rows[:end])


def _texts_of(column: ColumnSample, values: Any) -> Strings:
    """Also notes in the column what type they have."""
    if isinstance(values, Strings):
        return values
    if isinstance(values, Numerals):
        column.numeral_count += values.texts.rows
        return values.texts
    if isinstance(values, np.ndarray):
        column.has_booleans = True
    elif values is not None:
        if column.arrow_type is None or str(column.arrow_type) == "null":
            column.arrow_type, column.declared = values.type, declared_by_arrow(values.type)
        return _spell_arrow(column, values)
    return Strings.of([])


def _spell_arrow(column: ColumnSample, values: Any) -> Strings:
    import pyarrow as pa

    if column.declared.type in (ColumnType.BOOLEAN, ColumnType.OTHER):
        return Strings.of([])
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    if column.declared.type is ColumnType.TIMESTAMP:
        values = values.cast(pa.timestamp(values.type.unit))
    try:
        is_uuid = column.declared.type is ColumnType.UUID
        return driver.as_texts(values if is_uuid else values.cast("string"), column.name).texts
    except (pa.ArrowInvalid, TypeError):  # bytes that are not text
        column.declared = Declared(ColumnType.OTHER)
        return Strings.of([])
