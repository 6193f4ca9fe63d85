"""encrypt, decrypt and rekey: their options and plans, and values on the command line.

For such values the time goes on imports, so NumPy and the containers are loaded only for a file.
"""

import os
from argparse import Namespace
from collections.abc import Sequence

from .. import _native
from .._core.conversion import Conversion
from .._core.errors import Error
from .._io.atomic_output import Guard, is_same_file, print_lines
from .._io.messages import HAS_LINE_BREAK, Failure, UsageError, describe
from .._plan.keyed_plan import KeyedPlan
from .._plan.model import ONLY_TABLE, PlanFile, Rule, TablePlan
from .._plan.validation import check_spec, check_tweak_columns
from .._tables.settings import CSV_OPTIONS, TEXT_OPTIONS
from .file_options import settings_of
from .secret_options import files_in_use, secret_of

_VALUES = "the values"  # the name of the one column that --format describes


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
        if any(is_same_file(value, arguments.output) for value in arguments.values):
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


def _plan_of_options(arguments: Namespace, tweak: bytes) -> PlanFile:
    named = arguments.columns or [(_VALUES, arguments.format)]
    table = TablePlan({name: Rule(spec, tweak, arguments.tweak_column) for name, spec in named})
    if len(table.columns) < len(named):
        raise UsageError("a column is named twice in --column")
    check_tweak_columns(table)
    return PlanFile({ONLY_TABLE: table}, tuple(arguments.missing or ()))


def _read_plan(path: str) -> PlanFile:
    from .._plan.toml import read_plan

    return read_plan(path)


def _load_plans(arguments: Namespace) -> tuple[KeyedPlan | None, KeyedPlan | None]:
    """The plan to decrypt by, and the plan to encrypt by."""
    options = arguments.min_domain, not arguments.no_tables
    if arguments.plan is None:
        plan = _plan_of_options(arguments, arguments.tweak)
    else:
        plan = _read_plan(arguments.plan)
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
        new_plan = _read_plan(arguments.to_plan)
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


def run(arguments: Namespace) -> int:
    _check_options(arguments)
    old, new = _load_plans(arguments)
    if arguments.table is not None and not any(k and k.plan.has_tables for k in (old, new)):
        raise UsageError("--table goes with a plan that has [tables]")
    if not arguments.values:
        from .convert_input import convert_input

        return convert_input(arguments, old, new)
    results = _convert_values(arguments.values, old, new, arguments.m)
    print_lines(results, arguments.output, Guard(files_in_use(arguments)))
    return 0


def _convert_values(
    values: list[str], old: KeyedPlan | None, new: KeyedPlan | None, m: int
) -> list[str]:
    """An argument is a value and no cell, so the spaces around it count."""
    source, target = (
        keyed.cipher(keyed.plan.tables[ONLY_TABLE].columns[_VALUES], cells=False) if keyed else None
        for keyed in (old, new)
    )
    try:
        results = _native.convert_texts(*Conversion(source, target).handles, values, m)
    except Error as error:
        raise Failure(describe(error, f"value {(error.index or 0) + 1}")) from None
    for number, result in enumerate(results, 1):
        if "\n" in result or "\r" in result:
            raise Failure(f"value {number}: {HAS_LINE_BREAK}")
    return results
