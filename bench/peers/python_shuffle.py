"""PEER N COUNT: for each line of input, lists a shuffle's start and prints the time a value."""

import sys
from collections.abc import Callable
from itertools import islice
from timeit import timeit


def lister(peer: str, n: int, count: int) -> Callable[[], list[int]]:
    if peer == "smallperm":
        from smallperm import EfficientPseudoRandomPermutation  # without its Python wrapper

        return lambda: list(islice(EfficientPseudoRandomPermutation(n, 1), count))
    from grain.experimental import index_shuffle

    return lambda: [index_shuffle(i, n - 1, 1, 4) for i in range(count)]  # Grain's own 4 rounds


if __name__ == "__main__":
    n, count = map(int, sys.argv[2:])
    work = lister(sys.argv[1], n, count)
    if len(set(work())) != count:
        sys.exit("the peer repeats a value")
    for _ in sys.stdin:
        print(timeit(work, number=1) * 1e9 / count, flush=True)
