"""Where a secret comes from: a file, a variable or a function. The library reads its text."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from .. import _native
from .arguments import BytesLike, byte_string, wrong_type
from .errors import Error

# libsodium's "moderate" cost.
_PASSES, _MEMORY_KIB = 3, 256 * 1024
_MAX_FILE_BYTES = 4096  # FF_MAX_SECRET_FILE_BYTES of ffperm.h
_SECRET_BYTES, _SALT_BYTES = 32, 16
_SUBJECT = "the secret file"  # how each reason of ff_secret_parse starts


def fingerprint(secret: BytesLike) -> str:
    """A short public name for a secret, to check that one holds the right one."""
    return _native.fingerprint(byte_string(secret, "secret")).hex()


def new_secret_file(passphrase: bytes | None) -> tuple[str, str]:
    """The text of a new secret file, and its fingerprint."""
    if passphrase is None:
        secret = _native.generate_secret()
        fields = f"ffperm-secret-v1 secret={secret.hex()}"
    else:
        salt = os.urandom(_SALT_BYTES)
        secret = _native.secret_from_passphrase(passphrase, salt, _PASSES, _MEMORY_KIB)
        fields = f"ffperm-passphrase-v1 salt={salt.hex()} passes={_PASSES} memory_kib={_MEMORY_KIB}"
    return f"{fields} fingerprint={fingerprint(secret)}\n", fingerprint(secret)


def load_secret(
    file: str | os.PathLike[str] | None = None,
    *,
    env: str | None = None,
    passphrase: str | BytesLike | None = None,
) -> bytes:
    """The secret in a file that `ffperm keygen` wrote, or in the environment variable named `env`.

    Either may instead hold just the secret, in hexadecimal or base64. `passphrase` is for a file
    that was made from one.
    """
    if isinstance(passphrase, str):
        passphrase = passphrase.encode("utf-8", "surrogatepass")
    given = None if passphrase is None else bytes(byte_string(passphrase, "passphrase"))
    return read_secret(file, env, given, ask=None)


def check_source(file: object, env: object) -> None:
    """A source's name goes into messages and logs, so it must not be the secret itself."""
    if (file is None) == (env is None):
        raise TypeError("name a secret file or an environment variable, one of the two")
    if file is not None and not isinstance(file, str | os.PathLike):
        raise wrong_type("the secret file", "a path", file)
    if env is not None and not isinstance(env, str):
        raise wrong_type("the environment variable", "a name", env)
    like_a_secret = r"\s*([0-9a-f]{64}|[\w+/-]{43}=)\s*|.*secret=[0-9a-f]{64}.*"
    name = str(file or env)
    if re.fullmatch(like_a_secret, name, re.IGNORECASE | re.DOTALL) or _is_bare_base64(name):
        raise Error("give the name of the file or variable that holds the secret, not the secret")


def _is_bare_base64(name: str) -> bool:
    """With no padding, a secret looks like a name, except that it is random and names nothing."""
    if not re.fullmatch(r"[\w+/-]{42}[AEIMQUYcgkosw048]", name.strip()):
        return False
    is_random = min(sum(map(str.isupper, name)), sum(map(str.islower, name))) >= 5
    return is_random and name not in os.environ and not os.path.exists(name)


def read_secret(
    file: str | os.PathLike[str] | None,
    env: str | None,
    passphrase: bytes | None,
    ask: Callable[[str], bytes] | None,
) -> bytes:
    """As `load_secret`. If a passphrase is needed and not given, ask(source's name) supplies it."""
    check_source(file, env)
    if file is not None:
        return _parse(_read(file), os.fspath(file), passphrase, ask)
    if env is None or env not in os.environ:
        raise Error(f"the environment variable {env} is not set")
    return _parse(os.environ[env], f"the environment variable {env}", passphrase, ask)


class SecretSource(NamedTuple):
    """How another process gets a secret. It can be pickled, since it holds none."""

    file: str | os.PathLike[str] | None = None
    env: str | None = None
    function: Callable[[], str | BytesLike] | None = None

    def check(self) -> None:
        if self.function is None:
            check_source(self.file, self.env)
        elif self.file is not None or self.env is not None:
            raise TypeError("give a secret file, a variable or a function, only one of the three")
        elif not callable(self.function):
            raise wrong_type("secret_function", "a function", self.function)

    def load(self) -> bytes:
        """The function may give the 32 bytes, or the text of a secret file."""
        self.check()
        if self.function is None:
            return load_secret(self.file, env=self.env)
        name, given = "the result of secret_function", self.function()
        if isinstance(given, str):
            return _parse(given, name)
        data = bytes(byte_string(given, name))
        return data if len(data) == _SECRET_BYTES else _parse(data, name)


def _read(file: str | os.PathLike[str]) -> bytes:
    with open(file, "rb") as stream:
        return stream.read(_MAX_FILE_BYTES + 1)


def _parse(
    text: str | bytes,
    source: str,
    passphrase: bytes | None = None,
    ask: Callable[[str], bytes] | None = None,
) -> bytes:
    if isinstance(text, str):  # whose white space may be any of Unicode's
        text = " ".join(text.split()).encode(errors="replace")
    try:
        secret = _native.parse_secret(text, passphrase)
    except Error as error:
        raise Error(error.reason.replace(_SUBJECT, source, 1)) from None
    if secret is not None:
        return secret
    if ask is None:
        raise Error(f"{source} needs its passphrase")
    return _parse(text, source, ask(source))


def is_secret_file(path: str, bare: bool) -> bool:
    """Whether the file starts as one that `ffperm keygen` writes, even if the rest is damaged.

    With `bare`, a file that holds only a secret, in hexadecimal or base64, counts too.
    """
    try:
        text = _read(path)
        # Zero bytes, and up to three more, are a Windows editor's UTF-16 and byte-order mark.
        heading = rb"[\x80-\xff]{0,3}\s*ffperm-[a-z]+-v[0-9]+\b"
        if len(text) <= _MAX_FILE_BYTES and re.match(heading, text.replace(b"\0", b"").lower()):
            return True
        return bare and _native.parse_secret(text, None) is not None
    except (OSError, Error):
        return False
