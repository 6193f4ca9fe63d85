"""What a container must do to each leaf, which is a column or a field that holds no others."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._plan.match_columns import Action, ColumnMatch, ColumnMatcher
from ..._plan.names import Path


class Change(NamedTuple):
    action: Action  # CONVERT also for cells that hold JSON
    values: Any = None  # the new ones, for CONVERT
    # For BLANK: how many levels below its column lies the field that becomes null as a whole.
    depth: int = 0


KEEP = Change(Action.KEEP)


def find_changes(
    matcher: ColumnMatcher, paths: Sequence[Path], matches: Sequence[ColumnMatch]
) -> list[Change]:
    """For each leaf, with no values yet. An unlisted leaf that got this far is kept."""
    actions = [Action.CONVERT if match.is_json else match.action for match in matches]
    not_blank = {
        path[:end]
        for path, action in zip(paths, actions, strict=True)
        if action not in (Action.BLANK, Action.DROP)
        for end in range(1, len(path))
    }

    def find_depth(path: Path) -> int:
        parents = (path[:end] for end in range(1, len(path)) if path[:end] not in not_blank)
        named = (p for p in parents if matcher.match_field(p).action is Action.BLANK)
        return len(next(named, path)) - 1

    return [
        KEEP
        if action is Action.UNLISTED
        else Change(action, None, find_depth(path) if action is Action.BLANK else 0)
        for path, action in zip(paths, actions, strict=True)
    ]


def keeps_all(changes: Sequence[Change]) -> bool:
    return all(change.action is Action.KEEP for change in changes)


def blanks_all(changes: Sequence[Change], depth: int) -> bool:
    """Whether the field at this depth, with these leaves, is blanked as a whole."""
    remaining = [change for change in changes if change.action is not Action.DROP]
    return bool(remaining) and all(c.action is Action.BLANK and c.depth <= depth for c in remaining)
