"""What a run tells its user: warnings as they come, and counts at the end."""

import threading
from collections import Counter
from collections.abc import Callable, Hashable

import numpy as np
from numpy.typing import NDArray

from .._arrays.driver import Outcome
from .._arrays.strings import Mask
from .._io.messages import Failure


class Report:
    """Threads may share it. `is_decrypting` if the run's output is plaintext."""

    def __init__(self, show: Callable[[str], None], is_decrypting: bool = False) -> None:
        self.rows = self.rejected_rows = 0
        self.cells: dict[str, Counter[Outcome]] = {}  # by column
        self._show, self._is_decrypting = show, is_decrypting
        self._topics: set[Hashable] = set()
        self._lock = threading.Lock()

    def warn(self, message: str, topic: Hashable = None) -> None:
        """Shows one warning for each topic, which by default is the message itself."""
        with self._lock:
            is_new = (topic or message) not in self._topics
            self._topics.add(topic or message)
        if is_new:
            self._show(message)

    def suppress(self, topic: Hashable) -> None:
        self._topics.add(topic)

    def is_suppressed(self, topic: Hashable) -> bool:
        """Whether `warn` would show nothing on this topic."""
        return topic in self._topics

    def refuse_or_warn(self, message: str) -> None:
        """For input that could be read in another way, under which plaintext would be left.

        It raises, but only warns when decrypting, since stored tokens must always decrypt.
        """
        if not self._is_decrypting:
            raise Failure(message)
        self.warn(message, "ambiguity")

    def count_cells(self, column: str, outcomes: NDArray[np.uint8]) -> None:
        counts = {outcome: int(np.count_nonzero(outcomes == outcome)) for outcome in Outcome}
        with self._lock:
            self.cells.setdefault(column, Counter()).update(counts)

    def count_rows(self, is_rejected: Mask) -> None:
        with self._lock:
            self.rows += is_rejected.size
            self.rejected_rows += int(np.count_nonzero(is_rejected))
