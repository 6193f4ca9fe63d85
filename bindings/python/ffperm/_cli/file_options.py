"""The options through which a command is told how to read and write its files."""

from argparse import Namespace

from .._plan.model import ReadOptions
from .._tables.settings import Settings


def settings_of(arguments: Namespace) -> Settings:
    """An option that was not given becomes None, so that a plan's can take its place."""
    given = vars(arguments)
    read = ReadOptions(**{name: given[name] for name in ReadOptions._fields})
    return Settings(
        read._replace(allow_ragged=read.allow_ragged or None),
        given.get("output_encoding"),
        given.get("allow_formulas") or None,
        table=given.get("table"),
    )
