"""Converting one file, in whichever container it turns out to be."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import BinaryIO, NamedTuple

from .csv import convert_csv
from .job import Job
from .json_lines import convert_json_lines
from .lines import convert_lines
from .messages import Failure, UsageError
from .output import Guard, Sinks, compressing, new_private_file, open_output
from .progress import progress
from .settings import CSV_OPTIONS, TEXT_OPTIONS, Settings
from .source import Source
from .text import TextFile

_STANDARD_INPUT = 0
_SUFFIXES = {"Parquet": "parquet|pq", "JSON Lines": "jsonl|ndjson|json", "CSV": "csv|tsv"}


class Paths(NamedTuple):
    input: str  # "-" is standard input or output
    output: str
    rejects: str | None = None
    protected: Sequence[str] = ()


@contextmanager
def open_source(path: str) -> Iterator[Source]:
    with open(_STANDARD_INPUT if path == "-" else path, "rb", closefd=path != "-") as file:
        yield Source(file)


def refuse_options(settings: object, names: Sequence[str], what: str) -> None:
    for name in names:
        if getattr(settings, name) not in (None, False, b""):
            raise UsageError(f"--{name.replace('_', '-')} does not go with {what}")


def check_container(source: Source, container: str, settings: Settings) -> None:
    """That no option is ignored, and that a Parquet file can be read."""
    if container != "CSV":
        refuse_options(settings, CSV_OPTIONS, container)
    if container != "Parquet":
        return
    if settings.by_line:
        raise UsageError("--format does not go with Parquet; for a table, use --column")
    refuse_options(settings, TEXT_OPTIONS, "Parquet")
    if source.is_gzip or not source.file.seekable():
        raise Failure("a Parquet file cannot come through a pipe or gzip: give it with --input")
    try:
        import pyarrow.parquet  # noqa: F401
    except ImportError:
        raise Failure("Parquet files need PyArrow: pip install pyarrow") from None


def _check_name(path: str, container: str, settings: Settings) -> None:
    for other, suffixes in _SUFFIXES.items():
        is_ruled_out = other == "Parquet" or not settings.by_line
        if other != container and is_ruled_out and re.search(rf"(?i)\.({suffixes})(\.gz)?$", path):
            kind = "text" if settings.by_line else container
            raise UsageError(f"the input is {kind}, so the output is too: give it another name")
    if container == "Parquet" and path.lower().endswith(".gz"):
        raise UsageError("a Parquet file has its own compression: give it a name without .gz")


def convert_file(job: Job, paths: Paths, settings: Settings) -> None:
    with open_source(paths.input) as source, ExitStack() as outputs:
        is_lines = settings.by_line and not source.head.startswith(b"PAR1")
        container = "CSV" if is_lines else source.container(paths.input)
        check_container(source, container, settings)
        _check_name(paths.output, container, settings)
        output = outputs.enter_context(
            open_output(paths.output, Guard(paths.protected, source.status))
        )
        # The rejected rows are safe on disk before the output may replace the input.
        rejects = outputs.enter_context(ExitStack())

        @cache
        def open_rejects() -> BinaryIO:
            assert paths.rejects is not None
            _make_private_folders(os.path.dirname(paths.rejects))
            file = rejects.enter_context(new_private_file(paths.rejects))
            return rejects.enter_context(compressing(file, paths.rejects))

        sinks = Sinks(output, open_rejects)
        if container == "Parquet":
            if output.isatty():
                raise UsageError("a Parquet file cannot go to a terminal: name it with --output")
            from .parquet import convert_parquet

            convert_parquet(source.file, sinks, job, settings)
            return
        with progress(source.size, "bytes", output) as source.report:
            file = TextFile(source, sinks, job, settings)
            if settings.by_line:
                convert_lines(file, job)
            elif container == "CSV":
                convert_csv(file, job, settings)
            else:
                convert_json_lines(file, job, settings)


def _make_private_folders(path: str) -> None:
    if path and not os.path.isdir(path):
        _make_private_folders(os.path.dirname(path))
        os.mkdir(path, 0o700)
