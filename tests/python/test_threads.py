"""Batches run without the GIL, and Python threads can share a key."""

import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import ffperm

SECRET = bytes(32)
SMALL, HUGE = ffperm.Key(SECRET, 999_999), ffperm.Key(SECRET, 2**4096, shape="cycle")

# Few rows, each slow, so that nearly all the time is spent in the library and none in NumPy.
BATCHES = {
    "words": lambda: SMALL.encrypt(np.arange(400), tweaks=[b"t"] * 400),
    "wide": lambda: HUGE.decrypt(list(range(300))),
    "orbit": lambda: HUGE.orbit(0, 600),
    "rekey": lambda: HUGE.rekey(list(range(200)), HUGE),
    "FF1 text": lambda: ffperm.FF1(SECRET).encrypt(["1" * 10_000] * 10),
    "FF1 digits": lambda: ffperm.FF1(SECRET, radix=65536).encrypt(np.ones((10, 4000), np.uint16)),
}


def runs_without_the_gil(work, attempts):
    """Whether a thread that repeats `work` uses 2 ms of CPU while this one holds on to the GIL."""
    stop = threading.Event()

    def repeat():
        while not stop.wait(0.001):
            work()

    def advances(clock):
        time.sleep(0.002)
        before, deadline = time.clock_gettime(clock), time.monotonic() + 0.02
        while time.monotonic() < deadline:
            pass
        return time.clock_gettime(clock) - before > 0.002

    interval, worker = sys.getswitchinterval(), threading.Thread(target=repeat)
    sys.setswitchinterval(1000)  # the GIL now changes hands only when it is given up
    worker.start()
    try:
        return any(advances(time.pthread_getcpuclockid(worker.ident)) for _ in range(attempts))
    finally:
        stop.set()
        worker.join()
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("name", BATCHES)
def test_a_batch_releases_the_gil(name):
    assert runs_without_the_gil(BATCHES[name], attempts=300)


def test_the_check_sees_a_call_that_keeps_the_gil():
    assert not runs_without_the_gil(lambda: sum(range(10**6)), attempts=5)


def test_threads_share_a_key(backend):
    key, ff1 = ffperm.Key(SECRET, 10**16), ffperm.FF1(SECRET)

    def work(m):
        y = key.encrypt(np.arange(5000), m).tolist()
        return y, key.encrypt(1, m), ff1.encrypt([f"{value:016}" for value in y])

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == list(map(work, range(8)))
