"""Sources of permutations: the library's keys, and explicit tables to hold them against."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Protocol, TypeAlias, TypeVar

import ffperm


class Oracle(Protocol):
    def encrypt(self, x: int, m: int = 1) -> int: ...


Drawn = TypeVar("Drawn")
Sampler: TypeAlias = Callable[[int, Random], Drawn]


class Table:
    """A permutation that is written out, and iterated by walking."""

    def __init__(self, images: Sequence[int]) -> None:
        self.images = images

    def cycle_of(self, x: int) -> list[int]:
        cycle = [x]
        while (y := self.images[cycle[-1]]) != x:
            cycle.append(y)
        return cycle

    def encrypt(self, x: int, m: int = 1) -> int:
        cycle = self.cycle_of(x)
        return cycle[m % len(cycle)]

    def ordered_cycle_structure(self) -> tuple[int, ...]:
        """The cycles' lengths, in the order of their least points."""
        cycles = map(self.cycle_of, range(len(self.images)))
        return tuple(len(cycle) for cycle in cycles if cycle[0] == min(cycle))


def all_permutations(n: int) -> list[Table]:
    return [Table(images) for images in itertools.permutations(range(n))]


def all_cycluses(n: int) -> list[Table]:
    return [table for table in all_permutations(n) if len(table.cycle_of(0)) == n]


def random_table(n: int, rng: Random) -> Table:
    return Table(rng.sample(range(n), n))


def random_key(n: int, rng: Random) -> ffperm.Key:
    return ffperm.Key(rng.randbytes(32), n)


def cycle_key(n: int, rng: Random) -> ffperm.Key:
    return ffperm.Key(rng.randbytes(32), n, shape="cycle")


def draw(sampler: Sampler[Drawn], n: int, trials: int) -> Iterator[Drawn]:
    """The same draws on every run, and unrelated ones for another sampler, n or number."""
    rng = Random(f"{sampler.__name__} {n} {trials}")
    return (sampler(n, rng) for _ in range(trials))


def cycle_lengths(key: ffperm.Key) -> tuple[int, ...]:
    return tuple(length for length, count in key.cycle_structure for _ in range(count))
