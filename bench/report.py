"""Measures, and prints the tables of docs/performance.md. scripts/bench runs it."""

import argparse
import re
import subprocess
from collections.abc import Callable
from functools import cache
from pathlib import Path

import chart
import columns
import database
import drafts
import dumps
import files
import from_python
import jvm
import peers
import wheel_speed
from measuring import median

import ffperm
import native

ROOT = Path(__file__).parents[1]
PROGRAMS = ROOT / "build" / "main" / "bench"
PROGRAM = PROGRAMS / "ffperm_bench"
LIBRARY = ROOT / "build" / "prefix" / "lib" / "libffperm.so"
PAGE = ROOT / "docs" / "performance.md"


@cache
def in_c() -> native.Results:
    return native.measure(PROGRAM)


def timing() -> str:
    """The program fails if it finds a leak, or misses the planted one."""
    result = subprocess.run([PROGRAMS / "ffperm_bench_timing"], stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        raise SystemExit(f"{result.stdout}the timing comparison failed")
    return result.stdout


SECTIONS: dict[str, Callable[[], str]] = {
    "columns": lambda: columns.everyday_table().markdown(),
    "tables": lambda: files.table().markdown(),
    "dumps": lambda: dumps.table().markdown(),
    "drafts": lambda: drafts.table().markdown(),
    "formats": lambda: columns.formats_table(PROGRAMS / "ffperm_bench_ranking").markdown(),
    "postgres": lambda: database.table(PROGRAMS / "ffperm_bench_calls").markdown(),
    "java": lambda: jvm.table(LIBRARY, PROGRAMS / "ffperm_bench_calls").markdown(),
    "core": lambda: native.core_table(in_c()).markdown(),
    "backends": lambda: native.backends_table(in_c()).markdown(),
    "python": lambda: from_python.overhead_table(LIBRARY, PROGRAM).markdown(),
    "typed": lambda: from_python.typed_table().markdown(),
    "wheel": lambda: wheel_speed.table(ROOT / "dist").markdown(),
    "shuffles": lambda: from_python.shuffle_table().markdown(),
    "peers": lambda: peers.table(PROGRAM).markdown(),
    "timing": timing,
}


def write(section: str, table: str) -> None:
    """Replaces the table that follows the section's comment on the page."""
    old = rf"(<!-- scripts/bench {section} -->\n\n)(\|.*\n)*"
    page, count = re.subn(old, lambda found: found[1] + table, PAGE.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{PAGE.name} has no place for the table {section}")
    PAGE.write_text(page, encoding="utf-8")
    if section == "core":
        times = {name: median(runs) for name, runs in in_c().times[ffperm.backend()].items()}
        chart.draw(times, PAGE.with_suffix(".svg"))


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Measures the speed targets."
    )
    parser.add_argument("section", nargs="*", help=f"of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--write", action="store_true", help="also update docs/performance.md")
    options = parser.parse_args()
    if unknown := set(options.section) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    for section in options.section or SECTIONS:
        table = SECTIONS[section]()
        print(table, flush=True)
        if options.write:
            write(section, table)


if __name__ == "__main__":
    main()
