"""encrypt, decrypt, rekey and plan: turning their options into a job, and running it."""

import os
import sys
from argparse import Namespace

import numpy as np

from .. import _native
from .._errors import Error
from .._secrets import fingerprint
from .._strings import Strings
from .._tables.files import Paths, convert_file, refuse_options
from .._tables.folders import check_path, convert_folder
from .._tables.job import Job, Side
from .._tables.lines import require_one_line
from .._tables.messages import Failure, UsageError, counted, describe, tell
from .._tables.output import Guard, print_lines
from .._tables.plan_file import read_plan, require_secret
from .._tables.rules import Rule, Rules, check_spec
from .._tables.settings import CSV_OPTIONS, TEXT_OPTIONS, Settings
from .secrets import files_in_use, secret_of

_SOME_REJECTED = 3
_MOST_THREADS = 8  # beyond this the one thread that reads and writes cannot keep up


def _check_options(arguments: Namespace) -> None:
    if arguments.format is not None:
        check_spec(arguments.format, "--format")
        refuse_options(
            arguments, ("tweak_column", *CSV_OPTIONS), "--format; for a table, use --column"
        )
    for name, spec in arguments.columns or []:
        check_spec(spec, f'the format of column "{name}"')
    if arguments.values:
        if arguments.format is None:
            raise UsageError("--column and --plan take no values: give the file with --input")
        refuse_options(arguments, ("input", "rejects", *TEXT_OPTIONS), "values")
        if any(_is_same_file(value, arguments.output) for value in arguments.values):
            raise UsageError("a value names the output file: to convert that file, use --input")
    if arguments.plan is not None:
        given = ("tweak", "tweak_column", "missing", *["to_tweak"] * (arguments.command == "rekey"))
        refuse_options(arguments, given, "--plan, which has its own")
    elif getattr(arguments, "to_plan", None) is not None:
        raise UsageError("--to-plan goes with --plan")
    if arguments.command == "rekey" and arguments.tweak_column is not None:
        refuse_options(arguments, ("to_tweak",), "--tweak-column")
    if (path := arguments.rejects) is not None:
        if (
            path == "-"
            or os.path.lexists(path)
            or os.path.realpath(path) == os.path.realpath(arguments.output)
        ):
            raise UsageError("--rejects must name a new file, apart from the output")
        if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise UsageError("the folder for --rejects does not exist")


def _is_same_file(path: str, other: str) -> bool:
    try:
        return other != "-" and os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def _rules_of_options(arguments: Namespace, tweak: bytes) -> Rules:
    named = arguments.columns or [("the values", arguments.format)]
    columns = {name: Rule(spec, tweak, arguments.tweak_column) for name, spec in named}
    if len(columns) < len(named):
        raise UsageError("a column is named twice in --column")
    return Rules(columns, missing=tuple(arguments.missing or ()))


def _sides(arguments: Namespace) -> tuple[Side | None, Side | None]:
    if arguments.plan is None:
        rules = _rules_of_options(arguments, arguments.tweak)
    else:
        rules = read_plan(arguments.plan)
    side = Side(rules, secret_of(arguments))
    require_secret(*side)
    if arguments.command != "rekey":
        return (None, side) if arguments.command == "encrypt" else (side, None)
    if (arguments.to_secret_file, arguments.to_secret_env) != (None, None):
        secret = secret_of(arguments, "to_")
    else:
        refuse_options(arguments, ("to_passphrase_env",), "the same secret")
        secret = side.secret
    if arguments.to_plan is not None:
        rules = read_plan(arguments.to_plan)
    elif arguments.plan is not None:
        raise UsageError("a plan names its secret, so rekey needs --to-plan, with the new one's")
    elif arguments.to_tweak is not None:
        rules = _rules_of_options(arguments, arguments.to_tweak)
    require_secret(rules, secret)
    if (rules, secret) == side:
        raise UsageError(
            "the new secret and tweak are the old ones: give another --to-secret-file, "
            "--to-secret-env, --to-tweak or --to-plan"
        )
    return side, Side(rules, secret)


def _settings(arguments: Namespace) -> Settings:
    given = {
        name: getattr(arguments, name)
        for name in (*TEXT_OPTIONS, *CSV_OPTIONS)
        if name in arguments
    }
    return Settings(**given)


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def run(arguments: Namespace) -> int:
    _check_options(arguments)
    options = {"min_domain": arguments.min_domain, "tables": not arguments.no_tables}
    job = Job(*_sides(arguments), steps=arguments.m, **options)
    job.rejecting, job.is_table = arguments.rejects is not None, arguments.format is None
    job.advises &= job.is_table
    paths = Paths(
        arguments.input or "-", arguments.output, arguments.rejects, files_in_use(arguments)
    )
    if arguments.input == "":
        raise UsageError("--input is empty")
    if arguments.values:
        _convert_values(arguments.values, job, paths)
        return 0
    settings = _settings(arguments)._replace(
        threads=arguments.threads or _cores(), by_line=not job.is_table
    )
    check_path(job, paths)
    (convert_folder if os.path.isdir(paths.input) else convert_file)(job, paths, settings)
    if job.is_table and sys.stderr is not None and sys.stderr.isatty():
        _summarise(job)
    if job.rows["rejected"]:
        tell(f"{counted(job.rows['rejected'], 'row')} rejected, and written to {paths.rejects}")
        return _SOME_REJECTED
    return 0


def _convert_values(values: list[str], job: Job, paths: Paths) -> None:
    try:
        route = job.named(job.converted_names[0]).route
        results = route.convert(Strings.of(values), np.array([job.steps], object), None, None)
        require_one_line(results)
    except Error as error:
        raise Failure(describe(error, f"value {(error.index or 0) + 1}")) from None
    print_lines(_native.unpack(results), paths.output, Guard(paths.protected))


def _summarise(job: Job) -> None:
    outcomes = ("converted", "missing", "rejected")
    table: list[tuple[str, ...]] = [(counted(job.rows["all"], "row"), *outcomes)]
    table += [
        (name, *(f"{job.counts[name, o]:,}" for o in outcomes)) for name in job.converted_names
    ]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    for name, *counts in table:
        print(name.ljust(first), *map(str.rjust, counts, widths), sep="  ", file=sys.stderr)


def draft_plan(arguments: Namespace) -> None:
    from .._tables.draft import draft

    if arguments.output != "-" and os.path.isfile(arguments.output):
        raise Failure(f"{arguments.output} exists, and a draft never overwrites a file")
    lines = draft(arguments.input or "-", _settings(arguments), fingerprint(secret_of(arguments)))
    print_lines(lines, arguments.output, Guard(files_in_use(arguments)))
