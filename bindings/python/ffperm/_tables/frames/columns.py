"""Converting the leaves of a frame, whichever library it is from."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, needs_cells, warn_of_copies
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..._plan.names import Path
from ..columnar.changes import Change, find_changes
from ..columnar.checks import SAMPLE_ROWS, check_index, describe_uuid_tweaks, may_be_uuids
from ..json.in_cells import convert_fields


def flat_leaves(name: str, values: Any) -> list[Cells]:
    return [Cells((name,), values, np.arange(len(values)))]


class FrameColumns:
    """Matches the leaves of each column. Add what is copied to the leak check, and then convert."""

    def __init__(
        self,
        table: TableConverter,
        columns: Sequence[Sequence[Cells]],
        copies: Mapping[str, str] | None = None,
        may_be_unlisted: Callable[[Path], bool] = lambda _: False,
    ) -> None:
        self._table, self._sizes = table, list(map(len, columns))
        leaves = [leaf for column in columns for leaf in column]
        self.paths = [leaf.path for leaf in leaves]
        matches = table.matcher.match_columns(self.paths, copies, may_be_unlisted)
        self.fields = list(map(Field, matches, leaves))
        self.changes = find_changes(table.matcher, self.paths, matches)
        self._first_rows = list(map(Field, matches, map(_first_rows, leaves)))

    def check_index(self, name: str, values: Any) -> None:
        check_index(self._table, name, values, self._first_rows)

    def by_column(self, changes: Sequence[Change]) -> list[Sequence[Change]]:
        ends = np.cumsum(self._sizes).tolist()
        return [changes[end - size : end] for size, end in zip(self._sizes, ends, strict=True)]

    def convert(self, row_count: int) -> list[Change]:
        """The change of each leaf, with its new values."""
        table, changes = self._table, list(self.changes)
        for field in self.fields:
            if field.match.tweak_names and may_be_uuids(field.cells.values):
                raise Failure(describe_uuid_tweaks(field.match.name))
        warn_of_copies(table, self._first_rows)
        needed = [at for at, field in enumerate(self.fields) if needs_cells(table, field.match)]
        results, _ = convert_fields(table, row_count, [self.fields[at] for at in needed])
        for at, result in zip(needed, results, strict=True):
            if changes[at].action is Action.CONVERT:
                values = self.fields[at].cells.values if result is None else result.values
                changes[at] = changes[at]._replace(values=values)
        if not row_count:  # so no cell could have had a field of JSON
            table.matcher.allows_absent_names = True
        return changes


def _first_rows(cells: Cells) -> Cells:
    values = getattr(cells.values, "iloc", cells.values)[:SAMPLE_ROWS]
    return cells._replace(values=values, rows=cells.rows[:SAMPLE_ROWS])
