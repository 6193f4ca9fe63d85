"""The command line's grammar."""

import os
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .. import _native
from .._plan.model import ESCAPES, QUOTES
from . import option_types


class _Once(Action):
    """Stores an option's value. argparse would let a second one replace it in silence."""

    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, value: Any, flag: str | None = None
    ) -> None:
        given = vars(namespace).setdefault("_given", {})
        if given.setdefault(self.dest, value) != value:
            parser.error(f"{flag} is given twice")
        setattr(namespace, self.dest, value)


def _add_secret(parser: ArgumentParser, *, to: bool = False) -> Any:
    """Returns the group of sources, of which one may be given."""
    group = parser.add_argument_group("the new secret (default: the same)" if to else "the secret")
    sources = group.add_mutually_exclusive_group(required=not to)
    prefix = "--to-" if to else "--"
    file_flags = [*([] if to else ["-k"]), f"{prefix}secret-file"]
    sources.add_argument(*file_flags, metavar="FILE", help="a file that keygen wrote")
    sources.add_argument(
        f"{prefix}secret-env", metavar="NAME", help="a variable that holds the same"
    )
    group.add_argument(
        f"{prefix}passphrase-env",
        metavar="NAME",
        help="a variable that holds the file's passphrase, if it has one (default: ask)",
    )
    return sources


def _add_tweak(parser: Any) -> None:
    parser.add_argument(
        "-t",
        "--tweak",
        type=os.fsencode,
        default=b"",
        metavar="TEXT",
        help="each tweak gives an unrelated permutation",
    )


def _add_output(parser: Any) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="FILE",
        help="written whole or not at all (default: standard output)",
    )


def _add_keygen(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a new file, or - for a pipe")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--passphrase", action="store_true", help="ask for a passphrase to derive the secret from")
    add("--passphrase-env", metavar="NAME", help="take that passphrase from a variable")


def _add_files(parser: ArgumentParser) -> Any:
    """Returns the function that adds further options to their group."""
    files = parser.add_argument_group("files")
    add = files.add_argument
    add("-i", "--input", metavar="FILE", help="a file or a folder (default: standard input)")
    _add_output(files)
    add(
        "--encoding",
        type=option_types.encoding,
        metavar="NAME",
        help="of the input (default: detected)",
    )
    add(
        "--delimiter",
        type=option_types.delimiter,
        metavar="CHAR",
        help="of a CSV file (default: detected)",
    )
    add(
        "--header-line",
        type=option_types.positive,
        metavar="N",
        help="of a CSV file (default: detected)",
    )
    add("--quotes", choices=QUOTES, help='whether " encloses a CSV cell, or is text')
    add("--escapes", choices=ESCAPES, help="backslash for text that COPY or MySQL wrote")
    add(
        "--no-header",
        dest="header",
        action="store_const",
        const=False,
        help="the first row is data, and the columns are named 1, 2 and so on",
    )
    add(
        "--allow-ragged",
        action="store_true",
        help="take rows with more or fewer cells than the header",
    )
    return add


def _add_plan(parser: ArgumentParser) -> None:
    _add_secret(parser)
    add = parser.add_argument
    add(
        "--only-identifiers",
        action="store_true",
        help="keep categories, codes and measures (default: convert all that can be)",
    )
    add(
        "--sample",
        type=option_types.positive,
        default=10**6,
        metavar="ROWS",
        help="read this many rows of each table (default: 10^6)",
    )
    _add_files(parser)


def _add_conversion(parser: ArgumentParser, *, rekey: bool = False) -> None:
    parser.add_argument("values", nargs="*", metavar="VALUE", help="default: the input's lines")
    _add_secret(parser)
    if rekey:
        _add_secret(parser, to=True)
    mapping = parser.add_argument_group("the mapping")
    add = mapping.add_mutually_exclusive_group(required=True).add_argument
    add(
        "-f",
        "--format",
        metavar="SPEC",
        help="of values or lines: digits, card, text, int:0..99, ...",
    )
    add(
        "-c",
        "--column",
        dest="columns",
        type=option_types.column,
        action="append",
        metavar="NAME=SPEC",
        help="a column of a table, and its format; repeat for more",
    )
    add("--plan", metavar="FILE", help="says what happens to every column: see `ffperm plan`")
    tweaks = mapping.add_mutually_exclusive_group()
    _add_tweak(tweaks)
    tweaks.add_argument(
        "--tweak-column", metavar="NAME", help="a column of tweaks, one for each row"
    )
    add = mapping.add_argument
    if rekey:
        add(
            "--to-tweak", type=os.fsencode, metavar="TEXT", help="the new tweak (default: the same)"
        )
        add("--to-plan", metavar="FILE", help="the new plan, for the new secret")
    add("--missing", action="append", metavar="TEXT", help="passes unchanged; repeat for more")
    add(
        "-m",
        type=option_types.steps,
        default=1,
        help="steps of the permutation, not 0 (default: 1)",
    )
    add(
        "--min-domain",
        type=option_types.count,
        default=1,
        metavar="N",
        help="refuse values with fewer possibilities",
    )
    add("--no-tables", action="store_true", help="build no look-up tables, and cache no values")
    add("--threads", type=option_types.positive, metavar="N", help="default: the cores, up to 8")
    add = _add_files(parser)
    add("--rejects", metavar="FILE", help="a new file for the rows with a refused value")
    add(
        "--output-encoding", type=option_types.encoding, metavar="NAME", help="default: the input's"
    )
    add("--table", metavar="NAME", help="the input's table in the plan (default: by its name)")
    add(
        "--allow-formulas",
        action="store_true",
        help="let a CSV cell come to begin with = + - @",
    )


def _add_shuffle(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "range",
        type=option_types.number_range,
        metavar="RANGE",
        help="N for 0 to N - 1, or LO..HI with both ends",
    )
    _add_secret(parser).add_argument(
        "--seed", type=option_types.number, help="for an order that is not secret"
    )
    _add_tweak(parser)
    add(
        "--epoch", type=option_types.number, help="with --seed: each epoch gives an unrelated order"
    )
    add(
        "--shard",
        type=option_types.shard,
        default=(0, 1),
        metavar="I/K",
        help="every K-th value, from the I-th",
    )
    add(
        "--skip",
        type=option_types.count,
        default=0,
        metavar="COUNT",
        help="resume after this many lines",
    )
    add("--count", type=option_types.count, help="stop after this many lines")
    _add_output(parser)


def _add_cycles(parser: ArgumentParser) -> None:
    parser.add_argument("n", type=option_types.count, metavar="N", help="the size of the domain")
    _add_secret(parser)
    _add_tweak(parser)
    parser.add_argument("--shape", choices=["random", "cycle", "involution"], default="random")


# For each command: its summary, what adds its options, and the module whose `run` does its work.
_COMMANDS: dict[str, tuple[str, Callable[[ArgumentParser], Any], str]] = {
    "keygen": ("write a new secret file", _add_keygen, "keygen"),
    "fingerprint": ("print a secret's public name", _add_secret, "fingerprint"),
    "formats": ("list the formats, with an example each", lambda _: None, "formats"),
    "plan": ("draft a plan for a table, a folder or a dump", _add_plan, "plan"),
    "encrypt": ("encrypt values, lines, or a file's columns", _add_conversion, "convert"),
    "decrypt": ("undo encrypt", _add_conversion, "convert"),
    "rekey": (
        "move tokens to another secret, tweak or plan",
        partial(_add_conversion, rekey=True),
        "convert",
    ),
    "shuffle": ("print a range in keyed order", _add_shuffle, "shuffle"),
    "cycles": ("show a key's cycle structure", _add_cycles, "cycles"),
}


def parse(argv: Sequence[str]) -> Namespace:
    """The arguments, with `module` set to the name of the command's module."""
    parser = ArgumentParser(
        "ffperm",
        description="Format-preserving encryption with fast-forward permutations.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ffperm {_native.version()}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    # Building every command's parser would take longer than encrypting a value does.
    for name in argv[:1] if argv and argv[0] in _COMMANDS else _COMMANDS:
        summary, add_arguments, module = _COMMANDS[name]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.register("action", None, _Once)
        add_arguments(command)
        command.set_defaults(module=module)
    arguments, unknown = parser.parse_known_args(argv)
    if unknown:
        # argparse would print them all, and one may be a value or a secret.
        flags = [word.split("=")[0] for word in unknown if word.startswith("--")]
        commands.choices[arguments.command].error(
            f"unknown option {flags[0]}"
            if flags
            else "unexpected argument: keep values together, after -- if one begins with -"
        )
    return arguments
