"""Output that appears whole or not at all, never over a secret, and no more open than its input."""

import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from io import BufferedWriter
from typing import Any, BinaryIO, NamedTuple, cast

from .._core.secrets import is_secret_file
from .messages import Failure, UsageError

_STANDARD_OUTPUT = 1
_OTHER_SUFFIXES = r"(?i)\.(zip|zst|bz2|xz|lz4|br|7z|tar|tgz|xlsx?|ods|feather|arrow|orc|avro)$"


class Guard(NamedTuple):
    """What an output must respect."""

    protected: Sequence[str] = ()  # the secret files and plans in use
    source: os.stat_result | None = None  # of the input


class Sinks(NamedTuple):
    output: BinaryIO
    rejects: Callable[[], BinaryIO]  # opens that file on first use


_NO_GUARD = Guard()


class Staging:
    """Temporary files, renamed to their targets one by one if the `with` block succeeds."""

    def __init__(self, folder: str, make_parents: Callable[[str], None] = lambda _: None) -> None:
        self._folder, self._make_parents = folder, make_parents
        self._targets: dict[str, str] = {}  # by temporary path

    def __enter__(self) -> "Staging":
        return self

    def create(self, target: str) -> int:
        """The descriptor of a new file, which will replace `target`."""
        import tempfile

        descriptor, temporary = tempfile.mkstemp(".part", ".ffperm-", self._folder)
        self._targets[temporary] = target
        return descriptor

    def __exit__(self, error_type: object, *_: object) -> None:
        try:
            if error_type is None:
                self._rename_all()
        finally:
            for temporary in self._targets:
                with suppress(FileNotFoundError):
                    os.unlink(temporary)

    def _rename_all(self) -> None:
        placed = set()
        for temporary, target in self._targets.items():
            self._make_parents(target)
            if os.path.exists(target) and os.stat(target).st_ino in placed:
                raise Failure("two outputs have names that this file system does not tell apart")
            os.replace(temporary, target)
            placed.add(os.stat(target).st_ino)


def is_same_file(path: str, other: str) -> bool:
    try:
        return other != "-" and os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def _descriptor_of(path: str) -> int | None:
    """Opening such a path anew would empty a file that the shell opened for appending."""
    for _ in range(40):  # the kernel's limit on links
        if path in ("-", "/dev/stdout", "/dev/stderr"):
            return 2 if path == "/dev/stderr" else _STANDARD_OUTPUT
        folder, name = os.path.split(path)
        own = ("/dev/fd", f"/proc/{os.getpid()}/fd")
        if name.isdecimal() and os.path.realpath(folder) in own:
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _require_no_secret(status: os.stat_result, path: str, name: str, guard: Guard) -> None:
    if not stat.S_ISREG(status.st_mode):
        return
    is_input = guard.source is not None and os.path.samestat(status, guard.source)
    in_use = any(os.path.samestat(status, os.stat(file)) for file in guard.protected)
    # A list of hashes may be one line of 64 digits, so an input can be replaced all the same.
    if in_use or is_secret_file(path, bare=not is_input):
        raise Failure(f"{name} is a secret file or a plan in use, which is never overwritten")


@contextmanager
def open_output(
    path: str, guard: Guard = _NO_GUARD, staging: Staging | None = None
) -> Iterator[BinaryIO]:
    """A file is replaced once the block has succeeded. A pipe or a device is written as it goes."""
    if re.search(_OTHER_SUFFIXES, path):
        raise UsageError(f"{path}: that kind of file cannot be written; only .gz is compressed")
    with _open_raw(path, guard, staging) as stream, compressing(stream, path) as output:
        yield output


def _open_raw(path: str, guard: Guard, staging: Staging | None) -> AbstractContextManager[BinaryIO]:
    if (descriptor := _descriptor_of(path)) is not None:
        status = os.fstat(descriptor)
        _require_no_secret(status, f"/dev/fd/{descriptor}", "the output", guard)
        if stat.S_ISREG(status.st_mode) and guard.source and os.path.samestat(status, guard.source):
            raise Failure("the output is redirected to the input: to replace a file, use --output")
        return _streaming(descriptor)
    if os.path.basename(path) in ("", ".", "..") or os.path.isdir(path):
        raise Failure(f"{path or 'the empty path'} names a folder, and the output is one file")
    if os.path.exists(path) and not os.path.isfile(path):
        return _streaming(path)
    return _replacing(path, guard, staging)


@contextmanager
def compressing(stream: BinaryIO, path: str) -> Iterator[BinaryIO]:
    if not path.lower().endswith(".gz"):
        yield stream
        return
    import gzip

    # With no name and no time, the same rows give the same bytes.
    zipped: Any = gzip.GzipFile("", "wb", 6, stream, mtime=0)
    try:
        yield cast(BinaryIO, zipped)
    except BaseException:
        zipped.fileobj = None  # with no trailer, a part cannot pass for the whole
        raise
    zipped.close()


@contextmanager
def _streaming(file: str | int) -> Iterator[BinaryIO]:
    # Closing the raw file drops the buffer, whose flush would hang Ctrl-C on a stalled pipe.
    with open(file, "wb", buffering=0, closefd=isinstance(file, str)) as raw:
        stream = BufferedWriter(raw)
        yield stream
        stream.flush()


@contextmanager
def _replacing(path: str, guard: Guard, staging: Staging | None) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    if os.path.exists(target):
        _require_no_secret(os.stat(target), target, path, guard)
        if not os.access(target, os.W_OK):
            raise Failure(f"{path} is read-only")
    with nullcontext(staging) if staging else Staging(os.path.dirname(target)) as files:
        try:
            descriptor = files.create(target)
        except OSError as error:
            raise Failure(f"{path}: {error.strerror}") from None
        with open(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            _set_access(descriptor, target, guard.source)
            os.fsync(descriptor)


def _set_access(descriptor: int, target: str, source: os.stat_result | None) -> None:
    """Keeps a replaced file's mode. A new file gets the umask's, limited by the input's."""
    model: os.stat_result | None
    try:
        model = os.stat(target)
        mode, owner = stat.S_IMODE(model.st_mode), model.st_uid if os.geteuid() == 0 else -1
    except FileNotFoundError:
        umask = os.umask(0o077)
        os.umask(umask)
        model = source if source and stat.S_ISREG(source.st_mode) else None
        mode, owner = 0o666 & ~umask & (model.st_mode | 0o600 if model else 0o666), -1
    try:
        if model is not None:
            os.fchown(descriptor, owner, model.st_gid)
    except OSError:
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3  # they would be another group's rights
    with suppress(PermissionError):  # some file systems have no modes
        os.fchmod(descriptor, mode)


@contextmanager
def new_private_file(path: str) -> Iterator[BinaryIO]:
    """A file that did not exist, which only its owner can read. A failure removes it."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        with open(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
    except BaseException:
        os.unlink(path)
        raise


def print_lines(lines: Iterable[str], path: str = "-", guard: Guard = _NO_GUARD) -> None:
    with open_output(path, guard) as stream:
        stream.write("".join(line + "\n" for line in lines).encode())
