"""Finding identifiers. A column counts as harmless only on evidence, from its name and values."""

import re
from enum import Enum, auto
from statistics import median_low

from . import vocabulary
from .candidates import NUMERIC, Kind
from .column import ColumnSample
from .declared import ColumnType
from .formats import is_named_as_key
from .words import Vocabulary, words_of


class Role(Enum):
    KEY = auto()
    PERSONAL = auto()  # a name, a contact detail, a place, an account, a birth date or free text
    DATE = auto()
    IN_DOUBT = auto()
    HARMLESS = auto()  # a category, a code or a measure


_IDENTIFYING = (
    *(vocabulary.PERSONAL, vocabulary.SUBJECT, vocabulary.AGENT, vocabulary.BIRTH),
    *(vocabulary.PHONE, vocabulary.LATITUDE, vocabulary.LONGITUDE, vocabulary.DIGIT_STRING),
)
# Fields that mean whatever the object around them does.
GENERIC_FIELD = Vocabulary("value value_string value_integer text display label")
_NAME_OF = re.compile(r"(?i)[\W\d_]*(?:name|desc|description|code|cd)$")
_MAY_BE_A_PERSON = Vocabulary("source label answer response choice option group* role title event")
_MIN_REPEATS = 2  # cells for each value of a category
_MANY_REPEATS = 5
_MANY_CELLS = 30  # among fewer, even a category need not repeat
_MAX_UNNAMED_CATEGORIES = 30
_CAPITALISED = r"[A-ZÀ-ÞА-Я][^\W\dA-Z]+"
_FULL_NAME = re.compile(rf"(?:{_CAPITALISED}|[A-Z])[.,]?(?:[ -](?:{_CAPITALISED}|[A-Z])[.,]?)+")
# An e-mail address, a phone number, a UUID, a hash, a date, or a person with a title.
_IDENTIFIER_WITHIN = re.compile(
    r"\w@\w|\d{3}[-. )]+\d{3,}[-. ]?\d{3}|[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-|[0-9a-fA-F]{24}"
    r"|\b\d{4}-\d\d-\d\d|\b\d\d?[-/.]\d\d?[-/.]\d{4}|\b\d\d?,? (?:\w+ )?(?:19|20)\d\d\b"
    rf"|\b(?:Dr|Mrs?|Ms|Miss|Herr|Frau|Mme|Sra?)\.? {_CAPITALISED}"
)
_NAME_IN_SENTENCE = re.compile(rf"\b[a-z]+:? {_CAPITALISED} {_CAPITALISED}")


def _described_name(column: ColumnSample) -> str:
    """The last key of its path that says something, with the one before it if that may matter."""
    keys = [key for key in column.path if key is not None]
    while len(keys) > 1 and GENERIC_FIELD.is_all_of(keys[-1]):
        keys.pop()
    pair = " ".join(keys[-2:])
    return pair if _NAME_OF.fullmatch(keys[-1]) or vocabulary.CATEGORY.is_all_of(pair) else keys[-1]


def _harmless_end(name: str) -> int:
    """Where its last harmless word ends. In product_name, the name is as harmless as a product."""
    if (stem := _NAME_OF.sub("", name)) != name and stem:
        end = vocabulary.CATEGORY.last_end(stem)
        is_code = vocabulary.CODE.is_in(name) and not any(v.is_in(stem) for v in _IDENTIFYING)
        is_nested_code = is_code and name[len(stem)] == " "
        return len(name) * 2 if end == len(" ".join(words_of(stem))) or is_nested_code else 0
    if vocabulary.CODE.is_all_of(name):
        return len(name) * 2
    return max(vocabulary.CATEGORY.last_end(name), vocabulary.MEASURE.last_end(name))


def _is_like_ids(column: ColumnSample, values: list[str]) -> bool:
    """Whether integers could be serial numbers, postcodes, accounts or phone numbers."""
    sizes = [len(value) for value in values]
    is_serial = column.is_unique and column.cell_count > 2
    is_scattered = column.repeats < 1.2 and median_low(sizes) >= 4
    is_year = all(re.fullmatch(r"(18|19|20)\d\d", value) for value in values)
    has_one_size = min(sizes) == max(sizes) >= 4 and not is_year
    return is_serial or is_scattered or has_one_size or median_low(sizes) >= 7


def _is_like_coordinates(values: list[str]) -> bool:
    """Degrees to ten metres or better. Small numbers about zero are more often scores."""
    found = [re.fullmatch(r"-?(\d{1,3})[.,]\d{4,}", value) for value in values]
    degrees = [int(each[1]) for each in found if each]
    is_score = max(degrees, default=0) < 10 and len({v[0] == "-" for v in values}) > 1
    return 2 * len(degrees) >= len(values) and 0 < max(degrees) <= 180 and not is_score


def _is_measure(column: ColumnSample, name: str, is_named: bool, is_mixed: bool) -> bool:
    wholes = [value.removesuffix(".0") for value in column.values]
    is_whole, size = all(map(str.isdecimal, wholes)), median_low(map(len, wholes))
    if is_whole and all(len(value) in (10, 13) for value in wholes):
        return False  # phone numbers, or seconds or milliseconds since 1970
    if vocabulary.MEASURE.is_in(name) and not (is_mixed and is_whole and size >= 7):
        return True
    if is_named and not is_mixed and (column.repeats >= _MIN_REPEATS or size < 5):
        return True  # a code
    return not (_is_like_ids(column, wholes) if is_whole else _is_like_coordinates(column.values))


def _is_known_category(value: str) -> bool:
    """Such as "Strongly agree", but not "Ann Small"."""
    known = [vocabulary.CATEGORY_VALUE.is_all_of(w) for w in words_of(value) if not w.isdigit()]
    return bool(known) and (
        all(known) if _FULL_NAME.fullmatch(value) else 2 * sum(known) >= len(known)
    )


def _is_category(column: ColumnSample, name: str, is_named: bool, is_mixed: bool) -> bool:
    values = column.values
    rare = [value for value in values if column.typical[value] <= 1]
    if any(map(_IDENTIFIER_WITHIN.search, values)) or any(map(_NAME_IN_SENTENCE.search, rare)):
        return False
    known = sum(map(_is_known_category, values[:100])) / len(values[:100])
    is_like_names = 2 * sum(bool(_FULL_NAME.fullmatch(value)) for value in values) > len(values)
    is_repeated = column.repeats >= _MIN_REPEATS
    is_short = max(len(value.split()) for value in values) <= 3
    if is_named:
        is_of_people = is_mixed and _MAY_BE_A_PERSON.is_in(name)
        may_be_people = is_mixed or (
            _MAY_BE_A_PERSON.is_in(name) and column.repeats < _MANY_REPEATS
        )
        if is_like_names and known < 0.25 and may_be_people:
            return False
        if is_repeated or known == 1:
            return True
        if vocabulary.CODE.is_all_of(name) or any(re.search(r"\d.*\d.*\d.*\d", v) for v in values):
            return False
        is_abbreviated = all(re.fullmatch("[A-Z]{1,3}", value) for value in values)
        return is_abbreviated or (column.cell_count < _MANY_CELLS and is_short and not is_of_people)
    if column.distinct.count > _MAX_UNNAMED_CATEGORIES or not (is_repeated or known == 1):
        return False
    # Names have capitals, so these are seldom names: "very good", "18-24", "A".
    is_plain = all(
        (value.islower() and not re.search(r"[.@/]\w", value))
        or len(value) == 1
        or (
            re.fullmatch(r"[<>=$€£ ]*\d[\d,.]* ?(?:[-+kK%]|to)?[ $€£\d,.+kK%]*", value)
            and len(value) < 8
        )
        for value in values
    )
    return known >= 0.3 or (is_plain and is_short and column.repeats >= _MANY_REPEATS)


def _is_rating(column: ColumnSample) -> bool:
    """Whether it holds the answers to a survey's question, whatever that question mentions."""
    values = column.values
    if not 1 < len(values) <= 11 or column.repeats < 3:
        return False
    is_question = len(words_of(column.last_name)) > 5 or "?" in column.last_name
    if is_question and all(re.fullmatch(r"\d|10", value) for value in values):
        return True
    return all(len(value) < 40 for value in values) and (
        sum(map(_is_known_category, values)) >= 0.75 * len(values)
        and not any(map(_IDENTIFIER_WITHIN.search, values))
    )


def _is_named_as_code(name: str) -> bool:
    return vocabulary.CODE.is_in(name) and not name[-1].isdigit()  # CD4 is a count of cells


def find_role(column: ColumnSample, kind: Kind) -> Role:
    name = _described_name(column)
    if kind in (Kind.FLAG, Kind.PERSONAL, Kind.UUID):
        return {Kind.FLAG: Role.HARMLESS, Kind.PERSONAL: Role.PERSONAL, Kind.UUID: Role.KEY}[kind]
    if kind in (Kind.DATE, Kind.PART_OF_DATE):
        if vocabulary.BIRTH.is_in(name):
            return Role.PERSONAL
        return Role.DATE if kind is Kind.DATE else Role.HARMLESS
    if _is_rating(column) and not column.declared.references:
        return Role.HARMLESS
    if is_named_as_key(name) or column.declared.references:
        return Role.KEY
    # The last word says what a column is: card_type is a type, and country_manager a manager.
    identifying_end = max(words.last_end(name) for words in _IDENTIFYING)
    harmless_end = _harmless_end(name)
    is_birth_date = vocabulary.BIRTH.is_in(name) and any(
        words.is_in(name) for words in (vocabulary.YEAR, vocabulary.MONTH, vocabulary.DAY)
    )
    if is_birth_date or identifying_end > harmless_end:
        return Role.PERSONAL
    if column.declared.is_unique or (_is_named_as_code(name) and not harmless_end):
        return Role.KEY
    if not column.values:
        is_typed = column.declared.type in (*NUMERIC, ColumnType.OTHER)
        return Role.HARMLESS if is_typed and harmless_end and not identifying_end else Role.IN_DOUBT
    # As in "nombre_pais", or in a field of an address or a name.
    stem = _NAME_OF.sub("", name)
    is_mixed = any(words.is_in(stem) for words in _IDENTIFYING) and identifying_end < harmless_end
    is_number = kind in (Kind.INTEGER, Kind.DECIMAL) or (
        kind is Kind.UNKNOWN and _are_floats(column)
    )
    is_harmless = (_is_measure if is_number else _is_category)(
        column, name, harmless_end > 0, is_mixed
    )
    return Role.HARMLESS if is_harmless else Role.IN_DOUBT


def _are_floats(column: ColumnSample) -> bool:
    return all(re.fullmatch(r"[-+.\deE]+", value) for value in column.values)
