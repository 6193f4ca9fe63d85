"""Keeping a token from being run as a formula by the spreadsheet that opens a CSV file."""

from .._errors import Error
from .conversion import Conversion

_STARTS = ("=", "+", "-", "@")
_SAMPLES = 1024
_REASON = (
    "its format can make it begin with =, +, - or @, which a spreadsheet would run as a formula. "
    "Change the format, or add --allow-formulas"
)


def _is_formula(text: str) -> bool:
    return text.lstrip().startswith(_STARTS)


class FormulaGuard:
    """Checks every result of a column.

    So that a refusal comes at once and does not hang on the luck of the secret, it also checks a
    sample of what the first value could have become.
    """

    def __init__(self, conversion: Conversion) -> None:
        self._conversion = conversion
        self._sampled = False

    def check(self, cells: list[str], results: list[str]) -> None:
        if not self._sampled:
            self._sample(cells)
        joined = "".join(results)
        if any(start in joined for start in _STARTS):
            for row, (cell, result) in enumerate(zip(cells, results, strict=True)):
                if _is_formula(result) and not _is_formula(cell):
                    raise Error(_REASON, row)

    def _sample(self, cells: list[str]) -> None:
        for row, cell in enumerate(cells):
            if cell and not _is_formula(cell) and self._conversion.accepts(cell):
                self._sampled = True
                if any(map(_is_formula, self._conversion.sample(cell, _SAMPLES))):
                    raise Error(_REASON, row)
                return
