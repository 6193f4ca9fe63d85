"""`number` with scale=any and with bounds, judged by Python's decimals and floats."""

import random
from decimal import Decimal

import format_reference as reference
import numpy as np
import pyarrow as pa
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import ffperm

SECRET = bytes(range(32))
ANY = "number:scale=any"
LATITUDES = "number:scale=any,min=-90,max=90"
steps = st.integers(-3, 3) | st.integers(-(2**80), 2**80)


def spell(units, scale):
    return f"{Decimal(f'{units}e-{scale}'):f}"


def significant_decimals(text):
    return len(text.partition(".")[2].rstrip("0"))


def by_layout(values, layout_of):
    layouts = {}
    for value in values:
        layouts.setdefault(layout_of(value), []).append(value)
    return layouts.values()


def check_is_permuted(cipher, peers):
    tokens = cipher.encrypt(peers)
    assert sorted(tokens) == sorted(peers)
    assert tokens != peers or len(peers) < 6
    assert cipher.decrypt(tokens) == peers
    assert cipher.domain_size(peers[0]) == len(peers)


def test_every_layout_of_any_scale_is_permuted():
    def layout_of(text):
        return text.startswith("-"), text.index("."), significant_decimals(text)

    layouts = by_layout((spell(units, 2) for units in range(-9999, 10000)), layout_of)
    assert len(layouts) == 2 * 2 * 3
    for peers in layouts:
        check_is_permuted(ffperm.Cipher(SECRET, ANY), peers)


@pytest.mark.parametrize(
    ("low", "high"),
    [("-2", "3"), ("0", "1"), ("-3.05", "-0.1"), ("-1.234", "1.2"), ("8.901", "11.09")],
)
def test_every_number_within_the_bounds_is_reached_and_no_other_is_taken(low, high):
    first, last = int(Decimal(low) * 1000), int(Decimal(high) * 1000)
    inside = [spell(units, 3) for units in range(first, last + 1)]
    outside = [spell(edge + n, 3) for edge in (first - 1100, last + 1) for n in range(1100)]
    fixed = ffperm.Cipher(SECRET, f"number:scale=3,min={low},max={high}")
    varying = ffperm.Cipher(SECRET, f"number:scale=any,min={low},max={high}")
    check_is_permuted(fixed, inside)
    for peers in by_layout(inside, significant_decimals):
        check_is_permuted(varying, peers)
    for cipher in fixed, varying:
        assert set(cipher.encrypt(outside, errors="null")) == {None}


@given(
    st.lists(st.integers(-(10**4), 10**4) | st.integers(-(10**45), 10**45), min_size=3, max_size=3),
    st.integers(0, 30),
    st.sampled_from([ANY, ANY + ",min={},max={}", "number:min={},max={},scale={}"]),
    steps,
    steps,
)
def test_tokens_follow_the_specification_and_add_up(units, scale, template, a, b):
    low, value, high = (spell(each, scale) for each in sorted(units))
    assume(low != high)
    spec = template.format(low, high, scale)
    cipher = ffperm.Cipher(SECRET, spec)
    assume(cipher.domain_size(value) > 1)
    token = cipher.encrypt(value, a)
    assert token == reference.encrypt(SECRET, spec, value, a)
    assert cipher.decrypt(token, a) == value
    assert cipher.encrypt(token, b) == cipher.encrypt(value, a + b)
    assert cipher.encrypt(value, cipher.distance(value, token)) == token
    assert spec == ANY or Decimal(low) <= Decimal(token) <= Decimal(high)


@pytest.mark.parametrize("spec", [ANY, LATITUDES])
def test_a_token_survives_a_float_and_a_decimal_of_fixed_scale(spec):
    generator, cipher = random.Random(1), ffperm.Cipher(SECRET, spec)
    numbers = [round(generator.uniform(-90, 90), generator.randint(1, 13)) for _ in range(3000)]
    tokens = cipher.encrypt([repr(number) for number in numbers])
    stored = [f"{Decimal(repr(float(token))):f}" for token in tokens]
    assert list(map(float, cipher.decrypt(stored))) == numbers
    padded = [f"{Decimal(token):.13f}" for token in tokens]
    assert cipher.decrypt(padded) == [f"{Decimal(repr(number)):.13f}" for number in numbers]


@pytest.mark.parametrize("spec", [ANY, LATITUDES])
@pytest.mark.parametrize(("dtype", "digits"), [(np.float64, 15), (np.float32, 6)])
def test_a_float_column_gets_the_tokens_of_its_text(spec, dtype, digits):
    generator, cipher = random.Random(2), ffperm.Cipher(SECRET, spec)
    scales = [generator.randint(0, digits - 2) for _ in range(3000)]
    texts = [spell(generator.randint(-90 * 10**s, 90 * 10**s), s) for s in scales]
    texts.append(spell(1, digits - 2))  # which Python would print with an exponent
    column = np.array(texts).astype(dtype)
    tokens = cipher.encrypt(column)
    assert tokens.dtype == dtype
    assert np.array_equal(tokens, np.array(cipher.encrypt(texts)).astype(dtype))
    assert np.array_equal(cipher.decrypt(tokens), column)
    with pytest.raises(ffperm.Error):
        cipher.encrypt(np.array(["12." + "5" * (digits - 1)]).astype(dtype))


def test_bounds_decide_whether_a_small_float_has_room():
    small = np.array([0.12345678901234])  # 15 digits, but a latitude may have one more
    assert ffperm.Cipher(SECRET, ANY).encrypt(small) != small
    with pytest.raises(ffperm.Error):
        ffperm.Cipher(SECRET, LATITUDES).encrypt(small)


@pytest.mark.parametrize("spec", [ANY, LATITUDES])
def test_a_decimal_column_keeps_its_type_where_that_holds_every_token(spec):
    cipher, texts = ffperm.Cipher(SECRET, spec), ["7.2500", "-89.9999", "0.0000", "12.0000"]
    column = pa.array(map(Decimal, texts), pa.decimal128(6, 4))
    tokens = cipher.encrypt(column)
    assert tokens.type == column.type
    assert tokens.to_pylist() == list(map(Decimal, cipher.encrypt(texts)))
    assert cipher.decrypt(tokens) == column
    widened = cipher.encrypt(pa.array([Decimal("0.25")], pa.decimal128(2, 2)))
    assert widened.to_pylist() == [Decimal(cipher.encrypt("0.25"))]


def test_layouts_of_one_size_have_unrelated_permutations():
    cipher = ffperm.Cipher(SECRET, ANY)
    assert cipher.domain_size("123.4") == cipher.domain_size("12.34")
    assert cipher.distance("123.4", "12.34") is None
    assert cipher.encrypt("123.4").replace(".", "") != cipher.encrypt("12.34").replace(".", "")


def test_equal_bounds_in_other_spellings_give_equal_tokens():
    specs = "number:scale=2,min=0,max=1000", "number:max=10^3.000,min=0.0,scale=2"
    assert len({ffperm.Cipher(SECRET, spec).encrypt("12.5") for spec in specs}) == 1


def test_no_token_equals_a_placeholder_at_any_scale():
    cipher = ffperm.Cipher(SECRET, "number:scale=any,min=-3,max=3", missing=["-1"])
    values = ["-3.0", "-2.0", "0.0", "1.0", "2.0", "3.0"]
    assert sorted(cipher.encrypt(values)) == sorted(values)
    assert cipher.encrypt(["-1", "-1.0"], errors="null") == ["-1", None]


@pytest.mark.parametrize(
    ("spec", "value", "position", "reason"),
    [
        (ANY, "-0.00", 0, "zero has no sign"),
        (ANY, ".5", 0, "expected a number"),
        (ANY, "1e-05", 3, "expected a number"),
        (ANY, "0." + "1" * 1300, None, "2^4096"),
        ("number:scale=1", "7.25", 3, "scale=any takes it"),
        (LATITUDES, "90.1", 0, "outside"),
        (LATITUDES, "1" * 4000, 0, "outside"),
        (LATITUDES, "0." + "1" * 4000, None, "2^4096"),
        (LATITUDES, "-0", 0, "zero has no sign"),
        *((LATITUDES, value, 0, "only sign") for value in ("+5", "(5)", "5-", "$-5", "- 5", "−5")),
        ("number:min=0,max=10^6", "$55,000", 3, "grouping"),
        ("number:scale=any,min=0,max=0.5", "0", None, "nothing to encrypt"),
    ],
    ids=lambda argument: str(argument)[:30],
)
def test_what_could_not_come_back_is_refused(spec, value, position, reason):
    with pytest.raises(ffperm.Error) as refusal:
        ffperm.Cipher(SECRET, spec).encrypt(value)
    assert refusal.value.position == position
    assert reason in refusal.value.reason


@pytest.mark.parametrize(
    ("options", "position", "reason"),
    [
        ("min=0", 12, "together"),
        ("max=0", 12, "together"),
        ("min=1,max=1", 17, "above min"),
        ("scale=any,min=0.2,max=0.19", 29, "above min"),
        ("min=0,max=1.5", 17, "more decimals"),
        ("min=-0.0,max=1", 11, "zero has no sign"),
        ("min=1.,max=2", 13, "expected a digit"),
        ("min=0,max=10^100", 17, "100 digits"),
        ("scale=any,scale=2", 17, "twice"),
    ],
)
def test_bad_bounds_are_refused(options, position, reason):
    with pytest.raises(ffperm.Error, match=reason) as refusal:
        ffperm.Cipher(SECRET, "number:" + options)
    assert refusal.value.position == position


def test_raising_the_max_of_code_past_a_placeholder_changes_one_code():
    numbers = list(map(str, range(10)))
    placeholder = str(ffperm.Cipher(SECRET, "code:2").decrypt("A0", -1))  # 0 would get its rank
    before, after = (
        ffperm.Cipher(SECRET, f"code:2,max={most}", missing=[placeholder]).encrypt(numbers)
        for most in (9, 703)
    )
    assert [a != b for a, b in zip(before, after, strict=True)] == [True] + [False] * 9
