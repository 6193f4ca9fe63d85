"""The one step of every container: a column of cells through its passes.

A cell's value is what is left without the white space around it. That space stays, and so do blank
cells. A format with its own characters may take the space as part of the value.
"""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .. import _scan
from .._errors import Error
from .._strings import Mask, Offsets, Strings
from . import advice
from .causes import ROUNDED, SCIENTIFIC, with_cause
from .job import Column, Job, Pass


class Reading(NamedTuple):
    """How a container's cells differ from those of a CSV file."""

    typed: bool = False  # as in Spelling
    typed_results: bool = False
    trims: bool = True


class Converted(NamedTuple):
    cells: Strings  # a refused one holds nothing that may be written
    refused: Mask
    missing: Mask  # blank, or a placeholder

    def tally(self, job: Job, column: Column, nulls: int = 0) -> None:
        missing, rejected = int(self.missing.sum()), int(self.refused.sum())
        converted = self.cells.rows - missing - rejected
        job.count(column.name, converted=converted, missing=missing + nulls, rejected=rejected)


_AS_IN_CSV = Reading()


def convert_cells(
    job: Job,
    column: Column,
    cells: Strings,
    tweaks: Mapping[str, Strings],
    reading: Reading = _AS_IN_CSV,
) -> Converted:
    """`tweaks` has a row for each cell. An Error's position is within its cell."""
    refused = np.zeros(cells.rows, np.bool_)
    missing = refused
    for at, step in enumerate(column.passes):
        if reading.typed if at == 0 else reading.typed_results:
            step = step._replace(cipher=step.cipher._typed())
        own_tweaks = None if step.tweak_column is None else tweaks[step.tweak_column]
        cells, missing = _Run(job, column.name, step, cells, refused, reading).convert(own_tweaks)
    return Converted(cells, refused, missing & ~refused)


class _Run:
    """One pass over one column."""

    def __init__(
        self, job: Job, name: str, step: Pass, cells: Strings, refused: Mask, reading: Reading
    ) -> None:
        self._job, self._name, self._step = job, name, step
        self._cells, self._refused, self._reading = cells, refused, reading
        self._info = step.cipher._info
        self._steps = np.array([job.steps], object)
        _, self._starts, self._ends = cells.spans()
        self._padded = np.empty(0, np.int64)
        if not reading.typed:
            self._find_values()

    def _find_values(self) -> None:
        starts, ends = _scan.strip(self._cells.spans())
        padded = np.flatnonzero((starts != self._starts) | (ends != self._ends))
        if padded.size and not self._job.sides[-1].is_plan:
            advice.tell_of_padding(
                self._job, f'a cell of column "{self._name}"', starts < ends, padded
            )
        if not self._reading.trims:
            return
        if self._info.has_own_characters:
            whole = np.array(
                [self._is_value(self._cells.text(row)) for row in padded.tolist()], np.bool_
            )
            rows = padded[whole]
            starts[rows], ends[rows], padded = self._starts[rows], self._ends[rows], padded[~whole]
        self._starts, self._ends, self._padded = starts, ends, padded

    def _is_value(self, text: str) -> bool:
        return self._step.cipher._reads(text)

    def _refuse(self, row: int, reason: str, position: int | None = None) -> None:
        if not self._job.rejecting:
            raise Error(reason, row, position)
        self._refused[row] = True

    def convert(self, tweak_cells: Strings | None) -> tuple[Strings, Mask]:
        """The new cells, and which of them are missing values."""
        data, starts, ends = self._cells.data, self._starts, self._ends
        missing = starts == ends
        if placeholders := self._step.cipher._missing:
            missing |= _scan.among((data, starts, ends), Strings.of(placeholders).spans(), False)
        tweaks = None if tweak_cells is None else self._tweaks(tweak_cells, missing)
        active = ~missing & ~self._refused
        if active.all() and not self._padded.size:
            return self._convert_values(self._cells, tweaks, np.arange(active.size)), missing
        rows = np.flatnonzero(active)
        values = Strings.joined((data, starts[rows], ends[rows]))
        results = self._convert_values(values, tweaks and tweaks.select(active), rows)
        _, cell_starts, cell_ends = self._cells.spans()
        before = data, cell_starts, np.where(active, starts, cell_ends)
        after = data, np.where(active, ends, cell_ends), cell_ends
        cells = Strings.joined(before, results.spread(active).spans(), after)
        if self._info.has_own_characters:
            self._require_clear_padding(cells, results.spread(active), active)
        return cells, missing

    def _require_clear_padding(self, cells: Strings, results: Strings, active: Mask) -> None:
        for row in self._padded[active[self._padded]].tolist():
            cell = cells.text(row)
            if not self._refused[row] and (
                self._is_value(cell) or cell.strip() != results.text(row)
            ):
                self._refuse(row, "the spaces around it could not be told from its result's own")

    def _tweaks(self, cells: Strings, missing: Mask) -> Strings:
        data, cell_starts, cell_ends = cells.spans()
        starts, ends = _scan.strip(cells.spans())
        padded = np.flatnonzero((starts != cell_starts) | (ends != cell_ends))
        if padded.size and not self._job.sides[-1].is_plan:
            advice.tell_of_padding(self._job, "a tweak", starts < ends, padded)
        trims = self._reading.trims and self._step.tweak_column not in self._job.binary_tweaks
        tweaks = Strings.joined((data, starts, ends)) if trims and padded.size else cells
        for row in np.flatnonzero((np.diff(tweaks.offsets) == 0) & ~missing).tolist():
            self._refuse(row, "its tweak is empty")
        if not trims:
            return tweaks
        packed = tweaks.packed()
        if ord("+") in packed:
            for row in np.flatnonzero(~missing).tolist():
                if re.fullmatch(SCIENTIFIC, tweaks.text(row)):
                    self._refuse(row, f"its tweak is damaged: {ROUNDED}")
        advice.tell_of_lookalike_tweaks(self._job, packed)
        return tweaks

    def _convert_values(self, values: Strings, tweaks: Strings | None, rows: Offsets) -> Strings:
        """`rows` has the cell of each value."""
        convert = self._step.route.convert
        bad = np.zeros(values.rows, np.bool_)
        results = convert(values, self._steps, tweaks, bad)
        if self._info.wants_nfc and bad.any():
            composed = _composed(values, bad)
            if composed is not values:
                self._job.tell_once(
                    f'column "{self._name}" has decomposed text, which gets the token of its NFC '
                    "form and decrypts to that"
                )
                values = composed
                results = convert(values, self._steps, tweaks, bad)
        if bad.any() and not self._job.rejecting:
            first = int(np.argmax(bad))
            raise self._error_of(values, tweaks, first, int(rows[first]))
        self._refused[rows[bad]] = True
        if self._job.advises and not self._reading.typed:
            advice.advise(self._job, self._name, self._info, values, results)
        return results

    def _error_of(self, values: Strings, tweaks: Strings | None, index: int, row: int) -> Error:
        one = slice(index, index + 1)
        try:
            self._step.route.convert(
                values.part(one), self._steps, tweaks and tweaks.part(one), None
            )
        except Error as error:
            padding = self._cells.data[self._cells.offsets[row] : self._starts[row]]
            shift = len(padding.tobytes().decode())
            reason = with_cause(error.reason, self._info.format, values.text(index))
            return Error(reason, row, None if error.position is None else shift + error.position)
        raise AssertionError("a value was refused in a batch, and not alone")


def _composed(values: Strings, bad: Mask) -> Strings:
    """With the refused values in NFC, or the same object if they all are."""
    texts = {row: values.text(row) for row in np.flatnonzero(bad).tolist()}
    changed = {
        row: unicodedata.normalize("NFC", text)
        for row, text in texts.items()
        if "\ufffd" not in text and not unicodedata.is_normalized("NFC", text)
    }
    if not changed:
        return values
    return values.replaced(np.array(list(changed)), Strings.of(list(changed.values())))
