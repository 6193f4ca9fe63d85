"""formats: each format with an example, as the library lists them."""

from argparse import Namespace

from .. import _native
from .._core.cipher import Cipher
from .._io.atomic_output import print_lines


def run(_arguments: Namespace) -> None:
    lines = []
    for name, purpose, spec, value in _native.formats():
        token = Cipher(bytes(32), spec).encrypt(value)
        lines += [f"{name:<10} {purpose}", f"{'':<10}   {spec}   {value} -> {token}"]
    print_lines(lines)
