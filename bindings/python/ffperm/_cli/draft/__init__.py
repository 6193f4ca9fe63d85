"""Drafting a plan from a sample. It errs towards converting.

From the data, a draft quotes only the header, placeholders and the prefixes of references.

inputs, first_row, sample, column    sampling: the tables, and what is remembered of each column
formats, candidates, ranges          finding types: what is tried, and the library's judgement
identifiers, harmless                finding identifiers, by the words in vocabulary and by values
joins, references, shifts            finding joins, and whose dates a table holds
decisions, write, trial              writing the plan, and trying it
"""

from ..._arrays.strings import Strings
from ..._core.secrets import fingerprint
from ..._io.messages import Failure
from ..._plan.match_columns import Action
from ..._plan.report import Report
from ..._plan.toml import parse_plan
from ..._tables.settings import Settings
from .decisions import decide
from .inputs import sample_input
from .trial import try_plan
from .write import summarise, write_plan


def draft(
    path: str,
    settings: Settings,
    secret: bytes,
    report: Report,
    *,
    only_identifiers: bool,
    max_rows: int,
) -> list[str]:
    """The lines of the plan. What the user should know of it goes to `report`."""
    found = sample_input(path, settings, report, max_rows)
    decisions = decide(found.tables, only_identifiers)
    if not decisions:
        raise Failure("the input has no columns")
    lines = list(write_plan(found.tables, found.skip, decisions, fingerprint(secret)))
    for table in found.tables:
        where = f"{table.name}: " if table.name else ""
        if table.read.header is False and settings.read.header is None:
            report.warn(
                f"{where}the first row looks like data, so the columns are numbered. If it is a "
                "header, add --header-line 1"
            )
        if table.is_cut_short:
            report.warn(f"{where}read only the first {max_rows:,} rows; later ones may not fit")
        for each in decisions if table.check_hidden else ():
            if (
                table.check_hidden
                and each.column.table == table.name
                and each.action is not Action.KEEP
            ):
                table.check_hidden(each.column.name, Strings.of(each.column.values))
    if found.skip:
        report.warn(f"skipped, since files of their type are not read: {', '.join(found.skip)}")
    needs_rejects = any(
        d.action is Action.CONVERT and d.format.has_invalid_values for d in decisions
    )
    plan = parse_plan("\n".join(lines))
    for message in (*summarise(decisions), *try_plan(plan, secret, found, needs_rejects)):
        report.warn(message)
    return lines
