"""The column driver, over the earlier modules."""

import re
import unicodedata
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from .._errors import Error
from .._info import Kind
from .._kinds import Holds, open_column
from .._route import Route
from .._spelling import spell, spell_tweaks
from .._strings import Strings, concatenate


class Outcome(IntEnum):
    CONVERTED = 0
    MISSING = 1
    REFUSED = 2


class Numerals(NamedTuple):
    texts: Strings


class Texts(NamedTuple):
    texts: Strings
    is_binary: bool = False


class Converted(NamedTuple):
    values: Any
    outcomes: Any
    was_normalised: bool


def _is_binary(column):
    return "binary" in str(getattr(column, "type", getattr(column, "dtype", ""))).lower()


def is_text(column):
    if isinstance(column, Strings | Numerals):
        return isinstance(column, Strings)
    return open_column(column, "", "").holds() is Holds.TEXT and not _is_binary(column)


def as_texts(column, name):
    if isinstance(column, Strings | Numerals):
        return Texts(column if isinstance(column, Strings) else column.texts)
    return Texts(spell_tweaks(open_column(column, name, "a column")), _is_binary(column))


def with_texts(column, texts):
    if isinstance(column, Strings):
        return texts
    source = open_column(column, "", "")
    source.strings(False)
    left = texts if source.present is None else texts.select(source.present)
    return source.wrap(source.with_strings([left], source.present))


def _pass(cipher, decrypts, typed, rows, tweaks, steps, outcomes, errors):
    cells, own = cipher._cells, cipher._info.has_own_characters
    cipher = cipher._typed() if typed else cipher
    route = Route(cipher, None) if decrypts else Route(None, cipher)
    jobs, normalised = [], False
    for at, cell in enumerate(rows):
        if cell is None or at in errors:
            continue
        value = cell.strip() if cells and not (own and cipher._reads(cell)) else cell
        if (cells and not value) or value in cipher._missing:
            outcomes[at] = Outcome.MISSING
            continue
        before, _, after = cell.partition(value) if value else ("", "", "")
        if cells and cipher._info.wants_nfc and not unicodedata.is_normalized("NFC", value):
            value, normalised = unicodedata.normalize("NFC", value), True
        tweak = None
        if tweaks is not None:
            tweak = tweaks.texts.part(slice(at, at + 1)).packed().tobytes()
            tweak = tweak if tweaks.is_binary else tweak.decode().strip().encode()
            if not tweak or re.fullmatch(rb"\d\.\d+E\+\d+", tweak):
                errors[at] = Error("its tweak is " + ("damaged" if tweak else "empty"), at)
                continue
        jobs.append((at, before, value, after, tweak))
    values, m = Strings.of([job[2] for job in jobs]), np.array([steps], object)
    each = None if tweaks is None else Strings.of([job[4] for job in jobs])
    bad = np.zeros(len(jobs), np.bool_)
    results = route.convert(values, m, each, bad)
    for index, (at, before, _, after, _) in enumerate(jobs):
        rows[at] = before + results.text(index) + after
        if bad[index]:
            try:
                one = slice(index, index + 1)
                route.convert(values.part(one), m, each and each.part(one), None)
            except Error as e:
                errors[at] = Error(
                    e.reason, at, None if e.position is None else len(before) + e.position
                )
    return normalised


def convert_column(
    conversion,
    column,
    name,
    *,
    steps=1,
    source_tweaks=None,
    target_tweaks=None,
    lenient=False,
    normalise=False,
):
    sides, present, typed, typed_results, errors = conversion.sides(), None, False, False, {}
    if isinstance(column, Numerals):
        digits = sides.reads is Kind.DIGITS and not sides.reader.may_gain_leading_zero
        if sides.reads not in (Kind.INTEGER, Kind.DECIMAL) and not digits:
            raise TypeError(f"{name} must not be numbers, under {sides.reader.format}")
        texts, typed = column.texts, True
        typed_results = sides.writes in (Kind.INTEGER, Kind.DECIMAL) or (
            digits and sides.writer == sides.reader
        )
    elif isinstance(column, Strings):
        texts = column
    else:
        source = open_column(column, name, "a column")
        spelling = spell(source, sides)
        present, texts = source.present, concatenate(spelling.chunks)
        typed, typed_results = spelling.typed, spelling.typed_results
        texts = texts if present is None else texts.spread(present)
    rows = [texts.text(at) if present is None or present[at] else None for at in range(texts.rows)]
    outcomes = np.array([row is None for row in rows], np.uint8)
    normalised = False
    if conversion.source:
        _pass(conversion.source, True, typed, rows, source_tweaks, steps, outcomes, errors)
    if conversion.target:
        own_typed = typed_results if conversion.source else typed
        normalised = _pass(
            conversion.target, False, own_typed, rows, target_tweaks, steps, outcomes, errors
        )
    if errors and not lenient:
        raise errors[min(errors)]
    for at in errors:
        rows[at], outcomes[at] = None, Outcome.REFUSED
    if isinstance(column, Strings | Numerals):
        results = Strings.of([row or "" for row in rows])
        return Converted(Numerals(results) if typed_results else results, outcomes, normalised)
    rows = [None if typed_results and row == "" else row for row in rows]
    left = np.array([row is not None for row in rows], np.bool_)
    values = spelling.rebuild(
        [Strings.of([row for row in rows if row is not None])], None if left.all() else left
    )
    return Converted(source.wrap(values), outcomes, normalised)
