"""encrypt, decrypt and rekey on a file, a folder or standard input."""

import os
import sys
from argparse import Namespace

from .._arrays.driver import Outcome
from .._io.atomic_output import is_same_file
from .._io.messages import counted, print_message
from .._plan.converter import Converter
from .._plan.keyed_plan import KeyedPlan
from .._plan.report import Report
from .._tables.files import Paths, convert_file
from .._tables.folder import convert_folder
from .._tables.folder.layout import Member
from .._tables.folder.paths import check_enclosing_folders, find_table
from .file_options import settings_of
from .secret_options import files_in_use

_SOME_REJECTED = 3
_MAX_THREADS = 8  # beyond this the one thread that reads and writes cannot keep up


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)


def convert_input(arguments: Namespace, old: KeyedPlan | None, new: KeyedPlan | None) -> int:
    """Decrypts by `old` and then encrypts by `new`. Returns the command's status."""
    is_table = arguments.format is None
    report = Report(print_message, is_decrypting=arguments.command == "decrypt")
    converter = Converter(
        old,
        new,
        report,
        steps=arguments.m,
        rejects_rows=arguments.rejects is not None,
        gives_advice=is_table,
    )
    paths = Paths(
        arguments.input or "-", arguments.output, arguments.rejects, files_in_use(arguments)
    )
    if arguments.command == "rekey" and is_same_file(paths.input, paths.output):
        report.warn("rekeying in place spoils the file if it is run twice: write a new file")
    settings = settings_of(arguments)._replace(
        threads=arguments.threads or _cores(), by_line=not is_table
    )
    check_enclosing_folders(converter, paths.input, paths.output)
    if os.path.isdir(paths.input):
        convert_folder(converter, paths, settings)
    else:
        table = arguments.table or find_table(converter, Member((), os.path.basename(paths.input)))
        convert_file(converter, table, paths, settings)
    if is_table and sys.stderr is not None and sys.stderr.isatty():
        _print_counts(report)
    if report.rejected_rows:
        rows = counted(report.rejected_rows, "row")
        print_message(f"{rows} rejected, and written to {paths.rejects}")
        return _SOME_REJECTED
    return 0


def _print_counts(report: Report) -> None:
    table = [(counted(report.rows, "row"), "converted", "missing", "rejected")]
    outcomes = Outcome.CONVERTED, Outcome.MISSING, Outcome.REFUSED
    for name, counts in report.cells.items():
        converted, missing, refused = (f"{counts[outcome]:,}" for outcome in outcomes)
        table.append((name, converted, missing, refused))
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    for name, *numbers in table:
        print(name.ljust(first), *map(str.rjust, numbers, widths), sep="  ", file=sys.stderr)
