"""Measures, and prints the tables of docs/performance.md with their targets."""

import argparse
import json
import os
import platform
import re
import subprocess
from collections.abc import Callable
from functools import cache
from pathlib import Path
from time import monotonic

import chart
import columns
import database
import files
import from_python
import headline
import jvm
import peers
import repeats
import wheel_speed
from measuring import Table, median

import ffperm
import native

ROOT = Path(__file__).parents[1]
PROGRAMS = ROOT / "build" / "main" / "bench"
PROGRAM = PROGRAMS / "ffperm_bench"
LIBRARY = ROOT / "build" / "prefix" / "lib" / "libffperm.so"
PAGE, README = ROOT / "docs" / "performance.md", ROOT / "README.md"


@cache
def in_c() -> native.Results:
    return native.measure(PROGRAM)


def machine() -> Table:
    cpu = re.search(r"^Model name: *(.*)", subprocess.check_output("lscpu", text=True), re.M)[1]
    compiler = json.loads((PROGRAMS.parent / "meson-info" / "intro-compilers.json").read_bytes())
    row = [
        f"{cpu}, {os.cpu_count()} cores",
        f"`{ffperm.backend()}`",
        platform.freedesktop_os_release()["PRETTY_NAME"],
        "{id} {version}".format_map(compiler["host"]["cpp"]),
        platform.python_version(),
    ]
    return Table("Processor | Back end | System | Compiler | Python", [row])


def timing() -> Table:
    """The program fails if it finds a leak, or misses the planted one."""
    result = subprocess.run([PROGRAMS / "ffperm_bench_timing"], stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        raise SystemExit(f"{result.stdout}the timing comparison failed")
    header, _, *rows = (line.strip("| ") for line in result.stdout.splitlines())
    return Table(header, [row.split(" | ") for row in rows])


SECTIONS: dict[str, Callable[[], Table]] = {
    "machine": machine,
    "columns": columns.everyday_table,
    "repeats": repeats.table,
    "formats": columns.formats_table,
    "scripts": lambda: columns.writing_systems_table(PROGRAMS / "ffperm_bench_ranking"),
    "tables": files.table,
    "readme": headline.table,
    "memory": files.memory_table,
    "start": files.start_table,
    "core": lambda: native.core_table(in_c()),
    "backends": lambda: native.backends_table(in_c()),
    "python": lambda: from_python.overhead_table(LIBRARY, PROGRAM),
    "calls": from_python.calls_table,
    "typed": from_python.typed_table,
    "shuffles": from_python.shuffle_table,
    "timing": timing,
    "postgres": lambda: database.table(PROGRAMS / "ffperm_bench_calls"),
    "wheel": lambda: wheel_speed.table(ROOT / "dist"),
    "peers": lambda: peers.table(PROGRAM),
    "java": lambda: jvm.table(LIBRARY, PROGRAMS / "ffperm_bench_calls"),
}


def write(section: str, table: Table) -> None:
    """Replaces the table that follows the section's comment. The pages show no targets."""
    path = README if section == "readme" else PAGE
    old, new = (
        rf"(<!-- scripts/bench {section} -->\n\n)(\|.*\n)*",
        table.without_targets().markdown(),
    )
    page, count = re.subn(old, lambda found: found[1] + new, path.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{path.name} has no place for the table {section}")
    path.write_text(page, encoding="utf-8")
    if section == "core":
        times = {name: median(runs) for name, runs in in_c().times[ffperm.backend()].items()}
        chart.draw(times, PAGE.with_suffix(".svg"))


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Measures the speed targets."
    )
    parser.add_argument("section", nargs="*", help=f"of {', '.join(SECTIONS)}; all by default")
    parser.add_argument(
        "--write", action="store_true", help="also update docs/performance.md and README.md"
    )
    options = parser.parse_args()
    if unknown := set(options.section) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    for section in options.section or SECTIONS:
        start = monotonic()
        table = SECTIONS[section]()
        print(f"{section}, in {monotonic() - start:.0f} s:\n\n{table.markdown()}", flush=True)
        if options.write:
            write(section, table)


if __name__ == "__main__":
    main()
