"""Converting one file, in whichever container it turns out to be.

A container is a module with two functions:

    convert(source, sinks, table, settings)
    read_cells(source, settings, report)     batches of the cells of every column, for drafting

A dump holds many tables, so its `convert` takes the Converter in place of a table.
"""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import BinaryIO, NamedTuple

from .._io.atomic_output import Guard, Sinks, Staging, compressing, new_private_file, open_output
from .._io.file_types import FileType
from .._io.input import Source, open_source
from .._io.messages import Failure, UsageError
from .._io.progress import progress
from .._plan.converter import Converter, TableConverter
from . import lines
from .settings import CSV_OPTIONS, TEXT_OPTIONS, Settings

# Each is loaded when a file needs it, since Parquet's needs PyArrow.
_MODULES = {
    FileType.CSV: ".csv",
    FileType.JSON: ".json",
    FileType.PARQUET: ".parquet",
    FileType.PG_DUMP: ".pg_dump",
}


class Paths(NamedTuple):
    input: str  # "-" is standard input or output
    output: str
    rejects: str | None = None
    protected: Sequence[str] = ()  # the files that no output may replace


def load_container(source: Source, file_type: FileType, settings: Settings) -> ModuleType:
    """Also checks that the file can be read as that, and that no option would be ignored."""
    if file_type is not FileType.CSV:
        settings.refuse(CSV_OPTIONS, file_type.value)
    if file_type is FileType.PG_DUMP:
        settings.refuse(["table"], "a dump, which names its own tables")
    if file_type is FileType.PARQUET:
        if settings.by_line:
            raise UsageError("--format does not go with Parquet; for a table, use --column")
        settings.refuse(TEXT_OPTIONS, "Parquet")
        if source.is_gzip or not source.file.seekable():
            raise Failure("a Parquet file cannot come through a pipe or gzip: give it with --input")
        try:
            import pyarrow.parquet  # noqa: F401
        except ImportError:
            raise Failure("Parquet files need PyArrow: pip install pyarrow") from None
    return lines if settings.by_line else import_module(_MODULES[file_type], __package__)


def convert_file(
    converter: Converter,
    table: TableConverter | str,
    paths: Paths,
    settings: Settings,
    staging: Staging | None = None,
) -> None:
    """`table` is the one that the file holds, or its name. A dump names its own tables."""
    with open_source(paths.input) as source:
        is_lines = settings.by_line and not source.is_parquet
        file_type = FileType.CSV if is_lines else source.detect_type(paths.input)
        container = load_container(source, file_type, settings)
        _check_output_name(paths.output, file_type, settings)
        if file_type is not FileType.PG_DUMP and isinstance(table, str):
            table = converter.open_table(table)
        with _open_sinks(paths, source, staging) as sinks, ExitStack() as stack:
            if file_type is not FileType.PARQUET:  # which counts rows
                source.on_progress = stack.enter_context(
                    progress(source.size, "bytes", sinks.output)
                )
            elif sinks.output.isatty():
                raise UsageError("a Parquet file cannot go to a terminal: name it with --output")
            if file_type is FileType.PG_DUMP or isinstance(table, str):
                container.convert(source, sinks, converter, settings)
            else:
                container.convert(source, sinks, table, settings.with_defaults(table.read_options))
                table.matcher.check_absent_names()


def _check_output_name(path: str, file_type: FileType, settings: Settings) -> None:
    named = FileType.of_name(path)
    if named not in (None, file_type) and (named is FileType.PARQUET or not settings.by_line):
        kind = "text" if settings.by_line else file_type.value
        raise UsageError(f"the input is {kind}, so the output is too: give it another name")
    if file_type is FileType.PARQUET and re.search(r"(?i)\.gz$", path):
        raise UsageError("a Parquet file has its own compression: give it a name without .gz")


@contextmanager
def _open_sinks(paths: Paths, source: Source, staging: Staging | None) -> Iterator[Sinks]:
    guard = Guard(paths.protected, source.status)
    # The rejected rows are safe on disk before the output may replace the input.
    with open_output(paths.output, guard, staging) as output, ExitStack() as rejects:

        @cache
        def open_rejects() -> BinaryIO:
            assert paths.rejects is not None
            _make_private_folders(os.path.dirname(paths.rejects))
            file = rejects.enter_context(new_private_file(paths.rejects))
            return rejects.enter_context(compressing(file, paths.rejects))

        yield Sinks(output, open_rejects)


def _make_private_folders(path: str) -> None:
    if path and not os.path.isdir(path):
        _make_private_folders(os.path.dirname(path))
        os.mkdir(path, 0o700)
