"""The public Plan: one reviewed file says what happens to every column of a table."""

import os
import warnings
from collections.abc import Callable
from typing import Any

from ._core.arguments import BytesLike, byte_string, is_instance, wrong_type
from ._core.errors import Error
from ._core.secrets import SecretSource
from ._plan.converter import Converter
from ._plan.keyed_plan import KeyedPlan
from ._plan.model import ONLY_TABLE, PlanFile
from ._plan.report import Report
from ._plan.toml import read_plan
from ._tables.frames import convert_frame


class Plan:
    """A plan with its secret: see docs/plans.md. Make one with `Plan.load`."""

    __module__ = "ffperm"
    __slots__ = ("_keyed", "_secret_source", "_table_name")

    _keyed: KeyedPlan
    _secret_source: SecretSource | None  # None if the secret itself was given
    _table_name: str

    def __init__(self) -> None:
        raise TypeError("make a Plan with Plan.load")

    @staticmethod
    def load(
        path: str | os.PathLike[str],
        *,
        secret_file: str | os.PathLike[str] | None = None,
        secret_env: str | None = None,
        secret_function: Callable[[], bytes | str] | None = None,
        secret: BytesLike | None = None,
    ) -> "Plan":
        """Reads a plan, and refuses any secret but its own. Give the secret in one of four ways.

        Unless `secret` is given, the plan can be pickled, and each process loads the secret itself.
        """
        if sum(way is not None for way in (secret_file, secret_env, secret_function, secret)) != 1:
            raise TypeError("give one of secret_file, secret_env, secret_function and secret")
        plan = read_plan(path)
        if secret is not None:
            return _make(KeyedPlan(plan, bytes(byte_string(secret, "secret"))), None, ONLY_TABLE)
        file = None if secret_file is None else os.path.abspath(secret_file)
        return _load(plan, SecretSource(file, secret_env, secret_function), ONLY_TABLE)

    def table(self, name: str) -> "Plan":
        """The plan for one of its [tables]."""
        if not isinstance(name, str):
            raise wrong_type("name", "a str", name)
        if not self._keyed.plan.has_tables:
            raise Error("the plan has no [tables], so it serves for its one table as it is")
        self._converter(decrypts=False).open_table(name)  # which refuses an unknown name
        return _make(self._keyed, self._secret_source, name)

    def __repr__(self) -> str:
        table = self._keyed.find_table(self._table_name)
        return f"<ffperm.Plan for {', '.join(table.columns if table else self._keyed.plan.tables)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._secret_source is None:
            raise TypeError(
                "a Plan that was given secret= cannot be pickled: that would copy its secret into "
                "files, queues and logs. Load it with secret_file=, secret_env= or secret_function="
            )
        return _load, (self._keyed.plan, self._secret_source, self._table_name)

    def __copy__(self) -> "Plan":
        return self

    def __deepcopy__(self, memo: object) -> "Plan":
        return self

    def encrypt(self, table: Any) -> Any:
        """Takes a table of pandas, Polars, Arrow or Spark, and gives another of its kind."""
        return self._apply(table, decrypts=False)

    def decrypt(self, table: Any) -> Any:
        """Undoes `encrypt`, but for the columns that were dropped or blanked."""
        return self._apply(table, decrypts=True)

    def _converter(self, decrypts: bool) -> Converter:
        old, new = (self._keyed, None) if decrypts else (None, self._keyed)
        return Converter(old, new, Report(_warn, decrypts))

    def _apply(self, frame: Any, decrypts: bool) -> Any:
        if self._keyed.plan.has_tables and self._table_name == ONLY_TABLE:
            raise Error('the plan has several tables: pick one, as in plan.table("NAME")')
        table = self._converter(decrypts).open_table(self._table_name)
        modules = ("pyspark.sql", "pyspark.sql.connect.dataframe")
        if any(is_instance(frame, module, "DataFrame") for module in modules):
            from ._tables.frames.spark import convert_spark

            self.__reduce__()  # fails here, and not inside Spark
            return convert_spark(table, self.decrypt if decrypts else self.encrypt, frame)
        result = convert_frame(table, frame)
        table.matcher.check_absent_names()
        return result


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def _make(keyed: KeyedPlan, secret_source: SecretSource | None, table_name: str) -> Plan:
    plan = object.__new__(Plan)
    plan._keyed, plan._secret_source, plan._table_name = keyed, secret_source, table_name
    return plan


def _load(plan: PlanFile, secret_source: SecretSource, table_name: str) -> Plan:
    return _make(KeyedPlan(plan, secret_source.load()), secret_source, table_name)
