"""The output goes where its name says, over no secret, and is no more open than the input."""

import gzip
import os
import subprocess
from pathlib import Path

import pytest
from command import KEY, PROGRAM, SECRET, cli_fixture, token  # noqa: F401

LINES = [*KEY, "-f", "text"]


@pytest.mark.parametrize("spelling", ["h", "./h", "soft", "hard", "other"])
def test_no_secret_is_overwritten(cli, spelling):
    for name in "h", "other":
        Path(name).write_text(SECRET.hex())
    os.symlink("h", "soft")
    os.link("h", "hard")
    for command in ["encrypt", "-f", "text", "Ada"], ["shuffle", "5"]:
        result = cli(*command, "-k", "h", "-o", spelling)
        assert (result.status, "never overwritten" in result.errors) == (1, True)
    assert cli("encrypt", "-k", "h", "-f", "text", "-i", "h", "-o", "h").status == 1
    assert Path("h").read_text() == Path("other").read_text() == SECRET.hex()


def test_nor_is_one_appended_to(tmp_path):
    (tmp_path / "h").write_text(SECRET.hex())
    with (tmp_path / "h").open("ab") as secret:
        command = [*PROGRAM, "encrypt", "-k", tmp_path / "h", "-f", "text", "Ada"]
        assert subprocess.run(command, stdout=secret, stderr=subprocess.DEVNULL).returncode == 1
    assert (tmp_path / "h").read_text() == SECRET.hex()


@pytest.mark.parametrize(
    "options",
    [
        ["keep.txt", "-o", "keep.txt"],
        ["-i", "keep.txt", "-i", "other.txt"],
        ["-i", "keep.txt", "-t", "a", "-t", "b"],
        ["-i", "keep.txt", "-o", "new/"],
        ["-i", "keep.txt", "-o", "x.zip"],
        ["-i", "keep.txt", "-o", "x.parquet"],
        ["-i", "keep.txt", "--header-line", "2"],
        ["-i", "keep.txt", "--rejects", "out", "-o", "./out"],
    ],
    ids=" ".join,
)
def test_no_argument_is_ignored(cli, options):
    Path("keep.txt").write_text("Ada\n")
    assert cli("encrypt", *LINES, *options).status in (1, 2)
    assert (os.listdir(), Path("keep.txt").read_text()) == (["keep.txt"], "Ada\n")


def test_gzip_in_and_out(cli):
    assert cli("encrypt", *KEY, "-c", "a=text", "-o", "x.csv.gz", data="a\nAda\n").status == 0
    zipped = Path("x.csv.gz").read_bytes()
    assert gzip.decompress(zipped).decode() == f"a\n{token('text', 'Ada')}\n"
    assert cli("decrypt", *KEY, "-c", "a=text", data=zipped).lines == ["a", "Ada"]
    assert "cut short" in cli("decrypt", *KEY, "-c", "a=text", data=zipped[:-5]).errors


def test_a_descriptor_is_appended_to(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("ab") as output:
        subprocess.run([*PROGRAM, "encrypt", *LINES, "Ada", "-o", "/dev/fd/1"], stdout=output)
    assert log.read_text() == f"earlier\n{token('text', 'Ada')}\n"


@pytest.mark.parametrize("mode", [0o600, 0o640])
def test_a_new_file_is_no_more_open_than_its_input(cli, mode):
    Path("tokens").write_text("Ada\n")
    os.chmod("tokens", mode)
    assert cli("decrypt", *LINES, "-i", "tokens", "-o", "plain").status == 0
    assert os.stat("plain").st_mode & 0o777 & ~mode == 0


def test_a_path_that_names_a_value(cli):
    os.mkdir("name=Ada")
    Path("name=Ada/a.csv").write_text("name\nAda\n")
    options = [*KEY, "-c", "name=text", "-i", "name=Ada/a.csv", "-o"]
    inside, outside = cli("encrypt", *options, "name=Ada/b.csv"), cli("encrypt", *options, "b.csv")
    assert (inside.status, outside.status) == (1, 0)
    assert all("path" in r.errors and "Ada" not in r.errors for r in (inside, outside))
