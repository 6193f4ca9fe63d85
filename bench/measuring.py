"""Repeated runs, and the rows of a Markdown table that report them."""

import operator
import os
import statistics
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from time import perf_counter_ns
from typing import NamedTuple, TypeVar

Runs = Sequence[float]  # nanoseconds for one item, in each run
Row = Sequence[str]
Command = list[str | Path]
Name = TypeVar("Name")


class Table(NamedTuple):
    header: str
    rows: list[Row]

    def markdown(self) -> str:
        lines = [f"| {self.header} |", "|" + "---|" * (self.header.count("|") + 1)]
        return "".join(f"{line}\n" for line in lines + [f"| {' | '.join(r)} |" for r in self.rows])

    def without_targets(self) -> "Table":
        if not self.header.endswith(" | Target"):
            return self
        return Table(self.header.removesuffix(" | Target"), [row[:-1] for row in self.rows])


def timed(items: int, work: Callable[[], object]) -> float:
    """The nanoseconds for one item, of a work that handles `items`."""
    start = perf_counter_ns()
    work()
    return (perf_counter_ns() - start) / items


def alternate(
    runs: int, works: dict[Name, Callable[[], float]], warm_up: int = 0
) -> dict[Name, Runs]:
    """Runs works that time themselves in turn, so that a change in load meets them all."""
    turns = [{name: work() for name, work in works.items()} for _ in range(warm_up + runs)]
    return {name: [turn[name] for turn in turns[warm_up:]] for name in works}


def take_turns(items: int, runs: int, **works: Callable[[], object]) -> dict[str, Runs]:
    """Like `alternate`, for works that each handle `items` and do not time themselves."""
    return alternate(runs, {name: partial(timed, items, work) for name, work in works.items()})


@contextmanager
def worker(command: Command, **environment: str) -> Iterator[Callable[[str], str]]:
    """Starts a program that answers each line of its input with a line, and gives the call.

    It stays alive between requests, so it can take short turns with work in other processes.
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, env=os.environ | environment) as process:

        def ask(request: str) -> str:
            print(request, file=process.stdin, flush=True)
            if not (answer := process.stdout.readline()):
                raise RuntimeError(f"{command} ended without an answer")
            return answer

        yield ask


def runs_of(program: Path, spec: str, values: Iterable[str], runs: int) -> Runs:
    """Runs one of the C++ programs that time a format on the values that they are given."""
    output = subprocess.check_output([program, spec, str(runs)], input="\0".join(values).encode())
    return list(map(float, output.split()))


def median(runs: Runs) -> float:
    return statistics.median(runs)


def scaled(runs: Runs, factor: float) -> Runs:
    return [factor * time for time in runs]


def rounded(number: float, digits: int = 3) -> str:
    """To that many significant digits, with commas between thousands."""
    return f"{float(f'{number:.{digits}g}'):,.12g}"


def _unit(nanoseconds: float) -> tuple[str, float]:
    units = ("ms", 1e6), ("µs", 1e3)
    return next((unit for unit in units if abs(nanoseconds) >= unit[1]), ("ns", 1.0))


def duration(nanoseconds: float) -> str:
    name, size = _unit(nanoseconds)
    return f"{rounded(nanoseconds / size)} {name}"


def with_range(runs: Runs) -> str:
    """The median, then the least and the most in the same unit."""
    size = _unit(median(runs))[1]
    least, most = (rounded(time / size) for time in (min(runs), max(runs)))
    return f"{duration(median(runs))} ({least}–{most})"


def judge(figure: float, target: str) -> str:
    """The cell for a target, which is a sign, a bound and a unit, such as "≤ 2 x", or empty."""
    if not target:
        return ""
    sign, bound, unit = target.split()
    met = {"≤": operator.le, "≥": operator.ge}[sign](figure, float(bound))
    return f"{sign} {bound}{unit if unit == 'x' else f' {unit}'}{'' if met else ', **missed**'}"


COMPARISON = "Time | Baseline | Result | Target"  # the header of what `compared` adds to the work


def compared(work: str, runs: Runs, other: str, others: Runs | None, target: str = "") -> Row:
    """A target with "≤" bounds our time over the other's, and one with "≥" bounds the inverse."""
    if others is None:
        return work, with_range(runs), f"{other}: not measured", "", ""
    ratio = median(runs) / median(others)
    faster = target.startswith("≥") if target else ratio < 1
    figure = 1 / ratio if faster else ratio
    result = f"{rounded(figure)}x {'as fast' if faster else 'the time'}"
    against = f"{other}, {duration(median(others))}"
    return work, with_range(runs), against, result, judge(figure, target)


def memory(what: str, size: float, target: str) -> Row:
    """A row among those of `compared`, for a size in the target's unit."""
    return what, "", "", f"{rounded(size)} {target.split()[-1]}", judge(size, target)
