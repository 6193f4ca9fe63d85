"""The formats that are worth trying on a column, the most specific first."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from statistics import median_low
from typing import NamedTuple

from . import ranges, vocabulary
from .column import ColumnSample
from .date_layouts import find_layouts
from .declared import ColumnType
from .words import Vocabulary


class Kind(Enum):
    """What a column's values are."""

    FLAG = auto()  # one of two values
    INTEGER = auto()
    DECIMAL = auto()
    DIGITS = auto()
    DATE = auto()  # with or without a time
    PART_OF_DATE = auto()  # a time of day, or a month of a year
    UUID = auto()
    CONTACT_OR_ACCOUNT = auto()  # as the form of its values shows
    TEXT = auto()
    UNKNOWN = auto()  # no format takes them


class Candidate(NamedTuple):
    kind: Kind
    specs: Sequence[str]  # the first that takes every value is chosen
    types: Sequence[ColumnType] = ()  # the declared types, apart from text, that hold its tokens
    allows_invalid_values: bool = False
    prefixes: tuple[str, ...] = ()


class Evidence(NamedTuple):
    """One column, or all those of a join."""

    columns: Sequence[ColumnSample]
    values: list[str]
    is_key: bool
    shift: int  # in days, or 0 to permute dates

    def name_matches(self, words: Vocabulary) -> bool:
        return any(words.is_in(column.leaf_name) for column in self.columns)

    def most_match(self, pattern: str, share: float = 0.5) -> bool:
        """Judged on a few, so it only says what is worth trying."""
        few = self.values[:: len(self.values) // 30 + 1]
        return sum(bool(re.fullmatch(pattern, value)) for value in few) >= share * len(few) > 0

    def is_declared(self, *types: ColumnType) -> bool:
        return any(column.declared.type in types for column in self.columns)


NUMERIC = (ColumnType.INTEGER, ColumnType.DECIMAL, ColumnType.FLOAT)
_BY_CHANCE = 8  # fewer distinct values than this may all pass a check by luck
_LONG_TEXT = 200  # characters. A column with such a value may later get one too long for `text`
_CHECKS = {
    "cpf": Vocabulary("cpf"),
    "bsn": Vocabulary("bsn"),
    "nhs": Vocabulary("nhs"),
    "gtin": Vocabulary("ean gtin upc isbn barcode"),
    "verhoeff": Vocabulary("aadha*"),
}
_INITIALS = Vocabulary("initial* *name")
_SEX = Vocabulary("sex* gender geschlecht sesso")
_CARD = Vocabulary("*card* cc pan imei *karte* carte tarjeta cartao")
# `number` leaves up to three letters in clear, which must not be somebody's name.
_UNITS = Vocabulary("usd eur gbp chf jpy cad aud inr brl sek nok dkk pln kr zl r rs kg g cm km mg")
# As R, pandas and Stata write some numbers: 1e-05, -0.0 and .5. The narrowest comes first.
_FLOATS = [
    rf"regex:{whole}(\.\d+)?|\.\d+|\d(\.\d+)?[eE]{exponent}"
    for whole in (r"\d", r"(0|[1-9]\d*)")
    for exponent in (r"[-+]?[0-2]?\d", r"(-\d{1,3}|\+?\d\d?)")
]


def _flags(evidence: Evidence) -> Iterator[Candidate]:
    """Single characters can be swapped. Words such as yes and no differ in length, so cannot."""
    values = set(evidence.values)
    has_booleans = any(column.has_booleans for column in evidence.columns)
    if evidence.is_declared(ColumnType.BOOLEAN) or (has_booleans and not values):
        yield Candidate(Kind.FLAG, [""], [ColumnType.BOOLEAN])
    elif values and {value.lower() for value in values} <= {"true", "false", "yes", "no"}:
        yield Candidate(Kind.FLAG, [""])
    elif values == {"0", "1"} and not evidence.is_key:
        yield Candidate(Kind.FLAG, ["int:0..1"], NUMERIC)
    elif values and not evidence.is_key and not evidence.name_matches(_INITIALS):
        pairs = ["FM", "fm"] * evidence.name_matches(_SEX) + ["FT", "NY", "FM", "ft", "ny", "fm"]
        yield Candidate(Kind.FLAG, [f"alphabet:{pair}" for pair in pairs if values <= set(pair)])


def _dates(evidence: Evidence) -> Iterator[Candidate]:
    if evidence.is_declared(*NUMERIC):
        return
    values = evidence.values
    layouts: dict[str, list[ColumnType]] = {}
    is_birth = evidence.name_matches(vocabulary.BIRTH)
    if evidence.most_match(r"\d{4}-\d\d-\d\d.*") or not values:
        layouts["date:{}"] = [ColumnType.DATE]
        layouts["timestamp:{}"] = [ColumnType.TIMESTAMP]
    if not values and not evidence.is_declared(ColumnType.DATE, ColumnType.TIMESTAMP):
        return
    is_named = is_birth or evidence.name_matches(vocabulary.DATE)
    if is_named or not evidence.most_match(r"\d+") or len(values) >= _BY_CHANCE:
        for value in values[:: len(values) // 4 + 1]:
            for layout in find_layouts(value) if len(value) < 50 else ():
                name = "timestamp" if "%S" in layout else "date"
                layouts.setdefault(f"{name}:{{}},layout={layout}", [])
    for spans in ranges.date_ranges(evidence.columns, is_birth, evidence.shift, dt.date.today()):
        for own_types in [ColumnType.DATE], [ColumnType.TIMESTAMP], []:
            specs = [
                template.replace("{}", span.of_a_century if "%y" in template else span.whole, 1)
                for span in spans
                for template, types in layouts.items()
                if types == own_types
            ]
            yield Candidate(Kind.DATE, list(dict.fromkeys(specs)), own_types, True)
    if evidence.most_match(r"\d\d?:\d\d.*|\d{4}-\d\d"):
        times = [rf"({first}\d|2[0-3]):[0-5]\d(:[0-5]\d)?" for first in ("[01]", "[01]?")]
        times += [rf"(1[0-2]|{first}[1-9]):[0-5]\d(:[0-5]\d)? [AP]M" for first in ("0", "")]
        months = r"(19|20)\d\d-(0[1-9]|1[0-2])"
        yield Candidate(Kind.PART_OF_DATE, [f"regex:{each}" for each in (*times, months)])


def _structured_ids(evidence: Evidence) -> Iterator[Candidate]:
    for kind, spec, look, types in (
        (Kind.UUID, "uuid", r"\{?[-\w]{32,36}\}?", [ColumnType.UUID]),
        (Kind.CONTACT_OR_ACCOUNT, "email:hide_domain", r".+@.+", []),
        (Kind.CONTACT_OR_ACCOUNT, "iban", r"[A-Za-z]{2}\d\d.{11,}", []),
        (Kind.CONTACT_OR_ACCOUNT, "mac", r"\w{2,6}[-:.].{6,14}", [ColumnType.MAC]),
        (Kind.CONTACT_OR_ACCOUNT, "ip", r".*[.:].*[.:].*", [ColumnType.IP]),
    ):
        # Twelve digits in groups are more often a phone number than a MAC address.
        is_unlikely = spec == "mac" and evidence.most_match(r"[-.\d]+")
        if evidence.is_declared(*types) or (evidence.most_match(look) and not is_unlikely):
            yield Candidate(kind, [spec], types, True)


def _accounts(evidence: Evidence) -> Iterator[Candidate]:
    values = evidence.values
    digits = median_low([sum(map(str.isdigit, value[:40])) for value in values[:30]] or [0])
    is_sure, is_bare = len(values) >= _BY_CHANCE, evidence.most_match(r"\d+")
    # A column that is read as numbers must not gain a leading zero.
    first = ",keep_first=1" * is_bare
    if 12 <= digits <= 19 and (is_sure or not evidence.is_key or evidence.name_matches(_CARD)):
        yield Candidate(Kind.CONTACT_OR_ACCOUNT, ["card" + first.replace(",", ":")], NUMERIC, True)
    if evidence.most_match(r"\d{3}-\d\d-\d{4}"):
        yield Candidate(Kind.CONTACT_OR_ACCOUNT, ["ssn", "digits"])
    for check, words in _CHECKS.items():
        if digits >= 8 and (is_sure or evidence.name_matches(words)):
            # Products and medical terms have these two checks as well.
            kind = Kind.DIGITS if check in ("gtin", "verhoeff") else Kind.CONTACT_OR_ACCOUNT
            yield Candidate(kind, [f"digits:check={check}{first}"], NUMERIC, True)
    has_marks = evidence.most_match(
        r"(\+|\d? ?\(|0\d+[ /-]\d).*|.*\dx\d+|\d{3}[-.]\d{3}[-.]\d{4}", 0.2
    )
    is_amount = evidence.most_match(r".*\d[.,]\d\d?\)?")
    if (digits >= 6 and evidence.name_matches(vocabulary.PHONE)) or (
        digits >= 9 and has_marks and not is_amount
    ):
        yield Candidate(Kind.CONTACT_OR_ACCOUNT, ["phone"])


def _numbers(evidence: Evidence) -> Iterator[Candidate]:
    values, columns = evidence.values, evidence.columns
    if not evidence.is_declared(*NUMERIC) and not evidence.most_match(r"\D{0,5}\d[\W\deE]*\D{0,5}"):
        return
    is_digit_string = evidence.name_matches(vocabulary.DIGIT_STRING) or evidence.name_matches(
        vocabulary.PHONE
    )
    integers = [int(value) for value in values if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", value)]
    has_fractions = not values and evidence.is_declared(ColumnType.DECIMAL, ColumnType.FLOAT)
    has_fractions |= any(column.declared.scale for column in columns)
    whole = [] if has_fractions else ranges.integer_specs(columns, integers, evidence.is_key)
    if is_digit_string and min(integers, default=0) >= 1000:
        whole = ranges.number_specs(columns, "") + whole
    letters = {word for v in values if re.search(r"\d", v) for word in re.findall(r"[^\W\d]+", v)}
    has_names = any(len(w) <= 3 and w not in "eE" and not _UNITS.is_all_of(w) for w in letters)
    decimals = [] if has_names else ranges.number_specs(columns, "scale=any")
    whole = [spec for spec in whole if spec.startswith("int:") or not has_names]
    yield Candidate(Kind.INTEGER, whole, NUMERIC)
    yield Candidate(Kind.DECIMAL, decimals, NUMERIC)
    if all(map(str.isdecimal, values)):
        # Among few tokens none may begin with 0, and the column would then be read as numbers.
        yield Candidate(Kind.DIGITS, ["digits:keep_first=1"] * (len(values) < 100) + ["digits"])
    # With the sign as a prefix, no token newly begins like a spreadsheet's formula.
    yield Candidate(Kind.DECIMAL, _FLOATS, prefixes=("-",))
    if not evidence.is_key and not is_digit_string:
        yield Candidate(Kind.INTEGER, whole, NUMERIC, True)
        yield Candidate(Kind.DECIMAL, decimals, NUMERIC, True)
    if evidence.most_match(r"[\W\d]+"):
        yield Candidate(Kind.DIGITS, ["digits"])


def _texts(evidence: Evidence) -> Iterator[Candidate]:
    if any(column.declared.ignores_case for column in evidence.columns):
        yield Candidate(Kind.TEXT, ["text:ignore_case"])
    else:
        is_long = any(len(value) > _LONG_TEXT for value in evidence.values)
        yield Candidate(Kind.TEXT, ["prose"] if is_long else ["text", "prose"])
    patterns = {column.declared.pattern for column in evidence.columns} - {""}
    yield Candidate(Kind.TEXT, [f"regex:{each}" for each in sorted(patterns)], [ColumnType.OTHER])


def list_candidates(evidence: Evidence) -> Iterator[Candidate]:
    for rule in _flags, _dates, _structured_ids, _accounts, _numbers, _texts:
        yield from rule(evidence)
