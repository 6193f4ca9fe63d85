"""Sections 1 and 2 of the paper: tests that every cyclus passes, and few other permutations."""

from collections.abc import Callable
from dataclasses import dataclass

from .findings import Finding, gap, rate
from .samplers import Oracle, Sampler, draw, random_table


@dataclass(frozen=True)
class Distinguisher:
    n: int
    says_cyclus: Callable[[Oracle], bool]
    theory: float  # its advantage between a cyclus and a random permutation

    def verdicts(self, sampler: Sampler[Oracle], trials: int) -> list[bool]:
        return [self.says_cyclus(oracle) for oracle in draw(sampler, self.n, trials)]

    def advantage(self, cyclus: Sampler[Oracle], other: Sampler[Oracle], trials: int) -> Finding:
        passed = self.verdicts(cyclus, trials)
        caught = rate([not verdict for verdict in self.verdicts(other, trials)], self.theory)
        missed = passed.count(False) / trials  # in theory, impossible
        return Finding(self.theory, caught.measured - missed, 0 if missed else caught.p_value)

    def against_tables(self, sampler: Sampler[Oracle], trials: int) -> Finding:
        """Its advantage between the sampler and true random permutations."""
        return gap(self.verdicts(sampler, trials), self.verdicts(random_table, trials))


def divisors(n: int) -> list[int]:
    return [d for d in range(1, n + 1) if n % d == 0]


def walk(n: int, queries: int) -> Distinguisher:
    """Theorem 1.12: take single steps from 0, and see whether they return."""

    def stays_away(oracle: Oracle) -> bool:
        x = 0
        return all((x := oracle.encrypt(x)) != 0 for _ in range(queries))

    return Distinguisher(n, stays_away, queries / n)


def one_iterate(n: int) -> Distinguisher:
    """Theorem 2.1: P^N(0) = 0 just if the length of the cycle of 0 divides N."""
    return Distinguisher(n, lambda oracle: oracle.encrypt(0, n) == 0, 1 - len(divisors(n)) / n)


def vishne(n: int) -> Distinguisher:
    """Remark 2.7: one more query for each prime factor rules out the proper divisors."""
    primes = [p for p in divisors(n) if len(divisors(p)) == 2]

    def has_full_length(oracle: Oracle) -> bool:
        return oracle.encrypt(0, n) == 0 and all(oracle.encrypt(0, n // p) != 0 for p in primes)

    return Distinguisher(n, has_full_length, 1 - 1 / n)
