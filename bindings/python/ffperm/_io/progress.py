"""A progress bar on standard error, where that is a terminal."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import BinaryIO, TypeAlias

OnProgress: TypeAlias = Callable[[int], None]

_QUIET_SECONDS = 0.5  # a job that ends sooner shows no bar
_SECONDS_A_FRAME = 0.1
_BAR_WIDTH = 24
_LONGEST_ESTIMATE = 100 * 3600  # seconds; more would not fit two digits of hours


def _frame(done: int, total: int | None, unit: str, seconds: float) -> str:
    amount = f"{done:,} {unit}"
    if not total or not 0 < done <= total:
        return amount
    text = f"[{'#' * (_BAR_WIDTH * done // total):{_BAR_WIDTH}}] {100 * done // total:3}%  {amount}"
    left = (total - done) * int(seconds * 1000) // (done * 1000)  # in integers: total can be huge
    if left < _LONGEST_ESTIMATE:
        text += f", {left // 3600}:{left // 60 % 60:02}:{left % 60:02} left"
    return text


@contextmanager
def progress(total: int | None, unit: str, output: BinaryIO) -> Iterator[OnProgress]:
    """Gives a function to call with the amount done. A short job shows nothing."""
    if not os.isatty(2) or output.isatty():
        yield lambda _done: None
        return
    began = monotonic()
    due = began + _QUIET_SECONDS
    shown = False

    def report(done: int) -> None:
        nonlocal due, shown
        if (now := monotonic()) >= due:
            due, shown = now + _SECONDS_A_FRAME, True
            width = (os.get_terminal_size(2).columns or 80) - 1
            _draw(_frame(done, total, unit, now - began)[:width])

    try:
        yield report
    finally:
        if shown:
            _draw("")


def _draw(text: str) -> None:
    print(f"\r{text}\x1b[K", end="", file=sys.stderr, flush=True)
