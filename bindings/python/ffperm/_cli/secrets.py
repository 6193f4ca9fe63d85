"""keygen and fingerprint, and the options through which every command gets its secret."""

import getpass
import os
import warnings
from argparse import Namespace

from .._secrets import fingerprint, new_secret_file, read_secret
from .._tables.messages import Failure
from .._tables.output import print_lines


def _ask(prompt: str, option: str) -> bytes:
    # With no terminal, getpass would warn and then take a line of the data for the passphrase.
    with warnings.catch_warnings():
        warnings.simplefilter("error", getpass.GetPassWarning)
        try:
            return getpass.getpass(prompt).encode("utf-8", "surrogateescape")
        except getpass.GetPassWarning:
            raise Failure(f"there is no terminal to ask for the passphrase: use {option}") from None
        except (EOFError, UnicodeError):
            raise Failure("no passphrase could be read from the terminal") from None


def _passphrase_in(name: str | None, option: str) -> bytes | None:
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
    passphrase = _passphrase_in(passphrase_env, option)
    return read_secret(
        file, env, passphrase, lambda source: _ask(f"Passphrase for {source}: ", option)
    )


def keygen(arguments: Namespace) -> None:
    path, option = arguments.file, "--passphrase-env"
    if path == "-":
        raise Failure("a secret is written only to a file: name one")
    if os.path.lexists(path):
        raise Failure(f"{path} exists, and keygen never overwrites a file")
    passphrase = _passphrase_in(arguments.passphrase_env, option)
    if arguments.passphrase:
        passphrase = _ask("New passphrase: ", option)
        if _ask("The same again: ", option) != passphrase:
            raise Failure("the two passphrases differ")
    text, name = new_secret_file(passphrase)
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        with open(descriptor, "w", encoding="ascii") as file:
            file.write(text)
            file.flush()
            os.fsync(descriptor)
    except BaseException:
        os.unlink(path)
        raise
    print_lines([name])


def show_fingerprint(arguments: Namespace) -> None:
    print_lines([fingerprint(secret_of(arguments))])
