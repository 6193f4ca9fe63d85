"""encrypt, decrypt and rekey: checking the options, and choosing the reader for the input."""

import os
import stat
from argparse import Namespace
from io import BufferedReader
from typing import BinaryIO

from .._errors import Error
from .._tables.conversion import Conversion, check_spec, describe
from .._tables.csv_file import convert_csv
from .._tables.lines import convert_lines, require_one_line
from .._tables.messages import Failure, UsageError
from .._tables.output import open_output, print_lines
from .._tables.progress import progress
from .._tables.text import TextFile
from .secrets import secret_of

_STANDARD_INPUT = 0
_CSV_OPTIONS = ("delimiter", "allow_ragged", "allow_formulas")
_TEXT_OPTIONS = ("encoding", "output_encoding")
_OTHER_FILES = {
    b"PK\x03\x04": "a workbook or a zip archive: save or unpack it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save it as CSV",
    b"\x1f\x8b": "compressed: pipe it through zcat",
    b"\x28\xb5\x2f\xfd": "compressed: pipe it through zstdcat",
    b"\xfd7zXZ": "compressed: pipe it through xzcat",
}


def _refuse(arguments: Namespace, names: tuple[str, ...], what: str) -> None:
    for name in names:
        if getattr(arguments, name) not in (None, False):
            raise UsageError(f"--{name.replace('_', '-')} does not go with {what}")


def _check_options(arguments: Namespace) -> None:
    if arguments.format is not None:
        check_spec(arguments.format, "--format")
        _refuse(arguments, ("tweak_column", *_CSV_OPTIONS), "--format; for a table, use --column")
    for name, spec in arguments.columns or []:
        check_spec(spec, f'the format of column "{name}"')
    if arguments.values:
        if arguments.columns:
            raise UsageError("--column takes no values: give the file with --input")
        _refuse(arguments, ("input", *_TEXT_OPTIONS), "values")
    if arguments.command == "rekey" and arguments.tweak_column is not None:
        _refuse(arguments, ("to_tweak",), "--tweak-column")


def _secrets(arguments: Namespace) -> tuple[bytes, bytes]:
    secret = new_secret = secret_of(arguments)
    if arguments.command == "rekey":
        if (arguments.to_secret_file, arguments.to_secret_env) != (None, None):
            new_secret = secret_of(arguments, "to_")
        else:
            _refuse(arguments, ("to_passphrase_env",), "the same secret")
        if new_secret == secret and arguments.to_tweak in (None, arguments.tweak):
            raise UsageError(
                "the new secret and tweak are the old ones: give another --to-secret-file, "
                "--to-secret-env or --to-tweak"
            )
    return secret, new_secret


def run(arguments: Namespace) -> None:
    _check_options(arguments)
    secrets = _secrets(arguments)
    specs = [spec for _, spec in arguments.columns] if arguments.columns else [arguments.format]
    conversions = [Conversion(spec, arguments, *secrets) for spec in specs]
    if arguments.values:
        _convert_values(arguments.values, conversions[0], arguments.output)
        return
    named = arguments.input not in (None, "-")
    with (
        open(arguments.input if named else _STANDARD_INPUT, "rb", closefd=named) as source,
        open_output(arguments.output) as output,
    ):
        _convert_file(source, output, conversions, arguments)


def _convert_values(values: list[str], conversion: Conversion, path: str) -> None:
    try:
        results = conversion(values)
        require_one_line(results)
    except Error as error:
        raise Failure(describe(error, f"value {(error.index or 0) + 1}")) from None
    print_lines(results, path)


def _convert_file(
    source: BufferedReader, output: BinaryIO, conversions: list[Conversion], arguments: Namespace
) -> None:
    status = os.fstat(source.fileno())
    size = status.st_size if stat.S_ISREG(status.st_mode) else None
    if size is not None and os.path.samestat(status, os.fstat(output.fileno())):
        raise Failure("the output is redirected to the input: to replace a file, use --output")
    head = source.peek()
    for magic, kind in _OTHER_FILES.items():
        if head.startswith(magic):
            raise Failure(f"the input is {kind}")
    is_parquet = head.startswith(b"PAR1") and b"\0" in head
    if arguments.output.lower().endswith((".csv", ".tsv") if is_parquet else ".parquet"):
        kind = "Parquet" if is_parquet else "text"
        raise UsageError(f"the input is {kind}, so the output is too: give it another name")
    if is_parquet:
        _refuse(arguments, ("format", *_TEXT_OPTIONS, *_CSV_OPTIONS), "a Parquet file")
        _convert_parquet(source, output, conversions, arguments)
        return
    with progress(size, "bytes", output) as report:
        text = TextFile(source, output, arguments.encoding, arguments.output_encoding, report)
        if arguments.columns:
            convert_csv(text, conversions, arguments)
        else:
            convert_lines(text, conversions[0])


def _convert_parquet(
    source: BufferedReader, output: BinaryIO, conversions: list[Conversion], arguments: Namespace
) -> None:
    if not source.seekable():
        raise Failure("a Parquet file cannot come through a pipe: give it with --input")
    if output.isatty():
        raise UsageError("a Parquet file cannot go to a terminal: name it with --output")
    try:
        from .._tables.parquet import convert_parquet
    except ImportError:
        raise Failure("Parquet files need PyArrow: pip install pyarrow") from None
    convert_parquet(source, output, conversions, arguments)
