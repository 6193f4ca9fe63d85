"""Measures everything and prints the tables of docs/performance.md. scripts/bench runs it."""

import argparse
import operator
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import chart
import files
import from_python
import peers

import ffperm
import native

BUILD = Path(__file__).parents[1] / "build"
PROGRAMS = BUILD / "main" / "bench"
MIB = 2**20

Times = dict[str, float]
PeerTimes = dict[str, float | None]
Row = Sequence[str]


def duration(nanoseconds: float) -> str:
    for unit, size in ("ms", 1e6), ("µs", 1e3):
        if nanoseconds >= size:
            return f"{nanoseconds / size:.3g} {unit}"
    return f"{nanoseconds:.3g} ns"


def judged(work: str, measured: str, against: str, figure: float, target: str) -> Row:
    """`target` is a sign, a bound and a unit, such as "≤ 2 x"."""
    sign, bound, unit = target.split()
    met = {"≤": operator.le, "≥": operator.ge}[sign](figure, float(bound))
    unit = unit if unit == "x" else f" {unit}"
    verdict = "met" if met else "**missed**"
    return work, measured, against, f"{figure:.3g}{unit}", f"{sign} {bound}{unit}", verdict


def ratio(work: str, time: float, other: str, other_time: float | None, target: str) -> Row:
    """A cost against another's if the target is "≤", and a speed-up over it if "≥"."""
    if other_time is None:
        return work, duration(time), f"{other}: not measured", "", target, ""
    figure = time / other_time if target.startswith("≤") else other_time / time
    return judged(work, duration(time), f"{other}, {duration(other_time)}", figure, target)


def fastest(others: PeerTimes, names: Iterable[str]) -> tuple[str, float | None]:
    measured = [(name, time) for name in names if (time := others[name]) is not None]
    return min(measured, key=operator.itemgetter(1), default=("peers", None))


def library_targets(results: native.Results, python: Times, others: PeerTimes) -> Iterator[Row]:
    c = results.times[ffperm.backend()]
    batch, single = c["batch/10^16"], c["single/m=10^0"]
    for n, blocks, bound in [
        ("10^9", 20, 2),
        ("10^16", 20, 2),
        ("2^64", 20, 2),
        ("2^128", 20, 5),
        ("10^4", 1536, 2.5),
    ]:
        limit = f"{blocks:,} blocks", blocks * c["limit/pipelined"]
        yield ratio(f"batch, N = {n}", c[f"batch/{n}"], *limit, f"≤ {bound} x")
    yield ratio("one `ff_encrypt`", single, "20 chained blocks", 20 * c["limit/chained"], "≤ 1.8 x")
    yield ratio("the same, m = 10^18", c["single/m=10^18"], "m = 1", single, "≤ 1.05 x")
    yield ratio("`ff_key_new`", c["key_new"], "one call", single, "≤ 10 x")
    yield judged("a key's memory", "", "", results.key_bytes / 1024, "≤ 4 KiB")
    yield ratio("batch, a tweak per row", c["tweak_per_row"], "one call", single, "≤ 4 x")
    yield ratio("`orbit`", c["orbit"], "batch", batch, "≤ 0.6 x")
    yield ratio("2 threads", c["threads/2"], "1 thread", c["threads/1"], "≥ 1.7 x")
    numpy = "NumPy's `permutation`", python["numpy_small"]
    yield ratio("`precompute`, N = 999,999", c["precompute"], *numpy, "≤ 2 x")
    yield judged("its memory", "", "", results.precompute_bytes / MIB, "≤ 8 MiB")
    yield ratio("FF1 batch", c["ff1/batch"], *fastest(others, peers.NATIVE_FF1), "≥ 100 x")
    yield ratio("one FF1 call", c["ff1/single"], *fastest(others, peers.NATIVE_FF1), "≥ 4 x")
    for name, bound in ("digits", 3), ("card", 3), ("regex", 5):
        yield ratio(f"batch of `{name}`", c[f"format/{name}"], "batch", batch, f"≤ {bound} x")


def python_targets(python: Times, others: PeerTimes, csv: Times) -> Iterator[Row]:
    yield ratio("Python: an array", python["array"], "C", python["array_in_c"], "≤ 1.1 x")
    single, in_c = python["single"], python["single_in_c"]
    yield judged(
        "Python: one call", duration(single), f"C, {duration(in_c)}", single - in_c, "≤ 250 ns"
    )
    peer = fastest(others, peers.PYTHON_FF1)
    yield ratio("Python: FF1 on an Arrow column", python["ff1_arrow"], *peer, "≥ 100 x")
    yield ratio("Python: one FF1 call", python["ff1_single"], *peer, "≥ 4 x")
    yield ratio(
        "Python: 10^7 cards in Arrow", python["arrow"], "C", python["arrow_in_c"], "≤ 1.3 x"
    )
    numpy = "NumPy's `permutation`", python["numpy"]
    yield ratio("all of `shuffled(10**8)` in chunks", python["chunks"], *numpy, "≥ 3 x")
    yield judged(
        "its memory, in chunks of 0.5 MiB", "", "", python["chunks_bytes"] / MIB, "≤ 2 MiB"
    )
    ours, copy = (1e3 * csv[name] for name in ("csv_seconds", "copy_seconds"))  # a row, of 10^6
    yield ratio("a CSV row", ours, "a copy by `csv`", copy, "≤ 2 x")
    large, small = csv["peak_mib_more_rows"], csv["peak_mib"]
    against = f"10^6 rows, {small:.0f} MiB"
    yield judged("peak memory, 10^7 rows", f"{large:.0f} MiB", against, large / small, "≤ 1.1 x")


def backend_rows(results: native.Results) -> Iterator[Row]:
    for backend in ffperm.backends():
        c = results.times[backend]
        costs = [
            *((c[f"batch/{n}"], 20 * c["limit/pipelined"]) for n in ("10^16", "10^30", "2^128")),
            (c["batch/10^4"], 1536 * c["limit/pipelined"]),
            (c["single/m=10^0"], 20 * c["limit/chained"]),
        ]
        yield [
            f"`{backend}`",
            duration(c["limit/pipelined"]),
            *(f"{duration(time)} ({time / limit:.1f}x)" for time, limit in costs),
            duration(c["ff1/batch"]),
        ]


def peer_rows(python: Times, others: PeerTimes) -> Iterator[Row]:
    for job, names, ours in [
        ("FF1, native", peers.NATIVE_FF1, {}),
        ("FF1, Python", peers.PYTHON_FF1, {"ffperm, on a list of `str`": python["ff1_list"]}),
        ("a shuffle, as Python ints", peers.SHUFFLES, {"ffperm": python["listed"]}),
    ]:
        for name, time in ({name: others[name] for name in names} | ours).items():
            yield job, name, "not measured" if time is None else duration(time)


def print_table(header: str, rows: Iterable[Row]) -> None:
    print(f"| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Measures the speed targets."
    )
    parser.add_argument("--chart", type=Path, help="also draw cost against m and N in this file")
    path = parser.parse_args().chart

    others = peers.measure(from_python.SHUFFLE_SIZE)
    results = native.measure(PROGRAMS / "ffperm_bench")
    python = from_python.measure(
        BUILD / "prefix" / "lib" / "libffperm.so",
        lambda: native.least_time(PROGRAMS / "ffperm_bench", ffperm.backend(), "single/m=10^0"),
    )
    c, csv = results.times[ffperm.backend()], files.measure()
    print_table(
        f"Work on `{ffperm.backend()}` | Cost | Against | Result | Target | Verdict",
        [*library_targets(results, python, others), *python_targets(python, others, csv)],
    )
    print_table(
        "Back end | A block | Batch, 10^16 | 10^30 | 2^128 | 10^4 | One call | FF1 batch",
        backend_rows(results),
    )
    print_table("Job | Library | A value", peer_rows(python, others))
    if path is not None:
        chart.draw(c, path)
    return subprocess.call([PROGRAMS / "ffperm_bench_timing"])


if __name__ == "__main__":
    sys.exit(main())
