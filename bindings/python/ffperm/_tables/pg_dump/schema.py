"""The tables, types and sequences that a dump defines, read from the forms that pg_dump writes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

from ..._io.messages import Failure
from .column_types import Type, parse_integer
from .lexer import (
    SqlToken,
    SqlTokens,
    after,
    flatten,
    group_after,
    join_name,
    name_parts,
    short_name,
    split,
)

_CONSTRAINT_WORDS = ("constraint", "check", "primary", "unique", "foreign", "not")
_AFTER_TYPE = (*_CONSTRAINT_WORDS, "collate", "default", "generated", "null", "references")


@dataclass
class Column:
    type: Type = field(default_factory=Type)
    is_required: bool = False  # NOT NULL
    expression: SqlTokens | None = None  # of a generated column
    sequence: str | None = None


@dataclass(eq=False)
class Table:
    name: str
    sql_name: str
    has_definition: bool = False
    columns: dict[str, Column] = field(default_factory=dict)
    parents: list["Table"] = field(default_factory=list, repr=False)
    is_partition: bool = False
    # Each as ADD CONSTRAINT spells it after the name. A unique index begins with "unique", and a
    # partition key with "partition".
    constraints: list[SqlTokens] = field(default_factory=list)

    def lineage(self) -> list["Table"]:
        """This table, and then its ancestors."""
        found, pending = {}, [self]
        while pending:
            if (table := pending.pop()).name not in found:
                found[table.name] = table
                pending += reversed(table.parents)
        return list(found.values())

    @property
    def partition_root(self) -> "Table":
        """The table itself, unless it is a partition."""
        return next((table for table in self.lineage() if not table.is_partition), self)

    def sequences_of(self, name: str) -> set[str]:
        """Those that fill a column, also when a row is inserted into an ancestor."""
        columns = (table.columns.get(name) for table in self.lineage())
        return {column.sequence for column in columns if column and column.sequence}


@dataclass
class Domain:
    column: Column
    checks: list[SqlTokens]


@dataclass
class Sequence:
    is_descending: bool = False
    limit: int = 2**63 - 1  # the greatest magnitude


class Schema:
    def __init__(self) -> None:
        self.tables: dict[str, Table] = {}
        self.domains: dict[str, Domain] = {}
        self.enums: set[str] = set()
        self.sequences: dict[str, Sequence] = {}
        self._child_tables: list[Table] = []  # those with INHERITS
        self._composites: dict[str, SqlTokens] = {}

    def table(self, name: SqlToken) -> Table:
        """Also for one that the dump does not define, as when it has only data."""
        return self.tables.setdefault(short_name(name), Table(short_name(name), str(name)))

    def added_columns(self, table: Table) -> set[str]:
        """The columns that other tables of its inheritance tree add."""
        root = table.lineage()[-1]
        children = (other for other in self._child_tables if root in other.lineage())
        return {name for other in children for name in other.columns} - set(table.columns)

    def read(self, tokens: SqlTokens) -> None:
        """Takes every statement but COPY, and ignores those that define nothing of use."""
        if tokens[:2] in (["create", "unlogged"], ["create", "foreign"], ["alter", "foreign"]):
            tokens = [tokens[0], *tokens[2:]]
        match tokens:
            case ["create", "table", str(name), *rest]:
                self._create_table(self.table(name), rest)
            case ["alter", "table", "only", str(name), *rest] | [
                "alter",
                "table",
                str(name),
                *rest,
            ]:
                self._alter_table(name, rest)
            case ["create", "unique", "index", _, "on", *rest] if rest:
                name = rest[rest[0] == "only" and len(rest) > 1]
                self.table(name).constraints.append(["unique", *rest])
            case ["create", "type", name, "as", "enum", *_]:
                self.enums.add(short_name(name))
            case ["create", "type", name, "as", list(attributes)]:
                self._composites[short_name(name)] = attributes
            case ["create", "domain", name, "as", *rest]:
                column = self._parse_column(rest, Column())
                self.domains[short_name(name)] = Domain(column, list(_checks(rest)))
            case ["alter", "domain", name, "add", *rest] if short_name(name) in self.domains:
                self.domains[short_name(name)].checks += _checks(rest)
            case ["create", "sequence", name, *options]:
                self._create_sequence(name, options)
            case ["alter", "sequence", name, "owned", "by", owner]:
                parts = name_parts(owner)
                if (table := self.tables.get(join_name(parts[:-1]))) and parts[-1:]:
                    column = table.columns.get(parts[-1], Column())
                    column.sequence = column.sequence or short_name(name)

    def read_copy(self, tokens: SqlTokens, line: int) -> tuple[Table, list[str]]:
        """The table, and the names of the columns in its rows."""
        match tokens:
            case [_, str(name), list(listed), "from", "stdin"]:
                table, names = self.table(name), list_names(listed)
            case [_, str(name), "from", "stdin"]:
                table = self.table(name)
                names = [own for own, column in table.columns.items() if not column.expression]
            case _:
                raise Failure(f"line {line}: only COPY ... FROM stdin with no options is read")
        for own in names:
            # Without a definition, a serial column's sequence is known by its default name.
            sequence = None if table.has_definition else f"{table.name}_{own}_seq"
            table.columns.setdefault(own, Column(sequence=sequence))
        return table, names

    def _create_table(self, table: Table, tokens: SqlTokens) -> None:
        table.has_definition = True
        parents = [item[0] for item in split(group_after(tokens, "inherits"))]
        self._child_tables += [table] * bool(parents)
        elements = tokens[:1]
        match tokens:
            case ["partition", "of", parent, *rest]:
                parents, elements, table.is_partition = [parent], rest[:1], True
            case ["of", composite, *rest]:
                elements = [self._composites.get(short_name(composite), []), *rest[:1]]
        table.parents = list(map(self.table, parents))
        for other in table.parents:
            table.columns |= {name: replace(column) for name, column in other.columns.items()}
        for element in (
            each for group in elements if isinstance(group, list) for each in split(group)
        ):
            if element[0] in _CONSTRAINT_WORDS:
                self._add_constraint(table, element)
            else:
                name = short_name(element[0])
                table.columns[name] = self._parse_column(
                    element[1:], table.columns.get(name, Column())
                )
                table.constraints += (["check", check] for check in _checks(element))
        if key := after(tokens, "partition", "by"):
            table.constraints.append(["partition", *key[:2]])

    def _parse_column(self, tokens: SqlTokens, inherited: Column) -> Column:
        column = replace(inherited)
        if type_tokens := list(takewhile(lambda token: token not in _AFTER_TYPE, tokens)):
            own = column.type = Type.parse(type_tokens)
            if domain := self.domains.get(own.name):
                base = domain.column.type
                column.type = base._replace(
                    is_array=base.is_array or own.is_array, domains=(*base.domains, own.name)
                )
                column.is_required |= domain.column.is_required and not own.is_array
                column.sequence = domain.column.sequence
        column.is_required |= bool(after([*tokens, ""], "not", "null"))
        column.sequence = _find_sequence(after(tokens, "default")) or column.sequence
        if "identity" not in tokens:
            column.expression = group_after(tokens, "generated", "always", "as") or None
        return column

    def _add_constraint(self, table: Table, tokens: SqlTokens) -> None:
        match tokens[2:] if tokens[:1] == ["constraint"] else tokens:
            case ["not", "null", name, *_]:
                table.columns.get(short_name(name), Column()).is_required = True
            case constraint:
                table.constraints.append(constraint)

    def _alter_table(self, table_name: str, tokens: SqlTokens) -> None:
        match tokens:
            case ["attach", "partition", name, *_]:
                child = self.table(name)
                child.parents, child.is_partition = [self.table(table_name)], True
            case ["inherit", name]:
                self.table(table_name).parents.append(self.table(name))
            case ["add", *constraint]:
                self._add_constraint(self.table(table_name), constraint)
            case ["alter", "column", name, *change]:
                column = self.table(table_name).columns.get(short_name(name), Column())
                column.is_required |= change == ["set", "not", "null"]
                column.sequence = _find_sequence(after(change, "default")) or column.sequence
                if options := after(group_after(change, "identity"), "sequence", "name"):
                    column.sequence = short_name(options[0])
                    self._create_sequence(options[0], options[1:])

    def _create_sequence(self, name: SqlToken, options: SqlTokens) -> None:
        is_descending = after(options, "increment", "by")[:1] == ["-"]
        bound = [t for t in after(options, "minvalue" if is_descending else "maxvalue") if t != "-"]
        limit = parse_integer(str(bound[0])) if bound else None
        if limit is None:
            bounds = Type.parse(after(options, "as")[:1] or ["bigint"]).bounds
            limit = int(bounds[1]) if bounds else Sequence.limit
        self.sequences[short_name(name)] = Sequence(is_descending, limit)


def list_names(tokens: SqlTokens) -> list[str]:
    """Without the PERIOD that a temporal foreign key has before one."""
    return [short_name(item[-1]) for item in split(tokens)]


def _checks(tokens: SqlTokens) -> Iterator[SqlTokens]:
    return (
        group_after(tokens[at:], "check") for at, token in enumerate(tokens) if token == "check"
    )


def _find_sequence(default: SqlTokens) -> str | None:
    """The sequence in a nextval() default. Ignores ffperm.nextval(), which returns tokens."""
    words = list(flatten(default))
    names = (words[at + 1] for at, word in enumerate(words[:-1]) if short_name(word) == "nextval")
    return next((short_name(name[1:]) for name in names), None)
