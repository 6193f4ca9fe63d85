"""encrypt, decrypt and rekey: turning their options into a Converter, and running it."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from .._arrays.driver import Outcome, convert_column
from .._arrays.strings import Strings
from .._core.errors import Error
from .._io.atomic_output import Guard, print_lines
from .._io.messages import Failure, UsageError, counted, describe, print_message
from .._plan.converter import Converter, KeyedPlan
from .._plan.model import ONLY_TABLE, PlanFile, Rule, TablePlan
from .._plan.report import Report
from .._plan.toml import check_spec, check_tweak_columns, read_plan
from .._tables.files import Paths, convert_file
from .._tables.folder import convert_folder
from .._tables.folder.layout import Member
from .._tables.folder.paths import check_enclosing_folders, find_table
from .._tables.lines import require_one_line
from .._tables.settings import CSV_OPTIONS, TEXT_OPTIONS
from .file_options import settings_of
from .secret_options import files_in_use, secret_of

_SOME_REJECTED = 3
_MAX_THREADS = 8  # beyond this the one thread that reads and writes cannot keep up


def _refuse_options(arguments: Namespace, names: Sequence[str], what: str) -> None:
    for name in names:
        if getattr(arguments, name) not in (None, b""):
            raise UsageError(f"--{name.replace('_', '-')} does not go with {what}")


def _check_options(arguments: Namespace) -> None:
    if arguments.format is not None:
        check_spec(arguments.format, "--format")
        what = "--format; for a table, use --column"
        _refuse_options(arguments, ("tweak_column",), what)
        settings_of(arguments).refuse(CSV_OPTIONS, what)
    for name, spec in arguments.columns or []:
        check_spec(spec, f'the format of column "{name}"')
    if arguments.values:
        if arguments.format is None:
            raise UsageError("--column and --plan take no values: give the file with --input")
        _refuse_options(arguments, ("input", "rejects", *TEXT_OPTIONS), "values")
        if any(_is_same_file(value, arguments.output) for value in arguments.values):
            raise UsageError("a value names the output file: to convert that file, use --input")
    if arguments.plan is not None:
        given = ("tweak", "tweak_column", "missing", *["to_tweak"] * (arguments.command == "rekey"))
        _refuse_options(arguments, given, "--plan, which has its own")
    elif getattr(arguments, "to_plan", None) is not None:
        raise UsageError("--to-plan goes with --plan")
    if arguments.input == "":
        raise UsageError("--input is empty")
    if arguments.command == "rekey" and arguments.tweak_column is not None:
        _refuse_options(arguments, ("to_tweak",), "--tweak-column")
    if (path := arguments.rejects) is not None:
        if (
            path == "-"
            or os.path.lexists(path)
            or os.path.realpath(path) == os.path.realpath(arguments.output)
        ):
            raise UsageError("--rejects must name a new file, different from the output")
        if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise UsageError("the folder for --rejects does not exist")


def _is_same_file(path: str, other: str) -> bool:
    try:
        return other != "-" and os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def _plan_of_options(arguments: Namespace, tweak: bytes) -> PlanFile:
    named = arguments.columns or [("the values", arguments.format)]
    table = TablePlan({name: Rule(spec, tweak, arguments.tweak_column) for name, spec in named})
    if len(table.columns) < len(named):
        raise UsageError("a column is named twice in --column")
    check_tweak_columns(table)
    return PlanFile({ONLY_TABLE: table}, tuple(arguments.missing or ()))


def _load_plans(arguments: Namespace) -> tuple[KeyedPlan | None, KeyedPlan | None]:
    """The plan to decrypt by, and the plan to encrypt by."""
    options = arguments.min_domain, not arguments.no_tables
    if arguments.plan is None:
        plan = _plan_of_options(arguments, arguments.tweak)
    else:
        plan = read_plan(arguments.plan)
    secret = secret_of(arguments)
    keyed = KeyedPlan(plan, secret, *options)
    if arguments.command != "rekey":
        return (None, keyed) if arguments.command == "encrypt" else (keyed, None)
    new_plan, new_secret = plan, secret
    if (arguments.to_secret_file, arguments.to_secret_env) != (None, None):
        new_secret = secret_of(arguments, "to_")
    else:
        _refuse_options(arguments, ("to_passphrase_env",), "the same secret")
    if arguments.to_plan is not None:
        new_plan = read_plan(arguments.to_plan)
    elif arguments.plan is not None:
        raise UsageError(
            "a plan names its secret, so rekey needs a --to-plan with the new secret's fingerprint"
        )
    elif arguments.to_tweak is not None:
        new_plan = _plan_of_options(arguments, arguments.to_tweak)
    if (new_plan, new_secret) == (plan, secret):
        raise UsageError(
            "the new secret and tweak are the old ones: give another --to-secret-file, "
            "--to-secret-env, --to-tweak or --to-plan"
        )
    return keyed, KeyedPlan(new_plan, new_secret, *options)


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)


def run(arguments: Namespace) -> int:
    _check_options(arguments)
    is_table = arguments.format is None
    report = Report(print_message, is_decrypting=arguments.command == "decrypt")
    converter = Converter(
        *_load_plans(arguments),
        report,
        steps=arguments.m,
        rejects_rows=arguments.rejects is not None,
        gives_advice=is_table,
    )
    if arguments.table is not None and not converter.has_tables:
        raise UsageError("--table goes with a plan that has [tables]")
    paths = Paths(
        arguments.input or "-", arguments.output, arguments.rejects, files_in_use(arguments)
    )
    if arguments.values:
        _convert_values(arguments.values, converter, paths)
        return 0
    if arguments.command == "rekey" and _is_same_file(paths.input, paths.output):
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


def _convert_values(values: list[str], converter: Converter, paths: Paths) -> None:
    """An argument is a value and no cell, so the spaces around it count."""
    table = converter.open_table()
    match = table.matcher.match_field((table.matcher.converted_names[0],))
    conversion = converter.conversion(match.old, match.new, cells=False)
    try:
        results = convert_column(conversion, Strings.of(values), "", steps=converter.steps).values
        require_one_line(results)
    except Error as error:
        raise Failure(describe(error, f"value {(error.index or 0) + 1}")) from None
    print_lines(map(results.text, range(results.rows)), paths.output, Guard(paths.protected))


def _print_counts(report: Report) -> None:
    table = [(counted(report.rows, "row"), "converted", "missing", "rejected")]
    outcomes = Outcome.CONVERTED, Outcome.MISSING, Outcome.REFUSED
    for name, counts in report.cells.items():
        converted, missing, refused = (f"{counts[outcome]:,}" for outcome in outcomes)
        table.append((name, converted, missing, refused))
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    for name, *numbers in table:
        print(name.ljust(first), *map(str.rjust, numbers, widths), sep="  ", file=sys.stderr)
