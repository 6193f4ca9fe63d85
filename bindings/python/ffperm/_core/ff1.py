"""Standard FF1 (NIST SP 800-38G), for data that other implementations write or read."""

from typing import Any, overload

from .. import _native
from .arguments import (
    BytesLike,
    HoldsSecret,
    byte_string,
    flag,
    integer,
    one_tweak,
    thread_count,
    wrong_type,
)
from .errors import Error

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
        if tweaks is not None and len(tweak) > 0:
            raise Error("give one tweak or a tweak per row, not both")
        is_one = isinstance(value, str) and isinstance(tweaks, str | bytes | None)
        if is_one and isinstance(handle, _native.TextFF1):
            return handle.one(decrypt, value, tweak if tweaks is None else one_tweak(tweaks))
        from .._arrays import ff1_calls

        if isinstance(handle, _native.DigitFF1):
            return ff1_calls.apply_to_digits(handle, self._radix, decrypt, value, tweak, tweaks)
        return ff1_calls.apply_to_strings(handle, decrypt, value, tweak, tweaks)
