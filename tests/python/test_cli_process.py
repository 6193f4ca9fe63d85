"""The command as a Unix process: files, pipes, signals and terminals."""

import os
import pty
import resource
import select
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest
from command import CARDS, KEY, PROGRAM, SECRET_FILE, cli_fixture, token  # noqa: F401

ENCRYPT = ["encrypt", *KEY, "-f", "card"]
ENDLESS = [*PROGRAM, "shuffle", *KEY, "2^60"]
PATIENCE = 60
DERIVED = SECRET_FILE.with_name("passphrase-v1.secret")


def read_until(descriptor, text):
    seen = b""
    while text not in seen:
        assert select.select([descriptor], [], [], PATIENCE)[0], seen
        data = os.read(descriptor, 4096)
        assert data, seen
        seen += data
    return seen


def test_a_file_is_replaced_in_place_through_its_link_with_its_mode(cli):
    Path("cards").write_text(CARDS[0])
    os.chmod("cards", 0o640)
    os.symlink("cards", "link")
    assert cli(*ENCRYPT, "-i", "cards", "-o", "link").status == 0
    assert Path("cards").read_text() == token("card", CARDS[0])
    assert (stat.S_IMODE(os.stat("cards").st_mode), Path("link").is_symlink()) == (0o640, True)


def test_a_bad_last_line_leaves_the_file_whole(cli):
    text = f"{CARDS[0]}\n" * 20_000 + "bad\n"
    assert cli(*ENCRYPT, "-o", "input", data=text).status == 1
    assert (os.listdir(), Path("input").read_text()) == (["input"], text)


@pytest.mark.parametrize("option", [["-i", "no/file"], ["-o", "no/file", CARDS[0]]])
def test_a_missing_path_is_named(cli, option):
    assert cli(*ENCRYPT, *option) == (1, b"", "ffperm: no/file: No such file or directory\n")


def test_a_full_disk_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    result = subprocess.run(
        [*ENDLESS, "-o", tmp_path / "out"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6)),
        capture_output=True,
        timeout=PATIENCE,
    )
    assert (result.returncode, result.stderr) == (1, b"ffperm: File too large\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_partial_file(tmp_path, number):
    with subprocess.Popen(
        [*PROGRAM, *ENCRYPT, "-o", tmp_path / "out"],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
    ) as process:
        process.stdin.write(f"{CARDS[0]}\n".encode())
        deadline = time.monotonic() + PATIENCE
        while not any(path.stat().st_size for path in tmp_path.iterdir()):
            assert time.monotonic() < deadline
            time.sleep(0.01)
        process.send_signal(number)
        assert (process.wait(PATIENCE), process.stderr.read()) == (-number, b"")
    assert not list(tmp_path.iterdir())


def test_a_closed_pipe_ends_it_in_silence():
    with subprocess.Popen(ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (-signal.SIGPIPE, b"")


def test_each_line_is_answered_as_it_comes():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*PROGRAM, *ENCRYPT], **pipes) as process:
        for card in CARDS:
            process.stdin.write(f"{card}\n".encode())
            assert read_until(process.stdout.fileno(), b"\n").decode() == token("card", card) + "\n"


def test_output_appended_to_the_input_is_refused(tmp_path):
    path = tmp_path / "cards"
    path.write_text(CARDS[0])
    with path.open("a") as output:
        result = subprocess.run([*PROGRAM, *ENCRYPT, "-i", path], stdout=output, timeout=PATIENCE)
    assert (result.returncode, path.read_text()) == (1, CARDS[0])


@pytest.fixture
def terminal():
    ends = pty.openpty()
    yield ends
    for end in ends:
        os.close(end)


def test_a_terminal_shows_progress(terminal):
    ours, theirs = terminal
    with subprocess.Popen(ENDLESS, stdout=subprocess.DEVNULL, stderr=theirs) as process:
        try:
            assert b"]   0%" in read_until(ours, b"values")
        finally:
            process.terminate()


def test_a_passphrase_is_asked_for_without_an_echo(terminal):
    ours, theirs = terminal
    command = [*PROGRAM, "fingerprint", "-k", DERIVED]
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], theirs)
    with subprocess.Popen(command, start_new_session=True, **streams):
        read_until(ours, b"Passphrase for")
        os.write(ours, "correct horse bättery\n".encode())
        assert b"horse" not in read_until(ours, DERIVED.read_bytes().strip()[-16:])


def test_piped_data_is_not_taken_for_a_passphrase():
    result = subprocess.run(
        [*PROGRAM, "fingerprint", "-k", DERIVED],
        input="correct horse bättery\n".encode(),
        start_new_session=True,
        capture_output=True,
    )
    assert (result.returncode, b"use --passphrase-env" in result.stderr) == (1, True)


def test_parquet_without_pyarrow_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "pip install pyarrow" in cli("encrypt", *KEY, "-c", "a=card", data=b"PAR1\0").errors


@pytest.mark.parametrize("command", ["encrypt", "decrypt", "rekey --to-tweak new"])
def test_values_load_nothing_that_only_files_need(command):
    """Their time goes on imports."""
    program = """
import sys
before = set(sys.modules)
from ffperm._cli import main
print(main(), *set(sys.modules) - before, file=sys.stderr)
"""
    arguments = [*command.split(), *KEY, "-f", "digits", *map(str, range(10**6, 10**6 + 200))]
    result = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True)
    status, *loaded = result.stderr.decode().split()
    assert (status, len(result.stdout.split())) == ("0", 200)
    assert "ffperm._cli.convert" in loaded
    slow = {"numpy", "pyarrow", "ffperm._scan", "ffperm._arrays", "ffperm._tables.files"}
    slow |= {"dataclasses", "difflib", "getpass", "gzip", "hashlib", "json", "tempfile"}
    slow |= {"threading", "tomli", "tomllib"}
    assert slow & set(loaded) == set()
