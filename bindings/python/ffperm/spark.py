"""Column functions for PySpark 3.5 or later, which run on Arrow batches.

For a whole table, with each column in its own type, use `ffperm.Plan`.
"""

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import pyarrow as pa
from pyspark.sql import Column
from pyspark.sql import functions as sql

from . import _cipher, _secrets
from ._arguments import BytesLike, byte_string, integer, wrong_type
from ._errors import Error
from ._info import Kind, Sides
from ._route import Route

__all__ = ["Cipher"]

# The types that Spark casts to the same text under every setting and every version of Java.
_STABLE_TYPES = (
    r"void|string.*|(var)?char.*|binary|boolean|(tiny|small|big)?int|"
    r"date|timestamp_ntz|decimal\(\d+,[0-6]\)"
)
_IN_UTC = {"timeZone": "UTC", "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'"}


class Cipher:
    """An `ffperm.Cipher` for Spark columns. It holds the name of a secret, and never the secret.

    Each executor loads the secret from its own `secret_file` or `secret_env`. Given the secret's
    `fingerprint`, an executor that holds another secret fails the job.
    """

    def __init__(
        self,
        spec: str,
        tweak: BytesLike = b"",
        *,
        secret_file: str | os.PathLike[str] | None = None,
        secret_env: str | None = None,
        fingerprint: str | None = None,
        min_domain: int = 1,
        missing: Iterable[str] = (),
    ) -> None:
        _secrets.check_source(secret_file, secret_env)
        if fingerprint is not None and not isinstance(fingerprint, str):
            raise wrong_type("fingerprint", "a str", fingerprint)
        self._source = secret_file, secret_env
        self._fingerprint = fingerprint
        self._spec = spec
        self._with_secret = partial(
            _cipher.Cipher,
            spec=spec,
            tweak=bytes(byte_string(tweak, "tweak")),
            min_domain=min_domain,
            missing=_cipher.placeholders(missing),
        )
        self._stand_in()  # a bad argument fails here, and not in every task

    def __repr__(self) -> str:
        return f"<ffperm.spark.Cipher {self._spec!r}>"

    def encrypt(
        self,
        column: Column | str,
        m: int = 1,
        *,
        tweaks: Column | str | None = None,
        errors: _cipher.Errors = "raise",
    ) -> Column:
        """The column's tokens: bigint where they are integers that fit it, and otherwise strings.

        The values, and the column of `tweaks`, are read as Spark casts them to strings. Spark may
        run this on rows that a query then leaves out; with `errors="null"` those cannot fail it.
        """
        return _column("encrypt", None, self, column, m, tweaks, errors)

    def decrypt(
        self,
        column: Column | str,
        m: int = 1,
        *,
        tweaks: Column | str | None = None,
        errors: _cipher.Errors = "raise",
    ) -> Column:
        """Undoes `encrypt` with the same m and tweaks."""
        return _column("decrypt", self, None, column, m, tweaks, errors)

    def rekey(
        self,
        column: Column | str,
        to: "Cipher",
        m: int = 1,
        *,
        tweaks: Column | str | None = None,
        errors: _cipher.Errors = "raise",
    ) -> Column:
        """The tokens that `to` would have given. Spark never holds the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "an ffperm.spark.Cipher", to)
        return _column("rekey", self, to, column, m, tweaks, errors)

    def _stand_in(self) -> _cipher.Cipher:
        """With the same format, for a driver that may not have the secret."""
        return self._with_secret(bytes(32))

    def _load(self) -> _cipher.Cipher:
        file, env = self._source
        secret = _secrets.load_secret(file, env=env)
        found = _secrets.fingerprint(secret)
        if self._fingerprint is not None and found != self._fingerprint.strip().lower():
            raise Error(
                f"this executor's {file or env} holds another secret, with fingerprint {found}"
            )
        return self._with_secret(secret)


def _gives_bigint(sides: Sides) -> bool:
    if sides.writes is not Kind.INTEGER or not all(
        re.fullmatch("0|-?[1-9][0-9]*", text) for text in sides.missing
    ):
        return False
    results = map(int, (sides.writer.lowest, sides.writer.highest, *sides.missing))
    return all(-(2**63) <= bound < 2**63 for bound in results)


def _text_and_type(column: Column | str, takes_instants: bool) -> list[Column]:
    """A column does not know its type until the job runs, so the type's name goes along."""
    values = sql.col(column) if isinstance(column, str) else column
    text, kind = values.cast("string"), sql.typeof(values)
    if not takes_instants:
        return [text, kind]
    in_utc = sql.get_json_object(sql.to_json(sql.struct(values.alias("t")), _IN_UTC), "$.t")
    is_instant = kind == "timestamp"
    return [
        sql.when(is_instant, in_utc).otherwise(text),
        sql.when(is_instant, "string").otherwise(kind),
    ]


def _require_stable(kinds: Any, what: str) -> None:
    if len(kinds) and not re.fullmatch(_STABLE_TYPES, kind := kinds[0].as_py()):
        raise Error(
            f"{what} are of the type {kind}, whose text depends on Spark's settings: "
            "format them as strings first"
        )


def _column(
    name: str,
    source: Cipher | None,
    target: Cipher | None,
    column: Any,
    m: int,
    tweaks: Any,
    errors: str,
) -> Column:
    steps = integer(m, "m")
    stand_in = Route(*(None if each is None else each._stand_in() for each in (source, target)))
    stand_in.map([], steps, None, errors)  # which checks `errors`
    sides = stand_in.sides()
    as_bigint = _gives_bigint(sides)

    # Loading takes microseconds, so each batch does it and no idle worker keeps a secret.
    def batch(*arrays: pa.Array) -> pa.Array:
        for kinds, what in zip(arrays[1::2], ("the values", "the tweaks"), strict=False):
            _require_stable(kinds, what)
        route = Route(*(None if each is None else each._load() for each in (source, target)))
        try:
            results = route.map(
                arrays[0], steps, arrays[2] if arrays[2:] else None, errors, as_text=True
            )
        except Error as error:  # a place within a batch would mislead
            raise Error(error.reason, None, error.position) from None
        return results.cast(pa.int64()) if as_bigint else results

    inputs = _text_and_type(column, sides.reads is Kind.TIMESTAMP)
    inputs += [] if tweaks is None else _text_and_type(tweaks, False)
    return _udf(batch, f"ffperm_{name}", "bigint" if as_bigint else "string")(*inputs)


def _udf(batch: Callable[..., Any], name: str, result_type: str) -> Any:
    def through_pandas(*columns):  # type: ignore[no-untyped-def]  # noqa: ANN002, ANN202
        """Spark would take annotations here for a kind of function that it has only from 4.1 on."""
        arrays = (pa.array(column, pa.string(), from_pandas=True) for column in columns)
        return batch(*arrays).to_pandas(integer_object_nulls=True)

    batch.__name__ = through_pandas.__name__ = name
    if hasattr(sql, "arrow_udf"):
        return sql.arrow_udf(batch, result_type)
    return sql.pandas_udf(through_pandas, result_type)
