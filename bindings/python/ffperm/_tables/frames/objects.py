"""A pandas column of Python's dicts and lists, in which only the named fields change."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, ColumnMatcher
from ..._plan.names import Path, folded, name_of
from ..columnar.changes import Change
from .columns import Column

_LISTS = (list, tuple, np.ndarray)
_OTHER_KEY = "..."  # stands for any key that the plan does not name, since that may be data
_DROPPED = object()


def _is_null(value: Any) -> bool:
    return pd.isna(value) is True


def _series(values: Sequence[Any]) -> Any:
    """Without NumPy's search for further dimensions, or that of pandas for a dtype."""
    return pd.Series(np.fromiter(values, object, len(values)), dtype=object)


class ObjectColumn(Column):
    """Each leaf has only the values that are not null."""

    def __init__(self, matcher: ColumnMatcher, name: str, values: Any) -> None:
        self.name, self.values = name, values
        lists = (n for p in matcher.plans for n in (*p.hidden_names, *(p.keep or ()), *p.json))
        names = set(map(folded, (*lists, *matcher.tweak_names)))

        @lru_cache(2**12)
        def enter(path: Path, key: str) -> Path:
            own = (*path, key)
            is_named = folded(name_of(own)) in names or matcher.has_names_within(own)
            return own if is_named else (*path, _OTHER_KEY)

        self._enter = enter
        found: dict[Path, tuple[list[Any], list[int]]] = {}
        for row, cell in enumerate(values):
            for path, value in self._walk(cell, (name,)):
                scalars, rows = found.setdefault(path, ([], []))
                if not _is_null(value):
                    scalars.append(value)
                    rows.append(row)
        parents = {path[:end] for path in found for end in range(len(path))}
        self.leaves = []
        for path, (scalars, rows) in found.items():
            is_json = folded(name_of(path)) in map(folded, matcher.json_names)
            has_named_fields = matcher.has_names_within(path) and not is_json
            if scalars and has_named_fields:
                raise Failure(
                    f'row {rows[0] + 1}: "{name_of(path)}" must hold a dict or a list, to be '
                    "looked into. If it holds JSON as text, name it in the plan's json"
                )
            if scalars or not (path in parents or has_named_fields):
                self.leaves.append(Cells(path, _series(scalars), np.array(rows, np.int64)))

    def _walk(self, value: Any, path: Path) -> Iterator[tuple[Path, Any]]:
        """The scalars, and a None for an empty dict or list, whose field exists all the same."""
        if isinstance(value, Mapping) and not value:
            yield path, None
        elif isinstance(value, Mapping):
            for key, inner in value.items():
                yield from self._walk(inner, self._enter(path, str(key)))
        elif isinstance(value, _LISTS):
            for inner in value if len(value) else [None]:
                yield from self._walk(inner, (*path, None))
        else:
            yield path, value

    def rebuild(self, table: TableConverter, changes: Sequence[Change]) -> Any:
        by_path = {leaf.path: change for leaf, change in zip(self.leaves, changes, strict=True)}
        results = {p: iter(c.values.tolist()) for p, c in by_path.items() if c.values is not None}
        blanked = {p[: c.depth + 1] for p, c in by_path.items() if c.action is Action.BLANK}
        gone = {path for path, change in by_path.items() if change.action is Action.DROP}

        def with_parents(paths: set[Path]) -> set[Path]:
            return {path[: end + 1] for path in paths for end in range(len(path))}

        dropped = with_parents(gone) - with_parents(set(by_path) - gone)
        changed = with_parents({p for p, c in by_path.items() if c.action is not Action.KEEP})

        def copy(value: Any, path: Path) -> Any:
            if path not in changed:
                return value
            if path in dropped or path in blanked:
                return _DROPPED if path in dropped else None
            if isinstance(value, Mapping):
                items = ((k, copy(v, self._enter(path, str(k)))) for k, v in value.items())
                return {key: inner for key, inner in items if inner is not _DROPPED}
            if isinstance(value, _LISTS):
                new = [own for v in value if (own := copy(v, (*path, None))) is not _DROPPED]
                if isinstance(value, np.ndarray):
                    return np.fromiter(new, object, len(new))
                return tuple(new) if isinstance(value, tuple) else new
            if path in gone:
                return None  # it is a dict in other rows, with fields that stay
            return next(results[path]) if path in results and not _is_null(value) else value

        root = (self.name,)
        return None if root in dropped else _series([copy(cell, root) for cell in self.values])
