"""The portable wheel in dist/ beside the native build, on the same columns."""

import platform
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from zipfile import ZipFile

from columns import EVERYDAY, PLAIN, RUNS
from measuring import COMPARISON, Runs, Table, alternate, compared, worker


def table(dist: Path) -> Table:
    wheel = next(dist.glob(f"ffperm-*manylinux*{platform.machine()}.whl"), None)
    if wheel is None:
        sys.exit(f"dist/ has no wheel: run scripts/wheel {platform.machine()}")
    command = [sys.executable, Path(__file__).with_name("columns.py")]
    titles = [case.title for case in EVERYDAY]
    with tempfile.TemporaryDirectory() as unpacked, ZipFile(wheel) as archive:
        archive.extractall(unpacked)
        with worker(command, PYTHONPATH=unpacked) as in_wheel, worker(command) as in_native:
            sides = {"wheel": in_wheel, "native": in_native}

            def run(title: str, side: str) -> float:
                return float(sides[side](title))

            works = {(t, side): partial(run, t, side) for t in [PLAIN, *titles] for side in sides}
            times = alternate(RUNS, works, warm_up=1)

    def means(of: list[str], side: str) -> Runs:
        return list(map(geometric_mean, zip(*(times[title, side] for title in of), strict=True)))

    rows = [
        compared(work, means(of, "wheel"), "the native build", means(of, "native"), "≤ 1.1 x")
        for work, of in [(PLAIN, [PLAIN]), ("the everyday columns' geometric mean", titles)]
    ]
    return Table(f"In the wheel | {COMPARISON}", rows)
