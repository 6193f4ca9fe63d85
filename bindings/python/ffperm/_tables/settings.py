"""The command's options for reading and writing a file."""

from collections.abc import Sequence
from typing import NamedTuple

from .._io.messages import UsageError
from .._plan.model import ReadOptions

TEXT_OPTIONS = ("encoding", "output_encoding")
CSV_OPTIONS = (*(name for name in ReadOptions._fields if name != "encoding"), "allow_formulas")


class Settings(NamedTuple):
    read: ReadOptions = ReadOptions()
    output_encoding: str | None = None
    allow_formulas: bool | None = None
    threads: int = 1
    by_line: bool = False  # whether each line is one value
    table: str | None = None  # the table that all of the input belongs to

    def refuse(self, names: Sequence[str], what: str) -> None:
        """Refuses those options, which would be ignored for `what`."""
        given = self._asdict() | self.read._asdict()
        for name in names:
            if given[name] is not None:
                flag = "no-header" if name == "header" else name.replace("_", "-")
                raise UsageError(f"--{flag} does not go with {what}")

    def with_defaults(self, planned: ReadOptions) -> "Settings":
        """With a plan's reading options wherever the command has none."""
        return self._replace(read=planned.overridden_by(self.read))
