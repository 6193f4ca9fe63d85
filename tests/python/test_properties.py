"""Laws that hold for every key, on seeded random domains, shapes, values and steps."""

import hashlib

from hypothesis import given
from hypothesis import strategies as st

import ffperm

secrets = st.binary(min_size=32, max_size=32)
tweaks = st.binary(max_size=40)
steps = st.integers() | st.sampled_from([2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64, 10**60])
shapes = st.sampled_from(["random", "cycle", "involution"])
characters = (st.integers(0, 0xD7FF) | st.integers(0xE000, 0x10FFFF)).map(chr)
sizes = st.one_of(
    st.integers(1, 300),
    st.integers(10**6 - 2, 10**6 + 2),
    st.integers(1, 2**140),
    st.builds(lambda bits, offset: 2**bits + offset, st.integers(1, 200), st.integers(-1, 1)),
)


@st.composite
def keys_and_values(draw):
    n = draw(sizes)
    key = ffperm.Key(draw(secrets), n, draw(tweaks), draw(shapes))
    return key, draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=20, unique=True))


@given(keys_and_values(), steps)
def test_an_iterate_is_a_permutation_that_decrypt_undoes(case, m):
    key, x = case
    y = key.encrypt(x, m)
    assert y == [key.encrypt(value, m) for value in x]
    assert len(set(y)) == len(y)
    assert all(0 <= value < key.n for value in y)
    assert key.decrypt(y, m) == key.encrypt(y, -m) == x


@given(keys_and_values(), steps, steps)
def test_steps_add_up(case, a, b):
    key, x = case
    assert key.encrypt(key.encrypt(x, a), b) == key.encrypt(x, a + b)


@given(keys_and_values(), st.integers(0, 12))
def test_an_iterate_is_that_many_single_steps(case, m):
    key, x = case
    y = x
    for _ in range(m):
        y = key.encrypt(y)
    assert key.encrypt(x, m) == y


def field(data):
    return len(data).to_bytes(4, "big") + data


def integer_field(value):
    return field(value.to_bytes((value.bit_length() + 7) // 8, "big"))


@given(secrets, st.integers(1000, 65536), tweaks, steps, st.data())
def test_a_cycle_is_a_rotation_between_two_calls_of_standard_ff1(secret, radix, tweak, m, data):
    """Format v1 rebuilt from hashlib and FF1, for N = radix^2, where no value falls outside."""
    n = radix**2
    message = integer_field(n) + field(integer_field(n) + integer_field(1)) + field(tweak)
    k = hashlib.blake2b(message, key=secret, person=b"ffperm v1").digest()[:32]
    ff1 = ffperm.FF1(k, radix=radix)
    x = data.draw(st.integers(0, n - 1))
    upper, lower = ff1.encrypt(divmod(x, radix))
    upper, lower = ff1.decrypt(divmod((upper * radix + lower + m) % n, radix))
    assert ffperm.Key(secret, n, tweak, "cycle").encrypt(x, m) == upper * radix + lower


@given(st.lists(characters, min_size=2, unique=True), tweaks, st.data())
def test_ff1_on_any_alphabet_is_ff1_on_its_digits(symbols, tweak, data):
    digits = data.draw(st.lists(st.integers(0, len(symbols) - 1), min_size=20, max_size=80))
    text = "".join(symbols[digit] for digit in digits)
    ff1 = ffperm.FF1(bytes(16), "".join(symbols))
    token = ff1.encrypt(text, tweak)
    expected = ffperm.FF1(bytes(16), radix=len(symbols)).encrypt(digits, tweak)
    assert list(map(symbols.index, token)) == expected
    assert ff1.decrypt([token], tweak) == [text]
