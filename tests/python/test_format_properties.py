"""What holds for every format, on generated specs and values."""

import datetime
import ipaddress
import re
import string
import uuid

import format_reference as reference
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ffperm

SECRET = bytes(range(32))
steps = st.integers(-3, 3) | st.integers(-(2**80), 2**80)
separators = st.text(reference.ranking.SEPARATORS, max_size=1)


@st.composite
def separated(draw, digits):
    if draw(st.booleans()):
        return digits
    return "".join(draw(separators) + digit for digit in digits) + draw(separators)


def digit_strings(least):
    return st.integers(least, 45).flatmap(lambda n: st.text(string.digits, min_size=n, max_size=n))


@st.composite
def cards(draw):
    first, last = draw(st.integers(0, 8)), draw(st.integers(0, 5))
    body = draw(digit_strings(first + last + 1))
    number = next(body + d for d in string.digits if reference.card.passes_luhn(body + d))
    return f"card:keep_last={last},keep_first={first}", draw(separated(number))


@st.composite
def alphabets(draw):
    symbols = draw(st.lists(st.characters(codec="utf-8"), min_size=2, max_size=40, unique=True))
    return "alphabet:" + "".join(symbols), draw(st.text(symbols, min_size=1, max_size=40))


@st.composite
def texts(draw):
    def member(members):
        return members[draw(st.integers(0, len(members) - 1))]

    classes = draw(st.lists(st.sampled_from(reference.text.TEXT_CLASSES), min_size=1, max_size=30))
    return "text", draw(separated("".join(map(member, classes))))


@st.composite
def integers(draw):
    near_a_word = st.builds(
        lambda sign, bits, offset: sign * 2**bits + offset,
        st.sampled_from([-1, 1]),
        st.sampled_from([0, 63, 64, 127, 128, 200]),
        st.integers(-3, 3),
    )
    low, high = sorted(draw(st.sets(st.integers() | near_a_word, min_size=2, max_size=2)))
    return f"int:{low}..{high}", str(draw(st.integers(low, high)))


@st.composite
def dates(draw):
    first, last = sorted(draw(st.sets(st.dates(), min_size=2, max_size=2)))
    layouts = ["%Y-%m-%d", "%d/%m/%Y", "%Y%m%d", "%-m/%-d/%Y", "%%%Y年%m%-d", "1%d, %Y %-m."]
    layout = draw(st.sampled_from(layouts))
    value = reference.date.write_date(draw(st.dates(first, last)), layout)
    return f"date:{first}..{last},layout={layout}", value


@st.composite
def uuids(draw):
    digits = draw(st.sampled_from([string.digits, string.digits * 4 + "a", reference.ranking.HEX]))
    value = str(uuid.UUID("".join(draw(st.sampled_from(digits)) for _ in range(32))))
    return "uuid", draw(st.sampled_from([value, value.upper()]))


def ipv6_numbers():
    groups = st.lists(st.sampled_from([0, 0, 1, 0xFFFF, 0xABC]), min_size=8, max_size=8)
    return st.one_of(
        groups.map(lambda all: sum(group << 16 * i for i, group in enumerate(all))),
        st.integers(0xFFFF << 32, 2**48 - 1),
        st.integers(0, 2**128 - 1),
    )


@st.composite
def matches(draw):
    patterns = [r"[A-Z]{2}-\d{4}(-[a-z]{3})?", r"[a-z]\w{0,30}@[a-z]{2,9}\.(com|org)", r"(é|.b)+\d"]
    pattern = draw(st.sampled_from(patterns))
    printable = st.characters(min_codepoint=32, max_codepoint=126, include_characters="é")
    value = draw(st.from_regex(re.compile(pattern, re.ASCII), fullmatch=True, alphabet=printable))
    return "regex:" + pattern, re.sub("éb", "ab", value)


CASES = {
    "alphabet": alphabets(),
    "card": cards(),
    "date": dates(),
    "digits": st.tuples(st.just("digits"), digit_strings(1).flatmap(separated)),
    "int": integers(),
    "ipv4": st.tuples(st.just("ipv4"), st.ip_addresses(v=4).map(str)),
    "ipv6": st.tuples(st.just("ipv6"), ipv6_numbers().map(reference.ip.write_ipv6)),
    "regex": matches(),
    "text": texts(),
    "uuid": uuids(),
}


def shape(spec, value):
    """What encryption must keep. It raises or differs for a value outside the format."""
    name, _, options = spec.partition(":")
    if name == "regex":
        return len(value), re.fullmatch(options, value, re.ASCII) is not None
    if name == "uuid":
        parsed = uuid.UUID(value)
        return parsed.hex[12], parsed.variant, value.islower(), value.isupper()
    if name == "card":
        last, first = map(int, re.findall(r"\d+", options))
        digits = re.sub(r"\D", "", value)
        kept = digits[:first], digits[len(digits) - last :]
        return re.sub(r"\d", "0", value), kept, reference.card.passes_luhn(value)
    ranked = reference.rank(spec, value)
    return (
        ranked.n,
        0 <= ranked.rank < ranked.n,
        ranked.unrank(ranked.rank) == value,
        ranked.unrank(0),
    )


@pytest.mark.parametrize("name", CASES)
@settings(max_examples=40)
@given(data=st.data(), a=steps, b=steps, tweak=st.binary(max_size=20))
def test_tokens_keep_the_shape_invert_and_add_up(name, data, a, b, tweak):
    spec, value = data.draw(CASES[name])
    cipher = ffperm.Cipher(SECRET, spec, tweak)
    token = cipher.encrypt(value, a)
    assert shape(spec, token) == shape(spec, value)
    assert cipher.decrypt(token, a) == value
    assert cipher.encrypt(token, b) == cipher.encrypt(value, a + b)
    assert cipher.encrypt(value, cipher.distance(value, token)) == token
    if name != "regex":  # test_regex.py does this
        assert token == reference.encrypt(SECRET, spec, value, a, tweak)


def test_every_day_of_a_range_is_reached():
    days = [str(datetime.date(1899, 12, 30) + datetime.timedelta(i)) for i in range(1600)]
    assert sorted(ffperm.Cipher(SECRET, f"date:{days[0]}..{days[-1]}").encrypt(days)) == days


@pytest.mark.parametrize("keep_last", range(4))
def test_every_card_of_a_layout_is_reached(keep_last):
    numbers = (f"40{middle:04}{'123'[:keep_last]}" for middle in range(10000))
    valid = list(filter(reference.card.passes_luhn, numbers))
    cipher = ffperm.Cipher(SECRET, f"card:keep_first=2,keep_last={keep_last}")
    assert sorted(cipher.encrypt(valid)) == valid
    assert cipher.domain_size(valid[0]) == len(valid)


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from(["0", "1", "00aB", "12345", "", "g", "1.2.3.4", "01.2.3.4"]), max_size=10
    )
    | st.lists(st.sampled_from(["0", "Ff", "0", "7", "1", ""]), min_size=6, max_size=10)
    | st.lists(st.sampled_from(["0", "a", "0", ""]), max_size=7).map(lambda g: [*g, "1.2.3.4"])
)
def test_ipv6_reads_what_python_reads(groups):
    text = ":".join(groups)
    cipher = ffperm.Cipher(SECRET, "ipv6")
    try:
        number = int(ipaddress.IPv6Address(text))
    except ValueError:
        with pytest.raises(ffperm.Error):
            cipher.encrypt(text)
    else:
        assert cipher.decrypt(cipher.encrypt(text)) == reference.ip.write_ipv6(number)
