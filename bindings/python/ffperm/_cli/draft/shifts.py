"""Finding whose dates a table holds, so that one person's dates all move by the same days."""

from collections.abc import Collection, Sequence

from . import vocabulary
from .identifiers import Role
from .joins import Profile
from .sample import TableSample
from .words import Vocabulary, words_of


def find_periods(profiles: Sequence[Profile]) -> set[Profile]:
    """The dates that must stay in order, such as an admission and its discharge."""
    dates = [each for each in profiles if each.role is Role.DATE]
    starts, ends = (
        [each for each in dates if words.is_in(each.column.last_name)]
        for words in (vocabulary.START, vocabulary.END)
    )
    found = set()
    for own in profiles:
        table, others = own.column.table, own.column.declared.ordered_with
        related = [p for p in profiles if p.column.table == table and p.column.name in others]
        if own in starts:
            related += [end for end in ends if end.column.table == table and end is not own]
        found.update([own, *related] if related else [])
    return found


def _mentions(own: Profile, people: Vocabulary) -> bool:
    """Whether the column's name does, or its table's if it is that table's key."""
    words = words_of(own.column.table)[-2:] if own.is_own_key else ()
    is_in_table_name = any(people.is_all_of(word.removesuffix("s")) for word in words)
    return is_in_table_name or people.is_in(own.column.name)


def _rate_as_person(own: Profile, group: Sequence[Profile]) -> int:
    """Above 0 for a key of people, and higher for those whom the table is about."""
    if own.role not in (Role.KEY, Role.PERSONAL) or None in own.column.path or not own.values:
        return 0
    is_key = any(each.role is Role.KEY for each in group)
    for rating, people in (5, vocabulary.SUBJECT), (1, vocabulary.AGENT):
        is_named = _mentions(own, people)
        if people.is_all_of(own.column.name) or (
            is_key and any(_mentions(p, people) for p in group)
        ):
            return rating + 2 * (len(group) > 1) + is_named + 8 * (is_named and own.is_own_key)
    return 0


def _can_give_tweaks(own: Profile, table: TableSample) -> bool:
    return own.column.cell_count >= table.row_count and None not in own.column.path


def find_people(
    tables: Sequence[TableSample], groups: Sequence[Sequence[Profile]], shifted: Collection[Profile]
) -> dict[str, Profile]:
    """For each table whose dates have one, the column that says whose they are.

    It is empty if some table holds a person's dates and does not say whose. Then only one shift
    for everybody keeps that person's intervals.
    """
    group_of = {each: group for group in groups for each in group}
    people, unusable = {}, set()
    for table in tables:
        own = [each for each in group_of if each.column.table == table.name]
        best = max(own, key=lambda each: _rate_as_person(each, group_of[each]), default=None)
        if best is None or not _rate_as_person(best, group_of[best]):
            keys = [each for each in own if each.role is Role.KEY]
            is_personal = any(_names_people(each) for each in own)
            keys = [each for each in keys if each.is_own_key] if is_personal else keys
            if len(keys) != 1 or not (is_personal or len(tables) == 1):
                continue
            best = keys[0]
        people[table.name] = best
        if not _can_give_tweaks(best, table):
            unusable.add(table.name)
    dated = {each.column.table for each in shifted}
    if dated & (unusable | _referring_tables(groups, set(people))):
        return {}
    return people


def _names_people(own: Profile) -> bool:
    is_birth = vocabulary.BIRTH.is_in(own.column.last_name)
    return own.role is Role.PERSONAL and (is_birth or own.format.spec.startswith("email"))


def _referring_tables(groups: Sequence[Sequence[Profile]], targets: set[str]) -> set[str]:
    """The other tables that refer to rows of `targets`, directly or through further tables."""
    references = [
        (own.column.table, key.column.table)
        for group in groups
        for key in group
        for own in group
        if key.is_own_key and own.role is Role.KEY and not own.is_own_key
        if own.distinct.overlap(key.distinct)[0]
    ]
    reached = set(targets)
    while more := {table for table, target in references if target in reached} - reached:
        reached |= more
    return reached - targets
