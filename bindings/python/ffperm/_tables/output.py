"""Output that appears whole or not at all."""

import os
import stat
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from io import BufferedWriter
from typing import BinaryIO

from .._secrets import is_secret_file
from .messages import Failure

_STANDARD_OUTPUT = 1


def open_output(path: str) -> AbstractContextManager[BinaryIO]:
    """A file is replaced once the block has succeeded. A pipe or a device is written as it goes."""
    if path in ("-", "/dev/stdout"):
        return _streaming(_STANDARD_OUTPUT)
    if os.path.exists(path) and not os.path.isfile(path):
        return _streaming(path)
    return _replacing(path)


@contextmanager
def _streaming(file: str | int) -> Iterator[BinaryIO]:
    # Closing the raw file drops the buffer, whose flush would hang Ctrl-C on a stalled pipe.
    with open(file, "wb", buffering=0, closefd=isinstance(file, str)) as raw:
        stream = BufferedWriter(raw)
        yield stream
        stream.flush()


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    if is_secret_file(target):
        raise Failure(f"{path} is a secret file, which is never overwritten")
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise Failure(f"{path} is read-only")
    try:
        descriptor, temporary = tempfile.mkstemp(".part", ".ffperm-", os.path.dirname(target))
    except OSError as error:
        raise Failure(f"{path}: {error.strerror}") from None
    try:
        with open(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            _set_access(descriptor, target)
            os.fsync(descriptor)
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)


def _set_access(descriptor: int, target: str) -> None:
    """Gives the new file the access of the one that it replaces, or else that of any new file."""
    try:
        old = os.stat(target)
    except FileNotFoundError:
        umask = os.umask(0o077)
        os.umask(umask)
        mode = 0o666 & ~umask
    else:
        mode = stat.S_IMODE(old.st_mode)
        try:
            os.fchown(descriptor, old.st_uid if os.geteuid() == 0 else -1, old.st_gid)
        except OSError:
            mode &= ~stat.S_IRWXG  # they would be another group's rights
    with suppress(PermissionError):  # some file systems have no modes
        os.fchmod(descriptor, mode)


def print_lines(lines: Iterable[str], path: str = "-") -> None:
    with open_output(path) as stream:
        stream.write("".join(line + "\n" for line in lines).encode())
