"""Files with a value on each line."""

import re

from .._errors import Error
from .cells import convert_cells
from .conversion import Conversion, describe
from .messages import Failure
from .text import TextFile

_LINE_END = re.compile(r"(\r\n?|\n)")


def require_one_line(results: list[str]) -> None:
    joined = "".join(results)
    if "\n" in joined or "\r" in joined:
        row = next(row for row, result in enumerate(results) if _LINE_END.search(result))
        raise Error("the result holds a line break. Leave those out of the format", row)


def convert_lines(file: TextFile, conversion: Conversion) -> None:
    line = 1
    for block in file.blocks():
        pieces = _LINE_END.split(block)
        values = pieces[::2] if pieces[-1] else pieces[:-1:2]
        try:
            results = convert_cells(conversion, values)
            require_one_line(results)
        except Error as error:
            raise Failure(describe(error, f"line {line + (error.index or 0)}")) from None
        pieces[: 2 * len(results) : 2] = results
        file.write("".join(pieces), line)
        line += len(values)
