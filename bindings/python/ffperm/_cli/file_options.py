"""The options through which a command is told how to read and write its files."""

from argparse import Namespace

from .._plan.model import ReadOptions
from .._tables.settings import Settings


def settings_of(arguments: Namespace) -> Settings:
    given = vars(arguments)
    read = ReadOptions(**{name: given[name] for name in ReadOptions._fields})
    return Settings(
        read, given.get("output_encoding"), given.get("allow_formulas"), table=given.get("table")
    )
