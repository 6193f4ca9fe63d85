"""What a plan's names say about the shape of JSON, and so which paths a scan must visit."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from ..._io.messages import Failure
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, ColumnMatch, unlisted_error
from ..._plan.names import Path, folded, name_of
from .records import Visit

_ENTRY = re.compile(r"\[\]\.(?:key$|value(?:$|\.|\[\]))")
# As programs name their fields. A key with a capital first, a space or a number may be a person's.
_FIELD_NAME = re.compile(r"[@$#_]{0,2}(?:[a-z][a-zA-Z_]{0,39}|[A-Z]{1,3})\d?")
# Kept fields are visited only to find a misspelt name, and their keys may be data.
_MAX_KEPT_PATHS = 1000
_BOTH = Visit.ARRAYS | Visit.OBJECTS


def _rooted(name: str) -> str:
    """A name for comparing, in which every key has its dot. That of a record is then empty."""
    name = folded(name)
    return name if name.startswith("[]") else "." + name


class Shapes:
    """The objects and arrays that must be on the way to the fields that a plan names."""

    def __init__(self, table: TableConverter) -> None:
        self._plans = plans = table.matcher.plans
        hidden = [name for plan in plans for name in (*plan.hidden_names, *plan.json)]
        others = [name for plan in plans for name in (*(plan.keep or ()), *plan.tweak_columns)]
        self.names = {_rooted(name) for name in hidden + others}
        self.above_hidden = set(self._split(set(map(_rooted, hidden))))
        within = self._split(self.names - set(map(_rooted, table.partition_values)))
        self.visits = {parent: self._visit(endings) for parent, endings in within.items()}

    @staticmethod
    def _split(names: set[str]) -> dict[str, list[str]]:
        """For each name that holds some of these, the rest of theirs."""
        within = defaultdict(list)
        for name in names:
            for step in re.finditer(r"\.|\[\]", name):
                within[name[: step.start()].rstrip()].append(name[step.start() :])
        return within

    @staticmethod
    def _visit(endings: list[str]) -> Visit:
        if all(map(_ENTRY.match, endings)):
            return Visit.ARRAYS | Visit.MAPS
        steps = {Visit.OBJECTS if ending[0] == "." else Visit.ARRAYS for ending in endings}
        return Visit(sum(steps))

    def knows(self, name: str) -> bool:
        return name in self.names or name in self.visits

    def keeps(self, path: Path) -> bool:
        """Whether `keep` covers the path."""
        names = {_rooted(name_of(path[:end])) for end in range(1, len(path) + 1)}
        return all(p.keep is None or names & set(map(_rooted, p.keep)) for p in self._plans)


class Node(NamedTuple):
    """What happens at one path."""

    match: ColumnMatch
    expected: Visit  # the containers that the plan names fields within
    hides_fields: bool  # whether any of those fields is hidden
    is_within_converted: bool = False  # whether the longest name that matches it is converted
    is_within_removed: bool = False  # whether it goes with its parent


class PlannedPaths:
    """The Visitor for converting. `root` is the column that holds the JSON, if one does."""

    def __init__(
        self, table: TableConverter, shapes: Shapes, root: tuple[Path, ColumnMatch] | None = None
    ) -> None:
        self._table, self.shapes = table, shapes
        path, match = root or ((), ColumnMatch(Action.UNLISTED, ""))
        name = _rooted(name_of(path)) if path else ""
        expected = shapes.visits.get(name, Visit.NONE)
        if not path and Visit.MAPS not in expected:
            expected |= Visit.OBJECTS
        self.paths, self.nodes = [path], [Node(match, expected, name in shapes.above_hidden)]
        self.record_visit = Visit.COLLECT | (expected or _BOTH)

    def add_path(self, parent: int, key: str | None, describe_place: Callable[[], str]) -> Visit:
        above, path = self.nodes[parent], (*self.paths[parent], key)
        name, matcher = _rooted(name_of(path)), self._table.matcher
        looks_for_names = len(self.paths) < _MAX_KEPT_PATHS
        keeps_others = matcher.keeps_unlisted and not (
            above.match.is_hidden or above.is_within_converted
        )
        if keeps_others and not looks_for_names and not self.shapes.knows(name):
            return Visit.NONE  # as below, but far sooner
        inherits_rule = above.is_within_converted and name not in self.shapes.names
        match = ColumnMatch(Action.UNLISTED, "") if inherits_rule else matcher.match_field(path)
        node = Node(
            match,
            self.shapes.visits.get(name, Visit.NONE),
            name in self.shapes.above_hidden,
            inherits_rule or match.action is Action.CONVERT,
            above.match.is_hidden and not above.expected,
        )
        if node.expected or match.action is Action.CONVERT:
            visit = Visit.COLLECT | node.expected
        elif match.action is Action.UNLISTED:
            raise self._refuse_unlisted(path, describe_place())
        elif match.is_json or (match.is_hidden and self._table.leak_check.needs_values):
            visit = Visit.COLLECT | _BOTH
        elif match.is_hidden or match.tweak_names:
            visit = Visit.COLLECT
        else:
            visit = _BOTH if looks_for_names else Visit.NONE
        if visit:
            self.paths.append(path)
            self.nodes.append(node)
        return visit

    def _refuse_unlisted(self, path: Path, place: str) -> Failure:
        *parent, key = path
        if key is None or _FIELD_NAME.fullmatch(key):
            return unlisted_error(f'the field "{name_of(path)}" of {place}')
        failure = unlisted_error(f'the field "{name_of((*parent, "..."))}" of {place}')
        entry = name_of((*parent, None))
        return Failure(
            f"{failure}. Its key may be data, so it is not shown. If all the keys there are data, "
            f'name "{entry}.key" and "{entry}.value" in their place'
        )

    def describe_field(self, path: Path) -> str:
        """Shows only as much of the path as the plan does, since a key may be data."""
        while len(path) > len(self.paths[0]) and not self.shapes.knows(_rooted(name_of(path))):
            path = path[:-1]
        return f', field "{name_of(path)}"' if path != self.paths[0] else ""
