"""Column functions for PySpark 3.5 or later, which run on Arrow batches.

For a whole table, with each column in its own type, use `ffperm.Plan`.
"""

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import Column
from pyspark.sql import functions as sql

from ._arrays.adapters import open_column
from ._arrays.cipher_calls import open_batch
from ._arrays.driver import result_type
from ._arrays.values import TEXT, Type, TypeId
from ._core import cipher as core
from ._core import secrets
from ._core.arguments import BytesLike, byte_string, integer, wrong_type
from ._core.conversion import Conversion
from ._core.errors import Error
from ._core.info import Kind

__all__ = ["Cipher"]

# The types that Spark casts to the same text under every setting and every version of Java.
_STABLE_TYPES = (
    r"void|string.*|(var)?char.*|binary|boolean|(tiny|small|big)?int|"
    r"date|timestamp_ntz|decimal\(\d+,[0-6]\)"
)
# The text of these varies, but always stands for the same number, which the library then spells.
_FLOATS = {"float": pa.float32(), "double": pa.float64()}
_DECIMALS = r"decimal\((\d+),(\d+)\)"
_IN_UTC = {"timeZone": "UTC", "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'"}


class Cipher:
    """An `ffperm.Cipher` for Spark columns. It holds the name of a secret, and never the secret.

    Each executor loads the secret from its own `secret_file` or `secret_env`, or by calling
    `secret_function`, which is pickled. Given the secret's `fingerprint`, an
    executor that holds another secret fails the job.
    """

    def __init__(
        self,
        spec: str,
        tweak: BytesLike = b"",
        *,
        secret_file: str | os.PathLike[str] | None = None,
        secret_env: str | None = None,
        secret_function: Callable[[], str | BytesLike] | None = None,
        fingerprint: str | None = None,
        min_domain: int = 1,
        missing: Iterable[str] = (),
    ) -> None:
        self._source = secrets.SecretSource(secret_file, secret_env, secret_function)
        self._source.check()
        if fingerprint is not None and not isinstance(fingerprint, str):
            raise wrong_type("fingerprint", "a str", fingerprint)
        self._fingerprint = fingerprint
        self._spec = spec
        self._with_secret = partial(
            core.Cipher,
            spec=spec,
            tweak=bytes(byte_string(tweak, "tweak")),
            min_domain=min_domain,
            missing=core.placeholders(missing),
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
        errors: core.Errors = "raise",
    ) -> Column:
        """The column's tokens: bigint where they are integers that fit it, and otherwise strings.

        The values, and the column of `tweaks`, are read as Spark casts them to strings, except
        that floats and decimals count as the library spells them. Spark may run this on rows that
        a query then leaves out; with `errors="null"` those cannot fail it.
        """
        return _column("encrypt", None, self, column, m, tweaks, errors)

    def decrypt(
        self,
        column: Column | str,
        m: int = 1,
        *,
        tweaks: Column | str | None = None,
        errors: core.Errors = "raise",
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
        errors: core.Errors = "raise",
    ) -> Column:
        """The tokens that `to` would have given. Spark never holds the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "an ffperm.spark.Cipher", to)
        return _column("rekey", self, to, column, m, tweaks, errors)

    def _stand_in(self) -> core.Cipher:
        """With the same format, for a driver that may not have the secret."""
        return self._with_secret(bytes(32))

    def _load(self) -> core.Cipher:
        file, env, _ = self._source
        secret = self._source.load()
        found = secrets.fingerprint(secret)
        if self._fingerprint is not None and found != self._fingerprint.strip().lower():
            name = file or env or "secret_function"
            raise Error(f"this executor's {name} holds another secret, with fingerprint {found}")
        return self._with_secret(secret)


def _gives_bigint(conversion: Conversion) -> bool:
    info, missing = conversion.writer._info, conversion.writer._missing
    if conversion.writes is not Kind.INTEGER or not all(
        re.fullmatch("0|-?[1-9][0-9]*", text) for text in missing
    ):
        return False
    results = map(int, (info.lowest, info.highest, *missing))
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


def _read(texts: pa.Array, kinds: pa.Array, what: str) -> Any:
    """The texts, or the numbers that they stand for where their spelling is not stable."""
    if not len(kinds) or re.fullmatch(_STABLE_TYPES, kind := kinds[0].as_py()):
        return texts
    if kind in _FLOATS:
        return texts.cast(_FLOATS[kind])
    if digits := re.fullmatch(_DECIMALS, kind):
        return texts.cast(pa.decimal128(*map(int, digits.groups())))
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
    steps, lenient = np.array([integer(m, "m")], object), core.is_lenient(errors)
    stand_in = Conversion(
        *(None if each is None else each._stand_in() for each in (source, target))
    )
    as_bigint = _gives_bigint(stand_in)
    wanted = Type(TypeId.INT, 8) if as_bigint else TEXT

    # A file or a variable is read for each batch, so that no idle worker keeps a secret. A function
    # may ask a remote service, so it is called once for each task.
    kept: dict[int, core.Cipher] = {}

    def load(side: int, cipher: Cipher | None) -> core.Cipher | None:
        if cipher is None or cipher._source.function is None:
            return None if cipher is None else cipher._load()
        return kept.get(side) or kept.setdefault(side, cipher._load())

    def batch(*arrays: pa.Array) -> pa.Array:
        values = open_column(_read(arrays[0], arrays[1], "the values"), "the values")
        each_tweak = _read(arrays[2], arrays[3], "the tweaks") if arrays[2:] else None
        conversion = Conversion(load(0, source), load(1, target))
        chunks = values.chunks()
        try:
            result_type(conversion, values.name, chunks[0].type)
        except TypeError as error:
            raise Error(
                f"{error}. Their text depends on Spark's settings, so format them first"
            ) from None
        try:
            rows = open_batch(conversion, steps, each_tweak, values.shape, values.present, lenient)
            return values.with_chunks(rows.convert(chunks, wanted))
        except Error as error:  # a place within a batch would mislead
            raise Error(error.reason, None, error.position) from None

    inputs = _text_and_type(column, stand_in.reads is Kind.TIMESTAMP)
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
