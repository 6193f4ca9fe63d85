"""Finding the tables in a file, a folder or a dump, and sampling each."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays.strings import Strings, concatenate
from ..._io.file_types import FileType
from ..._io.input import Source, open_source
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.model import ONLY_TABLE
from ..._plan.names import Path, folded
from ..._plan.report import Report
from ..._tables.files import load_container
from ..._tables.folder.layout import Member, list_members, partition_values
from ..._tables.settings import Settings
from .first_row import is_data, split_labels, without_repeated_headers
from .sample import TableSample

_NOT_TABLES = re.compile(
    r"(?i)(readme|licen[cs]e|changelog|notice)(\..*)?"
    r"|.*\.(md|rst|pdf|html?|xml|ya?ml|toml|sql|py|r|sh|png|jpe?g|gif|svg|docx?|xlsx?|zip)(\.gz)?"
)
_PART = re.compile(r"(?<=\D)\d.*|^\d.*")  # what tells the files of one table apart


class Input(NamedTuple):
    tables: list[TableSample]
    skip: list[str]  # the files that hold no table
    files: list[tuple[str, str, dict[str, str]]]  # the path, table and partition values of each


def sample_input(path: str, settings: Settings, report: Report, max_rows: int) -> Input:
    if os.path.isdir(path):
        return _sample_folder(path, settings, report, max_rows)
    with open_source(path) as source:
        if source.detect_type(path) is FileType.PG_DUMP:
            from .dump import sample_dump

            tables = sample_dump(source, settings, report, max_rows)
        else:
            tables = [TableSample(ONLY_TABLE, max_rows)]
            _sample_file(tables[0], source, path, settings, report)
    return Input(tables, [], [(path, ONLY_TABLE, {})])


def _read_batches(
    source: Source, path: str, settings: Settings, report: Report
) -> Iterator[list[Cells]]:
    container = load_container(source, source.detect_type(path), settings)
    yield from container.read_cells(source, settings, report)


def _sample_file(
    table: TableSample, source: Source, path: str, settings: Settings, report: Report
) -> None:
    """Reads the first batch even if the table is full, since it may have other columns."""
    is_csv = source.detect_type(path) is FileType.CSV
    table.read = table.read.overridden_by(settings.read)
    may_lack_header = is_csv and settings.read.header is None and settings.read.header_line is None
    is_numbered = False
    for index, batch in enumerate(_read_batches(source, path, settings, report)):
        if index == 0 and is_csv:
            labels, batch = split_labels(batch)
            for cells, own in zip(batch, labels, strict=True):
                if own:
                    table.column(cells.path).labels.update(filter(None, own))
        if index == 0 and may_lack_header and is_data(batch):
            is_numbered, table.read = True, table.read._replace(header=False)
            batch = [_with_name_as_data(cells) for cells in batch]
        if is_csv and not is_numbered and settings.read.header is None:
            batch = without_repeated_headers(batch)
        if is_numbered:
            batch = [cells._replace(path=(str(at),)) for at, cells in enumerate(batch, 1)]
        table.add(batch)
        if table.is_cut_short:
            break


def _with_name_as_data(cells: Cells) -> Cells:
    values = concatenate([Strings.of([cells.path[0] or ""]), cells.values])
    return cells._replace(values=values, rows=np.append(0, cells.rows + 1))


def _sample_folder(root: str, settings: Settings, report: Report, max_rows: int) -> Input:
    members, _ = list_members(root)
    others = [each for each in members if not each.folders and _NOT_TABLES.fullmatch(each.name)]
    members = [each for each in members if each not in others]
    if not members:
        raise Failure(f"{root} holds no table")
    grouped = _group_files(root, members, settings)
    found = Input([], [], [])
    for (name, pattern), own in grouped.items():
        is_only = len(grouped) == 1 and not others and (len(own) > 1 or bool(own[0].folders))
        table = TableSample(ONLY_TABLE if is_only else name, max_rows)
        table.files = None if is_only else pattern
        for member in own:
            path, partitions = member.path(root), partition_values(member.folders)
            try:
                with open_source(path) as source:
                    _sample_file(table, source, path, settings, report)
            except Failure as failure:
                raise type(failure)(f"{member.describe()}: {failure}") from None
            table.add_partitions(partitions)
            found.files.append((path, table.name, partitions))
        found.tables.append(table)
    taken = {folded(table.name) for table in found.tables}
    found.skip.extend(sorted({m.stem for m in others if folded(m.stem) not in taken}))
    return found


def _first_columns(path: str, settings: Settings) -> frozenset[Path]:
    """Empty if the file cannot be read, which is reported when it is sampled."""
    try:
        with open_source(path) as source:
            batches = _read_batches(source, path, settings, Report(lambda _: None))
            batch = next(batches, [])
            if source.detect_type(path) is FileType.CSV and batch and is_data(batch):
                return frozenset((str(at),) for at in range(len(batch)))
            return frozenset(cells.path[:1] for cells in batch)
    except Failure:
        return frozenset()


def _group_files(
    root: str, members: Sequence[Member], settings: Settings
) -> dict[tuple[str, str | None], list[Member]]:
    """By each table's name, and the pattern for its files if the name does not say."""
    name = os.path.basename(os.path.abspath(root))
    partitioned = [each for each in members if each.folders and "=" in each.folders[0]]
    loose = [each for each in members if not each.folders]
    columns = {each: _first_columns(each.path(root), settings) for each in loose}
    if len(loose) == len(members) > 1 and len(set(columns.values())) == 1:
        return {(name, _pattern_for(loose)): loose}
    groups: dict[tuple[str, str | None], list[Member]] = {}
    for member in members:
        key: tuple[str, str | None] = member.default_table, None
        if member in partitioned:
            key = name, "*=*"
        elif not member.folders and (start := _PART.sub("", member.name)) != member.name:
            pattern = glob.escape(start) + "[0-9]*"
            parts = [each for each in members if each.matches(pattern)]
            is_split = len({each.default_table for each in parts}) > 1
            if is_split and all(each in columns for each in parts) and _are_alike(parts, columns):
                key = start.rstrip(" -_.") or name, pattern
        groups.setdefault(key, []).append(member)
    return groups


def _pattern_for(members: Sequence[Member]) -> str:
    """By their common extension, which leaves out such files as a README."""
    extensions = {os.path.splitext(each.name)[1] for each in members}
    return "*" + glob.escape(extensions.pop() if len(extensions) == 1 else "")


def _are_alike(parts: Sequence[Member], columns: dict[Member, frozenset[Path]]) -> bool:
    """Whether each has more than half of the columns that they have together."""
    every = frozenset().union(*(columns[each] for each in parts))
    return all(2 * len(columns[each]) > len(every) or not columns[each] for each in parts)
