"""What a dump's schema asks of each column's tokens, in the terms that the drafter knows."""

import math
from collections.abc import Collection
from decimal import Decimal

from ..._tables.pg_dump.column_types import TEXT_TYPES, Type
from ..._tables.pg_dump.lexer import SqlTokens, after, group_after, split
from ..._tables.pg_dump.schema import Schema, Sequence, Table, list_names
from .declared import ColumnType, Declared
from .dump_constraints import Analysis, Limits
from .dump_expressions import Expression, Name, parse

_COLUMN_TYPES = {
    **dict.fromkeys((*TEXT_TYPES, ""), ColumnType.TEXT),
    **dict.fromkeys(("smallint", "integer", "bigint"), ColumnType.INTEGER),
    **dict.fromkeys(("numeric", "money"), ColumnType.DECIMAL),
    **dict.fromkeys(("real", "double"), ColumnType.FLOAT),
    **dict.fromkeys(("json", "jsonb"), ColumnType.JSON),
    "date": ColumnType.DATE,
    "timestamp": ColumnType.TIMESTAMP,
    "uuid": ColumnType.UUID,
    "inet": ColumnType.IP,
    "macaddr": ColumnType.MAC,
    "boolean": ColumnType.BOOLEAN,
}
_MIGRATION_TABLES = (
    *("schema_migrations", "ar_internal_metadata", "django_migrations", "alembic_version"),
    *("flyway_schema_history", "databasechangelog", "_prisma_migrations", "knex_migrations"),
    "__EFMigrationsHistory",
)
_SEARCH_VECTOR = "a search vector, which repeats the words of other columns"
_HEX_BYTES = r"\\x[0-9a-f]*"


def find_owner(table: Table, column: str) -> Table:
    """The table under which a plan names a column: the one that it is inherited from."""
    seen = set()
    while table.name not in seen:
        seen.add(table.name)
        table = next((parent for parent in table.parents if column in parent.columns), table)
    return table


def describe_columns(
    schema: Schema, tables_with_data: Collection[str]
) -> dict[tuple[str, str], Declared]:
    """By the owner's name and the column's. `tables_with_data` have a COPY."""
    columns = _Columns(schema, tables_with_data)
    for table in list(schema.tables.values()):
        columns.read_table(table)
    return {key: columns.describe(*key) for key in columns.limits}


class _Columns:
    def __init__(self, schema: Schema, tables_with_data: Collection[str]) -> None:
        self._schema, self._tables_with_data = schema, tables_with_data
        self.limits: dict[tuple[str, str], Limits] = {}
        self._required: set[tuple[str, str]] = set()
        self._sequences: dict[tuple[str, str], set[str]] = {}
        self._has_definitions = any(table.has_definition for table in schema.tables.values())
        for table in schema.tables.values():
            for name, column in table.columns.items():
                if column.expression is None:
                    key = find_owner(table, name).name, name
                    self.limits.setdefault(key, Limits())
                    self._sequences.setdefault(key, set()).update(table.sequences_of(name))
                    self._required.update([key] * column.is_required)

    def _analysis(self, table: Table) -> tuple[Analysis, dict[str, Limits]]:
        limits = {
            name: self.limits.get((find_owner(table, name).name, name), Limits())
            for name in table.columns
        }
        return Analysis(table, limits), limits

    def read_table(self, table: Table) -> None:
        analysis, limits = self._analysis(table)
        for name, column in table.columns.items():
            own = _parse_name(name, table)
            if column.expression is not None:
                analysis.add_generated(own)
                if column.is_required:
                    analysis.require_values(own)
                continue
            for domain in column.type.domains:
                for check in self._schema.domains[domain].checks:
                    analysis.add_check(parse(check, table, name))
        for constraint in table.constraints:
            match constraint:
                case ["check", list(check), *_]:
                    analysis.add_check(parse(check, table))
                case ["primary" | "unique" | "exclude", *_]:
                    self._read_index(analysis, table, constraint)
                case ["foreign", "key", list(names), "references", other, list(others), *rest]:
                    pairs = zip(list_names(names), list_names(others), strict=False)
                    for name, other_name in pairs:
                        self._read_reference(table, name, self._schema.table(other), other_name)
                        if "full" in rest and name in limits:
                            limits[name].may_reject_null = True
                case ["partition", kind, list(keys)]:
                    self._read_partition_key(analysis, table, kind == "hash", parse(keys, table))

    def _read_index(self, analysis: Analysis, table: Table, index: SqlTokens) -> None:
        elements = split(group_after(index, str(index[0])))
        reason = "an exclusion constraint" if index[0] == "exclude" else "a unique index"
        reason += " that tokens could break"
        condition = parse(after(index, "where"), table)
        analysis.preserve(condition, reason)
        analysis.require_values(condition)
        for element in elements:
            # What follows is an operator class, an order, or the operator of an exclusion.
            key = parse(element[: 2 if element[1:] and isinstance(element[1], list) else 1], table)
            if after(element, "with") in ([], ["="]):
                analysis.add_key(key, len(elements) == 1, reason)
            else:
                analysis.require_plaintext(key, reason)
            if after(index, "nulls", "not"):
                analysis.require_values(key)

    def _read_reference(self, table: Table, name: str, other: Table, other_name: str) -> None:
        (analysis, limits), (other_analysis, _) = self._analysis(table), self._analysis(other)
        own, target = _parse_name(name, table), _parse_name(other_name, other)
        other_analysis.require_values(target)
        if isinstance(own, Name) and isinstance(target, Name):
            limits[name].references.append((other, other_name))
            limits[name].may_reject_empty = True
        elif not other.columns:
            analysis.require_plaintext(own, "a foreign key to a table that is not in the dump")
        else:
            analysis.require_plaintext(own, "a foreign key with a generated column")
            other_analysis.require_plaintext(target, "a foreign key with a generated column")

    def _read_partition_key(
        self, analysis: Analysis, table: Table, is_hash: bool, keys: Expression
    ) -> None:
        if not is_hash:
            analysis.require_plaintext(keys, "a partition key")
        elif table.lineage()[-1].name not in self._tables_with_data:
            analysis.require_plaintext(
                keys, "a partition key, unless you dump with --load-via-partition-root"
            )
        analysis.require_values(keys)

    def describe(self, table_name: str, name: str) -> Declared:
        table, limits = self._schema.tables[table_name], self.limits[table_name, name]
        own = table.columns[name].type
        can_be_blank = not limits.may_reject_null and not self._why_table_is_kept(table)
        if (table_name, name) in self._required and not own.is_array:
            can_be_blank = own.empty_value is not None and not limits.may_reject_empty
        kind, patterns = _COLUMN_TYPES.get(own.name, ColumnType.OTHER), limits.patterns
        if own.name == "bytea" and not can_be_blank:
            kind, patterns = ColumnType.TEXT, [_HEX_BYTES]
        elif kind is ColumnType.DECIMAL and own.scale == 0:
            kind = ColumnType.INTEGER
        elif own.exact_pattern is not None:
            patterns = [own.exact_pattern, *patterns]
        first_pattern, *other_patterns = dict.fromkeys(patterns or [""])
        references = [(find_owner(other, key).name, key) for other, key in limits.references]
        # A reference must have room for the keys that new rows get.
        keys = [(table_name, name), *references]
        sequences = {each for key in keys for each in self._sequences.get(key, ())}
        is_blanked = kind is ColumnType.OTHER and can_be_blank
        return Declared(
            kind,
            *self._find_bounds(own, limits, sequences),
            scale=2 if own.name == "money" else own.scale,
            pattern="".join(f"(?=(?:{other})$)" for other in other_patterns) + first_pattern,
            ignores_case=limits.ignores_case or own.name == "citext",
            keeps_length=kind is ColumnType.TEXT and (limits.keeps_length or bool(own.modifiers)),
            keeps_magnitude=limits.keeps_magnitude,
            ordered_with=tuple(o for o in limits.ordered_with if (table_name, o) in self.limits),
            is_unique=(limits.is_unique or bool(self._sequences[keys[0]])) and not own.is_array,
            is_in_key=limits.must_stay_distinct,
            references=tuple(dict.fromkeys(references)),
            keep_because=self._why_kept(table, own, limits, is_blanked),
            blank_because=_SEARCH_VECTOR * (own.name == "tsvector" and is_blanked),
            can_be_blank=can_be_blank,
            can_reject_rows=False,
        )

    def _why_table_is_kept(self, table: Table) -> str:
        if self._has_definitions and not table.has_definition:
            return "an extension's table, whose constraints the dump does not show"
        is_of_migrations = table.name.rpartition(".")[2] in _MIGRATION_TABLES
        return "the record of migrations, which the application checks" * is_of_migrations

    def _why_kept(self, table: Table, own: Type, limits: Limits, is_blanked: bool) -> str:
        if own.name in self._schema.enums:
            return "an enum"
        if reason := self._why_table_is_kept(table):
            return reason
        if limits.keep_reason:
            return "" if is_blanked else limits.keep_reason
        # A shift keeps the order only if all the dates move together, and none wraps at a bound.
        compared = list(dict.fromkeys(limits.ordered_with))
        for name in compared:
            other = self.limits.get((table.name, name))
            if other is None or other.keep_reason or other.lowest or other.highest:
                return "a CHECK compares it with a date that cannot be shifted"
            compared += [each for each in dict.fromkeys(other.ordered_with) if each not in compared]
        return ""

    def _find_bounds(
        self, own: Type, limits: Limits, sequences: set[str]
    ) -> tuple[int | Decimal | None, int | Decimal | None, int | None]:
        """The bounds on tokens, and the upper one before half is reserved for a sequence."""
        lowest, highest = list(limits.lowest), list(limits.highest)
        if own.bounds is not None:
            lowest.append(own.bounds[0])
            highest.append(own.bounds[1])
        if own.scale != 0 and own.name not in ("date", "timestamp"):
            return max(lowest, default=None), min(highest, default=None), None
        type_highest = math.floor(min(highest)) if own.bounds else None
        for name in sequences if type_highest else ():
            # The tokens take one half, and the sequence moves into the other.
            sequence = self._schema.sequences.get(name, Sequence())
            if sequence.is_descending:
                lowest.append(max(-Decimal(sequence.limit), *lowest) / 2)
            else:
                highest.append(Decimal(min(sequence.limit, type_highest or 0) - 2) / 2)
        return (
            math.ceil(max(lowest)) if lowest else None,
            math.floor(min(highest)) if highest else None,
            type_highest,
        )


def _parse_name(name: str, table: Table) -> Expression:
    return parse(['"' + name.replace('"', '""') + '"'], table)
