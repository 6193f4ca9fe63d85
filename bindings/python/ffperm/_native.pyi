from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Buffer: TypeAlias = bytes | bytearray | memoryview | NDArray[Any]
_Strings: TypeAlias = tuple[NDArray[np.uint8], NDArray[np.int64]]
_Steps: TypeAlias = NDArray[np.int64] | list[int]

def version() -> str: ...
def backend() -> str: ...
def backend_at(index: int, /) -> str | None: ...
def generate_secret() -> bytes: ...
def secret_from_passphrase(
    passphrase: _Buffer, salt: _Buffer, passes: int, memory_kib: int, /
) -> bytes: ...
def fingerprint(secret: _Buffer, /) -> bytes: ...
def pack(rows: list[Any], allow_bytes: bool, /) -> _Strings: ...
def unpack(strings: _Strings, /) -> list[str]: ...

@final
class Key:
    def __init__(
        self,
        secret: _Buffer,
        n: bytes,
        tweak: _Buffer,
        shape: int,
        runs: bytes,
        run_width: int,
        precompute: bool,
        threads: int,
        /,
    ) -> None: ...
    def direct_encrypt(self) -> Callable[[object, object], int | None]: ...
    def direct_decrypt(self) -> Callable[[object, object], int | None]: ...
    def iterate_words(
        self,
        decrypt: bool,
        x: NDArray[np.uint64],
        m: NDArray[np.int64],
        tweaks: _Strings | None,
        out: NDArray[np.uint64],
        /,
    ) -> None: ...
    def iterate_wide(
        self,
        decrypt: bool,
        x: _Buffer,
        width: int,
        m: Iterable[int],
        tweaks: _Strings | None,
        out: _Buffer,
        /,
    ) -> None: ...
    def rekey(self, to: Key, y: _Buffer, width: int, m: int, out: _Buffer, /) -> None: ...
    def orbit_words(self, x: int, start: int, step: int, out: _Buffer, /) -> None: ...
    def orbit_wide(self, x: bytes, start: int, step: int, out: _Buffer, /) -> None: ...
    def cycle_structure(self, width: int, /) -> bytes: ...
    def cycle_length(self, x: bytes, /) -> bytes: ...
    def distance(self, x: bytes, y: bytes, /) -> bytes | None: ...

@final
class TextFF1:
    def __init__(self, key: _Buffer, alphabet: str, allow_small: bool, threads: int, /) -> None: ...
    def direct_encrypt(self) -> Callable[[object, object], str | None]: ...
    def direct_decrypt(self) -> Callable[[object, object], str | None]: ...
    def one(self, decrypt: bool, text: str, tweak: _Buffer, /) -> str: ...
    def batch(self, decrypt: bool, texts: _Strings, tweaks: _Strings | None, /) -> _Strings: ...

@final
class DigitFF1:
    def __init__(self, key: _Buffer, radix: int, allow_small: bool, threads: int, /) -> None: ...
    def batch(
        self,
        decrypt: bool,
        digits: NDArray[np.uint16],
        offsets: NDArray[np.int64],
        tweaks: _Strings | None,
        /,
    ) -> None: ...

@final
class Cipher:
    def __init__(
        self,
        secret: _Buffer,
        spec: str,
        tweak: _Buffer,
        min_domain: int,
        threads: int,
        missing: _Strings | None,
        tables: bool,
        /,
    ) -> None: ...
    def one(self, decrypt: bool, text: str, m: int, /) -> str: ...
    def describe(self) -> tuple[str, str, str, str, int, int, int, bool, bool, bool]: ...
    def domain_size(self, text: str, /) -> bytes: ...
    def distance(self, x: str, y: str, /) -> bytes | None: ...

def convert(
    source: Cipher | None,
    target: Cipher | None,
    texts: _Strings,
    m: _Steps,
    tweaks: _Strings | None,
    refused: NDArray[np.bool_] | None,
    /,
) -> _Strings: ...
def formats() -> list[tuple[str, str, str, str]]: ...
