"""Matching the names in a plan with the columns of a table. No other module does."""

from collections.abc import Callable, Collection, Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from .._io.messages import Failure, UsageError
from .model import Rule, TablePlan
from .names import Path, find_near_miss, folded, is_renamed_duplicate, is_within, name_of, suggest
from .report import Report

_MAX_REMEMBERED_NAMES = 1000  # a JSON file can have any number of keys


class Action(Enum):
    KEEP = auto()
    CONVERT = auto()
    DROP = auto()
    BLANK = auto()
    UNLISTED = auto()  # the plan does not say, so the run must stop


class ColumnMatch(NamedTuple):
    """What happens to one column, or to one field within a column."""

    action: Action
    name: str  # as the plan spells it, if it is converted; otherwise as the table does
    old: Rule | None = None  # the rule to decrypt by
    new: Rule | None = None  # the rule to encrypt by
    tweak_names: tuple[str, ...] = ()  # the values of tweak_column that mean this column
    is_json: bool = False  # whether its cells hold JSON, whose fields have their own matches

    @property
    def is_hidden(self) -> bool:
        """Whether it is converted, dropped or blanked, so its values must not reach the output."""
        return self.action in (Action.CONVERT, Action.DROP, Action.BLANK)


def unlisted_error(what: str) -> Failure:
    return Failure(f"the plan does not name {what}: add it to [columns], keep or drop")


class _NameIndex:
    """Finds which of a plan's names means a column: the exact one, or else one in any case."""

    def __init__(self, names: Collection[str], table_names: Collection[str]) -> None:
        self._exact = names
        # A name that the table has exactly means no other column.
        self._folded = {folded(name): name for name in names if name not in table_names}

    def find(self, path: Path) -> str | None:
        name = name_of(path)
        return name if name in self._exact else self._folded.get(folded(name))


def _actions_by_name(plan: TablePlan) -> dict[str, Action]:
    lists = plan.keep or (), plan.drop, plan.blank, plan.columns
    actions = Action.KEEP, Action.DROP, Action.BLANK, Action.CONVERT
    return {name: action for names, action in zip(lists, actions, strict=True) for name in names}


class ColumnMatcher:
    """For one file or frame. It decrypts by `old` and then encrypts by `new`; one may be None.

    Call `match_columns` if all columns are known beforehand, and `match_field` for each field that
    turns up later. Then `check_absent_names` looks for names of the plan that matched nothing.
    """

    def __init__(
        self,
        old: TablePlan | None,
        new: TablePlan | None,
        report: Report,
        partition_names: Collection[str] = (),
        is_from_options: bool = False,
    ) -> None:
        self.old, self.new = old, new
        self.plans = [plan for plan in (old, new) if plan is not None]
        self.tweak_names = list(dict.fromkeys(n for p in self.plans for n in p.tweak_columns))
        self.json_names = list(dict.fromkeys(n for p in self.plans for n in p.json))
        self.found = set(map(folded, partition_names))  # the plan's names that matched, folded
        # Set for one of several files of a table, if the others may have what this one lacks.
        self.allows_absent_names = False
        self._report, self._is_from_options = report, is_from_options
        self._actions = [_actions_by_name(plan) for plan in self.plans]
        self._column_names: list[str] = []  # those given to match_columns
        self._field_names: set[str] = set()  # some of those given to match_field
        self._index_names(())

    @property
    def keeps_unlisted(self) -> bool:
        """Whether a column that the plan does not name stays in clear, and is not refused."""
        return all(plan.keep is None for plan in self.plans)

    @property
    def converted_names(self) -> list[str]:
        return list(dict.fromkeys(name for plan in self.plans for name in plan.columns))

    def has_names_within(self, path: Path) -> bool:
        names = (*(name for actions in self._actions for name in actions), *self.tweak_names)
        return any(is_within(name, name_of(path)) for name in names)

    def _index_names(self, table_names: Collection[str]) -> None:
        self._indexes = [_NameIndex(actions, table_names) for actions in self._actions]
        self._tweak_indexes = [_NameIndex([name], table_names) for name in self.tweak_names]
        self._json_index = _NameIndex(self.json_names, table_names)
        self._match = lru_cache(2**14)(self._compute_match)

    def _find_action(self, side: int, path: Path) -> tuple[Action, str | None]:
        """The action and the name of the longest part of the path that self.plans[side] names."""
        names = [self._indexes[side].find(path[:end]) for end in range(len(path), 0, -1)]
        self.found.update(folded(name) for name in names if name is not None)
        for levels_up, name in enumerate(names):
            if name is None:
                continue
            if levels_up and self._actions[side][name] is Action.CONVERT:
                raise Failure(
                    f'column "{name}" holds lists or fields: name what is within, as in '
                    f'"{name_of(path)}"'
                )
            return self._actions[side][name], name
        return Action.KEEP if self.plans[side].keep is None else Action.UNLISTED, None

    def _compute_match(self, path: Path) -> ColumnMatch:
        sides = [self._find_action(side, path) for side in range(len(self.plans))]
        tweak_names = tuple(n for index in self._tweak_indexes if (n := index.find(path)))
        self.found.update(map(folded, tweak_names))
        rules = [
            plan.columns[name] if action is Action.CONVERT and name is not None else None
            for plan, (action, name) in zip(self.plans, sides, strict=True)
        ]
        old, new = rules[0] if self.old else None, rules[-1] if self.new else None
        action, name = sides[-1][0], name_of(path)
        if action in (Action.DROP, Action.BLANK):
            return ColumnMatch(action, name, old, None, tweak_names)
        if (json_name := self._json_index.find(path)) is not None:
            self.found.add(folded(json_name))
            return ColumnMatch(Action.KEEP, name, is_json=True)
        if any(action is Action.UNLISTED for action, _ in sides):
            return ColumnMatch(Action.UNLISTED, name)
        if old is None and new is None:
            return ColumnMatch(Action.KEEP, name, tweak_names=tweak_names)
        name = sides[-1 if rules[-1] else 0][1] or name
        if self.new and new is None:
            raise Failure(
                f'the new plan keeps "{name}", so its plaintext would be written: use decrypt'
            )
        return ColumnMatch(Action.CONVERT, name, old, new, tweak_names)

    def match_field(self, path: Path) -> ColumnMatch:
        """The caller refuses an UNLISTED field, since only it knows the place."""
        match = self._match(path)
        if not match.is_hidden and len(self._field_names) < _MAX_REMEMBERED_NAMES:
            self._field_names.add(match.name)
        return match

    def match_columns(
        self,
        leaves: Sequence[Path],
        copies: Mapping[str, str] | None = None,
        may_be_unlisted: Callable[[Path], bool] = lambda _: False,
    ) -> list[ColumnMatch]:
        """One match for each leaf, which is a column or field that holds no others.

        `copies` maps a pandas index level to the column that it copies, so both get the same rule.
        """
        self._column_names = list(map(name_of, leaves))
        self._index_names({name_of(leaf[:end]) for leaf in leaves for end in range(len(leaf) + 1)})
        self._require_distinct_names()
        copies = copies or {}
        originals = [(copies.get(name_of(leaf[:1]), leaf[0]), *leaf[1:]) for leaf in leaves]
        matches = list(map(self._match, originals))
        if not self.allows_absent_names:
            self._check_absent_columns()
        for leaf, match in zip(leaves, matches, strict=True):
            if match.action is Action.UNLISTED and not may_be_unlisted(leaf):
                raise unlisted_error(f'the column "{name_of(leaf)}"')
        self._warn_of_duplicates(matches)
        return matches

    def _require_distinct_names(self) -> None:
        """Columns of one name share a plan's rule. A tweak or a --column must mean just one."""
        in_any_case = list(map(folded, self._column_names))
        for name in self.tweak_names + self.converted_names * self._is_from_options:
            numbers = [at + 1 for at, other in enumerate(in_any_case) if other == folded(name)]
            if len(numbers) > 1 and self._column_names.count(name) != 1:
                listed = " and ".join(map(str, numbers))
                raise Failure(f'columns {listed} share the name "{name}": rename all but one')
        for actions in self._actions:
            spellings: dict[str, str] = {}
            for name, action in actions.items():
                if action is Action.DROP and self.old is not None:
                    continue  # its column is gone already
                other = spellings.setdefault(folded(name), name)
                is_ambiguous = action is not actions[other] or action is Action.CONVERT
                if other != name and is_ambiguous and in_any_case.count(folded(name)) == 1:
                    raise UsageError(f'column "{name}" is named twice')

    def _warn_of_duplicates(self, matches: Sequence[ColumnMatch]) -> None:
        hidden = [match.name for match in matches if match.is_hidden]
        for index, match in enumerate(matches if self.plans[-1].keep is None else ()):
            for name in hidden if match.action is Action.KEEP else ():
                if is_renamed_duplicate(name, match.name):
                    self.warn_of_copy(index, match.name, name, "nearly the name")

    def warn_of_copy(self, index: int, kept: str, hidden: str, likeness: str) -> None:
        self._report.warn(
            f'column {index + 1}, "{kept}", has {likeness} of "{hidden}", and stays in clear',
            ("copy", kept),
        )

    def _absent_names(self) -> list[str]:
        """Those that matched nothing, and for which that may mean that plaintext is left."""
        names = [*self.converted_names, *self.json_names, *self.tweak_names]
        if (plan := self.new) is not None:
            # A misspelt name here does harm only if the real column would then be kept.
            names += [
                name
                for name in (*plan.drop, *plan.blank)
                if (plan.keep is None or any(is_within(name, kept) for kept in plan.keep))
                and not (self.old and name in self.old.drop)
            ]
        return [name for name in dict.fromkeys(names) if folded(name) not in self.found]

    def _check_absent_columns(self) -> None:
        for name in self._absent_names():
            if not any(is_within(name, column) for column in self.json_names):
                hint = suggest(name, self._column_names)
                raise Failure(f'the table has no column "{name}"{hint}')

    def add_matches_of(self, other: "ColumnMatcher") -> None:
        """Counts what the matcher of one file has seen for the table as a whole."""
        self.found |= other.found
        self._column_names = self._column_names or other._column_names

    def check_absent_names(self) -> None:
        """Call it after the last row. A field may be absent from every record without a fault."""
        if self.allows_absent_names:
            return
        if self._column_names:
            self._check_absent_columns()
        others = sorted(self._field_names)
        for name in self._absent_names():
            if name in self.tweak_names and name not in self.converted_names:
                continue  # a value that lacked its tweak has been refused
            message = f'no record has the field "{name}"'
            # A plan that lists every field has refused any other spelling already.
            if self.plans[-1].keep is None or name not in self.converted_names:
                is_nested = any(folded(other).endswith("." + folded(name)) for other in others)
                if is_nested or find_near_miss(name, others) is not None:
                    self._report.refuse_or_warn(f"{message}, but some have one with a name like it")
                if others and not self.found:
                    self._report.refuse_or_warn(f"{message}, so nothing would be converted")
            self._report.warn(message)
