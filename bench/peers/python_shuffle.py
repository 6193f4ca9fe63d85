"""Prints the nanoseconds a value that a peer takes to list the start of a shuffle of N."""

import sys
from collections.abc import Callable
from itertools import islice
from timeit import repeat

COUNT = 100_000


def lister(peer: str, n: int) -> Callable[[], list[int]]:
    if peer == "smallperm":
        from smallperm import PseudoRandomPermutation

        return lambda: list(islice(PseudoRandomPermutation(n, 1), COUNT))
    from grain.experimental import index_shuffle

    return lambda: [index_shuffle(i, n - 1, 1, 4) for i in range(COUNT)]  # Grain's own 4 rounds


if __name__ == "__main__":
    work = lister(sys.argv[1], int(sys.argv[2]))
    if len(set(work())) != COUNT:
        sys.exit("the peer repeats a value")
    print(min(repeat(work, number=1, repeat=7)) * 1e9 / COUNT)
