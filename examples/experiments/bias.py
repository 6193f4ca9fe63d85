"""Sections 6 and 7 of the paper: how far each source of draws moves the cycle structure.

The ciphers here are ideal, so what is measured is the construction's own bias.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

import ffperm

from .findings import Law, law_of, total_variation
from .samplers import Sampler, cycle_lengths, draw

Column: TypeAlias = NDArray[np.int64]  # one number for each trial

BINS = 8


@dataclass(frozen=True)
class Generator:
    """Each draw joins `digits` numbers below N, and is reduced modulo the points that are left."""

    digits: int
    counter_mode: bool  # whether those are P(0), P(1), ... for one permutation, or independent
    limit: Callable[[int], int]


GENERATORS = {
    "RND1": Generator(2, False, lambda n: math.ceil(4 * math.log(n))),
    "RND2": Generator(2, True, lambda n: math.ceil(4 * math.log(n))),
    "RND3": Generator(1, True, lambda n: math.ceil(math.log(n))),
    "RND3, uncut": Generator(1, True, lambda n: n),
}


def ccl(generator: Generator, n: int, trials: int, numbers: Iterator[Column]) -> NDArray[np.int64]:
    """The truncated CCL for many trials at once: a row of lengths each, padded with zeros."""
    left, lengths = np.full(trials, n), []
    while left.any() and len(lengths) < generator.limit(n) - 1:
        joined = sum(next(numbers) * n**i for i in range(generator.digits))
        lengths.append(np.minimum(left, 1 + joined % np.maximum(left, 1)))
        left = left - lengths[-1]
    return np.stack([*lengths, left], axis=1)


def independent_law(n: int, limit: int, numbers: int) -> Law:
    """The exact law of the lengths, where each draw starts from a uniform one of `numbers`."""
    if n == 0 or limit == 1:
        return {(n,) if n else (): Fraction(1)}
    return {
        (1 + rest, *later): chance * Fraction(numbers // n + (rest < numbers % n), numbers)
        for rest in range(n)
        for later, chance in independent_law(n - 1 - rest, limit - 1, numbers).items()
    }


def exact_law(generator: Generator, n: int) -> Law:
    """The law of the lengths as drawn; in counter mode, over all n! ciphers."""
    if not generator.counter_mode:
        return independent_law(n, generator.limit(n), n**generator.digits)
    ciphers = np.array(list(itertools.permutations(range(n))))
    rows = ccl(generator, n, len(ciphers), itertools.cycle(ciphers.T)).tolist()
    return law_of(tuple(filter(None, row)) for row in rows)


def true_law(n: int) -> Law:
    return independent_law(n, n, math.factorial(n))


def unordered(law: Law) -> Law:
    merged: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)
    for lengths, chance in law.items():
        merged[tuple(sorted(lengths))] += chance
    return merged


def exact_bias(generator: Generator, n: int) -> Fraction:
    """The permutation's distance from a random one. Conjugation hides the order of its cycles."""
    return total_variation(unordered(exact_law(generator, n)), unordered(true_law(n)))


def ordered_bias(generator: Generator, n: int) -> Fraction:
    """The distance of the lengths, in the order drawn, from the true ordered cycle structure."""
    return total_variation(exact_law(generator, n), true_law(n))


def counter_outputs(n: int, trials: int, rng: np.random.Generator) -> Iterator[Column]:
    """P(0), P(1), ... of a lazily sampled permutation for each trial. The counter wraps at n."""
    outputs: list[Column] = []
    for _ in range(n):
        column, clashing = np.empty(trials, np.int64), np.arange(trials)
        while clashing.size:
            column[clashing] = fresh = rng.integers(n, size=clashing.size)
            taken = np.zeros(clashing.size, bool)
            for earlier in outputs:
                taken |= earlier[clashing] == fresh
            clashing = clashing[taken]
        outputs.append(column)
        yield column
    yield from itertools.cycle(outputs)


def sample(generator: Generator, n: int, trials: int) -> NDArray[np.int64]:
    rng = np.random.default_rng([n, trials, generator.digits, generator.counter_mode])
    independent = (rng.integers(n, size=trials) for _ in itertools.count())
    numbers = counter_outputs(n, trials, rng) if generator.counter_mode else independent
    return ccl(generator, n, trials, numbers)


def longest_at_most(n: int, most: int) -> float:
    """The chance that a random permutation of n points has no cycle longer than `most`."""
    sums = [0.0, 1.0]  # sums[i] adds that chance over the sizes below i
    for size in range(1, n + 1):
        sums.append(sums[size] + (sums[size] - sums[max(0, size - most)]) / size)
    return sums[-1] - sums[-2]


def longest_cycle_law(n: int) -> NDArray[np.float64]:
    return np.diff([longest_at_most(n, n * i // BINS) for i in range(BINS + 1)])


def longest_cycle_bias(longest: Column, n: int) -> float:
    """The distance of the longest cycle, in BINS bins, from a random permutation's.

    This is a lower bound on the whole bias, plus the noise of sampling.
    """
    seen = np.bincount((longest * BINS - 1) // n, minlength=BINS) / longest.size
    return float(np.abs(seen - longest_cycle_law(n)).sum() / 2)


def sampled_bias(generator: Generator, n: int, trials: int) -> float:
    return longest_cycle_bias(sample(generator, n, trials).max(axis=1), n)


def key_bias(sampler: Sampler[ffperm.Key], n: int, trials: int) -> float:
    longest = [max(cycle_lengths(key)) for key in draw(sampler, n, trials)]
    return longest_cycle_bias(np.array(longest), n)


def noise(n: int, trials: int) -> float:
    """What a perfect sampler's measured bias exceeds once in 1,000 times."""
    law = longest_cycle_law(n).clip(0)
    seen = np.random.default_rng(n).multinomial(trials, law / law.sum(), 20_000) / trials
    return float(np.quantile(np.abs(seen - law).sum(axis=1) / 2, 0.999))
