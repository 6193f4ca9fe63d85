"""A run of a plan, and the state of each table that goes through it."""

from collections.abc import Mapping
from typing import NamedTuple

from .._core.conversion import Conversion
from .._io.messages import Failure
from .keyed_plan import KeyedPlan
from .leak_check import LeakCheck
from .match_columns import ColumnMatcher
from .model import ONLY_TABLE, PlanFile, ReadOptions, Rule
from .names import folded, suggest
from .report import Report


class Converter(NamedTuple):
    """A run of encrypt, decrypt or rekey. Threads may share it."""

    old: KeyedPlan | None  # the plan that the input's tokens were made by; None when encrypting
    new: KeyedPlan | None  # the plan to make the output's tokens by; None when decrypting
    report: Report
    steps: int = 1
    rejects_rows: bool = False  # whether a row with a refused value is set aside, and no error
    gives_advice: bool = False  # on formats and placeholders that will probably hurt later

    @property
    def keyed_plans(self) -> list[KeyedPlan]:
        return [keyed for keyed in (self.old, self.new) if keyed is not None]

    @property
    def plan(self) -> PlanFile:
        """The plan that describes the output."""
        return self.keyed_plans[-1].plan

    @property
    def encrypts(self) -> bool:
        """True for encrypt and rekey, whose output must hold no plaintext."""
        return self.new is not None

    @property
    def has_tables(self) -> bool:
        return any(keyed.plan.has_tables for keyed in self.keyed_plans)

    def conversion(self, old: Rule | None, new: Rule | None, cells: bool = True) -> Conversion:
        return Conversion(
            self.old.cipher(old, cells) if self.old and old else None,
            self.new.cipher(new, cells) if self.new and new else None,
        )

    def skips(self, table: str) -> bool:
        return any(keyed.skips(table) for keyed in self.keyed_plans)

    def names_table(self, table: str) -> bool:
        return self.skips(table) or all(k.find_table(table) is not None for k in self.keyed_plans)

    def new_leak_check(self, parent: LeakCheck | None = None) -> LeakCheck:
        return LeakCheck(self.encrypts, self.plan.missing, parent)

    def open_table(
        self,
        name: str = ONLY_TABLE,
        partition_values: Mapping[str, str] | None = None,
        outer_leak_check: LeakCheck | None = None,
    ) -> "TableConverter":
        """For one file or frame of a table. `partition_values` are the plaintext in its path."""
        if self.skips(name):
            raise Failure(f'the plan skips the table "{name}"')
        if not self.names_table(name):
            hint = suggest(name, list(self.plan.tables)) or ": add it to [tables] or skip"
            raise Failure(f'the plan does not name the table "{name}"{hint}')
        old, new = (keyed.find_table(name) if keyed else None for keyed in (self.old, self.new))
        partitions = {folded(key): value for key, value in (partition_values or {}).items()}
        return TableConverter(
            self,
            name if self.has_tables else ONLY_TABLE,
            ColumnMatcher(old, new, self.report, partitions, self.plan.is_from_options),
            self.new_leak_check(outer_leak_check),
            partitions,
        )


class TableConverter(NamedTuple):
    """What a container needs to convert one file or frame."""

    converter: Converter
    name: str
    matcher: ColumnMatcher
    leak_check: LeakCheck
    partition_values: Mapping[str, str]  # by folded name
    # --column on Parquet has always taken the spaces around a value or a tweak as part of it.
    spaces_are_significant: bool = False

    @property
    def report(self) -> Report:
        return self.converter.report

    @property
    def read_options(self) -> ReadOptions:
        """Those of the plan that describes the input."""
        return self.matcher.plans[0].read
