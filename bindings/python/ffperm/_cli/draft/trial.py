"""Running a draft on its input, to no output, so that `plan` can say what the run will need."""

import os
import stat
from collections import Counter
from collections.abc import Iterator

from ..._io.atomic_output import Sinks
from ..._io.file_types import FileType
from ..._io.input import open_source
from ..._io.messages import Failure, counted
from ..._plan.converter import Converter
from ..._plan.keyed_plan import KeyedPlan
from ..._plan.model import PlanFile, TablePlan
from ..._plan.report import Report
from ..._tables.files import load_container
from ..._tables.settings import Settings
from .inputs import Input

# Beyond this, only the shape of the rows is tried, which is quick. Sampling has tried the values.
_MAX_CONVERTED_ROWS = 200_000


def try_plan(plan: PlanFile, secret: bytes, found: Input, needs_rejects: bool) -> Iterator[str]:
    """The run's warnings, and what would stop it. Only tables that were read whole are tried."""
    warnings: list[str] = []
    report = Report(warnings.append)
    is_long = sum(table.row_count for table in found.tables) > _MAX_CONVERTED_ROWS
    plan = plan._replace(
        tables={n: _keeping_all(t) if is_long else t for n, t in plan.tables.items()}
    )
    converter = Converter(None, KeyedPlan(plan, secret), report, rejects_rows=needs_rejects)
    is_cut_short = {table.name for table in found.tables if table.is_cut_short}
    file_counts = Counter(name for _, name, _ in found.files)
    for path, name, partitions in found.files:
        is_too_long = name in is_cut_short or (not name and bool(is_cut_short))
        if path == "-" or is_too_long or not stat.S_ISREG(os.stat(path).st_mode):
            continue
        try:
            _convert(converter, path, name, partitions, is_only_file=file_counts[name] == 1)
        except Failure as failure:
            yield f"the run would stop{f' in {name}' if name else ''}: {failure}"
    yield from warnings
    if report.rejected_rows and not is_long:
        yield f"--rejects would get {counted(report.rejected_rows, 'row')}"


def _keeping_all(table: TablePlan) -> TablePlan:
    return table._replace(columns={}, keep=(*(table.keep or ()), *table.columns))


def _convert(
    converter: Converter, path: str, name: str, partitions: dict[str, str], is_only_file: bool
) -> None:
    with open_source(path) as source, open(os.devnull, "wb") as nowhere:
        file_type, sinks = source.detect_type(path), Sinks(nowhere, lambda: nowhere)
        container = load_container(source, file_type, Settings())
        if file_type is FileType.PG_DUMP:
            container.convert(source, sinks, converter, Settings())
            return
        table = converter.open_table(name, partitions)
        table.matcher.allows_absent_names = not is_only_file
        container.convert(source, sinks, table, Settings(table.read_options))
