"""INT96 timestamps, as Spark and Hive write them: nanoseconds of the day, and a Julian day.

Arrow would read them either with no nanoseconds or with no year after 2262. Only whole seconds are
converted, so they are taken apart here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

_LAYOUT = np.dtype([("nanoseconds", "<i8"), ("day", "<i4")])
_DAY_OF_1970 = 2440588


def as_seconds(leaf: Any) -> tuple[Any, Callable[[Any], Any]]:
    """The leaf as timestamps, and the way back for new ones."""
    rows = np.frombuffer(leaf.buffers()[1] or b"", _LAYOUT, len(leaf), 12 * leaf.offset).copy()
    seconds, fraction = np.divmod(rows["nanoseconds"], 10**9)
    seconds += (rows["day"].astype(np.int64) - _DAY_OF_1970) * 86400

    def restore(times: Any) -> Any:
        if not pa.types.is_timestamp(times.type):
            return times
        days, of_day = np.divmod(times.cast(pa.int64()).fill_null(0).to_numpy(), 86400)
        rows["day"], rows["nanoseconds"] = days + _DAY_OF_1970, of_day * 10**9 + fraction
        valid = times.is_valid().buffers()[1] if times.null_count else None
        return pa.Array.from_buffers(leaf.type, len(leaf), [valid, pa.py_buffer(rows.tobytes())])

    return pa.array(seconds, pa.timestamp("s"), mask=np.asarray(leaf.is_null())), restore
