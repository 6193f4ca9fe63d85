"""The direction of a call: out of one cipher, into another, or both."""

from typing import NamedTuple

from .. import _native
from .arguments import HoldsSecret
from .errors import Error
from .info import Info, Kind


class BaseCipher(HoldsSecret):
    """What the rest of the package needs of an `ffperm.Cipher`."""

    __slots__ = ("_cells", "_handle", "_info", "_missing")
    _cells: bool
    _handle: _native.Cipher
    _info: Info
    _missing: tuple[str, ...]

    def _accepts(self, text: str) -> bool:
        """Whether the text is in the format, however small its domain."""
        try:
            self._handle.domain_size(text)
        except Error:
            return False
        return True


class Conversion(NamedTuple):
    """Decrypts with `source`, and then encrypts with `target`. One of the two may be None."""

    source: BaseCipher | None
    target: BaseCipher | None

    @property
    def reader(self) -> BaseCipher:
        """The cipher that the values meet first."""
        cipher = self.source or self.target
        assert cipher is not None
        return cipher

    @property
    def writer(self) -> BaseCipher:
        """The cipher that gives the results."""
        return self.target or self.reader

    @property
    def reads(self) -> Kind:
        return self.reader._info.gives if self.source else self.reader._info.takes

    @property
    def writes(self) -> Kind:
        return self.writer._info.gives if self.target else self.writer._info.takes

    @property
    def handles(self) -> tuple[_native.Cipher | None, _native.Cipher | None]:
        source, target = (None if cipher is None else cipher._handle for cipher in self)
        return source, target
