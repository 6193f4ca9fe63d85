"""Running the `ffperm` command, in this process where that shows enough."""

import signal
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import ffperm
from ffperm._cli import main

SECRET_FILE = Path(__file__).resolve().parents[1] / "vectors" / "stored-v1.secret"
SECRET = ffperm.load_secret(SECRET_FILE)
KEY = ["-k", str(SECRET_FILE)]
PROGRAM = [sys.executable, "-m", "ffperm"]
CARDS = ["4111111111111111", "5500005555555559", "378282246310005"]


def token(spec, value, tweak=b"", m=1):
    return ffperm.Cipher(SECRET, spec, tweak).encrypt(value, m)


class Result(NamedTuple):
    status: int
    output: bytes
    errors: str

    @property
    def lines(self):
        assert self.status == 0, self.errors
        return self.output.decode().splitlines()


@pytest.fixture(name="cli")
def cli_fixture(capfdbinary, monkeypatch, tmp_path):
    """cli(*arguments) runs in an empty folder. `data` becomes the file of --input."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(*arguments, data=None):
        if data is not None:
            Path("input").write_bytes(data.encode() if isinstance(data, str) else data)
            arguments += ("-i", "input")
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as exited:
            status = exited.code
        output, errors = capfdbinary.readouterr()
        return Result(status, output, errors.decode())

    return run
