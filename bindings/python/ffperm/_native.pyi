from collections.abc import Iterable
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Buffer: TypeAlias = bytes | bytearray | memoryview | NDArray[Any]
_Strings: TypeAlias = tuple[NDArray[np.uint8], NDArray[np.int64]]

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
    def encrypt_one(self, x: object, m: object, /) -> int | None: ...
    def decrypt_one(self, y: object, m: object, /) -> int | None: ...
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
    def orbit(self, x: bytes, start: int, step: int, out: _Buffer, /) -> None: ...
    def cycle_structure(self, width: int, /) -> bytes: ...
    def cycle_length(self, x: bytes, /) -> bytes: ...
    def distance(self, x: bytes, y: bytes, /) -> bytes | None: ...

@final
class TextFF1:
    def __init__(self, key: _Buffer, alphabet: str, allow_small: bool, threads: int, /) -> None: ...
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
