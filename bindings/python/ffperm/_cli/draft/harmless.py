"""Evidence in a column's values that they are measures or categories, and identify nobody."""

import re
from collections import Counter
from collections.abc import Callable
from statistics import median_low

from . import vocabulary
from .column import ColumnSample
from .words import Vocabulary, words_of

# Columns in which people may have written whatever they liked.
_OPEN_ENDED = Vocabulary(
    "source label answer response choice option group* role title event reason purpose"
)
# Columns of codes, which may have many values and many digits.
_TERMINOLOGY = Vocabulary(
    "code codes coding icd* snomed loinc cpt drg diagnos* dx system url profile"
)
_MAX_SINGLE_SHARE = 0.2  # of a category's cells, that have a value which no other has
_MANY_DIGITS = re.compile(r"\d(?:\W?\d){4}")
_ABBREVIATION = re.compile("[A-Z]{1,3}")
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
_NAME_IN_SENTENCE = re.compile(
    rf"\b[a-z]+:? {_CAPITALISED} {_CAPITALISED}|^{_CAPITALISED} {_CAPITALISED} [a-z]+ [a-z]"
)


def _is_like_ids(column: ColumnSample, values: list[str]) -> bool:
    """Whether integers could be serial numbers, postcodes, accounts or phone numbers."""
    sizes = [len(value) for value in values]
    is_serial = column.is_unique and column.cell_count > 2
    is_scattered = column.cells_per_value < 1.2 and median_low(sizes) >= 4
    is_year = all(re.fullmatch(r"(18|19|20)\d\d", value) for value in values)
    has_one_size = min(sizes) == max(sizes) >= 4 and not is_year
    return is_serial or is_scattered or has_one_size or median_low(sizes) >= 7


def _is_like_coordinates(values: list[str]) -> bool:
    """Degrees to ten metres or better. Small numbers about zero are more often scores."""
    found = [re.fullmatch(r"-?(\d{1,3})[.,]\d{4,}", value) for value in values]
    degrees = [int(each[1]) for each in found if each]
    is_score = max(degrees, default=0) < 10 and len({v[0] == "-" for v in values}) > 1
    return 2 * len(degrees) >= len(values) and 0 < max(degrees) <= 180 and not is_score


def is_measure(
    column: ColumnSample, name: str, has_harmless_name: bool, has_identifying_word: bool
) -> bool:

    unsigned = (value.removesuffix(".0").removeprefix("-") for value in column.values)
    wholes = [value for value in unsigned if value.isdecimal() and value not in ("0", "1")]
    if 2 * len(wholes) <= len(column.values):
        return vocabulary.MEASURE.is_in(name) or not _is_like_coordinates(column.values)
    sizes = Counter(map(len, wholes))
    size, count = sizes.most_common(1)[0]
    if vocabulary.MEASURE.is_in(name):
        # Long numbers of one size are accounts, phone numbers or seconds since 1970.
        return size < 7 or (count < 0.95 * len(wholes) and not has_identifying_word)
    if has_harmless_name and not has_identifying_word:
        return size < 5 or (_TERMINOLOGY.is_in(name) and column.cells_per_value >= _MIN_REPEATS)
    return not _is_like_ids(column, wholes)


def _is_known_category(value: str) -> bool:
    """Such as "Strongly agree", but not "Ann Small"."""
    known = [vocabulary.CATEGORY_VALUE.is_all_of(w) for w in words_of(value) if not w.isdigit()]
    return bool(known) and (
        all(known) if _FULL_NAME.fullmatch(value) else 2 * sum(known) >= len(known)
    )


def _names_somebody(column: ColumnSample, name: str) -> bool:
    """Whether some value seems to, among others that may be categories."""
    rare = [value for value in column.values if column.typical[value] <= 1]
    has_sentences = _OPEN_ENDED.is_in(name) and any(len(value.split()) > 4 for value in rare)
    return (
        has_sentences
        or any(map(_NAME_IN_SENTENCE.search, rare))
        or any(map(_IDENTIFIER_WITHIN.search, column.values))
    )


def _share(test: Callable[[str], object], values: list[str]) -> float:
    return sum(bool(test(value)) for value in values[:100]) / len(values[:100])


def _is_named_category(column: ColumnSample, name: str, has_identifying_word: bool) -> bool:
    """For a column with a harmless name."""
    values, known = column.values, _share(_is_known_category, column.values)
    is_open_ended = _OPEN_ENDED.is_in(name)
    may_be_people = has_identifying_word or (
        is_open_ended and column.cells_per_value < _MANY_REPEATS
    )
    if may_be_people and known < 0.25 and _share(_FULL_NAME.fullmatch, values) > 0.5:
        return False
    if _TERMINOLOGY.is_in(name) and column.cells_per_value >= _MIN_REPEATS:
        return True
    if _share(_MANY_DIGITS.search, values) > 0.25 or vocabulary.CODE.is_all_of(name):
        return False
    single = column.share_of([value for value in values if column.typical[value] == 1])
    if single <= _MAX_SINGLE_SHARE or known == 1 or _share(_ABBREVIATION.fullmatch, values) == 1:
        return True
    is_short = max(len(value.split()) for value in values) <= 3
    return (
        column.cell_count < _MANY_CELLS
        and is_short
        and not (has_identifying_word and is_open_ended)
    )


def _is_unnamed_category(column: ColumnSample) -> bool:
    values, known = column.values, _share(_is_known_category, column.values)
    if column.distinct.count > _MAX_UNNAMED_CATEGORIES:
        return False
    if known == 1 or (known >= 0.3 and column.cells_per_value >= _MIN_REPEATS):
        return True
    return column.cells_per_value >= _MANY_REPEATS and all(map(_is_unlike_a_name, values))


def _is_unlike_a_name(value: str) -> bool:
    """Names have capitals. These have none, or just one: "very good", "18-24", "A"."""
    is_phrase = (
        value.islower() and len(value.split()) <= 3 and not re.search(r"[.@/]\w|\d{3}", value)
    )
    return is_phrase or len(value) == 1 or bool(re.fullmatch(r"[<>=]*\d\d?(-\d\d?|\+)?", value))


def is_category(
    column: ColumnSample, name: str, has_harmless_name: bool, has_identifying_word: bool
) -> bool:
    if _names_somebody(column, name):
        return False
    if has_harmless_name:
        return _is_named_category(column, name, has_identifying_word)
    return _is_unnamed_category(column)


def is_rating(column: ColumnSample) -> bool:
    """Whether it holds the answers to a survey's question, whatever that question mentions."""
    values = column.values
    if not 1 < len(values) <= 11 or column.cells_per_value < 3:
        return False
    is_question = len(words_of(column.leaf_name)) > 5 or "?" in column.leaf_name
    if is_question and all(re.fullmatch(r"\d|10", value) for value in values):
        return True
    return all(len(value) < 40 for value in values) and (
        sum(map(_is_known_category, values)) >= 0.75 * len(values)
        and not any(map(_IDENTIFIER_WITHIN.search, values))
    )
