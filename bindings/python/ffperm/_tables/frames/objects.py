"""A pandas column of Python's dicts and lists, in which only the named fields change."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.match_columns import Action, ColumnMatcher
from ..._plan.names import Path, name_of
from ..columnar.changes import Change

_LISTS = (list, tuple, np.ndarray)
_DROPPED = object()


def _is_null(value: Any) -> bool:
    return pd.isna(value) is True


def object_series(values: Sequence[Any]) -> Any:
    """Without NumPy's search for further dimensions, or that of pandas for a dtype."""
    return pd.Series(np.fromiter(values, object, len(values)), dtype=object)


def _walk(value: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    """The scalars, and a None for an empty list, which still shows that its field exists."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _walk(inner, (*path, str(key)))
    elif isinstance(value, _LISTS):
        for inner in value if len(value) else [None]:
            yield from _walk(inner, (*path, None))
    else:
        yield path, value


def find_leaves(matcher: ColumnMatcher, name: str, column: Any) -> list[Cells]:
    """Each has only the values that are not null."""
    found: dict[Path, tuple[list[Any], list[int]]] = {}
    for row, cell in enumerate(column):
        for path, value in _walk(cell, (name,)):
            values, rows = found.setdefault(path, ([], []))
            if not _is_null(value):
                values.append(value)
                rows.append(row)
    parents = {path[:end] for path in found for end in range(len(path))}
    leaves = []
    for path, (values, rows) in found.items():
        has_named_fields = matcher.names_fields_within(path)
        if values and has_named_fields:
            raise Failure(
                f'row {rows[0] + 1}: "{name_of(path)}" must hold a dict or a list, to be looked '
                "into. If it holds JSON as text, name it in the plan's json"
            )
        if values or not (path in parents or has_named_fields):
            leaves.append(Cells(path, object_series(values), np.array(rows, np.int64)))
    return leaves


def rebuild(column: Any, leaves: Sequence[Cells], changes: Sequence[Change]) -> Any:
    """Copies of the dicts and lists with each leaf's change, or None if the column is dropped."""
    actions = {leaf.path: change.action for leaf, change in zip(leaves, changes, strict=True)}
    pairs = list(zip(actions, changes, strict=True))
    results = {path: iter(c.values.tolist()) for path, c in pairs if c.action is Action.CONVERT}
    blanked = {path[: c.depth + 1] for path, c in pairs if c.action is Action.BLANK}

    def with_parents(is_dropped: bool) -> set[Path]:
        paths = (path for path in actions if (actions[path] is Action.DROP) == is_dropped)
        return {path[: end + 1] for path in paths for end in range(len(path))}

    dropped = with_parents(True) - with_parents(False)

    def copy(value: Any, path: Path) -> Any:
        if path in dropped:
            return _DROPPED
        if path in blanked:
            return None
        if isinstance(value, Mapping):
            items = ((key, copy(inner, (*path, str(key)))) for key, inner in value.items())
            return {key: inner for key, inner in items if inner is not _DROPPED}
        if isinstance(value, _LISTS):
            new = [own for inner in value if (own := copy(inner, (*path, None))) is not _DROPPED]
            if not isinstance(value, np.ndarray):
                return tuple(new) if isinstance(value, tuple) else new
            is_same = value.dtype != object and np.array_equal(np.array(new, object), value)
            return value if is_same else np.fromiter(new, object, len(new))
        if actions.get(path) is Action.DROP:
            return None  # it is a dict in other rows, with fields that stay
        return next(results[path]) if path in results and not _is_null(value) else value

    if not leaves:
        return column
    root = leaves[0].path[:1]
    return None if root in dropped else object_series([copy(cell, root) for cell in column])
