"""The portable wheel in dist/ beside the native build, on the same columns."""

import json
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from zipfile import ZipFile

from columns import PLAIN
from measuring import COMPARISON, Table, compared

_TURNS = 7


def _times(**environment: str) -> tuple[list[float], list[float]]:
    """The runs of a plain batch, and of the geometric mean of the everyday columns."""
    command = [sys.executable, str(Path(__file__).with_name("columns.py"))]
    times = json.loads(subprocess.check_output(command, env=os.environ | environment))
    return times.pop(PLAIN), list(map(geometric_mean, zip(*times.values(), strict=True)))


def table(dist: Path) -> Table:
    wheel = next(dist.glob(f"ffperm-*manylinux*{platform.machine()}.whl"), None)
    if wheel is None:
        sys.exit(f"dist/ has no wheel: run scripts/wheel {platform.machine()}")
    with tempfile.TemporaryDirectory() as unpacked, ZipFile(wheel) as archive:
        archive.extractall(unpacked)
        turns = [(_times(PYTHONPATH=unpacked), _times()) for _ in range(_TURNS)]
    rows = []
    for i, work in enumerate([PLAIN, "the geometric mean of the eleven columns"]):
        portable, native = ([run for turn in turns for run in turn[side][i]] for side in (0, 1))
        rows.append(compared(work, portable, "the native build", native, "≤ 1.1 x"))
    return Table(f"Work in the wheel | {COMPARISON}", rows)
