"""keygen: writing a new secret to a file or a pipe."""

import os
import stat
from argparse import Namespace

from .._core.secrets import new_secret_file
from .._io.atomic_output import new_private_file, print_lines
from .._io.messages import Failure, print_message
from .secret_options import ask_passphrase, passphrase_in

_STANDARD_OUTPUT = 1


def _require_pipe() -> None:
    """A terminal would show the secret, and a redirection leave it open to other users."""
    mode = os.fstat(_STANDARD_OUTPUT).st_mode
    if os.isatty(_STANDARD_OUTPUT):
        raise Failure("a secret is never shown on a terminal: name a file, or use a pipe")
    if stat.S_ISREG(mode) and mode & (stat.S_IRWXG | stat.S_IRWXO):
        raise Failure(
            "others could read the file that the output is redirected to: name it instead"
        )


def run(arguments: Namespace) -> None:
    path, option = arguments.file, "--passphrase-env"
    if path == "-":
        _require_pipe()
    elif os.path.lexists(path):
        raise Failure(f"{path} exists, and keygen never overwrites a file")
    passphrase = passphrase_in(arguments.passphrase_env, option)
    if arguments.passphrase:
        passphrase = ask_passphrase("New passphrase: ", option)
        if ask_passphrase("The same again: ", option) != passphrase:
            raise Failure("the two passphrases differ")
    text, fingerprint = new_secret_file(passphrase)
    if path == "-":
        print_lines([text.rstrip()])
        print_message(f"the secret's fingerprint is {fingerprint}")
        return
    with new_private_file(path) as file:
        file.write(text.encode("ascii"))
    print_lines([fingerprint])
