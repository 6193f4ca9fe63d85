"""Converting the values of one column by its rules, given their tweaks."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _scan
from .._arrays import driver
from .._arrays.driver import Converted, Outcome, Texts
from .._arrays.strings import Strings
from .._core.errors import Error
from .converter import TableConverter
from .model import Rule
from .prefixes import prefix_sizes, remove_prefixes, restore_prefixes


class TweakedRule(NamedTuple):
    rule: Rule
    tweaks: Texts | None  # one for each value, if the rule has a tweak_column


def convert_column(
    table: TableConverter, name: str, values: Any, old: TweakedRule | None, new: TweakedRule | None
) -> Converted:
    """Decrypts by `old` and then encrypts by `new`. Raises as `driver.convert_column` does."""
    convert = partial(_convert_rows, table, name, old=old, new=new)
    has_tweaks = any(side is not None and side.tweaks is not None for side in (old, new))
    return convert(values) if has_tweaks else driver.convert_distinct(convert, values)


def _convert_rows(
    table: TableConverter, name: str, values: Any, old: TweakedRule | None, new: TweakedRule | None
) -> Converted:
    prefixes = [side.rule.prefixes for side in (old, new) if side is not None]
    if not (any(prefixes) or table.spaces_are_significant) or not driver.is_text(values):
        return _call_library(table, name, values, old, new)
    texts = driver.as_texts(values, name).texts
    if table.spaces_are_significant:
        return _convert_with_spaces(table, name, values, texts, old, new)
    if prefixes[0] == prefixes[-1]:
        result = _convert_after_prefixes(table, name, texts, prefixes[0], old, new)
    else:
        plain = _convert_after_prefixes(table, name, texts, prefixes[0], old, None)
        result = _convert_after_prefixes(table, name, plain.values, prefixes[1], None, new)
        result.outcomes[plain.outcomes == Outcome.REFUSED] = Outcome.REFUSED
    return result._replace(values=driver.with_texts(values, result.values))


def _call_library(
    table: TableConverter,
    name: str,
    values: Any,
    old: TweakedRule | None,
    new: TweakedRule | None,
    cells: bool = True,
) -> Converted:
    converter = table.converter
    return driver.convert_column(
        converter.conversion(old.rule if old else None, new.rule if new else None, cells),
        values,
        f'column "{name}"',
        steps=converter.steps,
        source_tweaks=old.tweaks if old else None,
        target_tweaks=new.tweaks if new else None,
        lenient=converter.rejects_rows or not cells,
        normalise=True,
    )


def _refuse(table: TableConverter, result: Converted, rows: Any, reason: str) -> None:
    if rows.size and not table.converter.rejects_rows:
        raise Error(reason, int(rows[0]))
    result.outcomes[rows] = Outcome.REFUSED


def _convert_after_prefixes(
    table: TableConverter,
    name: str,
    texts: Strings,
    prefixes: tuple[str, ...],
    old: TweakedRule | None,
    new: TweakedRule | None,
) -> Converted:
    sizes = prefix_sizes(texts, prefixes)
    try:
        result = _call_library(table, name, remove_prefixes(texts, sizes), old, new)
    except Error as error:
        if error.index is None or error.position is None:
            raise
        prefix = texts.text(error.index).encode()[: sizes[error.index]].decode(errors="replace")
        raise Error(error.reason, error.index, len(prefix) + error.position) from None
    results = restore_prefixes(texts, sizes, result.values)
    misread = np.flatnonzero(prefix_sizes(results, prefixes) != sizes)
    _refuse(table, result, misread, "its result begins like a prefix that it does not have")
    return result._replace(values=results)


def _convert_with_spaces(
    table: TableConverter,
    name: str,
    values: Any,
    texts: Strings,
    old: TweakedRule | None,
    new: TweakedRule | None,
) -> Converted:
    """As usual, but a value with spaces around it goes through a cipher without the cell rule."""
    result = _call_library(table, name, values, old, new)
    starts, ends = _scan.strip(texts.spans())
    padded = np.flatnonzero((starts < ends) & (ends - starts < np.diff(texts.offsets)))
    if not padded.size or not driver.is_text(result.values):
        return result
    whole = _call_library(table, name, texts, old, new, cells=False)
    result.outcomes[padded] = whole.outcomes[padded]
    refused = padded[whole.outcomes[padded] == Outcome.REFUSED]
    _refuse(table, result, refused, "its format does not take the spaces around it")
    results = driver.as_texts(result.values, name).texts
    results = results.replaced(padded, Strings.joined(whole.values.spans(padded)))
    return result._replace(values=driver.with_texts(values, results))
