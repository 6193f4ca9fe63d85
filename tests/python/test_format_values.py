"""What each format takes, keeps and refuses."""

import re
import unicodedata

import format_reference as reference
import pytest

import ffperm

SECRET = bytes(range(32))
DATES = "date:1900-01-01..2099-12-31"
UUID = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"


def encrypt(spec, value, m=1):
    return ffperm.Cipher(SECRET, spec).encrypt(value, m)


def short(value):
    return ascii(value)[:30]


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("digits", "078-05-1120"),
        ("digits", "(555) 010-0199"),
        ("digits", "4111 1111 1111 1111"),
        ("card", "4111 1111 1111 1111"),
        ("card:keep_first=6,keep_last=4", "4111-1111-1111-1111"),
    ],
)
def test_separators_stay_and_change_no_digit(spec, value):
    token = encrypt(spec, value)
    assert token != value
    assert re.sub(r"\d", "0", token) == re.sub(r"\d", "0", value)
    assert re.sub(r"\D", "", token) == encrypt(spec, re.sub(r"\D", "", value))


@pytest.mark.parametrize("value", ["0000000000000000", "000001", "100000"])
def test_zeros_are_kept_even_under_a_secret_of_zeros(value):
    cipher = ffperm.Cipher(bytes(32), "digits")
    token = cipher.encrypt(value)
    assert (len(token), cipher.decrypt(token)) == (len(value), value)


@pytest.mark.parametrize("value", ["7", "a", "é", "Al", "李", "x1Z", "José"])
def test_no_character_of_a_short_value_is_left_in_clear(value):
    tokens = ffperm.Cipher(SECRET, "text").encrypt([value] * 30, tweaks=list(map(str, range(30))))
    assert all(len(set(column)) > 5 for column in zip(*tokens, strict=True))


@pytest.mark.parametrize("radix", [37, 62, 95, 65536])
def test_large_alphabets(radix):
    symbols = "".join(map(chr, range(0x20000 - radix // 2, 0x20000 - radix // 2 + radix)))
    spec, value = "alphabet:" + symbols, symbols[:3] + symbols[-3:]
    token = encrypt(spec, value)
    assert token == reference.encrypt(SECRET, spec, value)
    assert encrypt(spec, token, -1) == value


def test_a_signed_range_wider_than_its_word():
    cipher = ffperm.Cipher(SECRET, "int:-10000..9223372036854775800")
    values = [-10000, -1, 0, 9223372036854775800]
    tokens = cipher.encrypt(values, -(2**63))
    assert all(values[0] <= token <= values[-1] for token in tokens)
    assert cipher.decrypt(tokens, -(2**63)) == values


@pytest.mark.parametrize("n", [2, 255, 256, 257, 1009])
def test_a_range_is_permuted(n):
    values = list(range(-100, n - 100))
    assert sorted(encrypt(f"int:{values[0]}..{values[-1]}", values)) == values


def test_the_largest_domains_and_values():
    for spec, value in [
        ("digits", "9" * 1233),
        ("alphabet:😀a", "😀" * 4096),
        ("text", "-" * 4090 + "Straße"),
        (f"int:{-(2**4095)}..{2**4095 - 1}", "0"),
        (f"int:{10**4095}..{10**4095 + 10**9}", str(10**4095)),
    ]:
        assert encrypt(spec, encrypt(spec, value), -1) == value


@pytest.mark.parametrize(
    ("one", "other", "value"),
    [
        ("card", "card:keep_last=0,keep_first=0", "4111111111111111"),
        ("card:keep_first=6,keep_last=4", "card:keep_last=4,keep_first=6", "4111111111111111"),
        ("int:-10^6..2^70", f"int:-1000000..{2**70}", "42"),
        ("card:keep_last=2^2", "card:keep_last=4", "4111111111111111"),
        ("alphabet:ACGT", "alphabet:TGCA", "GATTACAGATTACA"),
        (DATES, DATES + ",layout=%Y-%m-%d", "2000-02-29"),
    ],
)
def test_equivalent_specs_give_one_mapping(one, other, value):
    assert encrypt(one, value) == encrypt(other, value)


def test_a_date_has_one_token_in_every_layout():
    year, month, day = encrypt(DATES, "2000-02-29").split("-")
    assert encrypt(DATES + ",layout=%d/%m/%Y", "29/02/2000") == f"{day}/{month}/{year}"


def test_a_uuid_has_one_token_in_either_case():
    assert encrypt("uuid", UUID.upper()) == encrypt("uuid", UUID).upper()


def test_ipv6_is_normalised():
    spellings = ["2001:db8::1", "2001:DB8::1", "2001:0db8:0:0:0:0:0:0001", "2001:db8::0.0.0.1"]
    (token,) = set(encrypt("ipv6", spellings))
    assert encrypt("ipv6", token, -1) == spellings[0]


def test_formats_and_keys_of_one_size_are_unrelated():
    specs = ["digits", "text", "alphabet:0123456789", r"regex:\d+", "int:0..999999999"]
    tokens = {int(encrypt(spec, "123456789")) for spec in specs}
    assert len(tokens | {ffperm.Key(SECRET, 10**9).encrypt(123456789)}) == len(specs) + 1


def test_what_is_visible_goes_into_the_tweak():
    cards = encrypt("card:keep_first=2,keep_last=1", ["18000000000000", "26000000000000"])
    assert cards[0][2:] != cards[1][2:]
    texts = encrypt("text", ["abcdefg", "Abcdefg", "abc.defg", "abc-defg"])
    assert len({re.sub(r"\W", "", text).lower() for text in texts}) == 4


def test_the_text_classes_are_letters_that_normalisation_leaves_alone():
    everything = "".join(reference.text.TEXT_CLASSES)
    assert len(set(everything)) == len(everything)
    assert unicodedata.is_normalized("NFC", everything)
    for members in reference.text.TEXT_CLASSES:
        kinds = {unicodedata.category(c) for c in members} - {"Cn"}  # newer than Python's tables
        assert len({kind[0] for kind in kinds}) <= 1
        assert not {"Ll", "Lu"} <= kinds
        assert kinds <= {"Nd", "Nl", "No", "Ll", "Lu", "Lt", "Lo", "Lm"}
        assert len({len(c.encode()) for c in members}) == 1


def test_text_permutes_exactly_those_classes():
    cipher = ffperm.Cipher(SECRET, "text")
    for members in reference.text.TEXT_CLASSES:
        assert "".join(sorted(cipher.encrypt(list(members)))) == members


@pytest.mark.parametrize(
    ("spec", "value", "position", "reason"),
    [
        ("digits", "12a4", 2, "expected a digit"),
        ("digits", "1234567890\t", 10, "expected a digit"),
        ("digits", "12٣", 2, "expected a digit"),
        ("digits", "12\0", 2, "expected a digit"),
        ("digits", "12\ud800", 2, "surrogate"),
        ("digits", "", None, "nothing to encrypt"),
        ("digits", "--", None, "nothing to encrypt"),
        ("digits", "1" * 1234, None, "limit of 2^4096"),
        ("digits", "1" + "-" * 4096, None, "limit of 4,096 characters"),
        ("digits", "1" * 2**19, None, "limit of 4,096 characters"),
        ("card", "4111 1111 1111 1112 ", 18, "Luhn"),
        ("card", "0", None, "nothing to encrypt"),
        ("card:keep_first=12,keep_last=3", "4111111111111111", None, "nothing to encrypt"),
        ("card:keep_first=12,keep_last=12", "4111111111111111", None, "nothing to encrypt"),
        ("alphabet:aé", "éaéb", 3, "not in the alphabet"),
        ("alphabet:abc", "a" * 4096, None, "limit of 2^4096"),
        ("text", "José \ue000", 5, "none of the classes"),
        ("text", "Jose\u0301", 4, "not in NFC"),
        ("text", "@.", None, "nothing to encrypt"),
        ("text", "a" * 872, None, "limit of 2^4096"),
        ("int:-9..999", "+7", 0, "expected a digit"),
        ("int:-9..999", "007", 0, "leading zero"),
        ("int:-9..999", "-0", 0, "zero has no sign"),
        ("int:-9..999", "7 ", 1, "expected a digit"),
        ("int:-9..999", "", 0, "expected a digit"),
        ("int:-9..999", "-10", 0, "outside"),
        ("int:-9..999", "1000", 0, "outside"),
        ("int:-9..999", str(2**64 + 1), 0, "outside"),
        ("int:-9..999", str(2**128 + 1), 0, "outside"),
        (DATES, "1900-02-29", 8, "no such day"),
        (DATES, "2000-13-01", 5, "no such month"),
        (DATES, "2000-1-01", 6, "layout"),
        (DATES, "01/02/2000", 2, "layout"),
        (DATES, "2000-01-01T00", 10, "text follows"),
        (DATES, "1899-12-31", 0, "outside"),
        (DATES, "2100-01-01", 0, "outside"),
        (DATES + ",layout=%-d.%-m.%Y", "01.2.2000", 0, "leading zero"),
        (DATES + ",layout=%Y年%m月%d", "2000年01本01", 7, "layout"),
        ("ipv4", "010.0.0.1", 0, "leading zero"),
        ("ipv4", "1.2.3.256", 6, "above 255"),
        ("ipv4", "1.2.3", 5, "four parts"),
        ("ipv4", "1.2.3.4/24", 7, "text follows"),
        ("ipv6", "1::2::3", 4, "second ::"),
        ("ipv6", "1:2:3:4:5:6:7", 13, "fewer than eight"),
        ("ipv6", "1:2:3:4:5:6:7:8::", 15, "more than eight"),
        ("ipv6", "fe80::1%eth0", 7, "expected a colon"),
        ("ipv6", "12345::", 4, "more than four"),
        ("uuid", UUID.replace("bf6", "bF6"), 34, "mixes"),
        ("uuid", UUID.replace("-", "", 1), 8, "hyphen"),
        ("uuid", UUID[:-1], 35, "hexadecimal"),
        ("uuid", UUID + "0", 36, "text follows"),
        (r"regex:é\d{2}", "é1x", 2, "does not match"),
        (r"regex:é\d{2}", "é1", 2, "ends before"),
        (r"regex:é\d{2}", "é123", 3, "does not match"),
        ("regex:.+", "José", 3, "does not match"),
        (r"regex:none|\d{3}", "none", None, "nothing to encrypt"),
    ],
    ids=short,
)
def test_a_value_outside_its_format_is_refused(spec, value, position, reason):
    for given, index in (value, None), ([value], 0):
        with pytest.raises(ffperm.Error, match=re.escape(reason)) as refusal:
            encrypt(spec, given)
        assert (refusal.value.index, refusal.value.position) == (index, position)


@pytest.mark.parametrize(
    ("spec", "position", "reason"),
    [
        ("", 0, "known ones are alphabet, card, "),
        ("Digits", 0, "unknown format"),
        ("digits\0", 0, "unknown format"),
        ("digits:", 7, "digits takes"),
        ("card:", 5, "expected keep_first"),
        ("card:keep_last=4,keep=6", 17, "expected keep_first"),
        ("card:keep_last=4,keep_last=4", 17, "twice"),
        ("card:keep_last=-1", 15, "expected a digit"),
        ("card:keep_last=4294967300", 15, "at most 4,096"),
        ("card:keep_last=4 ", 16, "no such parameter"),
        ("alphabet", 8, "alphabet:CHARS"),
        ("alphabet:a", 9, "at least 2"),
        ("alphabet:éa-z0-9", 14, "repeats"),
        ("alphabet:" + "".join(map(chr, range(2**16, 2**17 + 1))), 65545, "at most 65,536"),
        ("int", 3, "int:LO..HI"),
        ("int:1-5", 5, "int:LO..HI"),
        ("int:+1..5", 4, "expected a digit"),
        ("int:00..99", 4, "leading zero"),
        ("int:1..3^9", 7, "base of a power"),
        ("int:1..10^", 10, "expected a digit"),
        ("int:1..2^4097", 9, "at most 4,096"),
        ("int:-0..5", 4, "zero has no sign"),
        ("int:5..5", 7, "above LO"),
        ("int:-1..-2", 8, "above LO"),
        (f"int:0..{2**4096}", None, "limit of 2^4096"),
        ("int:0.." + "9" * 2**19, 7, "limit of 4,096 characters"),
        ("date", 4, "expected date:"),
        ("date:0000-01-01..2000-01-01", 5, "no year 0"),
        ("date:2000-01-01..2001-02-29", 25, "no such day"),
        ("date:2000-01-01..2000-01-01", 17, "after the first"),
        (DATES + ",%d/%m/%Y", 27, ",layout="),
        (DATES + ",layout=%d/%m/%j", 41, "knows only"),
        (DATES + ",layout=%d/%m/%Y%", 43, "knows only"),
        (DATES + ",layout=%m/%Y", 40, "once each"),
        (DATES + ",layout=%d/%-d/%Y", 38, "once each"),
        (DATES + ",layout=%-d%m%Y", 35, "width varies"),
        (DATES + ",layout=%-d1%m%Y", 35, "width varies"),
        (DATES + ",layout=%d%m%Y" + "x" * 251, 35, "limit of 256"),
        ("regex", 5, "regex:PATTERN"),
    ],
    ids=short,
)
def test_a_bad_spec_is_refused(spec, position, reason):
    with pytest.raises(ffperm.Error, match=re.escape(reason)) as refusal:
        ffperm.Cipher(SECRET, spec)
    assert refusal.value.position == position
