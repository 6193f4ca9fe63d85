"""Column functions for PySpark 4.1 or later, which run on Arrow batches."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

import pyarrow as pa
from pyspark.sql import Column
from pyspark.sql import functions as sql

from . import _cipher, _secrets
from ._arguments import BytesLike, byte_string, integer, wrong_type
from ._decimals import integer_bounds
from ._errors import Error

__all__ = ["Cipher"]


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
        )
        self._with_secret(bytes(32))  # a bad argument fails here, and not in every task

    def __repr__(self) -> str:
        return f"<ffperm.spark.Cipher {self._spec!r}>"

    def encrypt(
        self, column: Column | str, m: int = 1, *, tweaks: Column | str | None = None
    ) -> Column:
        """The column's tokens: bigint for an `int` format whose range fits, and otherwise strings.

        The values, and the column of `tweaks`, are read as Spark casts them to strings.
        """
        return self._column("encrypt", lambda: self._load().encrypt, column, m, tweaks)

    def decrypt(
        self, column: Column | str, m: int = 1, *, tweaks: Column | str | None = None
    ) -> Column:
        """Undoes `encrypt` with the same m and tweaks."""
        return self._column("decrypt", lambda: self._load().decrypt, column, m, tweaks)

    def rekey(
        self, column: Column | str, to: "Cipher", m: int = 1, *, tweaks: Column | str | None = None
    ) -> Column:
        """The tokens that `to` would have given. Spark never holds the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "an ffperm.spark.Cipher", to)
        return self._column(
            "rekey", lambda: partial(self._load().rekey, to=to._load()), column, m, tweaks
        )

    def _load(self) -> _cipher.Cipher:
        file, env = self._source
        secret = _secrets.load_secret(file, env=env)
        found = _secrets.fingerprint(secret)
        if self._fingerprint is not None and found != self._fingerprint.strip().lower():
            raise Error(
                f"this executor's {file or env} holds another secret, with fingerprint {found}"
            )
        return self._with_secret(secret)

    def _column(
        self, name: str, load: Callable[[], Callable[..., Any]], column: Any, m: int, tweaks: Any
    ) -> Column:
        steps, bounds = integer(m, "m"), integer_bounds(self._spec)
        as_bigint = bounds is not None and bounds[0] >= -(2**63) and bounds[1] < 2**63

        # Loading takes microseconds, so each batch does it and no idle worker keeps a secret.
        def batch(*arrays: pa.Array) -> pa.Array:
            try:
                results = load()(arrays[0], m=steps, tweaks=arrays[1] if arrays[1:] else None)
            except Error as error:  # a place within a batch would mislead
                raise Error(error.reason, None, error.position) from None
            return results.cast(pa.int64()) if as_bigint else results

        batch.__name__ = f"ffperm_{name}"
        given = [column] if tweaks is None else [column, tweaks]
        texts = [(sql.col(c) if isinstance(c, str) else c).cast("string") for c in given]
        return sql.arrow_udf(batch, "bigint" if as_bigint else "string")(*texts)
