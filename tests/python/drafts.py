"""Drafting a plan, running it with no edit, and decrypting the result."""

import csv
import gzip
import shutil
from pathlib import Path
from typing import NamedTuple

from command import KEY

from ffperm._plan.model import PlanFile
from ffperm._plan.toml import read_plan

ONLY_IDENTIFIERS = "--only-identifiers"
MODES = [(), (ONLY_IDENTIFIERS,)]


class Drafted(NamedTuple):
    plan: PlanFile
    text: str
    messages: str
    output: Path

    @property
    def table(self):
        [table] = self.plan.tables.values()
        return table

    def rule(self, label):
        """Takes "table.column", or the column alone if the plan has one table."""
        table, name = label.split(".", 1) if self.plan.has_tables else ("", label)
        return self.plan.tables[table].columns[name]

    def are_joined(self, *labels):
        return len({self.rule(label)[:3] for label in labels}) == 1

    def tokens(self, name, file=""):
        with open(self.output / file, newline="", encoding="utf-8") as opened:
            return [row[name] for row in csv.DictReader(opened)]


def contents(path):
    """The bytes of a file, or those of each file in a folder."""
    path = Path(path)
    if path.is_dir():
        return {each.name: contents(each) for each in path.iterdir()}
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def write(name, data):
    """`data` is text, a dict of columns for a CSV file, or a dict of files for a folder."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(data, str):
        path.write_text(data, "utf-8")
    elif path.suffix:
        with open(path, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([list(data), *zip(*data.values(), strict=True)])
    else:
        for inner, own in data.items():
            write(path / inner, own)
    return path


def draft(cli, source, *options):
    Path("plan.toml").unlink(missing_ok=True)
    result = cli("plan", *KEY, "-i", source, "-o", "plan.toml", *options)
    assert result.status == 0, result.errors
    output = Path("out" + "".join(Path(source).suffixes))
    shutil.rmtree(output, ignore_errors=True)
    text = Path("plan.toml").read_text("utf-8")
    return Drafted(read_plan("plan.toml"), text, result.errors, output)


def run(cli, command, source, target, *options):
    result = cli(command, *KEY, "--plan", "plan.toml", "-i", source, "-o", target, *options)
    assert result.status == 0, result.errors


def round_trip(cli, source, *options):
    """Requires that the draft runs, and that text comes back byte for byte."""
    drafted = draft(cli, source, *options)
    assert "would stop" not in drafted.messages
    back = Path("back" + "".join(Path(source).suffixes))
    shutil.rmtree(back, ignore_errors=True)
    run(cli, "encrypt", source, drafted.output)
    run(cli, "decrypt", drafted.output, back)
    if back.suffix != ".parquet":
        assert contents(back) == contents(source)
    return drafted
