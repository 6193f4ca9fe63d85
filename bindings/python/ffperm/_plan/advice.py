"""Warnings about what converts without a fault, and will probably hurt later."""

import re
import unicodedata
from typing import Any

import numpy as np

from .. import _scan
from .._arrays import driver
from .._arrays.driver import Converted, Outcome
from .._arrays.strings import Spans, Strings
from .causes import COMMON_PLACEHOLDERS
from .converter import TableConverter
from .match_columns import ColumnMatch
from .report import Report

_COMMON_PLACEHOLDERS = Strings.of(COMMON_PLACEHOLDERS).spans()
_ZERO = ord("0")
# The numbers, one on each line, that a reader would print in another way: 07, +7, 7.0 and 1e3.
_RESPELLED_NUMBER = re.compile(rb"^(?:-?0\d+|\+\d+|-0|-?\d+\.\d*0|-?[\d.]+[eE][-+]?\d+)$", re.M)


def check_column(table: TableConverter, match: ColumnMatch, values: Any, result: Converted) -> None:
    converter, report, name = table.converter, table.report, match.name
    if result.was_normalised:
        report.warn(
            f'column "{name}" has decomposed text, which gets the token of its NFC form and '
            "decrypts to that"
        )
    if not converter.gives_advice or not driver.is_text(values):
        return
    texts = driver.as_texts(values, name).texts
    starts, ends = _scan.strip(texts.spans())
    _check_padding(table, f'a cell of column "{name}"', texts, ends - starts)
    cipher = converter.conversion(match.old, match.new).target
    is_converted = result.outcomes == Outcome.CONVERTED
    if cipher is None or converter.old is not None or not is_converted.any():
        return
    converted = texts.data, starts[is_converted], ends[is_converted]
    topic = ("placeholder", name)
    if (
        not report.is_suppressed(topic)
        and _scan.among(converted, _COMMON_PLACEHOLDERS, False).any()
    ):
        report.warn(
            f'column "{name}" holds a mark of a missing value, such as NULL, which was encrypted. '
            "To let it pass, name it with --missing, or in a plan's missing",
            topic,
        )
    if cipher._info.may_gain_leading_zero and not report.is_suppressed(("zero", name)):
        tokens = driver.as_texts(result.values, name).texts
        token_starts, _ = _scan.strip(tokens.spans(is_converted))
        has_leading_zero = bool((tokens.data[token_starts] == _ZERO).any())
        _check_leading_zeros(report, name, cipher._info.format, converted, has_leading_zero)


def _check_leading_zeros(
    report: Report, name: str, format_name: str, values: Spans, has_leading_zero: bool
) -> None:
    data, starts, _ = values
    packed = Strings.joined(values).packed()
    if not ((packed - _ZERO < 10) | (packed == ord("."))).all() or (data[starts] == _ZERO).any():
        report.suppress(("zero", name))  # such a column is not read as numbers
    elif has_leading_zero:
        spec = "card:keep_first=1" if format_name == "card" else "number, or digits:keep_first=1"
        report.warn(
            f'some tokens of column "{name}" begin with 0, which a reader of numbers would drop. '
            f"Load them as text, or use the format {spec}",
            ("zero", name),
        )


def _check_padding(table: TableConverter, what: str, texts: Strings, trimmed_sizes: Any) -> None:
    is_padded = (trimmed_sizes > 0) & (trimmed_sizes < np.diff(texts.offsets))
    if table.converter.plan.is_from_options and is_padded.any():
        table.report.warn(
            f"{what} has spaces around it. With --column they count in Parquet and not in CSV, so "
            "decrypt it in the same kind of file, or use a plan"
        )


def check_tweaks(
    table: TableConverter, name: str, tweaks: Strings, may_be_read_as_number: bool
) -> None:
    """Warns of tweaks that another tool would change, after which their rows decrypt wrongly."""
    report = table.report
    if table.converter.plan.is_from_options:
        starts, ends = _scan.strip(tweaks.spans())
        _check_padding(table, "a tweak", tweaks, ends - starts)
    packed = tweaks.packed()
    if (
        may_be_read_as_number
        and table.converter.encrypts
        and not report.is_suppressed(("07", name))
    ):
        lines = np.insert(packed, tweaks.offsets[1:] - tweaks.offsets[0], ord("\n"))
        if _RESPELLED_NUMBER.search(lines.tobytes()):
            report.warn(
                f'a tweak from "{name}" is a number that other tools spell differently, as with 07 '
                "or 7.0 for 7. It is used as it is written, so decrypt these files as they are",
                ("07", name),
            )
    if packed.max(initial=0) >= 0x80 and not report.is_suppressed("lookalike"):
        text = packed.tobytes().decode(errors="replace")
        if "\xa0" in text or not unicodedata.is_normalized("NFC", text):
            report.warn(
                "a tweak holds a no-break space or a separate accent. It is used as it is, so its "
                "tokens differ from those of the usual spelling",
                "lookalike",
            )
