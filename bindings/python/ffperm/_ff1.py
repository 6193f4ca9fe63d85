"""Standard FF1 (NIST SP 800-38G), for data that other implementations write or read."""

from typing import Any, overload

import numpy as np

from . import _native
from ._arguments import (
    BytesLike,
    HoldsSecret,
    byte_string,
    flag,
    integer,
    thread_count,
    wrong_type,
)
from ._columns import integer_array, map_strings, row_tweaks
from ._errors import Error
from ._integers import IntArray, result_dtype
from ._slices import in_slices
from ._strings import Strings, one_string

_MAX_RADIX = 65536


class FF1(HoldsSecret):
    """FF1 under an AES key of 16, 24 or 32 bytes.

    With `alphabet` (by default the decimal digits) it takes text; with `radix`, lists or arrays of
    digits. radix**length must be at least 10**6. `allow_small_domain` admits the 2016 minimum of
    100, which is unsafe, for existing data; `Key` is safe on any domain.
    """

    __module__ = "ffperm"
    __slots__ = ("_decrypt_one", "_encrypt_one", "_handle", "_radix")

    def __init__(
        self,
        aes_key: BytesLike,
        alphabet: str | None = None,
        *,
        radix: int | None = None,
        allow_small_domain: bool = False,
        threads: int = 1,
    ) -> None:
        key = byte_string(aes_key, "aes_key")
        options = flag(allow_small_domain, "allow_small_domain"), thread_count(threads)
        self._handle: _native.TextFF1 | _native.DigitFF1
        if radix is None:
            alphabet = "0123456789" if alphabet is None else alphabet
            if not isinstance(alphabet, str):
                raise wrong_type("alphabet", "a str", alphabet)
            self._radix = len(alphabet)
            self._handle = _native.TextFF1(key, alphabet, *options)
            self._encrypt_one = self._handle.direct_encrypt()
            self._decrypt_one = self._handle.direct_decrypt()
        elif alphabet is None:
            self._radix = integer(radix, "radix")
            within_reach = min(max(self._radix, 0), _MAX_RADIX + 1)  # for the library to refuse
            self._handle = _native.DigitFF1(key, within_reach, *options)
            self._encrypt_one = self._decrypt_one = lambda value, tweak: None
        else:
            raise TypeError("give an alphabet or a radix, not both")

    def __repr__(self) -> str:
        return f"<ffperm.FF1 radix={self._radix}>"

    @overload
    def encrypt(self, value: str, tweak: BytesLike = b"") -> str: ...
    @overload
    def encrypt(self, value: Any, tweak: BytesLike = b"", *, tweaks: Any = None) -> Any: ...
    def encrypt(self, value: Any, tweak: BytesLike = b"", *, tweaks: Any = None) -> Any:
        """Encrypts one string, or a column of them with one `tweak` or with `tweaks`, one a row."""
        if tweaks is None and (text := self._encrypt_one(value, tweak)) is not None:
            return text
        return self._apply(False, value, tweak, tweaks)

    @overload
    def decrypt(self, value: str, tweak: BytesLike = b"") -> str: ...
    @overload
    def decrypt(self, value: Any, tweak: BytesLike = b"", *, tweaks: Any = None) -> Any: ...
    def decrypt(self, value: Any, tweak: BytesLike = b"", *, tweaks: Any = None) -> Any:
        """Undoes `encrypt` with the same tweaks."""
        if tweaks is None and (text := self._decrypt_one(value, tweak)) is not None:
            return text
        return self._apply(True, value, tweak, tweaks)

    def _apply(self, decrypt: bool, value: Any, tweak: BytesLike, tweaks: Any) -> Any:
        handle = self._handle
        tweak = byte_string(tweak, "tweak")
        if tweaks is None and isinstance(value, str) and isinstance(handle, _native.TextFF1):
            return handle.one(decrypt, value, tweak)
        if tweaks is not None and len(tweak) > 0:
            raise Error("give one tweak or a tweak per row, not both")
        shared = one_string(tweak)
        if isinstance(handle, _native.DigitFF1):
            return self._apply_to_digits(handle, decrypt, value, shared, tweaks)
        return map_strings(
            value,
            tweaks,
            lambda rows, _, each: Strings(*handle.batch(decrypt, rows, each or shared)),
        )

    def _apply_to_digits(
        self, handle: _native.DigitFF1, decrypt: bool, value: Any, shared: Strings, tweaks: Any
    ) -> Any:
        digits, offsets, single = _flatten(value)
        count = len(offsets) - 1
        each = row_tweaks(tweaks, count)
        # The cast below would wrap a digit that is too wide, so the radix is checked here. Rows
        # before the first such digit still run, since one of them may be the first at fault.
        limit = np.array(self._radix, object if digits.dtype == object else np.uint32)
        strays = np.flatnonzero((digits < 0) | (digits >= limit))
        clean = int(np.searchsorted(offsets, strays[0], "right")) - 1 if strays.size else count
        out = np.zeros(digits.size, np.uint16)
        out[: offsets[clean]] = digits[: offsets[clean]]
        try:
            in_slices(
                clean,
                lambda rows: handle.batch(
                    decrypt,
                    out,
                    offsets[rows.start : rows.stop + 1],
                    shared if each is None else each.part(rows),
                ),
            )
            if strays.size:
                raise Error("a digit is not in [0, radix)", clean, int(strays[0] - offsets[clean]))
        except Error as error:
            raise Error(error.reason, None if single else error.index, error.position) from None
        if isinstance(value, np.ndarray):
            return out.astype(result_dtype(value.dtype, self._radix)).reshape(value.shape)
        rows = [row.tolist() for row in np.split(out, offsets[1:-1])]
        return rows[0] if single else rows


def _flatten(value: Any) -> tuple[IntArray, IntArray, bool]:
    """All the digits, the rows' offsets, and whether this is one string and not a batch."""
    if isinstance(value, np.ndarray) and value.ndim > 0:
        offsets = np.arange(np.prod(value.shape[:-1], dtype=np.int64) + 1) * value.shape[-1]
        return integer_array(value, "digits").reshape(-1), offsets, value.ndim == 1
    expected = "a list or array of digits, on an FF1 made with a radix"
    if not isinstance(value, list | tuple | range):
        raise wrong_type("the value", expected, value)
    single = len(value) == 0 or not isinstance(value[0], list | tuple | range | np.ndarray)
    rows: Any = [value] if single else value
    for index, row in enumerate(rows):
        if not isinstance(row, list | tuple | range | np.ndarray):
            raise wrong_type("a row", expected, row, index)
        if not single:
            for digit in row:
                integer(digit, "a digit", index)
    digits = integer_array([digit for row in rows for digit in row], "a digit")
    return digits, np.cumsum([0, *map(len, rows)], dtype=np.int64), single
