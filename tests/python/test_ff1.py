"""FF1's interface, and exchanging ciphertexts with fastfpe, an independent implementation."""

import string
from random import Random

import numpy as np
import pytest
from fastfpe import ff1 as peer

import ffperm

KEY = bytes.fromhex("2b7e151628aed2a6abf7158809cf4f3c")
# NIST's second sample.
TWEAK, PLAIN, TOKEN = b"9876543210", "0123456789", "6124200773"
PLAIN_DIGITS, TOKEN_DIGITS = ([int(digit) for digit in text] for text in (PLAIN, TOKEN))

ALPHABETS = {
    "binary": "01",
    "decimal": string.digits,
    "hex": "0123456789abcdef",
    "37": string.digits + string.ascii_uppercase + " ",
    "62": string.digits + string.ascii_letters,
    "95": "".join(map(chr, range(32, 127))),
    "mixed sizes": "zé€😀aß",
    "256": "".join(map(chr, range(0x4E00, 0x4F00))),  # the most that fastfpe takes
}


def test_text_is_decimal_by_default():
    ff1 = ffperm.FF1(KEY)
    assert ff1.encrypt(PLAIN, TWEAK) == ff1.encrypt(PLAIN, tweak=bytearray(TWEAK)) == TOKEN
    assert ff1.decrypt(TOKEN, memoryview(TWEAK)) == PLAIN
    assert ff1.encrypt(PLAIN) == ff1.encrypt(PLAIN, b"") != TOKEN


def test_text_in_a_list_or_an_array():
    ff1 = ffperm.FF1(KEY)
    assert ff1.encrypt([PLAIN] * 3, TWEAK) == [TOKEN] * 3
    assert ff1.decrypt(np.full((2, 3), TOKEN), TWEAK).tolist() == [[PLAIN] * 3] * 2
    assert ff1.encrypt([PLAIN] * 2, tweaks=[b"", TWEAK.decode()]) == [ff1.encrypt(PLAIN), TOKEN]
    assert ff1.encrypt([]) == []


@pytest.mark.parametrize("kind", [list, tuple, lambda digits: range(len(digits))], ids=range(3))
def test_digits_in_a_sequence(kind):
    ff1 = ffperm.FF1(KEY, radix=10)
    assert ff1.encrypt(kind(PLAIN_DIGITS), TWEAK) == TOKEN_DIGITS
    assert ff1.encrypt([kind(PLAIN_DIGITS)] * 2, TWEAK) == [TOKEN_DIGITS] * 2


@pytest.mark.parametrize("dtype", ["i1", "u1", "u2", ">u2", "i4", "u8", object])
@pytest.mark.parametrize("shape", [(), (3,), (2, 3), (0,)], ids=str)
def test_digits_along_the_last_axis_of_an_array(dtype, shape):
    ff1 = ffperm.FF1(KEY, radix=10)
    x = np.array(np.broadcast_to(PLAIN_DIGITS, (*shape, 10)), dtype, order="F")
    y = ff1.encrypt(x, TWEAK)
    assert (y.shape, y.dtype) == (x.shape, x.dtype.newbyteorder("="))
    assert (y == TOKEN_DIGITS).all()
    assert (x == PLAIN_DIGITS).all()
    assert np.array_equal(ff1.decrypt(y, TWEAK), x)


def test_digits_too_large_for_their_dtype_are_widened():
    ff1 = ffperm.FF1(KEY, radix=65536)
    y = ff1.encrypt(np.arange(8, dtype=np.uint8))
    assert y.tolist() == ff1.encrypt(list(range(8)))
    assert y.max() > 255


def test_the_largest_alphabet_is_its_digits():
    alphabet = "".join(map(chr, range(0x10000, 0x20000)))
    digits = [0, 65535, 1, 256, 65534]
    token = ffperm.FF1(KEY, alphabet).encrypt("".join(alphabet[digit] for digit in digits))
    assert list(map(alphabet.index, token)) == ffperm.FF1(KEY, radix=65536).encrypt(digits)


def test_a_small_domain_on_request():
    ff1 = ffperm.FF1(KEY, allow_small_domain=True)
    values = [f"{value:02}" for value in range(100)]
    assert sorted(ff1.encrypt(values)) == values != ff1.encrypt(values)


@pytest.mark.parametrize("key_size", [16, 24, 32])
@pytest.mark.parametrize("name", ALPHABETS)
def test_ciphertexts_cross_both_ways_with_fastfpe(backend, name, key_size):
    alphabet, random = ALPHABETS[name], Random(f"{name} {key_size}")
    key = random.randbytes(key_size)
    lengths = [length for length in range(2, 50) if len(alphabet) ** length >= 10**6]
    texts = ["".join(random.choices(alphabet, k=length)) for length in lengths]
    tweaks = [random.randbytes(random.randrange(35)) for _ in texts]

    def by_peer(call, rows):
        pairs = zip(tweaks, rows, strict=True)
        return [call(key.hex(), tweak.hex(), alphabet, row) for tweak, row in pairs]

    ff1 = ffperm.FF1(key, alphabet)
    ours, theirs = ff1.encrypt(texts, tweaks=tweaks), by_peer(peer.encrypt, texts)
    assert by_peer(peer.decrypt, ours) == texts
    assert ff1.decrypt(theirs, tweaks=tweaks) == texts
    assert list(map(ff1.encrypt, texts, tweaks)) == theirs
