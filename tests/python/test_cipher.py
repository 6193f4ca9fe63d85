"""The calls of ffperm.Cipher, whatever the format."""

import pickle
import random

import numpy as np
import pytest

import ffperm

SECRET = bytes(range(32))


def numbers(count, lengths=(7, 8, 16, 25, 45)):
    draw = random.Random(1)
    return ["".join(draw.choices("0123456789", k=draw.choice(lengths))) for _ in range(count)]


def test_a_row_gets_what_a_cipher_with_its_tweak_would_give():
    values = numbers(60)
    tweaks = [bytes(size) for size in (0, 1, 16, 17, 65536)] * 12
    steps = [(-3) ** i for i in range(60)]
    cipher = ffperm.Cipher(SECRET, "digits")
    tokens = cipher.encrypt(values, steps, tweaks=tweaks)
    assert tokens == [
        ffperm.Cipher(SECRET, "digits", tweak).encrypt(value, m)
        for value, m, tweak in zip(values, steps, tweaks, strict=True)
    ]
    assert cipher.decrypt(tokens, steps, tweaks=tweaks) == values
    assert cipher.encrypt(values[1], steps[1], tweaks=[tweaks[1]]) == tokens[1]


def test_every_byte_of_a_tweak_counts():
    tweaks = [bytes(65536)] + [bytes(at) + b"x" + bytes(65535 - at) for at in (0, 200, 65535)]
    assert len({ffperm.Cipher(SECRET, "digits", t).encrypt("1" * 16) for t in tweaks}) == 4
    with pytest.raises(ffperm.Error, match="65,536"):
        ffperm.Cipher(SECRET, "digits", bytes(65537))


def test_tweaks_are_refused_on_a_cipher_that_has_one():
    plain, tweaked = ffperm.Cipher(SECRET, "digits"), ffperm.Cipher(SECRET, "digits", b"t")
    with pytest.raises(ffperm.Error, match="tweak"):
        tweaked.encrypt(["12"], tweaks=[b"a"])
    with pytest.raises(ffperm.Error, match="tweak"):
        plain.rekey(["12"], tweaked, tweaks=[b"a"])


@pytest.mark.parametrize("m", [1, -5, 2**100, list(range(20))])
@pytest.mark.parametrize("tweaks", [None, list("abcd") * 5])
def test_rekey_equals_decrypting_and_encrypting(m, tweaks):
    old, new = ffperm.Cipher(SECRET, "digits"), ffperm.Cipher(bytes(32), r"regex:\d+")
    values = numbers(20)
    tokens = old.encrypt(values, m, tweaks=tweaks)
    assert old.rekey(tokens, new, m, tweaks=tweaks) == new.encrypt(values, m, tweaks=tweaks)


def test_rekey_can_widen_a_range_and_refuses_what_does_not_fit():
    narrow, wide = ffperm.Cipher(SECRET, "int:0..99"), ffperm.Cipher(SECRET, f"int:0..{10**12}")
    assert wide.decrypt(narrow.rekey(narrow.encrypt(np.int8([42])), wide)).tolist() == [42]
    assert narrow.decrypt(wide.rekey(wide.encrypt(42), narrow)) == 42
    with pytest.raises(ffperm.Error, match=r"outside.*index 1"):
        wide.rekey(wide.encrypt([99, 100]), narrow)


def test_distance():
    cipher = ffperm.Cipher(SECRET, "digits")
    assert cipher.distance("078-05-1120", cipher.encrypt("078051120", 12)) == 12
    assert cipher.distance("123", "0123") is None
    values = [f"{x:02}" for x in range(100)]
    orbit = cipher.encrypt(["00"] * 100, range(100))
    expected = [orbit.index(value) if value in orbit else None for value in values]
    assert [cipher.distance("00", value) for value in values] == expected
    assert ffperm.Cipher(SECRET, "text").distance("abc", "Abc") is None
    with pytest.raises(ffperm.Error, match="index 1, position 2"):
        cipher.distance("123", "12x")


def test_min_domain_refuses_exactly_the_smaller_domains():
    cipher = ffperm.Cipher(SECRET, "digits", min_domain=10**6)
    assert cipher.encrypt("123456") == ffperm.Cipher(SECRET, "digits").encrypt("123456")
    with pytest.raises(ffperm.Error, match=r"min_domain \(index 1\)"):
        cipher.decrypt(["123456", "12345"])
    with pytest.raises(ffperm.Error, match="min_domain"):
        ffperm.Cipher(SECRET, "digits", min_domain=10**6 + 1).encrypt("123456")
    assert [cipher.domain_size(value) for value in ("12345", "-")] == [10**5, 1]
    for least in 0, 2**64:
        with pytest.raises(ffperm.Error, match="min_domain"):
            ffperm.Cipher(SECRET, "digits", min_domain=least)


def test_an_int_gives_an_int_under_an_int_spec_alone():
    cipher = ffperm.Cipher(SECRET, "int:-500..500")
    token = cipher.encrypt(-7)
    assert (type(token), str(token)) == (int, cipher.encrypt("-7"))
    assert (cipher.decrypt(token), cipher.distance(-7, token)) == (-7, 1)
    assert cipher.domain_size(0) == 1001
    for value in 501, -(10**5000):
        with pytest.raises(ffperm.Error, match=r"outside|over the limit") as refusal:
            cipher.encrypt(value)
        assert refusal.value.index is None
    with pytest.raises(TypeError, match="not be integers"):
        ffperm.Cipher(SECRET, "digits").encrypt(7)


@pytest.mark.parametrize(
    "call",
    [
        lambda cipher: ffperm.Cipher("4111" * 8, "digits"),
        lambda cipher: ffperm.Cipher(SECRET, b"digits"),
        lambda cipher: ffperm.Cipher(SECRET, "digits", "4111"),
        lambda cipher: cipher.encrypt(b"4111"),
        lambda cipher: cipher.encrypt("4111", 1.0),
        lambda cipher: cipher.encrypt("4111", True),
        lambda cipher: cipher.encrypt("4111", [1, 2]),
        lambda cipher: cipher.encrypt(["4111", 4111]),
        lambda cipher: cipher.rekey("4111", ffperm.Key(SECRET, 10**4)),
        lambda cipher: cipher.distance("4111", 4111),
        lambda cipher: cipher.domain_size(["4111"]),
        pickle.dumps,
    ],
)
def test_a_wrong_type_is_named_without_its_value(call):
    with pytest.raises(TypeError) as refusal:
        call(ffperm.Cipher(SECRET, "digits"))
    assert "4111" not in str(refusal.value)


def test_a_cipher_shows_its_spec_and_no_more():
    cipher = ffperm.Cipher(SECRET, "card:keep_last=4", b"tweak")
    assert (cipher.spec, repr(cipher)) == ("card:keep_last=4", "<ffperm.Cipher 'card:keep_last=4'>")
    assert cipher.encrypt([]) == []
