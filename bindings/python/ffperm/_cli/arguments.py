"""The command line's grammar."""

import codecs
import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .. import _native
from . import convert, cycles, secrets, shuffle

_MAX_NUMBER_BITS = 8192


def _number(text: str) -> int:
    match = re.fullmatch(r"([-+]?)([0-9][0-9_]{0,2400})(?:\^([0-9]{1,4}))?", text)
    if match is None:
        raise ArgumentTypeError("expected an integer, such as 1000000, 10^6 or 2^32")
    base, exponent = int(match[2].replace("_", "")), int(match[3] or 1)
    if (base.bit_length() - 1) * exponent > _MAX_NUMBER_BITS:
        raise ArgumentTypeError("the number is too large")
    return int(base**exponent) * (-1 if match[1] == "-" else 1)


def _count(text: str) -> int:
    if (count := _number(text)) < 0:
        raise ArgumentTypeError("it must not be negative")
    return count


def _steps(text: str) -> int:
    if (steps := _number(text)) == 0:
        raise ArgumentTypeError("0 steps would write every value unchanged")
    return steps


def _range(text: str) -> range:
    low, dots, high = text.partition("..")
    if not dots:
        return range(_count(text))
    if _number(low) > _number(high):
        raise ArgumentTypeError("LO is above HI")
    return range(_number(low), _number(high) + 1)


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+)/([0-9]+)", text)
    if match is None or int(match[1]) >= int(match[2]):
        raise ArgumentTypeError("expected I/K with I from 0 to K - 1, such as 0/4")
    return int(match[1]), int(match[2])


def _column(text: str) -> tuple[str, str]:
    # Both halves may hold "=", so the split is at the first one that a format's name follows.
    match = re.fullmatch(r"(.*?\S.*?)=([A-Za-z0-9]+(?::.*)?)", text, re.DOTALL)
    if match is None:
        raise ArgumentTypeError("expected NAME=SPEC, such as pan=card")
    return match[1], match[2]


def _delimiter(text: str) -> str:
    text = "\t" if text in ("tab", "\\t") else text
    if len(text) != 1 or text in '"\r\n':
        raise ArgumentTypeError('expected one character, or "tab"')
    return text


def _encoding(text: str) -> str:
    try:
        "a".encode(text)
    except (LookupError, UnicodeError):
        raise ArgumentTypeError("expected a text encoding, such as utf-8 or cp1252") from None
    return codecs.lookup(text).name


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
    parser.add_argument("file", metavar="FILE", help="it must not exist")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--passphrase", action="store_true", help="ask for a passphrase to derive the secret from")
    add("--passphrase-env", metavar="NAME", help="take that passphrase from a variable")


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
        type=_column,
        action="append",
        metavar="NAME=SPEC",
        help="a column of a CSV or Parquet file, and its format; repeat for more",
    )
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
    add("-m", type=_steps, default=1, help="steps of the permutation, not 0 (default: 1)")
    add(
        "--min-domain",
        type=_count,
        default=1,
        metavar="N",
        help="refuse values with fewer possibilities",
    )
    files = parser.add_argument_group("files")
    add = files.add_argument
    add("-i", "--input", metavar="FILE", help="default: standard input")
    _add_output(files)
    add("--encoding", type=_encoding, metavar="NAME", help="of the input (default: detected)")
    add("--output-encoding", type=_encoding, metavar="NAME", help="default: the input's")
    add("--delimiter", type=_delimiter, metavar="CHAR", help="of a CSV file (default: detected)")
    add(
        "--allow-ragged",
        action="store_true",
        help="take rows with more or fewer cells than the header",
    )
    add("--allow-formulas", action="store_true", help="let a CSV cell come to begin with = + - @")


def _add_shuffle(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("range", type=_range, metavar="RANGE", help="N for 0 to N - 1, or LO..HI with both ends")
    _add_secret(parser).add_argument("--seed", type=_number, help="for an order that is not secret")
    _add_tweak(parser)
    add("--epoch", type=_number, help="with --seed: each epoch gives an unrelated order")
    add(
        "--shard",
        type=_shard,
        default=(0, 1),
        metavar="I/K",
        help="every K-th value, from the I-th",
    )
    add("--skip", type=_count, default=0, metavar="COUNT", help="resume after this many lines")
    add("--count", type=_count, help="stop after this many lines")
    _add_output(parser)


def _add_cycles(parser: ArgumentParser) -> None:
    parser.add_argument("n", type=_count, metavar="N", help="the size of the domain")
    _add_secret(parser)
    _add_tweak(parser)
    parser.add_argument("--shape", choices=["random", "cycle", "involution"], default="random")


_COMMANDS: dict[str, tuple[str, Callable[[ArgumentParser], Any], Callable[[Namespace], None]]] = {
    "keygen": ("write a new secret file", _add_keygen, secrets.keygen),
    "fingerprint": ("print a secret's public name", _add_secret, secrets.show_fingerprint),
    "encrypt": ("encrypt values, lines, or a file's columns", _add_conversion, convert.run),
    "decrypt": ("undo encrypt", _add_conversion, convert.run),
    "rekey": (
        "move tokens to another secret or tweak",
        partial(_add_conversion, rekey=True),
        convert.run,
    ),
    "shuffle": ("print a range in keyed order", _add_shuffle, shuffle.run),
    "cycles": ("show a key's cycle structure", _add_cycles, cycles.run),
}


def parse(argv: Sequence[str]) -> Namespace:
    """The arguments, with `run` set to the command's function."""
    parser = ArgumentParser(
        "ffperm",
        description="Format-preserving encryption with fast-forward permutations.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ffperm {_native.version()}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, (summary, add_arguments, run) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_arguments(command)
        command.set_defaults(run=run)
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
