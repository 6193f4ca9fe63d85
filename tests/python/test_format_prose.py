"""`prose`: its pieces, its limits, and what it leaves as it is."""

import random
import string
import time
import unicodedata

import format_reference as reference
import pytest
from format_examples import NAMES, NOTE
from hypothesis import given, settings
from hypothesis import strategies as st

import ffperm

SECRET = bytes(range(32))
MIB = 2**20
PROSE = ffperm.Cipher(SECRET, "prose")
steps = st.integers(-3, 3) | st.integers(-(2**80), 2**80)
# Marks that compose with some letters, and vowel signs that compose, fall on both sides of cuts.
PARTS = [*NAMES, *"gG7 \n\x00\U0001fae9\u0303\u0323\u0bc6\u0bbe\u0e48", "g̃" * 60, "கொ" * 50]
notes = st.lists(st.sampled_from(PARTS), max_size=40).map(
    lambda parts: unicodedata.normalize("NFC", "".join(parts))
)


@settings(max_examples=25)
@given(notes, steps, steps)
def test_tokens_follow_the_specification_and_add_up(note, a, b):
    token = PROSE.encrypt(note, a)
    assert token == reference.encrypt(SECRET, "prose", note, a)
    assert unicodedata.is_normalized("NFC", token)
    assert len(token.encode()) == len(note.encode())
    assert PROSE.decrypt([token], a) == [note]
    assert PROSE.encrypt(token, b) == PROSE.encrypt(note, a + b)


def test_a_small_layout_is_permuted():
    values = [f"{a}-{b}\x01" for a in string.ascii_lowercase for b in string.digits]
    tokens = PROSE.encrypt(values)
    assert tokens != values
    assert sorted(tokens) == values


def test_a_column_gives_what_its_rows_give_alone(backend):
    generator = random.Random(1)
    rows = [NOTE[: generator.randrange(len(NOTE))] * generator.randrange(3) for _ in range(150)]
    ms = [generator.randrange(-5, 5) for _ in rows]
    tweaks = [generator.choice("abc") for _ in rows]
    alone = {tweak: ffperm.Cipher(SECRET, "prose", tweak.encode()) for tweak in "abc"}
    expected = [alone[t].encrypt(row, m) for row, m, t in zip(rows, ms, tweaks, strict=True)]
    assert ffperm.Cipher(SECRET, "prose", threads=2).encrypt(rows, ms, tweaks=tweaks) == expected


def test_no_piece_is_small():
    for count in range(103, 420):
        assert 26**51 <= PROSE.domain_size("a" * count) <= 26**103
    assert PROSE.domain_size("a" * 102) == 26**102


def test_equal_pieces_show_only_at_one_place_in_one_layout():
    first, second = (PROSE.encrypt("a" * 200 + end) for end in ("bc.", "xy."))
    assert first[:101] == second[:101]
    assert first[101:200] != second[101:200]
    assert first[:100] != PROSE.encrypt("a" * 200 + "bc!")[:100]
    twice = PROSE.encrypt("a" * 200)
    assert twice[:100] != twice[100:]


def test_a_value_with_nothing_to_encrypt_passes():
    values = ["", "?", "--", " \n", "👍", "\x00\x1b\x85", "\U0001fae9", "🏴\U000e0067\U000e007f"]
    assert PROSE.encrypt(values) == [PROSE.encrypt(value) for value in values] == values
    assert ffperm.Cipher(SECRET, "prose", missing=["", "-"]).encrypt(values) == values
    assert PROSE.domain_size("?") == 1


def test_min_domain_holds_for_each_piece():
    careful = ffperm.Cipher(SECRET, "prose", min_domain=1000)
    assert careful.encrypt(["ok", "?", "yes"], errors="null") == [None, None, PROSE.encrypt("yes")]


def test_no_token_equals_a_placeholder():
    letters = list(string.ascii_lowercase)
    long = PROSE.encrypt(NOTE)
    cipher = ffperm.Cipher(SECRET, "prose", missing=[*letters[:20], long])
    values = [*letters, *(letter + "\n" for letter in letters)]
    tokens = cipher.encrypt(values)
    assert (tokens[:20], sorted(tokens)) == (letters[:20], sorted(values))
    assert cipher.decrypt(tokens) == values
    assert cipher.encrypt(NOTE) == PROSE.encrypt(NOTE, 2)
    assert cipher.decrypt(cipher.encrypt(NOTE)) == NOTE


@pytest.mark.parametrize("unit", ["Call Mia. ", "g̃ж山", "\u0e48", "\u0303"])
def test_time_grows_with_the_length_alone(unit):
    def seconds_per_byte(size):
        note = unit * (size // len(unit.encode()))
        start = time.process_time()
        tokens = PROSE.encrypt([note])
        seconds = time.process_time() - start
        assert PROSE.decrypt(tokens) == [note]
        return seconds / size

    # A quadratic step would cost 32 times as much for each byte.
    assert seconds_per_byte(MIB) < 8 * seconds_per_byte(MIB // 32)


@pytest.mark.parametrize(
    ("value", "position", "reason"),
    [
        ("a" * (MIB + 1), None, "1 MiB"),
        ("ж" * (MIB // 2) + "?", None, "1 MiB"),
        ("é" * 5000 + "ᚠ", 5000, "none of the classes"),
        ("a" * 5000 + "e\u0301", 5001, "NFC"),
    ],
    ids=["long", "wide", "rune", "decomposed"],
)
def test_a_refusal_names_its_row_and_spares_the_others(value, position, reason):
    with pytest.raises(ffperm.Error, match=reason) as refusal:
        PROSE.encrypt([NOTE, value])
    assert (refusal.value.index, refusal.value.position) == (1, position)
    assert PROSE.encrypt([value, NOTE], errors="null") == [None, PROSE.encrypt(NOTE)]


def test_one_value_may_be_as_long_as_a_row():
    note = "Mia is doing well. " * 3000
    token = PROSE.encrypt(note)
    assert [token] == PROSE.encrypt([note])
    assert PROSE.decrypt(token) == note


def test_there_is_no_distance():
    with pytest.raises(ffperm.Error, match="no distance"):
        PROSE.distance("abc", "abc")
