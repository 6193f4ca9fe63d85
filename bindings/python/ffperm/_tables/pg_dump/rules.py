"""Which of a plan's rules a table gets. A partition or a child follows its ancestors."""

from functools import reduce

from ..._io.messages import Failure
from ..._plan.converter import Converter, TableConverter
from ..._plan.keyed_plan import KeyedPlan
from ..._plan.leak_check import LeakCheck
from ..._plan.match_columns import ColumnMatcher
from ..._plan.model import TablePlan
from ..._plan.names import folded
from .schema import Schema, Table


def _inherit(plan: TablePlan, parent: TablePlan) -> TablePlan:
    """With the parent's rules for the columns that the plan does not name."""
    own = set(map(folded, (*plan.hidden_names, *(plan.keep or ()))))

    def others(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in names if folded(name) not in own)

    return TablePlan(
        {name: parent.columns[name] for name in others(tuple(parent.columns))} | plan.columns,
        None if plan.keep is None else plan.keep + others(parent.keep or ()),
        plan.drop + others(parent.drop),
        plan.blank + others(parent.blank),
        plan.json + others(parent.json),
    )


def _merge_plans(keyed: KeyedPlan | None, names: tuple[str, ...]) -> TablePlan | None:
    if keyed is None:
        return None
    return reduce(_inherit, (plan for plan in map(keyed.find_table, names) if plan is not None))


class Rules:
    def __init__(self, converter: Converter, leak_check: LeakCheck) -> None:
        self._converter, self._leak_check = converter, leak_check
        self._opened: dict[tuple[str, ...], TableConverter] = {}  # which partitions share

    def _find_names(self, table: Table) -> tuple[str, ...]:
        """The plan's names for the table and its ancestors, the nearest first."""
        converter, lineage = self._converter, table.lineage()
        if not converter.has_tables:
            return (lineage[-1].name,)
        spellings = (name for own in lineage for name in (own.name, f"public.{own.name}"))
        return tuple(
            name
            for name in spellings
            if converter.skips(name)
            or any(keyed.find_table(name) is not None for keyed in converter.keyed_plans)
        )

    def open_table(self, table: Table, schema: Schema) -> TableConverter | None:
        """None if the plan lists it under skip, so that its rows are left out."""
        converter, names = self._converter, self._find_names(table)
        if names and converter.skips(names[0]):
            return None
        if names in self._opened:
            return self._opened[names]
        try:
            name = next(filter(converter.names_table, names), table.partition_root.name)
            opened = converter.open_table(name, outer_leak_check=self._leak_check)
        except Failure as failure:
            if table.has_definition or failure.reason.endswith("?"):  # it suggests a name
                raise
            advice = "If it is a partition, dump with --load-via-partition-root"
            raise Failure(f"{failure.reason}. {advice}") from None
        old, new = _merge_plans(converter.old, names), _merge_plans(converter.new, names)
        matcher = ColumnMatcher(old, new, converter.report, (), converter.plan.is_from_options)
        # A parent's entry may name the columns that its children add.
        matcher.found.update(map(folded, schema.added_columns(table)))
        return self._opened.setdefault(names, opened._replace(matcher=matcher))

    def check_absent_names(self) -> None:
        for table in self._opened.values():
            table.matcher.check_absent_names()
