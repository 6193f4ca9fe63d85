"""Dictionary and category columns, split into their distinct values and an index for each row."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .column import Wrap


class Dictionary(NamedTuple):
    # A column like the user's, with a row for each value that is in use, a null included. They come
    # in the order of first use, since the order of the user's entries may be the plaintext's.
    distinct: Any
    indices: NDArray[np.intp]  # row i of the user's column equals distinct[indices[i]]
    expand: Wrap  # makes the result for the user's column out of the result for `distinct`


def first_uses(codes: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows where a code first appears, ascending, and for every row its code's index there.

    A code is the position of an entry in a dictionary, or -1 for a null.
    """
    codes, count = codes.astype(np.intp, copy=False), len(codes)
    by_code = np.full(codes.max(initial=0) + 2, count, np.intp)  # -1 indexes the extra one
    np.minimum.at(by_code, codes, np.arange(count))
    rows = np.sort(by_code[by_code < count])
    by_code[codes[rows]] = np.arange(rows.size)
    return rows, by_code[codes]
