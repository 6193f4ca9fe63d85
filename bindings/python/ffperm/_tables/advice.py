"""Notices of what converts without a fault, and will probably hurt later. Each is told once."""

import unicodedata
from typing import Any

import numpy as np

from .. import _scan
from .._info import Info
from .._strings import Mask, Offsets, Strings
from .causes import STOCK_PLACEHOLDERS
from .job import Job

_STOCK = Strings.of(STOCK_PLACEHOLDERS).spans()
_ZERO = ord("0")


def advise(job: Job, name: str, info: Info, values: Strings, results: Strings) -> None:
    """Requires that no value is empty. A refused one has an empty result."""
    if not results.size:
        return
    if not job.has_told(("stock", name)):
        stock = _scan.among(values.spans(), _STOCK, False)
        if (stock & (np.diff(results.offsets) > 0)).any():
            job.tell_once(
                f'column "{name}" holds a mark of a missing value, such as NULL, which was '
                "encrypted. To let it pass, name it with --missing, or in a plan's missing",
                ("stock", name),
            )
    if info.may_gain_leading_zero and not job.has_told(("zero", name)):
        _tell_of_leading_zeros(job, name, info, values, results)


def _tell_of_leading_zeros(
    job: Job, name: str, info: Info, values: Strings, results: Strings
) -> None:
    packed = values.packed()
    is_numeric = ((packed - _ZERO < 10) | (packed == ord("."))).all()
    if not is_numeric or (values.data[values.offsets[:-1]] == _ZERO).any():
        job.keep_quiet(("zero", name))  # such a column is not read as numbers
    elif (results.data.take(results.offsets[:-1], mode="clip") == _ZERO).any():
        spec = "card:keep_first=1" if info.format == "card" else "number, or digits:keep_first=1"
        job.tell_once(
            f'some tokens of column "{name}" begin with 0, which a reader of numbers would drop. '
            f"Load them as text, or use the format {spec}",
            ("zero", name),
        )


def tell_of_padding(job: Job, what: str, filled: Mask, padded: Offsets) -> None:
    if job.is_table and filled[padded].any():
        job.tell_once(
            f"{what} has spaces around it. With --column they count in Parquet and not in CSV, so "
            "decrypt it in the same kind of file, or use a plan"
        )


def tell_of_lookalike_tweaks(job: Job, packed: Any) -> None:
    if packed.max(initial=0) < 0x80 or job.has_told("lookalike"):
        return
    text = packed.tobytes().decode(errors="replace")
    if "\xa0" in text or not unicodedata.is_normalized("NFC", text):
        job.tell_once(
            "a tweak holds a no-break space or a separate accent. It is used as it is, so its "
            "tokens differ from those of the usual spelling",
            "lookalike",
        )
