"""Finding a column's format: the first candidate that the library says takes its values."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import driver
from ..._arrays.driver import Numerals, Outcome, Texts
from ..._arrays.strings import Mask, Strings
from ..._core.cipher import Cipher
from ..._core.conversion import Conversion
from ..._core.errors import Error
from ..._plan.prefixes import prefix_sizes, remove_prefixes
from . import vocabulary
from .candidates import NUMERIC, Candidate, Evidence, Kind, list_candidates
from .column import ColumnSample
from .declared import ColumnType
from .distinct import hash_values
from .references import without_prefix

_GLANCE = 16  # most candidates fail on this many values
_MAY_LENGTHEN = re.compile(r"^int:(?!0..1$)|^ip$|^number:.*min=|layout=.*%[-B]")
_PATTERN_TRIALS = 4000


class Format(NamedTuple):
    kind: Kind
    spec: str = ""  # empty if the values cannot be converted
    prefixes: tuple[str, ...] = ()
    has_invalid_values: bool = False  # which it refuses
    has_two_readings: bool = False  # whether the day and the month could be the other way round


def is_named_as_key(name: str) -> bool:
    """Whether it ends as a key's does, or begins so, as in id_cliente."""
    others = max(vocabulary.MEASURE.last_end(name), vocabulary.CATEGORY.last_end(name))
    end = vocabulary.KEY.last_end(name)
    if re.search(r"(?i)[a-z]{2}(id|num|nbr)$", name) and not vocabulary.NOT_A_KEY.is_in(name):
        return True
    return end > others or (end > 0 and bool(re.match(r"(?i:id)[\W_A-Z]", name))) or not name


@lru_cache(256)
def _conversion(spec: str) -> Conversion:
    return Conversion(None, Cipher(bytes(32), spec, cells=True))


def _as_in_file(column: ColumnSample, texts: Strings) -> Any:
    """Numbers get their type back, so that the library says whether it holds every token."""
    if column.has_numerals:
        return Numerals(texts)
    if column.arrow_type is not None and column.declared.type in NUMERIC:
        import pyarrow as pa

        buffers = map(pa.py_buffer, (texts.offsets.astype(np.int64), texts.data))
        plain_type = getattr(column.arrow_type, "value_type", column.arrow_type)
        return pa.LargeStringArray.from_buffers(texts.rows, *buffers).cast(plain_type)
    return texts


def _try(found: Format, column: ColumnSample, texts: Strings) -> tuple[Mask, Mask]:
    """Marks the values that it refuses, and those that it would not give back as they are."""
    none = np.zeros(texts.rows, np.bool_)
    if found.prefixes:
        texts = remove_prefixes(texts, prefix_sizes(texts, found.prefixes))
    try:
        values, conversion = _as_in_file(column, texts), _conversion(found.spec)
        # With no steps, a value becomes what its token would decrypt to.
        result = driver.convert_column(
            conversion, values, column.name, steps=0, lenient=True, normalise=True
        )
    except (Error, TypeError):  # the spec is not valid, or does not go with the type
        return ~none, ~none
    is_refused = result.outcomes == Outcome.REFUSED
    if not isinstance(result.values, Strings | Numerals):
        return is_refused, none
    back = driver.as_texts(result.values, column.name).texts
    if column.declared.pattern and not _tokens_match(conversion, texts, column.declared.pattern):
        return is_refused, ~none
    if found.kind is Kind.TEXT or back.equals(texts):  # no format gives back decomposed text
        return is_refused, none
    return is_refused, ~is_refused & (hash_values(back) != hash_values(texts))


def _tokens_match(conversion: Conversion, texts: Strings, pattern: str) -> bool:
    """Tries the values under many tweaks, since a few tokens may match by luck."""
    rows = np.arange(_PATTERN_TRIALS * bool(texts.rows))
    values = Strings.joined(texts.spans(rows % max(texts.rows, 1)))
    tweaks = Texts(Strings.of(list(map(str, rows))))
    result = driver.convert_column(conversion, values, "", target_tweaks=tweaks, lenient=True)
    tokens = filter(None, map(result.values.text, rows.tolist()))
    return all(re.fullmatch(pattern, token, re.DOTALL | re.ASCII) for token in tokens)


def find_misfits(found: Format, column: ColumnSample, texts: Strings) -> Mask:
    if not found.spec:
        return np.ones(texts.rows, np.bool_)
    is_refused, is_changed = _try(found, column, texts)
    return is_refused | is_changed


def _count_invalid(found: Format, column: ColumnSample, values: list[str]) -> int | None:
    """How many of the values it refuses, or None if those are more than a few."""
    for part in values[:: len(values) // _GLANCE + 1], values:
        is_refused, is_changed = _try(found, column, Strings.of(part))
        invalid = [part[at] for at in np.flatnonzero(is_refused).tolist()]
        is_all = len(invalid) == len(values) > 0
        if is_changed.any() or is_all or not column.is_few(column.share_of(invalid)):
            return None
    return len(invalid)


def _judge(
    candidate: Candidate, samples: list[tuple[ColumnSample, list[str]]], prefixes: tuple[str, ...]
) -> Format | None:
    fitting, nearly_fitting = [], []
    keeps_length = any(column.declared.keeps_length for column, _ in samples)
    for spec in candidate.specs:
        if keeps_length and _MAY_LENGTHEN.search(spec):
            continue
        found = Format(candidate.kind, spec, prefixes + candidate.prefixes)
        counts = [_count_invalid(found, *sample) if spec else 0 for sample in samples]
        if not any(count is None or count for count in counts):
            fitting.append(found)
            if "layout" not in spec:
                break
        elif None not in counts:
            nearly_fitting.append((sum(filter(None, counts)), found))
    if fitting:
        orders = {"".join(re.findall("%-?([dm])", each.spec)) for each in fitting}
        return fitting[0]._replace(has_two_readings={"dm", "md"} <= orders)
    can_reject = all(column.declared.can_reject_rows for column, _ in samples)
    if nearly_fitting and candidate.allows_invalid_values and can_reject:
        return min(nearly_fitting, key=lambda pair: pair[0])[1]._replace(has_invalid_values=True)
    return None


def find_format(
    columns: Sequence[ColumnSample], prefixes: tuple[str, ...] = (), shift: int = 0
) -> Format:
    """One for all the columns. With `shift`, dates move by up to that many days."""
    samples = [(column, column.values) for column in columns]
    values = [without_prefix(value, prefixes) for _, own in samples for value in own]
    is_key = any(
        is_named_as_key(column.leaf_name) or column.declared.is_unique or column.declared.references
        for column in columns
    )
    evidence = Evidence(columns, list(dict.fromkeys(values)), is_key, shift)
    types = {column.declared.type for column in columns} - {ColumnType.TEXT}
    for candidate in list_candidates(evidence):
        if types <= set(candidate.types) and (found := _judge(candidate, samples, prefixes)):
            has_stray_numerals = any(c.numeral_count and not c.has_numerals for c in columns)
            takes_numerals = ColumnType.INTEGER in candidate.types
            is_invalid = has_stray_numerals and not takes_numerals
            return found._replace(has_invalid_values=True) if is_invalid else found
    return Format(Kind.UNKNOWN)
