"""Ctrl-C stops a long batch part of the way through."""

import signal

import numpy as np
import pytest

import ffperm

SECRET = bytes(32)

# Each takes from several seconds to minutes.
BATCHES = {
    "array": lambda: ffperm.Key(SECRET, 999_999).encrypt(np.zeros(5_000_000, np.uint64)),
    "wide list": lambda: ffperm.Key(SECRET, 2**4096, shape="cycle").decrypt([0] * 100_000),
    "orbit": lambda: ffperm.Key(SECRET, 999_999).orbit(0, 10_000_000),
    "ff1": lambda: ffperm.FF1(SECRET).encrypt(["7" * 20_000] * 2_000),
}


@pytest.mark.parametrize("name", BATCHES)
def test_a_signal_handler_runs_during_a_batch(name):
    """Ticks that arrive during one native call merge, so a handler that sees several ran between
    calls. The last of them is Python's own handler for Ctrl-C."""
    ticks = []

    def on_tick(number, frame):
        ticks.append(number)
        if len(ticks) == 6:
            signal.default_int_handler(number, frame)

    before = signal.signal(signal.SIGPROF, on_tick)
    signal.setitimer(signal.ITIMER_PROF, 0.05, 0.05)
    try:
        with pytest.raises(KeyboardInterrupt):
            BATCHES[name]()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
