"""fingerprint: printing a secret's public name."""

from argparse import Namespace

from .._core.secrets import fingerprint
from .._io.atomic_output import Guard, print_lines
from .secret_options import files_in_use, secret_of


def run(arguments: Namespace) -> None:
    print_lines([fingerprint(secret_of(arguments))], "-", Guard(files_in_use(arguments)))
