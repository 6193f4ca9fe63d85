"""Finding the columns that hold the same things, from declared keys, names and shared values."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

from ..._arrays.strings import Strings
from . import vocabulary
from .candidates import Kind
from .column import ColumnSample
from .distinct import DistinctValues, hash_values
from .formats import find_format
from .identifiers import GENERIC_FIELD, Role, find_role
from .references import find_prefixes, without_prefix
from .words import Vocabulary, singular, words_of

_ID_SUFFIX = re.compile(r"(?<=\w\w\w)(?:id|key|nummer|nr|no)$")
_TABLE_NOISE = Vocabulary("raw stg src dim fact fct tbl tb table data dataset export public dbo")
_SAME_TABLE = Vocabulary("parent previous prev next original reply duplicate merged")
_RELATED_PERSON = Vocabulary(
    "manager mgr supervisor boss reports_to referr* spouse mother father mentor"
)
_ENOUGH_VALUES = 10  # that two columns do not share by chance, as they do "yes" or 1 to 5


class Profile:
    """A column with what the other rules say of it alone."""

    def __init__(self, column: ColumnSample) -> None:
        self.column = column
        self.prefixes = find_prefixes(column)
        self.format = find_format([column], self.prefixes)
        self.kind = self.format.kind
        self.role = find_role(column, self.kind)
        self.values = [self._comparable(value) for value in column.values]
        self.distinct = column.distinct
        if self.values != column.values or column.placeholders:
            self.distinct = DistinctValues()
            self.distinct.add(hash_values(Strings.of(self.values)))
            if self.values == column.values and column.distinct.count > 2 * len(self.values):
                self.distinct = column.distinct  # among so many, placeholders do not count
        self.is_integer = bool(self.values) and all(
            re.fullmatch(r"-?\d{1,30}", v) for v in self.values
        )
        self.words = tuple(map(singular, words_of(column.leaf_name)))
        self.stem = _stem(column)
        self.table_words = tuple(
            singular(word) for word in words_of(column.table) if not _TABLE_NOISE.is_all_of(word)
        )

    def _comparable(self, value: str) -> str:
        value = without_prefix(value, self.prefixes).removesuffix(".0")
        return value.lower() if self.kind in (Kind.UUID, Kind.CONTACT_OR_ACCOUNT) else value

    def share_in(self, other: "Profile") -> float:
        """The share of its values that `other` has, or 1 if that cannot be told."""
        shared, share = self.distinct.overlap(other.distinct)
        is_known = bool(self.values and other.values) and other.distinct.is_complete
        return share if shared or is_known else 1.0

    @property
    def is_primary_key(self) -> bool:
        """Whether it is what other tables would refer to its table by."""
        column = self.column
        is_named_after_table = not self.stem or _names_table(self.stem, self) > 0
        is_top = len(column.path) == 1 and bool(column.name)
        is_key = self.role is Role.KEY or vocabulary.CODE.is_all_of(column.name)
        return is_key and is_named_after_table and is_top and column.cells_per_value < 1.5


Link: TypeAlias = tuple[Profile, Profile]


def _stem(column: ColumnSample) -> tuple[str, ...]:
    """The words that say what a key is of: customer, for customer_id and for customer.id."""
    keys = [key for key in column.path if key is not None and not GENERIC_FIELD.is_all_of(key)]
    for key in reversed(keys):
        words = [_ID_SUFFIX.sub("", word) for word in words_of(key) if not _is_key_word(word)]
        if words := [singular(word) for word in words if len(word) > 1 and not word.isdigit()]:
            return tuple(words)
    return ()


def _is_key_word(word: str) -> bool:
    is_compound = len(word) > 4 and _ID_SUFFIX.search(word)
    return not is_compound and (vocabulary.KEY.is_all_of(word) or vocabulary.CODE.is_all_of(word))


def _names_table(stem: Sequence[str], key: Profile) -> int:
    """How well the last words of a stem name the table of `key`, from 0 for not at all."""
    table = key.table_words
    if not stem or not table:
        return 0
    if "".join(stem).endswith("".join(table)) and (stem[-1] == table[-1] or len(table[0]) > 3):
        return 2 + len("".join(table))
    if stem[-1] == table[-1]:
        return 2
    short, long = sorted((stem[-1], table[-1]), key=len)
    return int(len(short) >= 3 and long.startswith(short))  # as cust does customers


def _declared_links(profiles: Sequence[Profile]) -> Iterator[Link]:
    by_name = {(each.column.table, each.column.name): each for each in profiles}
    for own in profiles:
        yield from ((own, by_name[to]) for to in own.column.declared.references if to in by_name)


def _is_person(words: Sequence[str], people: Vocabulary) -> bool:
    return any(people.is_all_of(word + end) for word in words for end in ("", "e", "y"))


def _rate_target(own: Profile, key: Profile) -> float:
    """Above 0 if `own` may refer to `key`, and higher for better evidence."""
    share = own.share_in(key)
    if own.values and key.values and own.is_integer != key.is_integer and not share:
        return 0
    is_key = own.role is Role.KEY
    names = [own.stem, *(tuple(map(singular, words_of(each)[:1])) for each in own.prefixes)]
    named = max(_names_table(stem, key) for stem in names)
    if key.stem and own.stem[-len(key.stem) :] == key.stem:
        named = max(named, 2)
    if (named > 1 and is_key) or (named and share >= 0.9 and own.values and key.values):
        return 10 + named + share if is_key or named > 1 else 0
    is_same_table = key.column.table == own.column.table
    if is_same_table and _SAME_TABLE.is_in(own.column.leaf_name) and share >= 0.5:
        return 9 * (is_key or own.role is Role.PERSONAL)
    if share < 0.9 or not own.values or not key.values or own.role is Role.HARMLESS:
        return 0
    for rating, people in (6, vocabulary.SUBJECT), (6, vocabulary.AGENT):
        if _is_person(own.stem, people) or people.is_in(own.column.leaf_name):
            # Users, and not customers, are those who act where a database has no staff.
            is_user = people is vocabulary.AGENT and "user" in key.table_words
            if _is_person(key.table_words[-1:], people) or is_user:
                return rating - is_user + key.share_in(own)
    if is_same_table and _RELATED_PERSON.is_in(own.column.leaf_name):
        return 3
    # Keys under two names that cover the same run of integers are hardly a coincidence.
    covers = key.share_in(own) >= 0.5 and own.distinct.count >= _ENOUGH_VALUES
    if is_key and covers and own.is_integer and key.is_integer and own.stem:
        return float(max(map(int, own.values)) >= 0.9 * max(map(int, key.values)))
    return 0


def _named_links(profiles: Sequence[Profile]) -> Iterator[Link]:
    """From a reference to the key of the table that its name points to."""
    keys = [each for each in profiles if each.is_primary_key]
    for own in profiles:
        if own in keys or own.column.declared.references or own.kind in (Kind.FLAG, Kind.DATE):
            continue
        ratings = [(_rate_target(own, key), key) for key in keys]
        best = max((rating for rating, _ in ratings), default=0)
        # Of several keys of one table, order_id means id rather than number.
        targets = [key for rating, key in reversed(ratings) if rating == best > 0]
        targets.sort(key=lambda key: key.words[-1:] == own.words[-1:])
        yield from ((own, key) for key in {key.column.table: key for key in targets}.values())


def _join_by_same_name(a: Profile, b: Profile) -> bool:
    if a.column.table == b.column.table or Kind.FLAG in (a.kind, b.kind):
        return False
    if a.words != b.words and not a.role is b.role is Role.KEY:
        return False
    shares = a.share_in(b), b.share_in(a)
    if a.role is b.role is Role.KEY and a.stem and "".join(a.stem) == "".join(b.stem):
        is_alike = a.is_integer == b.is_integer or not (a.values and b.values)
        return (a.words == b.words and is_alike) or (
            max(shares) >= 0.5 and bool(a.values and b.values)
        )
    if a.words != b.words or not (a.values and b.values):
        return False
    if a.role is Role.KEY and not a.stem and a.is_integer and b.is_integer:
        # Every table numbers its rows from 1 on, so such an id says nothing of another's.
        are_serial = all(each.is_primary_key and min(map(int, each.values)) <= 1 for each in (a, b))
        return not are_serial and max(shares) >= 0.9
    if a.kind is not b.kind or a.kind is Kind.DECIMAL:
        return a.kind is not b.kind and min(shares) >= 0.5
    return (
        a.kind is Kind.CONTACT_OR_ACCOUNT
        or max(shares) >= 0.5
        or (max(shares) > 0 and a.kind is Kind.TEXT)
    )


def _is_distinctive(own: Profile) -> bool:
    """Whether one value in common with another column is evidence enough."""
    if own.kind in (Kind.UUID, Kind.CONTACT_OR_ACCOUNT) or own.role is Role.HARMLESS:
        return own.role is not Role.HARMLESS
    digits = (sum(map(str.isdigit, value)) for value in own.values[:20])
    return min(digits, default=0) >= (8 if own.is_integer else 5) and own.kind is not Kind.DECIMAL


def _shares_values(own: Profile, other: Profile) -> bool:
    """Whether enough of the values of `own` are in `other`."""
    shared, share = own.distinct.overlap(other.distinct)
    if not shared:
        return False
    if own.kind is not other.kind and not (own.is_integer and other.is_integer):
        # A column of all sorts of text must not cost a key its format.
        return share >= 0.9 and own.kind is Kind.TEXT and shared >= _ENOUGH_VALUES
    if _is_distinctive(own) and _is_distinctive(other):
        return True
    if own.is_integer and other.is_integer:
        numbers = list(map(int, other.values))
        is_sparse = max(numbers) - min(numbers) > 10 * other.distinct.count
        are_keys = Role.HARMLESS not in (own.role, other.role) and min(numbers) >= 100
        return are_keys and is_sparse and share >= 0.8 and shared >= 3
    if own.kind in (Kind.INTEGER, Kind.DECIMAL):
        return False
    is_lookup = other.column.is_unique and other.column.cell_count > 1
    are_keys = own.role is other.role is Role.KEY
    if are_keys or (is_lookup and own.column.table != other.column.table):
        return share >= 0.5
    return share >= 0.5 and shared >= _ENOUGH_VALUES


def _links_by_values(profiles: Sequence[Profile]) -> Iterator[Link]:
    kinds = Kind.FLAG, Kind.DATE, Kind.PART_OF_DATE, Kind.UNKNOWN
    comparable = {each for each in profiles if each.values and each.kind not in kinds}
    # A survey has hundreds of such columns, which share their few values by chance.
    plain = {
        each
        for each in comparable
        if each.role is not Role.KEY and not _is_distinctive(each)
        if each.distinct.count < _ENOUGH_VALUES or (each.is_integer and each.role is Role.HARMLESS)
    }
    for a, b in combinations(profiles, 2):
        if a.column.table == b.column.table and (a in plain or b in plain):
            continue
        are_comparable = a in comparable and b in comparable
        if _join_by_same_name(a, b) or (
            are_comparable and (_shares_values(a, b) or _shares_values(b, a))
        ):
            yield a, b


def find_partial_copies(profiles: Sequence[Profile]) -> Iterator[Link]:
    """The columns of text that hold the values of their table's key, among others."""
    for key in profiles:
        for own in profiles if key.is_primary_key and _is_distinctive(key) else ():
            is_text_beside_it = (
                own.kind is Kind.TEXT is not key.kind and own.column.table == key.column.table
            )
            if is_text_beside_it and key.distinct.overlap(own.distinct)[1] >= 0.5:
                yield own, key


def find_joins(profiles: Sequence[Profile]) -> list[list[Profile]]:
    """Every column is in one group, and most are alone in theirs."""
    groups = {each: [each] for each in profiles}
    for rule in _declared_links, _named_links, _links_by_values:
        for a, b in rule(profiles):
            # A column with no values could belong with either, so it must not tie the two.
            is_bridge = not (a.values and b.values) and all(
                any(each.values for each in groups[own]) for own in (a, b)
            )
            if groups[a] is not groups[b] and (rule is _declared_links or not is_bridge):
                merged = groups[a] + groups[b]
                groups.update(dict.fromkeys(merged, merged))
    order = {each: at for at, each in enumerate(profiles)}
    distinct = {id(group): group for group in groups.values()}
    return [sorted(group, key=order.__getitem__) for group in distinct.values()]
