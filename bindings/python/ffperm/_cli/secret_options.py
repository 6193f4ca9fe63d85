"""The options through which every command gets its secret."""

import os
import warnings
from argparse import Namespace

from .._core.secrets import read_secret
from .._io.messages import Failure


def ask_passphrase(prompt: str, option: str) -> bytes:
    import getpass

    # With no terminal, getpass would warn and then take a line of the data for the passphrase.
    with warnings.catch_warnings():
        warnings.simplefilter("error", getpass.GetPassWarning)
        try:
            return getpass.getpass(prompt).encode("utf-8", "surrogateescape")
        except getpass.GetPassWarning:
            raise Failure(f"there is no terminal to ask for the passphrase: use {option}") from None
        except (EOFError, UnicodeError):
            raise Failure("no passphrase could be read from the terminal") from None


def passphrase_in(name: str | None, option: str) -> bytes | None:
    if name is None:
        return None
    if name not in os.environ:  # unnamed, in case the shell put the passphrase in its place
        raise Failure(f"the environment variable that {option} names is not set")
    return os.fsencode(os.environ[name])


def secret_of(arguments: Namespace, prefix: str = "") -> bytes:
    """From --secret-file or --secret-env; with the prefix "to_", from rekey's second set."""
    file, env, passphrase_env = (
        getattr(arguments, prefix + name)
        for name in ("secret_file", "secret_env", "passphrase_env")
    )
    option = f"--{prefix.replace('_', '-')}passphrase-env"
    passphrase = passphrase_in(passphrase_env, option)
    return read_secret(
        file, env, passphrase, lambda source: ask_passphrase(f"Passphrase for {source}: ", option)
    )


def files_in_use(arguments: Namespace) -> list[str]:
    """The secret files and plans that the options name, which no output may replace."""
    names = ("secret_file", "to_secret_file", "plan", "to_plan")
    return [path for name in names if (path := getattr(arguments, name, None)) is not None]
