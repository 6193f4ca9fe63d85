"""The checks that a plan must pass, whether it comes from a file or from options."""

from .._core.cipher import Cipher
from .._core.errors import Error
from .._io.messages import UsageError, describe
from .model import TablePlan
from .names import folded, is_within


def check_spec(spec: str, place: str) -> None:
    """Needs no secret, so that a slip is found before a passphrase is asked for."""
    try:
        Cipher(bytes(32), spec)
    except Error as error:
        raise UsageError(describe(error, place)) from None


def check_tweak_columns(table: TablePlan) -> None:
    """Requires that decryption can recover each tweak before the values that need it."""
    rules = {folded(name): rule for name, rule in table.columns.items()}
    lost = (*table.drop, *table.blank)
    for name in table.tweak_columns:
        # The longest name that covers it decides. A tie goes to the one that is not lost.
        named = (*table.columns, *(table.keep or ()), *lost)
        covering = [n for n in named if folded(n) == folded(name) or is_within(name, n)]
        if "[]" in name or max(covering, key=len, default=None) in lost:
            raise UsageError(
                f'the tweak column "{name}" must be kept or converted, and not be within a list'
            )
        seen, column = set(), name
        while (rule := rules.get(folded(column))) and rule.tweak_column is not None:
            if folded(column) in seen:
                raise UsageError(
                    f'column "{column}" gives tweaks, so it must be kept, or have a tweak that '
                    "does not depend on itself"
                )
            seen.add(folded(column))
            column = rule.tweak_column
