"""JSON Lines. Only the converted values change: every other byte is copied."""

import re
from functools import lru_cache
from typing import Any

import numpy as np

from .. import _scan
from .._errors import Error
from .._info import Kind
from .._strings import Mask, Offsets, Strings
from .binding import Fate, Plain, fate_of, lookup_by_spelling, unlisted
from .job import Column, Job
from .json_records import Json, Records, shown
from .messages import Failure, describe
from .names import Path, folded, name_of, nearest
from .settings import Settings
from .step import Reading, convert_cells
from .text import Block, Piece, TextFile

_NUMBERS = (Kind.INTEGER, Kind.DECIMAL)


def _containers_above(names: list[str]) -> dict[str, Json]:
    """What must be on the way to these fields."""
    return {
        folded(name[: found.start()]): Json.OBJECT if found[0] == "." else Json.ARRAY
        for name in names
        for found in re.finditer(r"\.|\[\]", name)
    }


class _Converter:
    def __init__(self, job: Job, settings: Settings) -> None:
        self._job = job
        self._outside = {folded(name): value for name, value in settings.outside.items()}
        self._lookups = [lookup_by_spelling(rules) for rules in job.sides]
        changed = [name for rules in job.sides for name in (*rules.columns, *rules.drop)]
        self._above_changed = _containers_above(changed)
        self._above_kept = _containers_above([n for rules in job.sides for n in rules.keep or ()])
        self.fate = lru_cache(2**14)(self._fate)
        self.seen: set[str] = set()  # among the converted names
        self.others: set[str] = set()  # some of the other names

    def _fate(self, path: Path) -> Fate | None:
        """None within a converted field, which is refused for not being a plain value."""
        if len(path) > 1 and not isinstance(self.fate(path[:-1]), Plain):
            return None
        return fate_of(path, self._job, self._lookups)

    def convert(self, block: Block) -> Piece:
        records = Records(block)
        refused = np.zeros(len(records.record_starts), np.bool_)
        edits, dropped = [], []
        for index, path in enumerate(records.paths[1:], 1):
            fate, values = self.fate(path), records.at(index)
            if isinstance(fate, Column):
                self.seen.add(folded(fate.name))
                edits += self._convert_field(records, values, path, fate, refused)
            elif (
                fate is Plain.DROP
                and folded(name_of(path)) not in self._above_kept | self._above_changed
            ):
                dropped.append(values)
            elif fate is not None:
                self._check_other(records, values, path, fate, refused)
        if dropped:
            edits.insert(0, _without_members(records, np.sort(np.concatenate(dropped))))
        return block.edited(self._job, edits, records.record_starts, records.record_ends, refused)

    def _refuse(
        self, records: Records, values: Offsets, path: Path, cause: str, refused: Mask
    ) -> None:
        if values.size and not self._job.rejecting:
            found = Json(records.kind[values[0]]).name.lower()
            raise Failure(f"{records.place(values[0], path)}: it is of the type {found}, {cause}")
        refused[records.record[values]] = True

    def _check_other(
        self, records: Records, values: Offsets, path: Path, fate: Fate, refused: Mask
    ) -> None:
        name = folded(name_of(path))
        if len(self.others) < 1000:
            self.others.add(shown(path))
        expected = self._above_changed.get(name)
        if expected is None and fate is not Plain.KEEP:
            expected = self._above_kept.get(name)
            if expected is None:
                line = records.block.line_at(records.start[values[0]])
                raise unlisted(f'the field "{shown(path)}" of line {line}')
        if expected is not None:
            wrong = values[~np.isin(records.kind[values], (Json.NULL, expected))]
            cause = f"where the plan expects an {expected.name.lower()}"
            self._refuse(records, wrong, path, cause, refused)

    def _tweaks(self, records: Records, name: str, values: Offsets) -> Strings:
        if folded(name) in self._outside:
            return Strings.of([self._outside[folded(name)]] * len(values))
        names = list(map(name_of, records.paths))
        exact = [at for at, other in enumerate(names) if other == name]
        loose = [at for at, other in enumerate(names) if folded(other) == folded(name)]
        starts, ends = np.zeros((2, len(records.record_starts)), np.int64)
        for index in loose + exact:  # in a record with both, the exact name counts
            if self.fate(records.paths[index]) is not Plain.KEEP:
                raise Failure(f'field "{name}" gives tweaks, so it must be kept')
            own = records.at(index)
            own = own[np.isin(records.kind[own], (Json.STRING, Json.NUMBER))]
            starts[records.record[own]], ends[records.record[own]] = records.spans(own)[1:]
        rows = records.record[values]
        return Strings(*_scan.json_contents((records.block.data, starts[rows], ends[rows])))

    def _convert_field(
        self, records: Records, values: Offsets, path: Path, column: Column, refused: Mask
    ) -> list[Any]:
        sides, kinds = column.sides, records.kind[values]
        keeps_digits = sides.reads is Kind.DIGITS and not sides.reader.may_gain_leading_zero
        allowed = [Json.NULL, Json.STRING] + [Json.NUMBER] * (
            sides.reads in _NUMBERS or keeps_digits
        )
        cause = f"which the format {sides.reader.format} cannot keep"
        self._refuse(records, values[~np.isin(kinds, allowed)], path, cause, refused)
        self._job.count(column.name, missing=int((kinds == Json.NULL).sum()))
        edits = []
        for kind in allowed[1:]:
            own = values[kinds == kind]
            if not own.size:
                continue
            is_number = kind is Json.NUMBER
            gives_numbers = sides.decodes_codes or (
                is_number
                and (sides.writes in _NUMBERS or (sides.writer == sides.reader and keeps_digits))
            )
            tweaks = {name: self._tweaks(records, name, own) for name in column.tweak_columns}
            reading = Reading(is_number, gives_numbers)
            try:
                converted = convert_cells(self._job, column, records.contents(own), tweaks, reading)
            except Error as error:
                raise Failure(describe(error, records.place(own[error.index or 0], path))) from None
            if not is_number and sides.reads is Kind.INTEGER and sides.writes is Kind.TEXT:
                cause = "and a code decrypts to a number"
                self._refuse(records, own[~converted.missing], path, cause, refused)
            converted.tally(self._job, column)
            refused[records.record[own[converted.refused]]] = True
            bare = np.where(converted.missing, is_number, gives_numbers)
            spelled = _scan.spell_json(records.spans(own), converted.cells.spans(), bare)
            edits.append((records.spans(own), Strings(*spelled).spans()))
        return edits


def _without_members(records: Records, values: Offsets) -> Any:
    """A member goes with the comma after it, or if none stays after it, with the one before."""
    starts, nexts = records.member_start[values], records.next_start[values]
    is_last = nexts < 0
    while (more := ~is_last & np.isin(nexts, starts[is_last])).any():
        is_last |= more
    previous = records.previous_end[values]
    begins = np.where(is_last & (previous >= 0), previous, starts)
    ends = np.where(nexts < 0, records.end[values], np.where(is_last, records.end[values], nexts))
    order = np.argsort(begins, kind="stable")
    return records.block.cuts(begins[order], ends[order])


def convert_json_lines(file: TextFile, job: Job, settings: Settings) -> None:
    converter = _Converter(job, settings)
    file.convert(converter.convert, file.blocks())
    others = sorted(converter.others)
    for name in job.converted_names:
        if folded(name) in converter.seen or folded(name) in map(folded, settings.outside):
            continue
        # A plan that lists its fields has refused any other spelling already.
        is_open = job.sides[-1].keep is None
        nested = [other for other in others if folded(other).endswith("." + folded(name))]
        if is_open and (nested or nearest(name, others) is not None):
            job.doubt(f'no record has the field "{name}", but some have one with a name like it')
        job.tell_once(f'no record has the field "{name}"')
