"""INT96 timestamps, as Spark and Hive write them: nanoseconds of the day, and a Julian day.

Arrow would read them either with no nanoseconds or with no year after 2262. Only whole seconds are
converted, so they are taken apart here.
"""

from typing import Any

import numpy as np
import pyarrow as pa

_LAYOUT = np.dtype([("nanoseconds", "<i8"), ("day", "<i4")])
_DAY_OF_1970 = 2440588


def _rows(stored: Any) -> Any:
    return np.frombuffer(stored.buffers()[1] or b"", _LAYOUT, len(stored), 12 * stored.offset)


def to_seconds(stored: Any) -> Any:
    rows = _rows(stored)
    seconds = rows["nanoseconds"] // 10**9 + (rows["day"].astype(np.int64) - _DAY_OF_1970) * 86400
    return pa.array(seconds, pa.timestamp("s"), mask=np.asarray(stored.is_null()))


def from_seconds(times: Any, stored: Any) -> Any:
    """New times, each with the fraction of a second that the stored one had."""
    rows = _rows(stored).copy()
    days, of_day = np.divmod(times.cast(pa.int64()).fill_null(0).to_numpy(), 86400)
    rows["day"] = days + _DAY_OF_1970
    rows["nanoseconds"] = of_day * 10**9 + rows["nanoseconds"] % 10**9
    valid = times.is_valid().buffers()[1] if times.null_count else None
    return pa.Array.from_buffers(stored.type, len(stored), [valid, pa.py_buffer(rows.tobytes())])
