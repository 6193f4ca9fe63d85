"""Choosing a format for a field from its values and its name. The library judges each guess."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..._cipher import Cipher
from ..._errors import Error
from ..names import folded
from .samples import Sample

# Words in a column's name, in several languages.
_PHONE = r"phone|mobil|tel(ef|éph|\b|_)|\bfax|cell|handy|电话|電話|телефон"
_NOT_A_NUMBER = r"zip|post|plz|\bcep\b|\bcap\b|pin\b|ssn|cvv|cvc"
_CHECKS = {
    "cpf": "cpf",
    "bsn": "bsn",
    "nhs": "nhs",
    "gtin": "ean|gtin|upc|isbn|barcode",
    "verhoeff": "aadhaa?r",
}
_LAYOUTS = (
    *(f"%d{mark}%m{mark}%Y" for mark in "/.-"),
    *("%m/%d/%Y", "%Y/%m/%d", "%Y.%m.%d", "%-m/%-d/%Y", "%-d/%-m/%Y", "%-d.%-m.%Y", "%m-%d-%Y"),
    *("%d %b %Y", "%d-%b-%Y", "%-d %b %Y", "%-d %B %Y", "%B %-d, %Y", "%b %-d, %Y"),
)
_BY_CHANCE = 8  # fewer distinct values than this may all pass a check by luck


class Guess(NamedTuple):
    spec: str
    remark: str = ""


def takes(spec: str, values: list[str]) -> list[bool]:
    try:
        tokens = Cipher(bytes(32), spec, tables=False).encrypt(values, 0, errors="null")
    except Error:  # such as a range that is too wide
        return [False] * len(values)
    return [token is not None for token in tokens]


def _all_match(pattern: str, values: list[str]) -> bool:
    return all(re.fullmatch(pattern, value) for value in values)


def _times(sample: Sample, values: list[str]) -> Iterator[Guess]:
    """Whole centuries, which show nothing of the values and leave room for more."""
    years = [
        int(year)
        for value in values
        for year in re.findall(r"(?<![\d.:+])\d{4}(?!\d)|\d{4}$", value)[:1]
    ]
    first, last = min([1900, *years]) // 100 * 100, max([2099, *years]) // 100 * 100 + 99
    if sample.is_nanoseconds:
        first, last = max(first, 1678), min(last, 2261)
    span = f"{max(first, 1):04}-01-01..{last}-12-31"
    if "time" not in sample.types:
        yield Guess(f"date:{span}")
    yield Guess(
        f"timestamp:{span}".replace("0001-01-01", "0001-01-02").replace("9999-12-31", "9999-12-30")
    )
    for layout in _LAYOUTS:
        order = "check the order of day and month" if "m" in layout and layout[1] != "Y" else ""
        yield Guess(f"date:{span},layout={layout}", order)
        yield Guess(f"timestamp:{span},layout={layout} %H:%M:%S", order)
        yield Guess(f"date:{span},layout={layout} %H:%M", "the time of day stays visible")


def _integers(values: list[str]) -> Guess:
    """A hundred times the largest so far, but within 64 bits if the values are."""
    numbers = list(map(int, values))
    digits = len(str(max(map(abs, numbers))))
    high = f"10^{min(max(6, digits + 2), 18)}" if digits <= 18 else f"10^{digits + 2}"
    if digits == 19 and max(map(abs, numbers)) < 2**63:
        high = str(2**63 - 1)
    return Guess(f"int:{'-' + high if min(numbers) < 0 else 0}..{high}")


def _amounts(values: list[str]) -> Iterator[Guess]:
    for point, option in (".", ""), (",", ",decimal_comma"):
        scale = max(
            len(found)
            for value in values
            for found in ["", *re.findall(rf"\{point}(\d+)\D*$", value)]
        )
        if scale or any(re.search(r"[$€£¥₹]", value) for value in values):
            yield Guess(f"number:scale={scale}{option}")


def _checked(name: str, values: list[str], first: str) -> Iterator[Guess]:
    """`first` is the option that keeps a numeric column from gaining a leading zero."""
    counts = {len(re.findall(r"\d", value)) for value in values}
    is_sure = len(values) >= _BY_CHANCE
    if min(counts) >= 12 and max(counts) <= 19:
        yield Guess(f"card:{first}" if first else "card")
    if not first and (_all_match(r"\d{3}-\d\d-\d{4}", values) or re.search("ssn|social", name)):
        yield Guess("ssn")
    for check, words in _CHECKS.items():
        if min(counts) >= 8 and (is_sure or re.search(words, name)):
            yield Guess(f"digits:{first + ',' if first else ''}check={check}")


def _is_like_phones(values: list[str]) -> bool:
    counts = [len(re.findall(r"\d", value)) for value in values]
    has_marks = any(re.match(r"\+|\(|0\d+[ .-]\d", value) or "x" in value for value in values)
    return min(counts) >= 7 and max(counts) >= 9 and has_marks


def _is_like_codes(integers: list[str]) -> bool:
    """Of one length, and spread over much of what that length allows, as postcodes are."""
    if len(integers) < _BY_CHANCE or len(set(map(len, integers))) > 1 or len(integers[0]) < 4:
        return False
    return int(max(integers)[:2]) - int(min(integers)[:2]) > 20


def guesses(name: str, sample: Sample, values: list[str]) -> Iterator[Guess]:
    """The likeliest first. `values` are distinct, and none is blank or a placeholder."""
    name = folded(name)
    is_text = sample.types <= {"text"}
    if is_text or sample.types & {"date", "time"}:
        yield from _times(sample, values)
    if is_text or "uuid" in sample.types:
        yield Guess("uuid")
    if not values or not sample.types <= {"text", "decimal"}:
        if "decimal" in sample.types:
            yield Guess("number")
        return
    if is_text:
        yield from map(Guess, ("email", "iban", "ip"))
        if any(re.search("[a-fA-F:]", value) for value in values):
            yield Guess("mac")
    yield from _checked(name, values, "" if is_text else "keep_first=1")
    is_integer = _all_match("0|-?[1-9][0-9]{0,99}", values)
    is_amount = _all_match(r"\D{0,4}[\d ,.'\xa0]+[.,]\d{1,2}\D{0,4}|\D{0,4}\d+\D{0,4}", values)
    if re.search(_PHONE, name) or (is_text and not is_amount and _is_like_phones(values)):
        yield Guess("phone")
    if is_integer and not (is_text and (re.search(_NOT_A_NUMBER, name) or _is_like_codes(values))):
        yield _integers(values)
    if not is_text or not re.search(_NOT_A_NUMBER, name):
        yield from _amounts(values)
    if is_text:
        yield from map(Guess, ("digits", "text"))
