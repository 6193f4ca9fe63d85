"""Format-preserving encryption with fast-forward permutations."""

from . import _native
from ._cipher import Cipher
from ._errors import Error
from ._ff1 import FF1
from ._key import Key, ff_decrypt, ff_encrypt
from ._library import backend, backends, generate_secret
from ._secrets import fingerprint, load_secret
from ._shuffled import shuffled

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


def __getattr__(name):
    if name == "Plan":
        from ._plan_api import Plan

        return Plan
    raise AttributeError(name)
