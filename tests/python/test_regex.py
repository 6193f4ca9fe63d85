"""The regex format, against brute force over Python's re."""

import itertools
import re

import format_reference as reference
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ffperm

SECRET = bytes(range(32))
PRINTABLE = "".join(map(chr, range(32, 127)))


def cipher_of(pattern):
    return ffperm.Cipher(SECRET, "regex:" + pattern)


def check_against_re(pattern, symbols, length):
    """`symbols` holds every character that a match can."""
    cipher, compiled = cipher_of(pattern), re.compile(pattern, re.ASCII)
    texts = list(map("".join, itertools.product(sorted(symbols), repeat=length)))
    matches = list(filter(compiled.fullmatch, texts))
    if matches:
        assert cipher.domain_size(matches[0]) == len(matches)
    if len(matches) > 1:
        ranked = reference.rank("regex", matches[0], matches)
        ranks = reference.key_of(SECRET, "regex", ranked).encrypt(list(range(len(matches))))
        assert cipher.encrypt(matches) == [matches[rank] for rank in ranks]
    others = sorted(set(texts) - set(matches))
    for text in others[:: len(others) // 100 + 1]:
        with pytest.raises(ffperm.Error, match="pattern"):
            cipher.domain_size(text)


patterns = st.recursive(
    st.sampled_from(["a", "b", "c", "é", "[ab]", "[a-cé]", "[é😀b]", "[a-c]", "()"]),
    lambda parts: st.one_of(
        st.lists(parts, min_size=2, max_size=3).map("".join),
        st.lists(parts | st.just(""), min_size=2, max_size=3).map(lambda p: f"({'|'.join(p)})"),
        st.builds(
            "(?:{}){}".format,
            parts,
            st.sampled_from(["*", "+", "?", "{2}", "{0}", "{1,3}", "{2,}", "{,2}", "+?"]),
        ),
    ),
    max_leaves=8,
)


@given(patterns, patterns)
def test_generated_patterns_rank_as_brute_force_does(first, second):
    for length in range(5):
        check_against_re(f"{first}{second}|({second})+", "abcé😀", length)


@pytest.mark.parametrize(
    "pattern",
    [
        r".\d",
        r"\w\W|\D\s",
        r"\S[^a-y\d]",
        r"[]a][^]b]",
        r"[a-][-b]|[+-/][\]\\]",
        r"[\w.-][^\W_]",
        r"[a-cb-fe][x-x\^^$]",
        r"^a\d$|^b[.*]$",
        r"\x41[\u0061-\U00000063]|\.\*|]}|\ \-",
    ],
)
def test_classes_and_escapes_mean_what_they_do_in_python(pattern):
    check_against_re(pattern, PRINTABLE, 2)


def test_listed_characters_may_be_any():
    check_against_re(
        r"[\t\n\v\f\r\x00][\ud7fe-\ue001\U0010ffff]",
        "\0\t\n\v\f\r\ud7fe\ud7ff\ue000\ue001\U0010ffff",
        2,
    )


@pytest.mark.parametrize("length", [63, 64, 65, 127, 128, 129])
def test_both_sides_of_each_word(length):
    value = "x" + ("01" * length)[:length]
    expected = reference.encrypt(SECRET, "regex", value, matches=[["x"] + ["01"] * length])
    cipher = cipher_of("x[01]*")
    assert cipher.domain_size(value) == 2**length
    assert cipher.encrypt(value) == expected
    assert cipher.decrypt(expected) == value


def test_more_lengths_than_tables_are_kept():
    values = ["x" * length + "12345678" for length in range(250, 270)] * 2
    tokens = cipher_of(r"x*\d{8}").encrypt(values)
    assert tokens == [cipher_of(r"x*\d{8}").encrypt(value) for value in values]
    assert len({token[-8:] for token in tokens}) == 20


def test_the_matches_of_a_length_settle_its_tokens():
    same = [r"\d{7}", "[0-9]{7}", r"^\d\d(?:[0-4]|[5-9]){5}$", r"\d+", r"\d{3,9}|[a-z]{8}"]
    assert len({cipher_of(pattern).encrypt("1234567") for pattern in same}) == 1
    assert (
        cipher_of("[a-z]{7}").encrypt("abcdefg") != cipher_of("[A-Z]{7}").encrypt("ABCDEFG").lower()
    )


@pytest.mark.parametrize(
    ("pattern", "position", "reason"),
    [
        ("", 0, "empty"),
        ("é(b", 1, "not closed"),
        ("a)", 1, "closes no group"),
        ("a[b", 1, "not closed"),
        ("[a-", 0, "not closed"),
        ("[]", 0, "not closed"),
        ("[z-a]", 1, "backwards"),
        (r"[\d-x]", 1, "each end"),
        (r"[a-\d]", 1, "each end"),
        ("[[:alpha:]]", 1, "POSIX"),
        ("[^ -~]", 0, "no printable"),
        ("*a", 0, "nothing to repeat"),
        ("a|{2}", 2, "nothing to repeat"),
        ("a*+", 2, "cannot follow"),
        ("a{2}{3}", 4, "cannot follow"),
        ("a{", 2, "expected {N}"),
        ("a{2", 3, "expected {N}"),
        ("a{3,2}", 1, "backwards"),
        ("a{4097}", 2, "limit of 4,096"),
        ("a{99999999999999999999999}", 2, "limit of 4,096"),
        ("(?=a)", 1, "only groups"),
        ("(?i)a", 1, "only groups"),
        (r"(a)\1", 3, "escape is not known"),
        (r"a\b", 1, "escape is not known"),
        (r"\x4g", 3, "hexadecimal"),
        (r"\ud800", 0, "not a Unicode"),
        (r"\U00110000", 0, "not a Unicode"),
        ("a\\", 1, "backslash"),
        ("a^b", 1, "anchor"),
        ("(a$)", 2, "anchor"),
        ("(" * 65 + "a" + ")" * 65, 64, "limit of 64"),
        ("a" * 16385, 16384, "limit of 16,384"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_pattern_is_refused_with_its_position(pattern, position, reason):
    with pytest.raises(ffperm.Error, match=re.escape(reason)) as refusal:
        cipher_of(pattern)
    assert refusal.value.position == len("regex:") + position


SCATTERED = "[" + "".join(chr(0x4E00 + 2 * i) for i in range(2000)) + "]"


@pytest.mark.parametrize(
    ("pattern", "value", "limit"),
    [
        ("(a|b)*a(a|b){40}", "", "10,000 DFA states"),
        ("((a{4096}){4096}){4096}", "", "50,000 parts"),
        ("(((){4096}){4096}){4096}", "", "50,000 parts"),
        ("(a?){4096}", "", "4,000,000 steps"),
        (f"({SCATTERED}?){{4096}}", "", "4,000,000 steps"),
        ("(a|b)*a(a|b){11}", "a" * 300, "2,000,000 steps"),
        (SCATTERED + "+", "一" * 17, "32,768 transitions"),
        (".*", "a" * 624, r"2\^4096"),
        ("a*[ab]", "a" * 4097, "4,096 characters"),
    ],
    ids=lambda value: value[:24],
)
def test_each_limit_is_named(pattern, value, limit):
    with pytest.raises(ffperm.Error, match="limit of " + limit):
        cipher_of(pattern).encrypt(value)


def test_the_limits_leave_room():
    assert cipher_of("(" * 64 + "[ab]" + ")" * 64).domain_size("a") == 2
    assert cipher_of("[01]{4096}").domain_size("0" * 4096) == 2**4096
    address = "a" * 64 + "@" + "b" * 185 + ".com"
    cipher = cipher_of(r"[\w.+-]{1,64}@[a-zA-Z0-9.-]{1,253}\.[a-zA-Z]{2,6}")
    assert cipher.decrypt(cipher.encrypt(address)) == address
