"""Visit every 32-bit value once, in a scrambled order, shared among workers that stop and resume.

Worker `rank` of `world` takes the steps rank, rank + world, ... round one cycle. Beside the secret,
all that it must save is how many values it has done.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import ffperm


def walk(
    key: ffperm.Key, rank: int, world: int, done: int = 0, chunk: int = 65536
) -> Iterator[NDArray[np.uint64]]:
    steps = range(rank, key.n, world)
    for first in range(done, len(steps), chunk):
        part = steps[first : first + chunk]
        yield key.orbit(0, len(part), start=part.start, step=world)


if __name__ == "__main__":
    key = ffperm.Key(ffperm.generate_secret(), 2**32, shape="cycle")
    for rank in range(4):
        # At the start, after a restart, and three values from the end of its 2^30.
        for done in 0, 500_000_000, 2**30 - 3:
            values = next(walk(key, rank, 4, done))
            print(f"worker {rank} after {done:>13,}:", *(f"{value:08x}" for value in values[:4]))
            assert key.distance(0, values[0]) == rank + 4 * done  # a value tells its own step
