"""Secret files, whose format docs/specification.md specifies."""

import os
import re
from collections.abc import Callable

from . import _native
from ._arguments import BytesLike, byte_string, wrong_type
from ._errors import Error

# libsodium's "moderate" cost.
_PASSES, _MEMORY_KIB = 3, 256 * 1024
# A damaged cost must not hold the machine for hours.
_MAX_PASSES, _MAX_MEMORY_KIB = 64, 4 * 1024 * 1024
_MAX_FILE_BYTES = 4096
_SALT_BYTES = 16

_HEADING = r"ffperm-[a-z]+-v[0-9]+\b"
_SECRET = "[0-9a-f]{64}"
_FINGERPRINT = "fingerprint=(?P<fingerprint>[0-9a-f]{16})"
_STORED = f"ffperm-secret-v1 secret=(?P<secret>{_SECRET}) {_FINGERPRINT}"
_DERIVED = (
    "ffperm-passphrase-v1 salt=(?P<salt>[0-9a-f]{32}) passes=(?P<passes>[0-9]+) "
    f"memory_kib=(?P<memory_kib>[0-9]+) {_FINGERPRINT}"
)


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

    Either may instead hold just the secret's 64 hexadecimal digits. `passphrase` is for a file that
    was made from one.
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
    if re.fullmatch(f"(?is)\\s*{_SECRET}\\s*|.*secret={_SECRET}.*", str(file or env)):
        raise Error("give the name of the file or variable that holds the secret, not the secret")


def read_secret(
    file: str | os.PathLike[str] | None,
    env: str | None,
    passphrase: bytes | None,
    ask: Callable[[str], bytes] | None,
) -> bytes:
    """As `load_secret`. If a passphrase is needed and not given, ask(source's name) supplies it."""
    check_source(file, env)
    source, text = _read(file, env)
    words = " ".join(text.lower().split())
    if derived := re.fullmatch(_DERIVED, words):
        if passphrase is None:
            if ask is None:
                raise Error(f"{source} needs its passphrase")
            passphrase = ask(source)
        return _derive(derived, source, passphrase)
    secret = _stored_secret(words, source)
    if passphrase is not None:
        raise Error(f"{source} holds a secret, and takes no passphrase")
    return secret


def _read(file: str | os.PathLike[str] | None, env: str | None) -> tuple[str, str]:
    if file is None:
        if env is None or env not in os.environ:
            raise Error(f"the environment variable {env} is not set")
        return f"the environment variable {env}", os.environ[env]
    with open(file, "rb") as stream:
        data = stream.read(_MAX_FILE_BYTES + 1)
    if len(data) > _MAX_FILE_BYTES:
        raise Error(f"{os.fspath(file)} is too large to be a secret file")
    # The text is ASCII, so this undoes a Windows editor's byte-order mark, and its UTF-16.
    unmarked = re.sub(rb"\A(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", data).replace(b"\0", b"")
    return os.fspath(file), unmarked.decode("ascii", "replace")


def _stored_secret(words: str, source: str) -> bytes:
    if re.fullmatch(_SECRET, words):
        return bytes.fromhex(words)
    if stored := re.fullmatch(_STORED, words):
        secret = bytes.fromhex(stored["secret"])
        if fingerprint(secret) != stored["fingerprint"]:
            raise Error(f"{source} is damaged: its secret does not match its fingerprint")
        return secret
    if not words:
        raise Error(f"{source} is empty")
    if re.match(r"ffperm-(secret|passphrase)-v1\b", words):
        raise Error(f"{source} is damaged: a field is missing, extra or of the wrong length")
    if re.match(_HEADING, words):
        raise Error(f"{source} is of a kind that needs a later ffperm")
    raise Error(f"{source} holds neither what `ffperm keygen` writes nor 64 hexadecimal digits")


def _derive(fields: re.Match[str], source: str, passphrase: bytes) -> bytes:
    passes, memory_kib = int(fields["passes"]), int(fields["memory_kib"])
    if not (1 <= passes <= _MAX_PASSES and 8 <= memory_kib <= _MAX_MEMORY_KIB):
        raise Error(
            f"{source} is damaged: passes must be from 1 to {_MAX_PASSES}, and memory_kib from 8 "
            f"to {_MAX_MEMORY_KIB}"
        )
    salt = bytes.fromhex(fields["salt"])
    secret = _native.secret_from_passphrase(passphrase, salt, passes, memory_kib)
    if fingerprint(secret) != fields["fingerprint"]:
        raise Error(f"the passphrase is wrong for {source}")
    return secret


def is_secret_file(path: str, bare: bool) -> bool:
    """Whether `ffperm keygen` wrote the file, or with `bare`, it is 64 hexadecimal digits."""
    try:
        text = _read(path, None)[1].strip().lower()
    except (OSError, Error):
        return False
    return bool(re.match(_HEADING, text) or (bare and re.fullmatch(_SECRET, text)))
