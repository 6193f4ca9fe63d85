"""Keeping a token from being run as a formula by the spreadsheet that opens a CSV file."""

import numpy as np

from ... import _scan
from ..._arrays.strings import Mask, Strings
from ..._core.cipher import Cipher
from ..._core.errors import Error

_STARTS = np.frombuffer(b"=+-@", np.uint8)
_SAMPLES = 1024
_REASON = (
    "its format can make it begin with =, +, - or @, which a spreadsheet would run as a formula. "
    "Change the format, or add --allow-formulas"
)


def _formulas(cells: Strings) -> Mask:
    starts, ends = _scan.strip(cells.spans())
    found: Mask = starts < ends
    found[found] = np.isin(cells.data[starts[found]], _STARTS)
    return found


class FormulaGuard:
    """Checks every result of a column.

    So that a refusal comes at once and does not hang on the luck of the secret, it also checks a
    sample of what the first value could have become.
    """

    def __init__(self, spec: str) -> None:
        self._sampler: Cipher | None = Cipher(bytes(32), spec)

    def check(self, cells: Strings, results: Strings) -> None:
        harmless = ~_formulas(cells)
        if sampler := self._sampler:
            for row in np.flatnonzero(harmless & (np.diff(cells.offsets) > 0)).tolist():
                if sampler._accepts(cell := cells.text(row)):
                    self._sampler = None
                    tokens = sampler.encrypt([cell] * _SAMPLES, range(_SAMPLES), errors="null")
                    if _formulas(Strings.of([token or "" for token in tokens])).any():
                        raise Error(_REASON, row)
                    break
        new = _formulas(results) & harmless
        if new.any():
            raise Error(_REASON, int(np.argmax(new)))
