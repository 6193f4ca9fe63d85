"""Prints, for each run, the nanoseconds a value that a peer takes to list a shuffle's start."""

import sys
from collections.abc import Callable
from itertools import islice
from timeit import repeat

COUNT = 100_000


def lister(peer: str, n: int) -> Callable[[], list[int]]:
    if peer == "smallperm":
        from smallperm import EfficientPseudoRandomPermutation  # without its Python wrapper

        return lambda: list(islice(EfficientPseudoRandomPermutation(n, 1), COUNT))
    from grain.experimental import index_shuffle

    return lambda: [index_shuffle(i, n - 1, 1, 4) for i in range(COUNT)]  # Grain's own 4 rounds


if __name__ == "__main__":
    work = lister(sys.argv[1], int(sys.argv[2]))
    if len(set(work())) != COUNT:
        sys.exit("the peer repeats a value")
    print(*(seconds * 1e9 / COUNT for seconds in repeat(work, number=1, repeat=11)))
