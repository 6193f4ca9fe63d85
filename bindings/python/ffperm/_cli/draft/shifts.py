"""Finding whose dates a table holds, so that one person's dates all move by the same days."""

from collections.abc import Collection, Mapping, Sequence

from . import vocabulary
from .identifiers import Role
from .joins import Profile
from .sample import TableSample
from .words import Vocabulary, words_of

_NAME = Vocabulary(
    "name full_name last_name surname email e_mail nom nombre nome nachname 氏名 姓名"
)
_OF_PEOPLE = Vocabulary("*birth* dob born geb* *naissance nacim* nasc* *mail sex gender age")
_REPEATS_BY_CHANCE = 1.2  # rows for each name, where each row is another person


def find_ordered_dates(profiles: Sequence[Profile]) -> set[Profile]:
    """The dates that must stay in order, such as an admission and its discharge."""
    dates = [each for each in profiles if each.role is Role.DATE]
    starts, ends = (
        [each for each in dates if words.is_in(each.column.leaf_name)]
        for words in (vocabulary.START, vocabulary.END)
    )
    found = set()
    for own in profiles:
        table, others = own.column.table, own.column.declared.ordered_with
        related = [
            p
            for name in others
            for p in profiles
            if (p.column.table, p.column.name) == (table, name)
        ]
        if own in starts:
            related += [end for end in ends if end.column.table == table and end is not own]
        found.update([own, *related] if related else [])
    return found


def _mentions(own: Profile, people: Vocabulary) -> bool:
    """Whether the column's name does, or its table's if it is that table's key."""
    words = words_of(own.column.table)[-2:] if own.is_primary_key else ()
    is_in_table_name = any(people.is_all_of(word.removesuffix("s")) for word in words)
    return is_in_table_name or people.is_in(own.column.name)


def _rate_as_person(own: Profile, group: Sequence[Profile], people: Vocabulary) -> int:
    """Above 0 for a key of such people, and higher for better evidence."""
    if own.role not in (Role.KEY, Role.PERSONAL) or None in own.column.path or not own.values:
        return 0
    is_named = _mentions(own, people)
    others = [each for each in group if each.column.table != own.column.table]
    is_key = any(each.role is Role.KEY for each in group)
    is_of_people = is_named or any(_mentions(each, people) for each in others)
    if people.is_all_of(own.column.name) or (is_key and is_of_people):
        return 1 + is_named + 2 * bool(others) + 4 * (is_named and own.is_primary_key)
    return 0


def _find_named_key(
    profiles: Sequence[Profile], group_of: Mapping[Profile, Sequence[Profile]], people: Vocabulary
) -> Profile | None:
    ratings = {each: _rate_as_person(each, group_of[each], people) for each in profiles}
    return max((each for each in profiles if ratings[each]), key=ratings.__getitem__, default=None)


def _guess_person(profiles: Sequence[Profile], is_only_table: bool) -> Profile | None:
    """For a table in which no key is named after people."""
    top = [each for each in profiles if None not in each.column.path and each.values]
    keys = [each for each in top if each.role is Role.KEY]
    primary_keys = [each for each in keys if each.is_primary_key]
    names = [each for each in top if _NAME.is_all_of(each.column.name)]
    is_of_people = any(_OF_PEOPLE.is_in(each.column.name) for each in top)
    if not is_only_table:
        return primary_keys[0] if is_of_people and len(primary_keys) == 1 else None
    if names and (names[0].column.cells_per_value > _REPEATS_BY_CHANCE or not primary_keys):
        return names[0]
    if names or is_of_people:
        return keys[0] if len(keys) == 1 else primary_keys[0] if names else None
    repeated = [each for each in keys if not each.column.is_unique]
    return repeated[0] if len(repeated) == 1 else None


def find_people(
    tables: Sequence[TableSample], groups: Sequence[Sequence[Profile]], shifted: Collection[Profile]
) -> dict[str, Profile]:
    """For each table that has one, the column that says whose dates a row holds.

    Returns {} if some table holds a person's dates and does not say whose. Then only one shift
    for everybody keeps that person's intervals.
    """
    group_of = {each: group for group in groups for each in group}
    profiles = {t.name: [each for each in group_of if each.column.table == t.name] for t in tables}
    people = {}
    for name, own in profiles.items():
        agent = _find_named_key(own, group_of, vocabulary.AGENT)
        person = (
            (
                agent
                if agent and agent.is_primary_key and _mentions(agent, vocabulary.AGENT)
                else None
            )
            or _find_named_key(own, group_of, vocabulary.SUBJECT)
            or _guess_person(own, len(tables) == 1)
        )
        if person is not None:
            people[name] = person
    row_counts = {table.name: table.row_count for table in tables}
    # An empty cell gives no tweak.
    has_gaps = {name for name, own in people.items() if own.column.cell_count < row_counts[name]}
    agents = {
        name: agent
        for name, own in profiles.items()
        if name not in people and (agent := _find_named_key(own, group_of, vocabulary.AGENT))
        if agent.column.cell_count >= row_counts[name]
    }
    subjects = {name for name, own in people.items() if not _mentions(own, vocabulary.AGENT)}
    # In a table that refers to a patient's visits, a doctor's key does not say whose the dates are.
    unattributed = _referring_tables(groups, subjects) - set(people)
    unattributed |= _referring_tables(groups, {*people, *agents})
    if (has_gaps | unattributed) & {each.column.table for each in shifted}:
        return {}
    return {name: own for name, own in (people | agents).items() if name not in has_gaps}


def _referring_tables(groups: Sequence[Sequence[Profile]], targets: set[str]) -> set[str]:
    """The other tables that refer to rows of `targets`, directly or through further tables."""
    references = [
        (own.column.table, key.column.table)
        for group in groups
        for key in group
        for own in group
        if key.is_primary_key and own.role is Role.KEY and not own.is_primary_key
        if own.distinct.overlap(key.distinct)[0]
    ]
    reached = set(targets)
    while more := {table for table, target in references if target in reached} - reached:
        reached |= more
    return reached - targets
