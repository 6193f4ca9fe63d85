"""The command on secrets, values, lines and ranges."""

import os
import stat
from pathlib import Path

import pytest
from command import CARDS, KEY, SECRET, SECRET_FILE, cli_fixture, token  # noqa: F401

import ffperm


def test_keygen_writes_a_private_file_once(cli):
    (name,) = cli("keygen", "key").lines
    secret = ffperm.load_secret("key")
    assert stat.S_IMODE(os.stat("key").st_mode) == 0o600
    assert cli("fingerprint", "-k", "key").lines == [name] == [ffperm.fingerprint(secret)]
    assert cli("keygen", "other").lines != [name]
    os.symlink("nowhere", "link")
    for path in "key", "link":
        result = cli("keygen", path)
        assert (result.status, "never overwrites" in result.errors) == (1, True)
    assert ffperm.load_secret("key") == secret
    assert not Path("nowhere").exists()


def test_keygen_from_a_passphrase(cli, monkeypatch):
    monkeypatch.setenv("PHRASE", "open sésame")
    (name,) = cli("keygen", "key", "--passphrase-env", "PHRASE").lines
    secret = ffperm.load_secret("key", passphrase="open sésame")
    assert ffperm.fingerprint(secret) == name
    assert secret.hex() not in Path("key").read_text()
    assert " passes=3 memory_kib=262144 " in Path("key").read_text()


def test_a_secret_from_a_variable(cli, monkeypatch):
    monkeypatch.setenv("HELD", SECRET.hex())
    assert cli("fingerprint", "--secret-env", "HELD").lines == [ffperm.fingerprint(SECRET)]


@pytest.mark.parametrize(
    "option", ["--secret", "--secret-env", "--secret-file", "--passphrase-env"]
)
def test_a_secret_in_an_argument_is_refused_and_not_echoed(cli, option):
    others = [] if option.startswith("--secret-") else KEY
    result = cli("fingerprint", *others, option, SECRET.hex())
    assert result.status != 0
    assert SECRET.hex() not in result.errors


@pytest.mark.parametrize(("text", "m"), [("1", 1), ("-7", -7), ("10^30", 10**30)])
def test_values(cli, text, m):
    options = [*KEY, "-f", "card", "-t", "shöp", "-m", text]
    tokens = cli("encrypt", *options, *CARDS).lines
    assert tokens == token("card", CARDS, "shöp".encode(), m)
    assert cli("decrypt", *options, *tokens).lines == CARDS


def test_a_code_decrypts_to_text_with_its_spaces(cli):
    assert cli("decrypt", *KEY, "-f", "code:8", " " + token("code:8", 42)).lines == [" 42"]


def test_rekey(cli):
    cli("keygen", "new")
    old = [*KEY, "-f", "card", "-t", "a", "-m", "3", token("card", CARDS[0], b"a", 3)]
    moved = ffperm.Cipher(ffperm.load_secret("new"), "card", b"a").encrypt(CARDS[0], 3)
    assert cli("rekey", *old, "--to-secret-file", "new").lines == [moved]
    assert cli("rekey", *old, "--to-tweak", "").lines == [token("card", CARDS[0], m=3)]


def test_lines_keep_their_ends_blanks_and_padding(cli):
    layout = "\ufeff{}\r\n\r\n  {}\t\n \r{}"
    result = cli("encrypt", *KEY, "-f", "card", data=layout.format(*CARDS).encode("utf-16-le"))
    assert result.output.decode("utf-16-le") == layout.format(*token("card", CARDS))


def test_a_bad_value_is_placed_and_not_shown(cli):
    result = cli("encrypt", *KEY, "-f", "digits", "123456", "98765x")
    assert (result.status, result.output) == (1, b"")
    assert result.errors.startswith("ffperm: value 2, character 6: ")
    result = cli("encrypt", *KEY, "-f", "digits", data="12345678\r\n" * 30_000 + "  98765x\n")
    assert result.errors.startswith("ffperm: line 30001, character 8: ")
    assert "98765" not in result.errors


def test_a_result_cannot_split_its_line(cli):
    result = cli("encrypt", *KEY, "-f", "alphabet:a\n", "a" * 40)
    assert (result.status, "line break" in result.errors) == (1, True)


def test_min_domain(cli):
    assert cli("encrypt", *KEY, "-f", "digits", "--min-domain", "10^3", "123").status == 0
    assert cli("encrypt", *KEY, "-f", "digits", "--min-domain", "10^3", "12").status == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("encrypt -f card -m 0 1", "unchanged"),
        ("decrypt -f card -m 0^1 1", "unchanged"),
        ("encrypt -f crad 1", "--format, character 1"),
        ("encrypt -c pan", "NAME=SPEC"),
        ("encrypt -c pan=card table.csv", "--input"),
        ("encrypt -f card --tweak-column id", "--tweak-column does not go"),
        ("encrypt -f card -i file 1", "--input does not go"),
        ("encrypt -f card --encoding rot13", "text encoding"),
        ("rekey -f card 1", "are the old ones"),
        ("shuffle 10 --shard 2/2", "from 0 to K - 1"),
        ("shuffle 10 --epoch 1", "goes with --seed"),
        ("shuffle 9..1", "LO is above HI"),
        ("cycles 9999^9999", "too large"),
    ],
)
def test_a_wrong_command_line(cli, arguments, cause):
    result = cli(*arguments.split(), *KEY)
    assert (result.status, result.output) == (2, b"")
    assert cause in result.errors


def test_a_secret_file_is_no_place_for_output(cli):
    Path("copy").write_bytes(SECRET_FILE.read_bytes())
    assert cli("encrypt", *KEY, "-f", "digits", "123", "-o", "copy").status == 1
    assert ffperm.load_secret("copy") == SECRET


@pytest.mark.parametrize(
    ("source", "order"),
    [
        ([*KEY, "-t", "a"], ffperm.Key(SECRET, 20_000, b"a").encrypt(range(20_000))),
        (["--seed", "7", "--epoch", "2"], list(ffperm.shuffled(20_000, 7, 2))),
    ],
    ids=["secret", "seed"],
)
def test_shuffle_shards_and_resumes(cli, source, order):
    def shuffle(*arguments):
        return list(map(int, cli("shuffle", *source, *arguments).lines))

    assert shuffle("20000") == order
    assert shuffle("20000", "--shard", "1/3", "--skip", "5", "--count", "4") == order[1::3][5:9]
    assert shuffle("--count", "3", "--", "-5..19994") == [value - 5 for value in order[:3]]
    assert shuffle("20000", "--skip", "20000") == shuffle("0") == []


@pytest.mark.parametrize("bits", [64, 100])
def test_shuffle_to_the_end_of_a_huge_range(cli, bits):
    n = 2**bits
    lines = cli("shuffle", *KEY, f"2^{bits}", "--skip", n - 2).lines
    assert list(map(int, lines)) == ffperm.Key(SECRET, n).encrypt([n - 2, n - 1])


def test_cycles(cli):
    assert cli("cycles", *KEY, "2001", "--shape", "involution").lines == [
        "length  cycles   share",
        "     2   1,000  100.0%  " + "#" * 40,
        "     1       1    0.0%",
    ]
    rows = [line.replace(",", "").split() for line in cli("cycles", *KEY, "2^100").lines[1:]]
    lengths = [int(row[0]) for row in rows for _ in range(int(row[1]))]
    drawn = [length for length, _ in ffperm.Key(SECRET, 2**100).cycle_structure]
    assert lengths == sorted(drawn, reverse=True)
