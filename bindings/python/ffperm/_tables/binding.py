"""What a job means for the fields of one table: the fate of each, and where its tweaks are."""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from typing import TypeAlias

from .job import Column, Job
from .messages import Failure, UsageError
from .names import Path, find, folded, is_twin, name_of, nearest
from .rules import Rules


class Plain(Enum):
    """The fates of a field that is not converted."""

    KEEP = auto()
    DROP = auto()
    UNLISTED = auto()


Fate: TypeAlias = Column | Plain
# What one side's rules say of a name: its name in [columns], or a plain fate, or nothing.
Lookup: TypeAlias = Callable[[Path], str | Plain | None]


def _roles(rules: Rules) -> dict[str, str | Plain]:
    roles: dict[str, str | Plain] = dict.fromkeys(rules.keep or (), Plain.KEEP)
    return roles | dict.fromkeys(rules.drop, Plain.DROP) | {name: name for name in rules.columns}


def lookup_by_spelling(rules: Rules) -> Lookup:
    """For fields that are not known beforehand: the exact name, or else that in any case."""
    roles = _roles(rules)
    loosely = {folded(name): role for name, role in roles.items()}
    return lambda path: roles.get(name_of(path), loosely.get(folded(name_of(path))))


def _role_of(path: Path, rules: Rules, lookup: Lookup) -> str | Plain:
    """That of the longest part of the path that has one."""
    for end in range(len(path), 0, -1):
        role = lookup(path[:end])
        if isinstance(role, str) and end < len(path):
            raise Failure(
                f'column "{role}" holds lists or fields: name what is within, as in '
                f'"{name_of(path)}"'
            )
        if role is not None:
            return role
    return Plain.KEEP if rules.keep is None else Plain.UNLISTED


def fate_of(path: Path, job: Job, lookups: Sequence[Lookup]) -> Fate:
    """`lookups` has one for each of job.sides."""
    roles = [_role_of(path, *side) for side in zip(job.sides, lookups, strict=True)]
    old = roles[0] if job.old is not None else None
    new = roles[-1] if job.new is not None else None
    if roles[-1] is Plain.DROP:
        return Plain.DROP
    if Plain.UNLISTED in roles:
        return Plain.UNLISTED
    if isinstance(old, str) and new is Plain.KEEP:
        raise Failure(f'the new plan keeps "{old}", so its plaintext would be written: use decrypt')
    if not any(isinstance(role, str) for role in roles):
        return Plain.KEEP
    return job.column(*(role if isinstance(role, str) else None for role in (old, new)))


def unlisted(what: str) -> Failure:
    return Failure(f"the plan does not name {what}: add it to [columns], keep or drop")


class Binding:
    """For a table whose fields are all known. `outside` has the columns that its folders name."""

    def __init__(
        self,
        job: Job,
        leaves: Sequence[Path],
        outside: Mapping[str, str] | None = None,
        may_be_unlisted: Callable[[Path], bool] = lambda _: False,
    ) -> None:
        self._job, self._leaves = job, leaves
        self._names = list(map(name_of, leaves))
        self._outside = {folded(name): value for name, value in (outside or {}).items()}
        lookups = [self._lookup(rules) for rules in job.sides]
        originals = [(job.twins.get(name_of(leaf[:1]), leaf[0]), *leaf[1:]) for leaf in leaves]
        self.fates = [fate_of(leaf, job, lookups) for leaf in originals]
        for leaf, fate in zip(leaves, self.fates, strict=True):
            if fate is Plain.UNLISTED and not may_be_unlisted(leaf):
                raise unlisted(f'the column "{name_of(leaf)}"')
        self.converted = {
            at: fate for at, fate in enumerate(self.fates) if isinstance(fate, Column)
        }
        self.dropped = [at for at, fate in enumerate(self.fates) if fate is Plain.DROP]
        # A leaf's index, or the one value of a folder's column.
        self.tweaks = {name: self._tweak_source(name) for name in job.tweak_names}
        self._tell_of_twins()

    def _absent(self, name: str) -> Failure:
        close = nearest(name, self._names)
        hint = "" if close is None else f'. Did you mean "{self._names[close]}"?'
        return Failure(f'the table has no column "{name}"{hint}')

    def _lookup(self, rules: Rules) -> Lookup:
        inner = dict.fromkeys(leaf[:end] for leaf in self._leaves for end in range(1, len(leaf)))
        nodes = [*self._leaves, *inner]
        names = list(map(name_of, nodes))
        given, roles = _roles(rules), dict[str, str | Plain]()
        for name, role in given.items():
            index = None if name in names and isinstance(role, Plain) else find(name, names)
            if index is None and isinstance(role, str) and folded(name) not in self._outside:
                raise self._absent(name)
            spelled = name if index is None else names[index]
            if roles.setdefault(spelled, role) != role:
                raise UsageError(f'column "{name}" is named twice')
        return lambda path: roles.get(name_of(path))

    def _tweak_source(self, name: str) -> int | str:
        index = find(name, self._names)
        if index is None:
            if folded(name) not in self._outside:
                raise self._absent(name)
            return self._outside[folded(name)]
        if self.fates[index] is not Plain.KEEP or None in self._leaves[index]:
            raise UsageError(f'column "{name}" gives tweaks, so it must be kept, and be in no list')
        return index

    def is_kept_unnamed(self, index: int) -> bool:
        """Whether a column stays in clear only because all do that are not named."""
        rules = self._job.sides[-1]
        return self.fates[index] is Plain.KEEP and rules.keep is None

    def _tell_of_twins(self) -> None:
        for index, name in enumerate(self._names):
            for column in self.converted.values() if self.is_kept_unnamed(index) else ():
                if is_twin(column.name, name):
                    self.tell_of_twin(index, column, "nearly the name")

    def tell_of_twin(self, index: int, column: Column, likeness: str) -> None:
        self._job.tell_once(
            f'column {index + 1}, "{self._names[index]}", has {likeness} of "{column.name}", '
            "and is left as it is",
            ("twin", self._names[index]),
        )
