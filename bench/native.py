"""Runs the C++ benchmarks."""

import json
import math
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple


class Results(NamedTuple):
    times: dict[str, dict[str, float]]  # by back end, then by name: nanoseconds an item
    key_bytes: int
    precompute_bytes: int


def measure(program: Path) -> Results:
    """The least of many short runs in random order, so that other load on the host drops out."""
    options = ["min_time=0.01", "repetitions=30", "enable_random_interleaving", "format=json"]
    output = subprocess.check_output([program, *(f"--benchmark_{x}" for x in options)])
    report = json.loads(output)
    times: dict[str, dict[str, float]] = defaultdict(dict)
    for run in report["benchmarks"]:
        if run["run_type"] == "iteration":
            backend, name = run["name"].removesuffix("/real_time").split("/", 1)
            least = times[backend].get(name, math.inf)
            times[backend][name] = min(least, 1e9 / run["items_per_second"])
    context = report["context"]
    return Results(dict(times), int(context["key_bytes"]), int(context["precompute_bytes"]))
