"""Part 2 of the paper: a key is a uniformly random permutation, with the cycles of one."""

import itertools
import math
from collections.abc import Iterable
from fractions import Fraction

from scipy import special

import ffperm

from .findings import Finding, fit, law_of, mean, rate
from .samplers import Sampler, all_permutations, cycle_lengths, draw

GOLOMB_DICKMAN = 0.6243299885
BINS = 16


def all_orders(orders: Iterable[Iterable[int]], n: int) -> Finding:
    """Whether these arrangements of range(n) are uniform over all n!."""
    return fit(map(tuple, orders), law_of(itertools.permutations(range(n))))


def all_permutations_alike(sampler: Sampler[ffperm.Key], n: int, trials: int) -> Finding:
    return all_orders((key.encrypt(list(range(n))) for key in draw(sampler, n, trials)), n)


def ordered_structures(structures: Iterable[tuple[int, ...]], n: int) -> Finding:
    """Theorem 3.3: whether these are distributed as those of all n! explicit permutations."""
    return fit(structures, law_of(table.ordered_cycle_structure() for table in all_permutations(n)))


def own_cycle(sampler: Sampler[ffperm.Key], n: int, trials: int) -> Finding:
    """Lemma 2.2: the length of a point's cycle is uniform. Requires that BINS divides n."""
    bins = ((key.cycle_length(0) - 1) * BINS // n for key in draw(sampler, n, trials))
    return fit(bins, dict.fromkeys(range(BINS), Fraction(1, BINS)))


def cycle_count(sampler: Sampler[ffperm.Key], n: int, trials: int) -> Finding:
    harmonic = special.digamma(n + 1.0) - special.digamma(1)
    return mean([len(cycle_lengths(key)) for key in draw(sampler, n, trials)], harmonic)


def longest_cycle(sampler: Sampler[ffperm.Key], n: int, trials: int) -> Finding:
    return mean([max(cycle_lengths(key)) / n for key in draw(sampler, n, trials)], GOLOMB_DICKMAN)


def tail(sampler: Sampler[ffperm.Key], n: int, trials: int, limit: int) -> Finding:
    """How often there are over `limit` cycles, so that truncating there would matter."""
    # The number of cycles is a sum of independent coins, of which the i-th shows 1 with chance 1/i.
    chances = [1.0] + [0.0] * limit
    for i in range(1, n + 1):
        chances = [(same * (i - 1) + less) / i for less, same in itertools.pairwise([0, *chances])]
    over = [len(cycle_lengths(key)) > limit for key in draw(sampler, n, trials)]
    return rate(over, 1 - sum(chances))


def tail_bound(n: int, limit: int) -> float:
    """The paper's bound on that chance, from Proposition 3.5."""
    return math.log(n) ** (limit - 1) / math.factorial(limit - 1)
