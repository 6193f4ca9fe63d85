"""What a plan means for a file's path: which table it is in, and the values that it holds."""

import os
import re
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from ..._arrays.strings import Strings
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, convert_batch
from ..._plan.converter import Converter, TableConverter
from ..._plan.leak_check import LeakCheck
from ..._plan.match_columns import Action, unlisted_error
from ..._plan.model import ONLY_TABLE
from ..._plan.names import folded
from .layout import Member, escape_like, partition_values

# What Spark, PyArrow, DuckDB and Polars call their files, apart from a random ID.
_PART_NUMBER = r"^(?:part[-_.]|data_)0*\d{1,4}(?=$|[-_][a-z\d]*[a-z])|^0*\d{1,4}$"


class NameLeak(Failure):
    """The name of a file holds a value, so the message must not say which file."""


class ConvertedFolders(NamedTuple):
    names: tuple[str, ...]
    plaintext: dict[str, str]  # the partition values, for use as tweaks


def find_table(converter: Converter, member: Member) -> str:
    """The name of the table that a file belongs to, which the plan may not know."""
    if not converter.has_tables:
        return ONLY_TABLE
    tables = next(k.plan.tables for k in converter.keyed_plans if k.plan.has_tables)
    named = [name for name, table in tables.items() if table.files and member.matches(table.files)]
    if len(named) > 1:
        raise Failure(f'it matches the files of both "{named[0]}" and "{named[1]}"')
    if named:
        return named[0]
    is_named_whole = not member.folders and converter.names_table(member.stem)
    return member.stem if is_named_whole else member.default_table


def convert_folder_names(table: TableConverter, folders: tuple[str, ...]) -> ConvertedFolders:
    """Converts the partition values as one row."""
    given = partition_values(folders)
    if len(set(map(folded, given))) < sum("=" in folder for folder in folders):
        raise Failure("two folders on its path name the same column")
    fields = {name: _read_partition(table, name, value) for name, value in given.items()}
    strict = table._replace(converter=table.converter._replace(rejects_rows=False))
    results = _convert_row(strict, fields)
    names = []
    for folder in folders:
        name, equals, old = folder.partition("=")
        new = results.get(unquote(name)) if equals else None
        names.append(f"{name}={escape_like(new, old)}" if new else folder)
    if not table.converter.encrypts or table.converter.old is None:
        return ConvertedFolders(
            tuple(names), given if table.converter.encrypts else given | results
        )
    decrypting = strict._replace(converter=strict.converter._replace(new=None))
    tokens = {k: f._replace(match=f.match._replace(new=None)) for k, f in fields.items()}
    return ConvertedFolders(tuple(names), given | _convert_row(decrypting, tokens))


def _read_partition(table: TableConverter, name: str, value: str) -> Field:
    match = table.matcher.match_field((name,))
    if match.action is Action.UNLISTED:
        raise unlisted_error(f'the folders\' column "{name}"')
    if match.action in (Action.DROP, Action.BLANK):
        raise Failure(f'column "{name}" is in the names of folders, so it cannot be left out')
    for rule in filter(None, (match.old, match.new)):
        if rule.tweak_column and folded(rule.tweak_column) not in table.partition_values:
            raise Failure(f'column "{name}" is in the names of folders, so its tweak must be too')
    place = f'the value of the folders\' column "{name}"'
    return Field(match, Cells((name,), Strings.of([value]), np.zeros(1, np.int64), lambda _: place))


def _convert_row(table: TableConverter, fields: dict[str, Field]) -> dict[str, str]:
    results, _ = convert_batch(table, 1, list(fields.values()))
    pairs = zip(fields, results, strict=True)
    return {name: result.values.text(0) for name, result in pairs if result is not None}


def add_names_to_check(check: LeakCheck, tables: dict[Member, str]) -> None:
    """Adds the names of files and folders, apart from partitions, tables and part numbers."""
    names = {
        re.sub(_PART_NUMBER, "", re.sub(rf"(?i)^{re.escape(table)}\b" if table else "^", "", name))
        for member, table in tables.items()
        for name in (*(folder for folder in member.folders if "=" not in folder), member.stem)
    }

    def refuse(column: str) -> None:
        raise NameLeak(
            f'the name of a file or a folder holds a value of column "{column}". Rename it, or '
            "use folders named COLUMN=VALUE, which are converted"
        )

    # A space in a value is often an underscore or a hyphen in a name.
    spellings = {
        each for name in names for each in (name, unquote(name), re.sub("[_-]", " ", name))
    }
    check.add_text("\n".join(sorted(spellings)).encode(errors="surrogateescape"), refuse)


def check_enclosing_folders(converter: Converter, input_path: str, output_path: str) -> None:
    """The folders above what is converted stay as they are, whatever they name."""
    inputs, outputs = (
        partition_values(tuple(os.path.realpath(path).split(os.sep))) if path != "-" else {}
        for path in (input_path, output_path)
    )
    hidden = {folded(n) for table in converter.plan.tables.values() for n in table.hidden_names}
    for name, value in inputs.items():
        if folded(name) not in hidden or not converter.encrypts:
            continue
        advice = "To convert that too, give --input the folder above"
        if outputs.get(name) == value:
            raise Failure(f'the output\'s path would hold a value of column "{name}". {advice}')
        converter.report.warn(f'the input\'s path holds a value of column "{name}". {advice}')
