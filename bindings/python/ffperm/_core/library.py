"""Calls that need no key."""

from itertools import count

from .. import _native


def generate_secret() -> bytes:
    """32 bytes from the system's random source."""
    return _native.generate_secret()


def backend() -> str:
    """The AES back end that a new key would use: FFPERM_BACKEND, or else the fastest."""
    return _native.backend()


def backends() -> list[str]:
    """The back ends that this CPU runs, fastest first. All give the same results."""
    indexes = count()
    return list(iter(lambda: _native.backend_at(next(indexes)), None))
