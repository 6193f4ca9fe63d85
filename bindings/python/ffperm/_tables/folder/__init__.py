"""A folder of files, as one table or as several. The output appears whole or not at all."""

import os
import shutil
import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import NamedTuple

from ..._io.atomic_output import Staging
from ..._io.input import open_source
from ..._io.messages import Failure, UsageError, counted
from ..._plan.converter import Converter
from ..._plan.leak_check import LeakCheck
from ..._plan.names import folded
from ..files import Paths, convert_file
from ..settings import Settings
from .layout import Member, list_members, partition_values
from .paths import NameLeak, add_names_to_check, convert_folder_names, find_table


class _File(NamedTuple):
    source: Member
    target: Member
    table_name: str
    partition_values: dict[str, str]  # in plaintext


def convert_folder(converter: Converter, paths: Paths, settings: Settings) -> None:
    _check_roots(paths)
    members, passed_over = list_members(paths.input)
    tables = {}
    for member in members:
        with _naming(member):
            name = settings.table or find_table(converter, member)
        if not converter.skips(name):
            tables[member] = name
    folder_check = converter.new_leak_check()
    add_names_to_check(folder_check, tables)
    files = [_plan_file(converter, member, name, folder_check) for member, name in tables.items()]
    _check_targets(files, paths.output)
    if passed_over:
        converter.report.warn(f"left out {counted(passed_over, 'name')} beginning with . or _")
    by_table: dict[str, list[_File]] = {}
    for file in files:
        by_table.setdefault(folded(file.table_name), []).append(file)
    for name in converter.plan.tables if converter.plan.has_tables and not settings.table else ():
        if folded(name) not in by_table:
            converter.report.warn(f'no file belongs to the table "{name}"')
    if converter.encrypts and len(files) > 1:
        _check_parquet_metadata(converter, files, folder_check, paths.input, settings.threads)
    with _stage_output(files, paths) as staging:
        for own_files in by_table.values():
            _convert_table(converter, own_files, folder_check, paths, settings, staging)


@contextmanager
def _naming(member: Member, output: str | None = None) -> Iterator[None]:
    try:
        yield
    except NameLeak:
        raise
    except Failure as failure:
        reason = str(failure).replace(output, "the output") if output else str(failure)
        raise type(failure)(f"{member.describe()}: {reason}") from None
    except OSError as error:
        raise Failure(f"{member.describe()}: {error.strerror}") from None


def _is_within(path: str, folder: str) -> bool:
    path, folder = os.path.realpath(path), os.path.realpath(folder)
    return os.path.commonpath([path, folder]) == folder


def _check_roots(paths: Paths) -> None:
    if paths.output == "-" or os.path.isfile(paths.output):
        raise UsageError("the input is a folder, so --output must name one too")
    if paths.rejects is not None and os.path.lexists(paths.rejects):
        raise UsageError("--rejects must name a new folder")
    roots = [paths.input, paths.output, *filter(None, [paths.rejects])]
    if any(_is_within(a, b) for i, a in enumerate(roots) for b in roots[:i] + roots[i + 1 :]):
        raise UsageError(
            "the folders of --input, --output and --rejects must not contain one another"
        )


def _plan_file(converter: Converter, member: Member, table_name: str, check: LeakCheck) -> _File:
    with _naming(member):
        table = converter.open_table(table_name, partition_values(member.folders), check)
        folders = convert_folder_names(table, member.folders)
    return _File(member, member._replace(folders=folders.names), table_name, folders.plaintext)


def _check_targets(files: Sequence[_File], root: str) -> None:
    sources: dict[tuple[str, ...], tuple[str, ...]] = {}  # for each folder of the output
    for file in files:
        if sources.setdefault(file.target.folders, file.source.folders) != file.source.folders:
            raise Failure(
                f"{file.source.describe()}: its folder and another spell one value in two ways, "
                "so they would get the same name. Merge them"
            )
    targets = {file.target.path(root) for file in files}
    # Hidden files count too: an old log or checksum would describe other data.
    for folder, _, names in os.walk(root):
        if any(os.path.join(folder, name) not in targets for name in names):
            raise Failure(
                f"{root} holds other files, perhaps hidden, which would pass for part of the output"
            )


def _check_parquet_metadata(
    converter: Converter, files: Sequence[_File], check: LeakCheck, root: str, threads: int
) -> None:
    """One file's metadata may hold a value of another, so all are checked before any is written."""
    parts = []
    for file in files:
        with _naming(file.source), open_source(path := file.source.path(root)) as source:
            if source.is_parquet and not source.is_gzip:
                table = converter.open_table(file.table_name, file.partition_values, check)
                parts.append((path, table))
    if parts and find_spec("pyarrow"):  # without it, the first of them is refused later
        from ..parquet import check_metadata

        check_metadata(parts, threads)


@contextmanager
def _stage_output(files: Sequence[_File], paths: Paths) -> Iterator[Staging]:
    by_target = {os.path.realpath(file.target.path(paths.output)): file for file in files}

    def make_folder(source: Sequence[str], target: Sequence[str]) -> None:
        mode = stat.S_IMODE(os.stat(os.path.join(paths.input, *source)).st_mode)
        os.makedirs(os.path.join(paths.output, *target), mode | stat.S_IRWXU, exist_ok=True)

    def make_parents(path: str) -> None:
        file = by_target[path]
        for depth in range(1, len(file.source.folders) + 1):
            make_folder(file.source.folders[:depth], file.target.folders[:depth])

    is_new = not os.path.exists(paths.output)
    make_folder((), ())
    try:
        with Staging(paths.output, make_parents) as staging:
            yield staging
    except BaseException:
        if paths.rejects is not None:  # which this run made
            shutil.rmtree(paths.rejects, ignore_errors=True)
        if is_new:
            with suppress(OSError):
                os.rmdir(paths.output)
        raise


def _convert_table(
    converter: Converter,
    files: Sequence[_File],
    folder_check: LeakCheck,
    paths: Paths,
    settings: Settings,
    staging: Staging,
) -> None:
    whole = converter.open_table(files[0].table_name).matcher
    # A plan that lists every column refuses a misspelt one, so some files may lack a column.
    may_differ = len(files) > 1 and not whole.keeps_unlisted
    for file in files:
        table = converter.open_table(file.table_name, file.partition_values, folder_check)
        table.matcher.allows_absent_names = may_differ
        output = file.target.path(paths.output)
        rejects = paths.rejects and file.source.path(paths.rejects)
        own_paths = Paths(file.source.path(paths.input), output, rejects, paths.protected)
        with _naming(file.source, output):
            convert_file(converter, table, own_paths, settings, staging)
        whole.add_matches_of(table.matcher)
    if may_differ:
        whole.check_absent_names()
