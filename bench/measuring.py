"""Repeated runs, and the rows of a Markdown table that report them."""

import operator
import statistics
import subprocess
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from time import perf_counter_ns
from typing import NamedTuple

Runs = Sequence[float]  # nanoseconds for one item, in each run
Row = Sequence[str]


class Table(NamedTuple):
    header: str
    rows: Iterable[Row]

    def markdown(self) -> str:
        lines = [f"| {self.header} |", "|" + "---|" * (self.header.count("|") + 1)]
        return "".join(f"{line}\n" for line in lines + [f"| {' | '.join(r)} |" for r in self.rows])


def take_turns(items: int, runs: int, **works: Callable[[], object]) -> dict[str, Runs]:
    """Times each work, which handles `items`, in turn, so that a change in load meets them all."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(runs):
        for name, work in works.items():
            start = perf_counter_ns()
            work()
            times[name].append((perf_counter_ns() - start) / items)
    return dict(times)


def runs_of(program: Path, spec: str, values: Iterable[str], runs: int) -> Runs:
    """Runs one of the C++ programs that time a format on the values that they are given."""
    output = subprocess.check_output([program, spec, str(runs)], input="\0".join(values).encode())
    return list(map(float, output.split()))


def median(runs: Runs) -> float:
    return statistics.median(runs)


def scaled(runs: Runs, factor: float) -> Runs:
    return [factor * time for time in runs]


def _three_digits(number: float) -> str:
    return f"{float(f'{number:.3g}'):g}"


def _unit(nanoseconds: float) -> tuple[str, float]:
    units = ("ms", 1e6), ("µs", 1e3)
    return next((unit for unit in units if abs(nanoseconds) >= unit[1]), ("ns", 1.0))


def duration(nanoseconds: float) -> str:
    name, size = _unit(nanoseconds)
    return f"{_three_digits(nanoseconds / size)} {name}"


def with_range(runs: Runs) -> str:
    """The median, then the least and the most in the same unit."""
    size = _unit(median(runs))[1]
    least, most = (_three_digits(time / size) for time in (min(runs), max(runs)))
    return f"{duration(median(runs))} ({least}–{most})"


def verdict(figure: float, target: str) -> Row:
    """The figure and its target, which is a sign, a bound and a unit, such as "≤ 2 x", or empty."""
    if not target:
        return f"{_three_digits(figure)}x", ""
    sign, bound, unit = target.split()
    met = {"≤": operator.le, "≥": operator.ge}[sign](figure, float(bound))
    unit = unit if unit == "x" else f" {unit}"
    return f"{_three_digits(figure)}{unit}", f"{sign} {bound}{unit}{'' if met else ', **missed**'}"


COMPARISON = "Cost | Against | Result | Target"  # the header of what `compared` adds to the work


def compared(work: str, runs: Runs, other: str, others: Runs | None, target: str = "") -> Row:
    """A cost as a multiple of another's, or the speed-up over it if the target has "≥"."""
    if others is None:
        return work, with_range(runs), f"{other}: not measured", "", ""
    figure = median(runs) / median(others)
    figure = 1 / figure if target.startswith("≥") else figure
    against = f"{other}, {duration(median(others))}"
    return work, with_range(runs), against, *verdict(figure, target)
