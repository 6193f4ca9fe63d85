"""Plans: one reviewed file says what happens to every column of a table."""

import os
import warnings
from typing import Any

from ._arguments import BytesLike, byte_string, is_instance
from ._secrets import load_secret
from ._tables.frames import convert_frame
from ._tables.job import Job, Side
from ._tables.plan_file import read_plan, require_secret
from ._tables.rules import Rules

_Source = tuple[str | None, str | None]  # a secret's file, or its variable


class Plan:
    """A plan with its secret: see docs/plans.md. Make one with `Plan.load`."""

    __module__ = "ffperm"
    __slots__ = ("_jobs", "_rules", "_source")

    _jobs: tuple[Job, Job]
    _rules: Rules
    _source: _Source | None

    def __init__(self) -> None:
        raise TypeError("make a Plan with Plan.load")

    @staticmethod
    def load(
        path: str | os.PathLike[str],
        *,
        secret_file: str | os.PathLike[str] | None = None,
        secret_env: str | None = None,
        secret: BytesLike | None = None,
    ) -> "Plan":
        """Reads a plan, and refuses any secret but its own. Give the secret in one of three ways.

        With `secret_file` or `secret_env` the plan can be pickled, and each process loads the
        secret itself.
        """
        if [secret_file, secret_env, secret].count(None) != 2:
            raise TypeError("give one of secret_file, secret_env and secret")
        rules = read_plan(path)
        if secret is not None:
            return _with_secret(rules, bytes(byte_string(secret, "secret")), None)
        loaded = load_secret(secret_file, env=secret_env)
        file = None if secret_file is None else os.path.abspath(secret_file)
        return _with_secret(rules, loaded, (file, secret_env))

    def __repr__(self) -> str:
        return f"<ffperm.Plan for {', '.join(self._rules.columns)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._source is None:
            raise TypeError(
                "a Plan that was given secret= cannot be pickled: that would copy its secret into "
                "files, queues and logs. Load it with secret_file= or secret_env="
            )
        return _from_source, (self._rules, self._source)

    def __copy__(self) -> "Plan":
        return self

    def __deepcopy__(self, memo: object) -> "Plan":
        return self

    def encrypt(self, table: Any) -> Any:
        """Takes a table of pandas, Polars, Arrow or Spark, and gives another of its kind."""
        return self._apply(table, decrypts=False)

    def decrypt(self, table: Any) -> Any:
        """Undoes `encrypt`, but for the columns that were dropped."""
        return self._apply(table, decrypts=True)

    def _apply(self, table: Any, decrypts: bool) -> Any:
        modules = ("pyspark.sql", "pyspark.sql.connect.dataframe")
        if any(is_instance(table, module, "DataFrame") for module in modules):
            from ._tables.spark_frames import convert_spark

            self.__reduce__()  # fails here, and not inside Spark
            return convert_spark(self.decrypt if decrypts else self.encrypt, table)
        return convert_frame(self._jobs[decrypts], table)


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def _with_secret(rules: Rules, secret: bytes, source: _Source | None) -> Plan:
    require_secret(rules, secret)
    plan, side = object.__new__(Plan), Side(rules, secret)
    plan._rules, plan._source = rules, source
    plan._jobs = Job(None, side, notify=_warn, advises=False), Job(side, None, notify=_warn)
    return plan


def _from_source(rules: Rules, source: _Source) -> Plan:
    return _with_secret(rules, load_secret(source[0], env=source[1]), source)
