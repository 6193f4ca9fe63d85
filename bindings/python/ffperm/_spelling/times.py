"""Arrays of dates and timestamps. What the format leaves visible is added back to each token."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._info import Kind, Sides
from .._kinds import Column
from .._strings import Mask, Strings, concatenate
from .spelling import Spelling, filled, fixed_width, spread, wrong_format

_UNITS = ("D", "h", "m", "s", "ms", "us", "ns")
_FIRST, _AFTER_LAST = np.datetime64("0001-01-01"), np.datetime64("10000-01-01")


def _require_fit(column: Column, sides: Sides, unit: str) -> None:
    if sides.reads not in (Kind.DATE, Kind.TIMESTAMP) or unit not in _UNITS:
        raise wrong_format(column, sides, "dates or times", "use the format date or timestamp")
    if sides.reads is Kind.DATE and column.has_zone:
        raise wrong_format(column, sides, "times with a zone", "use the format timestamp")
    if sides.reads is Kind.TIMESTAMP and _UNITS.index(unit) < _UNITS.index("s"):
        raise wrong_format(column, sides, "coarser than seconds", "use the format date")
    writer = sides.writer
    fits_nanoseconds = writer.lowest >= "1677-09-22" and writer.highest < "2262-04-11"
    if unit == "ns" and sides.writes is sides.reads and not fits_nanoseconds:
        remedy = "they end outside 1678 to 2261, so narrow the range or use microseconds"
        raise wrong_format(column, sides, "nanoseconds", remedy)


def spell_times(column: Column, sides: Sides) -> Spelling:
    times = column.times()
    unit = np.datetime_data(times.dtype)[0]
    _require_fit(column, sides, unit)
    coarse, width = ("D", 10) if sides.reads is Kind.DATE else ("s", 19)
    ticks_a_step = int(np.timedelta64(1, coarse) // np.timedelta64(1, unit))  # type: ignore[call-overload]
    steps, detail = np.divmod(times.view(np.int64), ticks_a_step)
    whole: NDArray[Any] = filled(np.asarray(steps), column.present).view(f"M8[{coarse}]")
    # The library refuses the year 0, which here stands for any that has no four digits.
    whole = np.where((whole < _FIRST) | (whole >= _AFTER_LAST), _FIRST - 1, whole)
    texts = fixed_width(whole.astype(f"S{width}"), width)
    if sides.writes is not sides.reads:
        if unit != coarse:
            raise wrong_format(column, sides, "so fine", "the new format would lose the rest")
        return Spelling([texts], column.with_strings, typed=True)

    def rebuild(results: list[Strings], present: Mask | None) -> Any:
        tokens = concatenate(results).packed().view(f"S{width}").astype(f"M8[{coarse}]")
        ticks = spread(tokens.view(np.int64), present, column.shape) * ticks_a_step + detail
        return column.with_times(np.asarray(ticks).view(times.dtype), column.shaped(present))

    return Spelling([texts], rebuild, True, True, drops_detail=unit != coarse)
