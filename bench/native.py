"""Runs the C++ benchmarks."""

import json
import math
import subprocess
from collections import defaultdict
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple


class Results(NamedTuple):
    times: dict[str, dict[str, float]]  # by back end, then by name: nanoseconds an item
    key_bytes: int
    precompute_bytes: int


def run(program: Path, names: str, repetitions: int) -> Any:
    options = [f"filter={names}", f"repetitions={repetitions}", "min_time=0.01", "format=json"]
    flags = [f"--benchmark_{x}" for x in [*options, "enable_random_interleaving"]]
    return json.loads(subprocess.check_output([program, *flags]))


def least_times(*reports: Any) -> dict[str, dict[str, float]]:
    times: dict[str, dict[str, float]] = defaultdict(dict)
    for result in chain.from_iterable(report["benchmarks"] for report in reports):
        if result["run_type"] == "iteration":
            backend, name = result["name"].removesuffix("/real_time").split("/", 1)
            least = times[backend].get(name, math.inf)
            times[backend][name] = min(least, 1e9 / result["items_per_second"])
    return dict(times)


def least_time(program: Path, backend: str, name: str) -> float:
    """Nanoseconds an item for one benchmark, in a moment."""
    pattern = name.replace("^", r"\^")
    return least_times(run(program, f"^{backend}/{pattern}/", 5))[backend][name]


def measure(program: Path) -> Results:
    """The least of many short runs in random order, so that other load on the host drops out."""
    report = run(program, ".", 30)
    threads = run(program, "/threads/", 300)  # both cores are seldom undisturbed at once
    context = report["context"]
    return Results(
        least_times(report, threads), int(context["key_bytes"]), int(context["precompute_bytes"])
    )
