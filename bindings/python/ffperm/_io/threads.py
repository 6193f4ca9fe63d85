"""Converting batches on several threads, with the results and the first failure in their order."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_Batch = TypeVar("_Batch")
_Result = TypeVar("_Result")


def in_order(
    work: Callable[[_Batch], _Result],
    batches: Iterator[_Batch],
    threads: int,
    would_wait: Callable[[], bool] = lambda: False,
) -> Iterator[_Result]:
    """As `map`. No result is held back while the input is stalled, which `would_wait` says."""
    # The first batch goes alone: a small input starts no thread, and notices come in one order.
    for batch in batches:
        yield work(batch)
        if threads > 1:
            break
    if threads == 1:
        return
    pending: deque[Future[_Result]] = deque()
    pool = ThreadPoolExecutor(threads)
    try:
        while True:
            while pending and (len(pending) > threads or would_wait()):
                yield pending.popleft().result()
            try:
                pending.append(pool.submit(work, next(batches)))
            except StopIteration:
                break
            except Exception:
                for earlier in pending:  # their faults come first in the file
                    yield earlier.result()
                raise
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
