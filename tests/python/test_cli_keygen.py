"""`keygen -` gives its secret to a pipe, and to nothing that others could read."""

import os
import pty
import subprocess

import pytest
from command import PROGRAM

import ffperm

KEYGEN = [*PROGRAM, "keygen", "-"]


def test_a_pipe_gets_the_secret_and_standard_error_its_fingerprint(monkeypatch):
    result = subprocess.run(KEYGEN, capture_output=True, text=True, check=True)
    monkeypatch.setenv("SECRET", result.stdout)
    secret = ffperm.load_secret(env="SECRET")
    assert ffperm.fingerprint(secret) in result.stderr
    assert secret.hex() not in result.stderr


def test_a_terminal_is_refused():
    ours, theirs = pty.openpty()
    result = subprocess.run(KEYGEN, stdout=theirs, stderr=subprocess.PIPE, text=True)
    for descriptor in ours, theirs:
        os.close(descriptor)
    assert (result.returncode, "never shown on a terminal" in result.stderr) == (1, True)


@pytest.mark.parametrize(("mode", "status"), [(0o644, 1), (0o600, 0)])
def test_a_redirection_needs_a_private_file(tmp_path, mode, status):
    path = tmp_path / "secret"
    with path.open("wb") as file:
        path.chmod(mode)
        assert subprocess.run(KEYGEN, stdout=file, stderr=subprocess.DEVNULL).returncode == status
    assert (path.stat().st_size == 0) == (status == 1)
