"""What encrypt, decrypt or rekey does to the values of one format."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from .._cipher import Cipher
from .._errors import Error
from .messages import UsageError


def check_spec(spec: str, option: str) -> None:
    """So that a slip is found before a passphrase is asked for."""
    try:
        Cipher(bytes(32), spec)
    except Error as error:
        raise UsageError(describe(error, option)) from None


def describe(error: Error, place: str) -> str:
    character = "" if error.position is None else f", character {error.position + 1}"
    return f"{place}{character}: {error.reason}"


class Conversion:
    def __init__(self, spec: str, arguments: Namespace, secret: bytes, new_secret: bytes) -> None:
        self.spec = spec
        # Whether the user chose the characters, so that a token may begin or end with any at all.
        self.has_own_characters = spec.startswith(("alphabet:", "regex:"))
        make = partial(Cipher, spec=spec, min_domain=arguments.min_domain)
        self._cipher = make(secret, tweak=arguments.tweak)
        self._call: Callable[..., Any]
        if arguments.command == "rekey":
            tweak = arguments.tweak if arguments.to_tweak is None else arguments.to_tweak
            self._call = partial(self._cipher.rekey, to=make(new_secret, tweak=tweak))
        else:
            self._call = getattr(self._cipher, arguments.command)
        self._steps = arguments.m

    def __call__(self, column: Any, tweaks: Any = None) -> Any:
        return self._call(column, m=self._steps, tweaks=tweaks)

    def accepts(self, value: str) -> bool:
        try:
            self._cipher.domain_size(value)
        except Error:
            return False
        return True

    def sample(self, value: str, count: int) -> list[str]:
        """Some tokens that the value could become. They do not depend on the secret."""
        tokens: list[str] = Cipher(bytes(32), self.spec).encrypt([value] * count, range(count))
        return tokens
