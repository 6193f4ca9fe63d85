"""Finding identifiers. A column counts as harmless only on evidence, from its name and values."""

import re
from enum import Enum, auto

from . import vocabulary
from .candidates import NUMERIC, Kind
from .column import ColumnSample
from .declared import ColumnType
from .formats import is_named_as_key
from .harmless import is_category, is_measure, is_rating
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


def _is_named_as_code(name: str) -> bool:
    return vocabulary.CODE.is_in(name) and not name[-1].isdigit()  # CD4 is a count of cells


def find_role(column: ColumnSample, kind: Kind) -> Role:
    name = _described_name(column)
    if kind in (Kind.FLAG, Kind.CONTACT_OR_ACCOUNT, Kind.UUID):
        return {
            Kind.FLAG: Role.HARMLESS,
            Kind.CONTACT_OR_ACCOUNT: Role.PERSONAL,
            Kind.UUID: Role.KEY,
        }[kind]
    if kind in (Kind.DATE, Kind.PART_OF_DATE):
        if vocabulary.BIRTH.is_in(name):
            return Role.PERSONAL
        return Role.DATE if kind is Kind.DATE else Role.HARMLESS
    if is_rating(column) and not column.declared.references:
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
    has_identifying_word = (
        any(words.is_in(stem) for words in _IDENTIFYING) and identifying_end < harmless_end
    )
    are_floats = kind is Kind.UNKNOWN and all(re.fullmatch(r"[-+.\deE]+", v) for v in column.values)
    test = is_measure if kind in (Kind.INTEGER, Kind.DECIMAL) or are_floats else is_category
    is_harmless = test(column, name, harmless_end > 0, has_identifying_word)
    return Role.HARMLESS if is_harmless else Role.IN_DOUBT
