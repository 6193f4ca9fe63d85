"""Format-preserving encryption with fast-forward permutations."""

from typing import TYPE_CHECKING

from . import _native
from ._core.cipher import Cipher
from ._core.errors import Error
from ._core.ff1 import FF1
from ._core.key import Key, ff_decrypt, ff_encrypt
from ._core.library import backend, backends, generate_secret
from ._core.secrets import fingerprint, load_secret
from ._core.shuffled import shuffled

if TYPE_CHECKING:
    from ._plan_api import Plan

__version__ = _native.version()

__all__ = [
    "FF1",
    "Cipher",
    "Error",
    "Key",
    "Plan",
    "backend",
    "backends",
    "ff_decrypt",
    "ff_encrypt",
    "fingerprint",
    "generate_secret",
    "load_secret",
    "shuffled",
]


def __getattr__(name: str) -> "type[Plan]":
    """Plans need NumPy, which a call on one value should not wait for."""
    if name != "Plan":
        raise AttributeError(f"module 'ffperm' has no attribute {name!r}")
    from ._plan_api import Plan

    return Plan


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
