"""Section 1 of the paper: the lazily sampled oracles, and the most that single steps can learn."""

from collections import defaultdict
from fractions import Fraction
from random import Random

from .findings import Finding, fit, law_of
from .samplers import Oracle, Sampler, Table, all_cycluses, all_permutations, draw


class LazyGraph:
    """A partial permutation graph that gains a random edge at each new query of one step."""

    def __init__(self, n: int, rng: Random, closes_early: bool) -> None:
        self._rng, self._closes_early = rng, closes_early
        self._paths = [[x] for x in range(n)]  # the components that are not yet cycles
        self._edges: dict[tuple[int, int], int] = {}

    def encrypt(self, x: int, m: int = 1) -> int:
        if (x, m) not in self._edges:
            own = next(path for path in self._paths if x in path)
            others = [path for path in self._paths if self._closes_early or path is not own]
            chosen = self._rng.choice(others or [own])
            before, after = {1: (own, chosen), -1: (chosen, own)}[m]
            self._edges[before[-1], 1], self._edges[after[0], -1] = after[0], before[-1]
            self._paths.remove(after)
            if before is not after:
                before += after
        return self._edges[x, m]


def o2(n: int, rng: Random) -> LazyGraph:
    return LazyGraph(n, rng, closes_early=False)


def o3(n: int, rng: Random) -> LazyGraph:
    return LazyGraph(n, rng, closes_early=True)


def transcript(oracle: Oracle, n: int) -> tuple[int, ...]:
    """The answers to adaptive queries in both directions, some of which repeat."""
    answers = [0]
    for i in range(n):
        answers.append(oracle.encrypt((answers[-1] + i) % n, (1, -1)[answers[-1] % 2]))
    return tuple(answers)


def equivalence(sampler: Sampler[Oracle], tables: list[Table], trials: int) -> Finding:
    """Corollaries 1.6 and 1.9: whether an oracle answers as a random one of these tables does."""
    n = len(tables[0].images)
    transcripts = (transcript(oracle, n) for oracle in draw(sampler, n, trials))
    return fit(transcripts, law_of(transcript(table, n) for table in tables))


def best_advantage(a: list[Table], b: list[Table], queries: int) -> Fraction:
    """The most that any adaptive strategy gains between two sets of tables, by trying them all."""
    n = len(a[0].images)
    steps = [(x, m) for x in range(n) for m in (1, -1)]
    # Each table as its answers, and its share of Pr[a] - Pr[b] in units of 1 / (|a| |b|).
    weighted = [(table, len(b)) for table in a] + [(table, -len(a)) for table in b]
    everything = [([table.encrypt(*step) for step in steps], share) for table, share in weighted]

    def best(possible: list[tuple[list[int], int]], left: int) -> int:
        if left == 0:
            return max(0, sum(share for _, share in possible))
        gains = []
        for query in range(len(steps)):
            by_answer = defaultdict(list)
            for answers, share in possible:
                by_answer[answers[query]].append((answers, share))
            gains.append(sum(best(group, left - 1) for group in by_answer.values()))
        return max(gains)

    return Fraction(best(everything, queries), len(a) * len(b))


def best_against_cyclus(n: int, queries: int) -> Fraction:
    """Theorem 1.10 says that this is at most queries / n."""
    return best_advantage(all_cycluses(n), all_permutations(n), queries)
