"""Deciding what happens to each column, from its format, its role and its joins."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..._plan.match_columns import Action
from .candidates import Kind
from .column import ColumnSample
from .formats import Format, find_format, is_named_as_key
from .identifiers import Role
from .joins import Profile, find_joins, find_partial_copies
from .placeholders import is_placeholder_in_text
from .sample import TableSample
from .shifts import find_ordered_dates, find_people
from .words import singular, words_of

# With --only-identifiers up to a year, so that seasons and eras stay about right. Otherwise ten.
_SHIFT_DAYS = {True: 365, False: 3650}
_SHARED_SHIFT = "dates"  # the tweak for dates that have no tweak column


@dataclass
class Decision:
    column: ColumnSample
    action: Action
    format: Format
    join: str | None = None
    tweak: str | None = None
    tweak_column: str | None = None
    remarks: list[str] = field(default_factory=list)  # on what the reader has to decide
    is_exposed: bool = False  # whether it is kept though it seems to identify people

    @property
    def placeholders(self) -> list[str]:
        """Those of its values that must pass unchanged."""
        column = self.column
        if self.action is not Action.CONVERT and not column.holds_json:
            return []
        is_text = self.format.kind is Kind.TEXT and not column.holds_json
        found = (
            text for text in column.placeholders if not is_text or is_placeholder_in_text(text)
        )
        return [*found, *column.labels]


def decide(tables: Sequence[TableSample], only_identifiers: bool) -> list[Decision]:
    """In the order of the tables and their columns."""
    columns = [column for table in tables for column in table.columns]
    profiles = [Profile(column) for column in columns if not column.holds_json]
    parents = {(c.table, c.path[:end]) for c in columns for end in range(len(c.path))}
    for profile in profiles:
        # To keep a field that is sometimes an object would keep all that is within it.
        if profile.role is Role.HARMLESS and (profile.column.table, profile.column.path) in parents:
            profile.role = Role.IN_DOUBT
    shifted = find_ordered_dates(profiles)
    if only_identifiers:
        shifted |= {each for each in profiles if each.role is Role.DATE}
    groups = find_joins(profiles)
    # A declared key must match, whatever that does to intervals.
    for group in groups:
        if any(each.column.declared.references for each in group):
            shifted -= set(group)
    people = find_people(tables, groups, shifted)
    if only_identifiers and shifted:  # so that ages stay, but never by a shift that all share
        shifted |= {
            p
            for p in profiles
            if p.kind is Kind.DATE and p.column.table in people and not p.column.declared.references
        }
    decisions = {c: Decision(c, Action.KEEP, Format(Kind.TEXT)) for c in columns if c.holds_json}
    taken = {_SHARED_SHIFT, *(column.label for column in columns)}
    for group in groups:
        if rest := [each for each in group if each not in shifted]:
            decisions |= {d.column: d for d in _decide_group(rest, only_identifiers, taken)}
    for own in shifted:
        [decisions[own.column]] = _decide_group([own], False, taken, _SHIFT_DAYS[only_identifiers])
    for own in shifted:
        _set_shift_tweak(decisions[own.column], people.get(own.column.table), decisions)
    for own, key in find_partial_copies(profiles):
        if (
            not decisions[own.column].join
            or decisions[own.column].join != decisions[key.column].join
        ):
            decisions[own.column].remarks.append(
                f"some values are also in {key.column.name}, but get other tokens"
            )
    return [decisions[column] for column in columns]


def _set_shift_tweak(
    own: Decision, person: Profile | None, decisions: dict[ColumnSample, Decision]
) -> None:
    table = [each for each in decisions if each.table == own.column.table]
    # Under two tweaks, two dates of a unique key could get one token.
    has_unique_date = any(
        (c.declared.is_unique or c.declared.is_in_key) and "shift=" in decisions[c].format.spec
        for c in table
    )
    if person is None or has_unique_date or decisions[person.column].action is Action.BLANK:
        own.tweak = _SHARED_SHIFT
    else:
        own.tweak, own.tweak_column = None, person.column.name


def _justified_prefixes(group: Sequence[Profile]) -> tuple[str, ...]:
    """A prefix stays in clear and is quoted, so there must be evidence that it is a reference's."""
    keys = [each for each in group if each.values and not each.prefixes]
    tables = {word for each in keys for word in each.table_words}

    def is_reference(profile: Profile, prefix: str) -> bool:
        is_by_name = is_named_as_key(profile.column.leaf_name)
        signs = bool(keys), is_by_name, profile.kind is Kind.UUID
        return sum(signs) >= 2 or bool(tables & set(map(singular, words_of(prefix))))

    found = {p for each in group for p in each.prefixes if is_reference(each, p)}
    return tuple(sorted(found))


def _name_join(group: Sequence[Profile], taken: set[str]) -> str:
    """After what its columns hold. The name is a tweak, so it must be no other's."""
    key = next((each for each in group if each.is_primary_key), None)
    column = (key or group[0]).column
    base = column.table if key and column.table else column.name.replace("[]", "") or "index"
    names = (base, f"{base}_join", *(f"{base}_join_{n}" for n in range(2, len(taken) + 3)))
    taken.add(name := next(name for name in names if name not in taken))
    return name


def _decide_group(
    group: Sequence[Profile], only_identifiers: bool, taken: set[str], shift: int = 0
) -> list[Decision]:
    columns, prefixes = [each.column for each in group], _justified_prefixes(group)
    found = group[0].format
    if len(group) > 1 or shift or prefixes != group[0].prefixes:
        found = find_format(columns, prefixes, shift)
    is_declared = any(column.declared.references for column in columns)
    if len(group) > 1 and not found.spec and not is_declared:
        parts = [_decide_group([each], only_identifiers, taken)[0] for each in group]
        for part in parts:
            part.remarks.append("it seems to join, but no one format takes all the columns")
        return parts
    roles = {each.role for each in group}
    # Tokens would not match the values of a key that must be kept.
    kept = [c for c in columns if c.declared.keep_because and (is_declared or Role.KEY in roles)]
    is_harmless = roles == {Role.HARMLESS}
    decisions = [Decision(column, Action.CONVERT, found) for column in columns]
    for own, decision in zip(group, decisions, strict=True):
        must_keep = own.column.declared.keep_because or (
            f"it joins {kept[0].label}, which is kept" if kept else ""
        )
        if reason := own.column.declared.blank_because:
            _blank_or_keep(decision, reason)
        elif (only_identifiers and is_harmless) or (found.kind is Kind.FLAG and not found.spec):
            decision.action = Action.KEEP
        elif must_keep and own.role is not Role.PERSONAL:
            decision.action = Action.KEEP
            decision.remarks.append(must_keep)
        elif must_keep or not found.spec:
            _blank_or_keep(decision, must_keep or "no format takes its values")
        else:
            decision.tweak = own.column.label
            _remark(decision, only_identifiers and roles == {Role.IN_DOUBT})
    if len(converted := [each for each in decisions if each.action is Action.CONVERT]) > 1:
        name = _name_join(group, taken)
        for decision in converted:
            decision.join, decision.tweak = name, None
    return decisions


def _blank_or_keep(decision: Decision, reason: str) -> None:
    column = decision.column
    can_be_blank = column.declared.can_be_blank and not column.is_in_folder_names
    decision.action = Action.BLANK if can_be_blank else Action.KEEP
    decision.is_exposed = not can_be_blank
    decision.remarks.append(reason if can_be_blank else f"{reason}, and it cannot be blank")


def _remark(decision: Decision, is_in_doubt: bool) -> None:
    if decision.format.has_invalid_values:
        decision.remarks.append("a few values do not fit, so the run needs --rejects")
    if decision.format.has_two_readings:
        decision.remarks.append("check the order of day and month")
    if is_in_doubt and decision.column.values:
        decision.remarks.append("may be an identifier; if it is not, move it to keep")
