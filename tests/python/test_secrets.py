"""Secret files: the frozen samples, the ways they get saved, and the ways they get damaged."""

import base64
import hashlib
from pathlib import Path

import pytest

from ffperm import Error, fingerprint, load_secret
from ffperm._core.secrets import SecretSource

VECTORS = Path(__file__).parents[1] / "vectors"
STORED, DERIVED = VECTORS / "stored-v1.secret", VECTORS / "passphrase-v1.secret"
SECRET = bytes(range(32))
PASSPHRASE = "correct horse bättery"
# From the reference implementation of Argon2.
DERIVED_SECRET = bytes.fromhex("da2873f32680749e031e17a14d58aa8efe66ef76a3e23f78e4d95ec10dc59c06")


def test_the_frozen_files():
    assert load_secret(STORED) == SECRET
    assert load_secret(DERIVED, passphrase=PASSPHRASE) == DERIVED_SECRET
    assert load_secret(str(DERIVED), passphrase=PASSPHRASE.encode()) == DERIVED_SECRET


def test_the_fingerprint_is_as_specified():
    digest = hashlib.blake2b(key=SECRET, digest_size=32, person=b"ffperm id v1")
    assert fingerprint(SECRET) == digest.hexdigest()[:16]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("text", [STORED.read_text(), SECRET.hex().upper()], ids=["file", "hex"])
def test_a_file_that_an_editor_saved(tmp_path, encoding, text):
    path = tmp_path / "secret"
    path.write_bytes(("\r\n " + text.replace(" ", "\r\n") + " \r\n").encode(encoding))
    assert load_secret(path) == SECRET


@pytest.mark.parametrize("text", [STORED.read_text(), SECRET.hex()], ids=["file", "hex"])
def test_a_variable(monkeypatch, text):
    monkeypatch.setenv("SOME_SECRET", text)
    assert load_secret(env="SOME_SECRET") == SECRET


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        (SECRET.hex()[:-2], "neither"),
        (SECRET.hex() + "00", "neither"),
        (STORED.read_text().replace("=0001", "=0002"), "does not match its fingerprint"),
        (STORED.read_text()[:60], "damaged"),
        (STORED.read_text() * 2, "damaged"),
        (STORED.read_text().replace("v1", "v2"), "later ffperm"),
        (STORED.read_text() * 100, "too large"),
        (DERIVED.read_text().replace("passes=2", "passes=4000000000"), "passes must be"),
        (DERIVED.read_text().replace("kib=1024", "kib=99999999999"), "passes must be"),
    ],
    ids=range(10),
)
def test_damage_is_named_and_not_shown(tmp_path, text, cause):
    path = tmp_path / "secret"
    path.write_text(text)
    with pytest.raises(Error, match=cause) as caught:
        load_secret(path, passphrase=PASSPHRASE)
    assert SECRET.hex()[8:24] not in str(caught.value)


@pytest.mark.parametrize(
    ("path", "passphrase", "cause"),
    [
        (DERIVED, None, "needs its passphrase"),
        (DERIVED, PASSPHRASE + " ", "passphrase is wrong"),
        (DERIVED, "", "passphrase is empty"),
        (STORED, PASSPHRASE, "takes no passphrase"),
    ],
)
def test_the_wrong_passphrase(path, passphrase, cause):
    with pytest.raises(Error, match=cause):
        load_secret(path, passphrase=passphrase)


@pytest.mark.parametrize("source", ["file", "env"])
@pytest.mark.parametrize("text", [STORED.read_text(), SECRET.hex()], ids=["file", "hex"])
def test_a_secret_given_for_its_name_is_not_echoed(source, text):
    with pytest.raises(Error, match="not the secret") as caught:
        load_secret(**{source: text})
    assert SECRET.hex() not in str(caught.value)


def test_exactly_one_source_that_exists(monkeypatch):
    monkeypatch.delenv("SOME_SECRET", raising=False)
    with pytest.raises(Error, match="SOME_SECRET is not set"):
        load_secret(env="SOME_SECRET")
    for arguments in {}, {"file": STORED, "env": "SOME_SECRET"}, {"file": 0}, {"file": SECRET}:
        with pytest.raises(TypeError):
            load_secret(**arguments)


@pytest.mark.parametrize("encode", [base64.b64encode, base64.urlsafe_b64encode])
def test_base64_as_a_key_manager_gives_it(monkeypatch, encode):
    secret = bytes(range(224, 256))
    monkeypatch.setenv("SOME_SECRET", encode(secret).decode() + "\n")
    assert load_secret(env="SOME_SECRET") == secret
    text = encode(hashlib.sha256(secret).digest()).decode()
    for source in {"env": text}, {"env": text.rstrip("=")}, {"file": text.rstrip("=")}:
        with pytest.raises(Error, match="not the secret"):
            load_secret(**source)


@pytest.mark.parametrize(
    "given", [SECRET, bytearray(SECRET), STORED.read_text(), base64.b64encode(SECRET)], ids=range(4)
)
def test_a_function_gives_the_secret_or_its_text(given):
    assert SecretSource(function=lambda: given).load() == SECRET


def test_a_function_that_gives_no_secret():
    with pytest.raises(Error, match="secret_function holds neither"):
        SecretSource(function=lambda: SECRET[:16]).load()
    for source in SecretSource(function=dict), SecretSource(STORED, function=bytes):
        with pytest.raises(TypeError):
            source.load()
