"""What a plan says: which columns are converted and how, and which are kept or dropped."""

from typing import NamedTuple

from .._cipher import Cipher
from .._errors import Error
from .messages import UsageError, describe


class Rule(NamedTuple):
    spec: str
    tweak: bytes = b""
    tweak_column: str | None = None


class Rules(NamedTuple):
    columns: dict[str, Rule]
    keep: tuple[str, ...] | None = None  # None keeps every column that is not named
    drop: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    fingerprint: str | None = None  # None for rules from options, which are no stored plan

    @property
    def is_plan(self) -> bool:
        return self.fingerprint is not None

    @property
    def tweak_columns(self) -> list[str]:
        named = (rule.tweak_column for rule in self.columns.values())
        return list(dict.fromkeys(name for name in named if name is not None))


def check_spec(spec: str, place: str) -> None:
    """So that a slip is found before a passphrase is asked for."""
    try:
        Cipher(bytes(32), spec)
    except Error as error:
        raise UsageError(describe(error, place)) from None
