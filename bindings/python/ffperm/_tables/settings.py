"""How files are to be read and written, beyond what a plan says."""

from collections.abc import Mapping
from typing import NamedTuple


class Settings(NamedTuple):
    """Each field but the last two is the command's option of that name."""

    encoding: str | None = None
    output_encoding: str | None = None
    delimiter: str | None = None
    header_line: int | None = None
    quotes: str | None = None
    allow_ragged: bool = False
    allow_formulas: bool = False
    threads: int = 1
    by_line: bool = False  # whether each line is one value
    outside: Mapping[str, str] = {}  # the columns that the file's folders name, with their values


TEXT_OPTIONS = ("encoding", "output_encoding")
CSV_OPTIONS = ("delimiter", "header_line", "quotes", "allow_ragged", "allow_formulas")
