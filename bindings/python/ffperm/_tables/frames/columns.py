"""Converting the columns of a frame, whichever library it is from."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, needs_cells, warn_of_copies
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..columnar import checks
from ..columnar.changes import Change, find_changes, keeps_all
from ..json.in_cells import convert_fields


class Column:
    """One that is its own only leaf. Each library adds its categories and its nulls."""

    def __init__(self, name: str, values: Any) -> None:
        self.name, self.values = name, values
        self.leaves = [Cells((name,), values, np.arange(len(values)))]

    def add_to_check(self, table: TableConverter, changes: Sequence[Change]) -> None:
        """Adds to the leak check what would be copied beside its cells."""

    def nulls(self) -> Any:
        raise NotImplementedError

    def rebuild(self, table: TableConverter, changes: Sequence[Change]) -> Any:
        """Its new values, or None if it is dropped. Takes a change for each leaf."""
        (change,) = changes
        if change.action is Action.BLANK:
            return self.nulls()
        return self.values if change.action is Action.KEEP else change.values


def convert_columns(
    table: TableConverter,
    columns: Sequence[Column],
    copies: Mapping[str, str] | None = None,
    index_levels: Sequence[Column] = (),
    row_labels: Any = None,
) -> list[Change]:
    """Sets the `values` of each column to its result, and returns the change of each leaf.

    `index_levels` are among the columns. `row_labels` is a pandas index that is not.
    """
    leaves = [leaf for column in columns for leaf in column.leaves]
    paths, row_count = [leaf.path for leaf in leaves], len(columns[0].values) if columns else 0
    matches = table.matcher.match_columns(paths, copies)
    fields, changes = list(map(Field, matches, leaves)), find_changes(table.matcher, paths, matches)

    def by_column() -> list[tuple[Column, list[Change]]]:
        each = iter(changes)
        return [(column, list(islice(each, len(column.leaves)))) for column in columns]

    first_rows = list(map(Field, matches, map(_first_rows, leaves)))
    for column, own in by_column():
        column.add_to_check(table, own)
        if column in index_levels and keeps_all(own):
            checks.check_index(table, column.name, column.values, first_rows)
    checks.check_row_labels(table, row_labels, first_rows)
    checks.warn_of_uuid_bytes(table, fields)
    warn_of_copies(table, first_rows)

    needed = [at for at, match in enumerate(matches) if needs_cells(table, match)]
    results, _ = convert_fields(table, row_count, [fields[at] for at in needed])
    for at, result in zip(needed, results, strict=True):
        if result is not None:
            changes[at] = changes[at]._replace(values=result.values)
    # With no rows, no cell could have had a field of JSON.
    table.matcher.allows_absent_names |= not row_count
    for column, own in by_column():
        column.values = column.rebuild(table, own)
    return changes


def _first_rows(cells: Cells) -> Cells:
    values = getattr(cells.values, "iloc", cells.values)[: checks.SAMPLE_ROWS]
    return cells._replace(values=values, rows=cells.rows[: checks.SAMPLE_ROWS])
