"""A column of Arrow, pandas or Polars through the step, in its own type."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._errors import Error
from .._kinds import open_column
from .._spelling import spell, spell_tweaks
from .._spelling.spelling import UNFIT
from .._strings import Mask, Strings, concatenate
from .job import Column, Job
from .messages import Failure
from .step import Converted, Reading, convert_cells


class TypedResult(NamedTuple):
    values: Any  # with a null for each refused row
    refused: Mask
    converted: Converted  # for the rows that are not null


def tweaks_of(job: Job, name: str, values: Any) -> Strings:
    if "binary" in str(getattr(values, "type", getattr(values, "dtype", ""))).lower():
        job.binary_tweaks.add(name)
    try:
        return spell_tweaks(open_column(values, f'column "{name}"', "a column"))
    except TypeError as error:
        raise Failure(str(error)) from None


def convert_typed(
    job: Job,
    column: Column,
    values: Any,
    tweaks: Mapping[str, Strings],
    trims: bool = True,
    watch: Callable[[Strings], None] = lambda _: None,
) -> TypedResult:
    """`watch` sees the texts that go in. An Error's index counts the nulls too."""
    try:
        source = open_column(values, f'column "{column.name}"', "a column")
        spelling = spell(source, column.sides)
    except TypeError as error:
        raise Failure(str(error)) from None
    present = np.ones(source.shape, np.bool_) if source.present is None else source.present
    rows, cells = np.flatnonzero(present), concatenate(spelling.chunks)
    watch(cells)
    if source.present is not None:
        tweaks = {name: each.select(present) for name, each in tweaks.items()}
    reading = Reading(spelling.typed, spelling.typed_results, trims)
    try:
        if spelling.unfit is not None and spelling.unfit.any() and not job.rejecting:
            raise Error(UNFIT, int(np.argmax(spelling.unfit)))
        converted = convert_cells(job, column, cells, tweaks, reading)
    except Error as error:
        if error.index is None:
            raise Failure(f'column "{column.name}": {error.reason}') from None
        raise Error(error.reason, int(rows[error.index]), error.position) from None
    if spelling.unfit is not None:
        converted.refused[spelling.unfit] = True
    # A type other than text has no empty value.
    is_null = converted.refused | (
        converted.missing & spelling.typed_results & (np.diff(cells.offsets) == 0)
    )
    refused = np.zeros(present.size, np.bool_)
    refused[rows] = converted.refused
    results, left = converted.cells, source.present
    if is_null.any():
        results, left = results.select(~is_null), present.copy()
        left[rows[is_null]] = False
    try:
        return TypedResult(source.wrap(spelling.rebuild([results], left)), refused, converted)
    except Error as error:  # the type cannot hold the results
        raise Failure(f'column "{column.name}": {error.reason}') from None
