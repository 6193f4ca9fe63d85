"""Setting a measurement beside its theory, with the chance of so large a gap."""

import math
import statistics
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from scipy import stats

Law: TypeAlias = Mapping[Any, Fraction]


@dataclass(frozen=True)
class Finding:
    theory: float
    measured: float
    p_value: float


def law_of(outcomes: Iterable[Hashable]) -> Law:
    """The distribution of one of these equally likely outcomes."""
    counts = Counter(outcomes)
    total = counts.total()
    return {outcome: Fraction(count, total) for outcome, count in counts.items()}


def total_variation(a: Law, b: Law) -> Fraction:
    """The advantage of the best test between two distributions."""
    return sum((abs(a.get(key, 0) - b.get(key, 0)) for key in {*a, *b}), Fraction()) / 2


def fit(outcomes: Iterable[Hashable], law: Law) -> Finding:
    """Pearson's chi-square, beside its mean. One impossible outcome refutes the law."""
    counts = Counter(outcomes)
    freedom, trials = len(law) - 1, counts.total()
    if counts.keys() - law.keys():
        return Finding(freedom, math.inf, 0)
    result = stats.chisquare(
        [counts[key] for key in law], [float(trials * law[key]) for key in law]
    )
    return Finding(freedom, result.statistic, result.pvalue)


def mean(values: Sequence[float], theory: float) -> Finding:
    return Finding(theory, statistics.fmean(values), stats.ttest_1samp(values, theory).pvalue)


def rate(events: Sequence[bool], theory: float) -> Finding:
    hits, trials = sum(events), len(events)
    return Finding(theory, hits / trials, stats.binomtest(hits, trials, theory).pvalue)


def gap(a: Sequence[bool], b: Sequence[bool]) -> Finding:
    """The difference between two rates that should be equal."""
    table = [[sum(events), len(events) - sum(events)] for events in (a, b)]
    return Finding(0, statistics.fmean(a) - statistics.fmean(b), stats.fisher_exact(table).pvalue)
