"""Telling the rows of a CSV file that name its columns from those that are data."""

import re
from collections.abc import Sequence

import numpy as np

from ... import _scan
from ..._arrays.strings import Offsets, Strings
from ..._plan.cells import Cells
from . import vocabulary
from .placeholders import is_placeholder
from .words import Vocabulary, words_of

_ROWS = 200
_VOCABULARIES = [
    each
    for name, each in vars(vocabulary).items()
    if isinstance(each, Vocabulary) and name not in ("CATEGORY_VALUE", "NOT_A_KEY")
]


def _shape(text: str) -> str:
    if re.fullmatch(r"[\W\d]*\d[\W\deETZ]*", text):
        return "number"
    if re.search(r"\w@\w|[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-|\d{6}", text):
        return "identifier"
    case = "upper" if text.isupper() else "lower" if text[0].islower() else "other"
    return case + "".join(sorted(set(re.findall(r"[_?9]", re.sub(r"\d", "9", text)))))


def _is_known(name: str) -> bool:
    words = [word for word in words_of(name) if not word.isdigit()]
    return bool(words) and all(any(v.is_all_of(word) for v in _VOCABULARIES) for word in words)


def _rate(name: str, below: list[str]) -> int:
    """Above 0 for evidence of a header, and below 0 for evidence of data."""
    if not name or is_placeholder(name):
        return 0
    shape, shapes = _shape(name), set(map(_shape, below))
    if shape == "identifier" and (shape in shapes or "@" in name):
        return -10
    if shape == "number" and below:
        # A table may have a column for each year or day.
        period = r"(19|20)\d\d|\d+([-/.])\d+\2\d+"
        is_period = re.fullmatch(period, name) and not any(re.fullmatch(period, v) for v in below)
        return 1 if is_period or shape not in shapes else -2
    if not below:
        is_like_a_name = "_" in name or vocabulary.KEY.is_in(name)
        return -2 if shape in ("number", "identifier") else 2 * _is_known(name) + is_like_a_name
    if name in below:
        return -2
    if 10 * sum(_shape(text) in ("number", "identifier") for text in below) > 9 * len(below):
        return 3
    if len(below) > 10 * len(set(below)):
        return 1  # it is none of the column's few categories
    return 2 if _is_known(name) else int(shape not in shapes)


def without_repeated_headers(batch: Sequence[Cells]) -> list[Cells]:
    """A run copies the rows that repeat the header, as where files were joined."""
    rows = batch[0].rows
    for cells in batch:
        name = Strings.of([cells.path[0] or ""]).spans()
        own = cells.rows[_scan.among(cells.values.spans(), name, False)]
        rows = np.intersect1d(rows, own)
        if not rows.size or len(batch) == 1:
            return list(batch)
    return _without_rows(batch, rows)


def split_labels(batch: Sequence[Cells]) -> tuple[list[list[str]], list[Cells]]:
    """Each column's further lines of header, and the rest of the first batch.

    Qualtrics writes two: a survey's questions, and their IDs in JSON.
    """
    if all(c.values.rows > 1 and c.values.text(1).startswith('{"ImportId"') for c in batch):
        labels = [[cells.values.text(0).strip(), cells.values.text(1)] for cells in batch]
        return labels, _without_rows(batch, batch[0].rows[:2])
    return [[] for _ in batch], list(batch)


def _without_rows(batch: Sequence[Cells], rows: Offsets) -> list[Cells]:
    masks = (~np.isin(cells.rows, rows) for cells in batch)
    return [
        cells._replace(values=cells.values.select(mask), rows=cells.rows[mask])
        for cells, mask in zip(batch, masks, strict=True)
    ]


def is_data(batch: Sequence[Cells]) -> bool:
    """Takes the first batch, in which that row gives the names. In doubt it is data.

    A header that is taken for data is encrypted, and comes back. Data that is taken for a header
    would stay in clear.
    """
    names = [(cells.path[0] or "").strip() for cells in batch]
    if len(names) > 1 and [n for n in names if n] == list(map(str, range(sum(map(bool, names))))):
        return False  # as pandas numbers columns
    batch = without_repeated_headers(batch)
    columns = [map(cells.values.text, range(min(cells.values.rows, _ROWS))) for cells in batch]
    ratings = [
        _rate(name, [text for text in map(str.strip, below) if text and not is_placeholder(text)])
        for name, below in zip(names, columns, strict=True)
    ]
    has_index = len(names) > 1 and not names[0] and all(names[1:])
    return sum(ratings) + has_index <= 0
