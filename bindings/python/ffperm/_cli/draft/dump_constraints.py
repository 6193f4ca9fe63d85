"""What CHECKs, unique keys and generated columns ask of tokens.

A column cannot be converted unless each use of it is one of those known here.
"""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ..._tables.pg_dump.column_types import TEXT_TYPES, Type
from ..._tables.pg_dump.schema import Table
from .dump_expressions import Call, Expression, Name, names_in, operands, to_pattern, walk

_COMPARISONS = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}  # and mirrored
_NOW = ("current_date", "current_timestamp", "localtimestamp", Call("now", []))
_CASE_AND_TRIM_FUNCTIONS = ("lower", "upper", "btrim", "ltrim", "rtrim", "trim")
# Their results stay, since a token has the length and the structure of its value.
_MEASURES = (
    *("length", "char_length", "character_length", "octet_length", "cardinality", "array_length"),
    *("array_ndims", "json_typeof", "jsonb_typeof", "jsonb_array_length", "family"),
    *("num_nulls", "num_nonnulls"),
)
_NULL_TESTS = ("is", "case", "coalesce", "num_nulls", "num_nonnulls", "concat", "concat_ws")


@dataclass
class Limits:
    """On the tokens of one column."""

    lowest: list[Decimal] = field(default_factory=list)
    highest: list[Decimal] = field(default_factory=list)
    patterns: list[str] = field(default_factory=list)
    ordered_with: list[str] = field(default_factory=list)
    references: list[tuple[Table, str]] = field(default_factory=list)
    keep_reason: str = ""
    may_reject_empty: bool = False  # a constraint could fail if every row were empty
    may_reject_null: bool = False  # a constraint could fail if every row were null
    ignores_case: bool = False
    keeps_length: bool = False
    keeps_magnitude: bool = False
    is_unique: bool = False
    must_stay_distinct: bool = False  # as in a composite unique key, or beside <>


def _strip_case_and_trim(expression: Expression) -> Expression:
    """Without the calls that change only letter case or surrounding space."""
    while (
        isinstance(expression, Call)
        and expression.function in _CASE_AND_TRIM_FUNCTIONS
        and len(expression.arguments) == 1
    ):
        expression = expression.arguments[0]
    return expression


class Analysis:
    """Adds to the limits of one table's columns."""

    def __init__(self, table: Table, limits: dict[str, Limits]) -> None:
        self._table, self._limits = table, limits

    def _type(self, name: str) -> Type:
        return self._table.columns[name].type

    def _is_time(self, name: str) -> bool:
        return self._type(name).name in ("date", "timestamp")

    def require_plaintext(self, expression: Expression, reason: str) -> None:
        for name in names_in(expression):
            self._limits[name].keep_reason = self._limits[name].keep_reason or reason
            self._limits[name].may_reject_empty = True

    def require_values(self, expression: Expression) -> None:
        for name in names_in(expression):
            self._limits[name].may_reject_null = self._limits[name].may_reject_empty = True

    def add_check(self, check: Expression) -> None:
        for name in names_in(check):
            self._limits[name].may_reject_empty = True
        for condition in operands(check, "and"):
            # "x IS NULL OR" adds nothing to a condition on x, which a null passes anyway.
            options = operands(condition, "or")
            others = [own for own in options if not _is_null_test(own)]
            if len(others) == 1 and set(names_in(condition)) == set(names_in(others[0])):
                if len(options) > 1:
                    self.add_check(others[0])
                    continue
                if self._add_bound(condition) or self._add_pattern(condition):
                    continue
            words = (part.function if isinstance(part, Call) else part for part in walk(condition))
            if any(word in _NULL_TESTS for word in words):
                self.require_values(condition)
            self.preserve(condition, "a CHECK that tokens would break")

    def _add_bound(self, condition: Expression) -> bool:
        match condition:
            case [Name(name), str(operator), constant] if operator in _COMPARISONS:
                pass
            case [constant, str(mirrored), Name(name)] if mirrored in _COMPARISONS:
                operator = _COMPARISONS[mirrored]
            case _:
                return False
        declared, text = self._type(name), str(constant).removeprefix("'")
        is_strict, step = operator in ("<", ">"), Decimal(1)
        if self._is_time(name):
            try:
                day = date.today() if constant in _NOW else date.fromisoformat(text[:10])
            except ValueError:
                return False
            # A day's margin allows for times of day and for time zones.
            bound = Decimal(day.toordinal())
            if declared.name == "timestamp" or constant in _NOW:
                is_strict, step = True, Decimal(2 if declared.name == "timestamp" else 1)
        elif declared.is_number and re.fullmatch(r"-?\d{1,20}(\.\d{1,6})?", text):
            bound, step = (
                Decimal(text),
                step.scaleb(-(6 if declared.scale is None else declared.scale)),
            )
        else:
            return False
        if operator in (">", ">="):
            self._limits[name].lowest.append(bound + step if is_strict else bound)
        elif operator in ("<", "<="):
            self._limits[name].highest.append(bound - step if is_strict else bound)
        return operator not in ("=", "<>")

    def _add_pattern(self, condition: Expression) -> bool:
        match condition:
            case [Name(name), "<>", "0"] if self._type(name).is_number:
                pattern: str | None = ".*[1-9].*"
            case [Name(name), str(operator), str(text)] if text[0] == "'" and text[1:]:
                is_text = self._type(name).name in TEXT_TYPES
                pattern = to_pattern(operator, text[1:]) if is_text else None
            case _:
                return False
        if pattern is not None:
            self._limits[name].patterns.append(pattern)
        return pattern is not None

    def preserve(self, expression: Expression, reason: str) -> None:
        """Sets the limits under which the expression has the same value for tokens."""
        match expression:
            case Call(function, arguments) if function in _MEASURES:
                for name in names_in(expression):
                    self._limits[name].keeps_length = True
                rest = [own for own in arguments if not isinstance(_strip_case_and_trim(own), Name)]
            case Call("strpos", [Name(), str(mark)]) | Call(
                "position", [[str(mark), "in", Name()]]
            ):
                rest = [] if re.fullmatch(r"'[\W_]+", mark) else [*map(Name, names_in(expression))]
            case Call(_, arguments):
                rest = arguments
            case [Name() | [Name(), "->" | "->>", _], "is", *test] if test[-1:] == ["null"]:
                rest = []
            case [Name(name), "?" | "?&" | "?|", keys] if self._type(name).is_json:
                rest = [keys]
            case [left, "=" | "<>", "'"] if isinstance(_strip_case_and_trim(left), Name):
                rest = []
            case [left, "=", right] if isinstance(
                own := _strip_case_and_trim(left), Name
            ) and own == _strip_case_and_trim(right):
                rest = []
            case [left, str(operator), right] if operator in _COMPARISONS and self._relate(
                left, operator, right
            ):
                rest = []
            case Name():
                return self.require_plaintext(expression, reason)
            case _:
                rest = expression if isinstance(expression, list) else []
        for part in rest:
            self.preserve(part, reason)

    def _relate(self, left: Expression, operator: str, right: Expression) -> bool:
        """For a comparison of two columns, which holds if they are converted alike."""
        match left, right:
            case (Name(one), Name(other) | [Name(other), "+" | "-", str()]) | (
                [Name(one), "-", Name(other)],
                str(),
            ):
                # A shift keeps intervals of days, and months and years differ in length.
                constants = (part for part in walk(right) if isinstance(part, str))
                has_months = any(re.search("mon|year", part) for part in constants)
                if self._is_time(one) and self._is_time(other) and not has_months:
                    self._order(one, other)
                    return True
                if operator in ("=", "<>") and (left, right) == (Name(one), Name(other)):
                    self._limits[one].references.append((self._table, other))
                    self._limits[one].must_stay_distinct = self._limits[
                        other
                    ].must_stay_distinct = True
                    return True
        return False

    def _order(self, one: str, other: str) -> None:
        self._limits[one].ordered_with.append(other)
        self._limits[other].ordered_with.append(one)

    def add_key(self, key: Expression, is_alone: bool, reason: str) -> None:
        """For a part of a unique key, whose distinct values must stay distinct."""
        match key:
            case Name(name):
                limits = self._limits[name]
                limits.may_reject_empty = True
                limits.is_unique |= is_alone
                limits.must_stay_distinct |= not is_alone
            case Call("lower" | "upper", [inner]):
                for name in names_in(inner):
                    self._limits[name].ignores_case = True
                self.add_key(inner, is_alone, reason)
            case Call("btrim" | "trim" | "md5", [inner]) | [inner, "->" | "->>" | "#>>", str()]:
                self.add_key(inner, is_alone, reason)
            case Call("coalesce", _) | [_, "||", _]:
                self.require_values(key)
                for part in key.arguments if isinstance(key, Call) else key[::2]:
                    self.add_key(part, False, reason)
            case _:
                self.preserve(key, reason)

    def add_generated(self, expression: Expression) -> None:
        """The expression of a generated column must not fail."""
        for part in walk(expression):
            match part:
                case Call(function, [Name(one), Name(other), *_]) if function.endswith("range"):
                    if self._is_time(one) and self._is_time(other):
                        self._order(one, other)
                    else:
                        self.require_plaintext(part, "a bound of a generated range")
                case [_, "/" | "%", divisor]:
                    self.require_plaintext(divisor, "the divisor of a generated column")
        for name in names_in(expression):
            self._limits[name].keeps_magnitude |= self._type(name).is_number


def _is_null_test(expression: Expression) -> bool:
    return isinstance(expression, list) and expression[1:] == ["is", "null"]
