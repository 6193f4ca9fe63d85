"""The C API on integers and standard FF1: runs the C++ benchmarks, and reports them."""

import json
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from measuring import COMPARISON, Row, Runs, Table, compared, duration, median, memory, scaled

import ffperm


class Results(NamedTuple):
    times: dict[str, dict[str, Runs]]  # by back end, then by name
    key_bytes: int
    precompute_bytes: int


def measure(program: Path, names: str = ".", runs: int = 21) -> Results:
    """Short runs in random order, so that a change in the host's load meets every benchmark."""
    options = [f"filter={names}", f"repetitions={runs}", "min_time=0.01", "format=json"]
    flags = [f"--benchmark_{x}" for x in [*options, "enable_random_interleaving"]]
    report = json.loads(subprocess.check_output([program, *flags]))
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for result in report["benchmarks"]:
        if result["run_type"] == "iteration":
            backend, name = result["name"].removesuffix("/real_time").split("/", 1)
            times[backend][name].append(1e9 / result["items_per_second"])
    context = report["context"]
    by_backend = {backend: dict(runs) for backend, runs in times.items()}
    return Results(by_backend, int(context["key_bytes"]), int(context["precompute_bytes"]))


def one_run(program: Path, name: str) -> float:
    """Of one benchmark, on the default back end."""
    backend = ffperm.backend()
    return measure(program, f"^{backend}/{name.replace('^', '.')}/", 1).times[backend][name][0]


def _core_rows(results: Results) -> Iterator[Row]:
    c = results.times[ffperm.backend()]
    batch, single = c["batch/10^16"], c["single/m=10^0"]

    def blocks(count: int, how: str) -> tuple[str, Runs]:
        return f"{count:,} {how} blocks", scaled(c[f"limit/{how}"], count)

    for n, count, bound in [
        ("10^4", 1536, 2.5),
        ("10^9", 20, 2),
        ("10^16", 20, 1.6),
        ("2^64", 20, 2),
        ("2^128", 20, 5),
    ]:
        limit = blocks(count, "pipelined")
        yield compared(f"batch, N = {n}", c[f"batch/{n}"], *limit, f"≤ {bound} x")
    for n, bound in ("10^30", 4), ("10^40", 30), ("10^77", 30):
        yield compared(f"batch, N = {n}", c[f"batch/{n}"], "N = 10^16", batch, f"≤ {bound} x")
    yield compared("one `ff_encrypt`", single, *blocks(20, "chained"), "≤ 1.8 x")
    yield compared("the same, m = 10^18", c["single/m=10^18"], "m = 1", single, "≤ 1.05 x")
    yield compared("the same, N = 10^5", c["single/small"], *blocks(1536, "chained"), "≤ 0.8 x")
    yield compared("`ff_key_new`", c["key_new"], "one call", single, "≤ 10 x")
    yield memory("a key's memory", results.key_bytes / 2**10, "≤ 4 KiB")
    yield compared("batch, a tweak per row", c["tweak_per_row"], "one call", single, "≤ 4 x")
    yield compared("`orbit`", c["orbit"], "a batch", batch, "≤ 0.6 x")
    yield compared("batch, two threads", c["threads/2"], "one thread", c["threads/1"], "≥ 1.7 x")
    tables = results.precompute_bytes / 2**20
    yield memory("the memory of `precompute`, N = 999,999", tables, "≤ 8 MiB")


def core_table(results: Results) -> Table:
    return Table(f"Work on `{ffperm.backend()}` | {COMPARISON}", list(_core_rows(results)))


def backends_table(results: Results) -> Table:
    """The back ends but the default, whose figures core_table has."""
    names = (
        "limit/pipelined",
        "batch/10^4",
        "batch/10^16",
        "batch/2^128",
        "single/m=10^0",
        "ff1/batch",
    )
    rows = [
        [f"`{backend}`", *(duration(median(results.times[backend][name])) for name in names)]
        for backend in ffperm.backends()[1:]
    ]
    header = (
        "Back end | An AES block | Batch, N = 10^4 | N = 10^16 | N = 2^128 | One call | FF1 batch"
    )
    return Table(header, rows)
