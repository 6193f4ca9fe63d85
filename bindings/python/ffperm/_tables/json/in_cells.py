"""JSON within text cells, so that a plan's paths reach inside. Every container calls this."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ... import _scan
from ..._arrays import driver
from ..._arrays.driver import Converted, Outcome
from ..._arrays.strings import Mask, Strings
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.convert_batch import BatchResult, Field, convert_batch
from ..._plan.converter import TableConverter
from ..._plan.leak_check import texts_of
from ..._plan.names import name_of
from .editor import Editor
from .paths import PlannedPaths, Shapes
from .records import CellText
from .sampling import Sampler


def convert_fields(table: TableConverter, row_count: int, fields: Sequence[Field]) -> BatchResult:
    """As `convert_batch`. A field whose match `is_json` also gets a result: its rewritten cells."""
    if not any(field.match.is_json for field in fields):
        return convert_batch(table, row_count, fields)
    shapes, editors, all_fields = Shapes(table), {}, list(fields)
    for at, (match, cells, only_gives_tweaks) in enumerate(fields):
        if match.is_json:
            text = _find_filled(cells, table.converter.plan.missing)
            if text.indexes.size and not driver.is_text(cells.values):
                raise Failure(f'column "{name_of(cells.path)}" is in json, and does not hold text')
            editor = Editor(table, text, PlannedPaths(table, shapes, (cells.path, match)))
            if not only_gives_tweaks:
                editors[at] = editor, text, len(all_fields)
            all_fields += (f._replace(only_gives_tweaks=only_gives_tweaks) for f in editor.fields)
    results, is_rejected = convert_batch(table, row_count, all_fields)
    for at, (editor, text, first) in editors.items():
        edits = editor.make_edits(results[first : first + len(editor.fields)])
        results[at] = _edit_cells(text, edits, editor.is_refused)
        is_rejected[text.cells.rows[text.indexes[editor.is_refused]]] = True
    return BatchResult(results[: len(fields)], is_rejected)


def _find_filled(cells: Cells, placeholders: Sequence[str]) -> CellText:
    texts = texts_of(cells.values)
    texts = Strings(texts.packed(), texts.offsets.astype(np.int64) - texts.offsets[0])
    starts, ends = _scan.strip(texts.spans())
    is_missing = _scan.among((texts.data, starts, ends), Strings.of(placeholders).spans(), False)
    return CellText(cells, texts, np.flatnonzero((starts < ends) & ~is_missing))


def _edit_cells(text: CellText, edits: list[Any], is_refused: Mask) -> Converted:
    """A refused cell is left empty."""
    cells, texts, indexes = text
    outcomes = np.full(texts.rows, Outcome.MISSING, np.uint8)
    outcomes[indexes] = np.where(is_refused, Outcome.REFUSED, Outcome.CONVERTED)
    if not indexes.size:
        return Converted(cells.values, outcomes, False)
    # No two edits overlap, so each cell moves by the growth of those that start before it.
    offsets = texts.offsets.copy()
    for (_, starts, ends), (_, new_starts, new_ends) in edits:
        growth = np.cumsum(np.append(0, (new_ends - new_starts) - (ends - starts)))
        offsets += growth[np.searchsorted(starts, texts.offsets)]
    edited = Strings(np.frombuffer(_scan.splice(texts.data, edits), np.uint8), offsets)
    if is_refused.any():
        is_left = outcomes != Outcome.REFUSED
        edited = Strings.joined(
            (edited.data, offsets[:-1], np.where(is_left, offsets[1:], offsets[:-1]))
        )
    return Converted(driver.with_texts(cells.values, edited), outcomes, False)


class CellReader:
    """The fields within one column of JSON, for drafting a plan."""

    def __init__(self, placeholders: Sequence[str] = ()) -> None:
        self._sampler, self._placeholders = Sampler(), placeholders

    def read(self, cells: Cells) -> tuple[list[Cells], Mask]:
        """Takes the next batch. Also marks the cells that are neither missing nor JSON."""
        text = _find_filled(cells, self._placeholders)
        records = self._sampler.scan(text)
        is_faulty = np.zeros(text.texts.rows, np.bool_)
        is_faulty[text.indexes] = records.is_faulty
        return list(self._sampler.read_cells(records)), is_faulty
