"""One value in many spellings has one token, and each spelling comes back."""

import re
import unicodedata
from datetime import datetime, timedelta

import phonenumbers
import pytest
from format_examples import DATES, TIMES
from format_reference.ranking import UNICODE_DASHES, UNICODE_SPACES

import ffperm

SECRET = bytes(range(32))
CENTURY = "date:1930-01-01..2029-12-31"


def digits_of(text):
    return re.sub("[^0-9]", "", text)


@pytest.mark.parametrize("region", ["US", "CA", "GB", "DE", "FR", "IT", "ES", "IN", "JP", "IE"])
@pytest.mark.parametrize("kind", ["MOBILE", "FIXED_LINE"])
def test_a_phone_number_has_one_token_however_it_is_dialled(region, kind):
    number = phonenumbers.example_number_for_type(
        region, getattr(phonenumbers.PhoneNumberType, kind)
    )
    spellings = [
        *(phonenumbers.format_number(number, style) for style in range(3)),
        *(phonenumbers.format_out_of_country_calling_number(number, at) for at in (region, "NL")),
    ]
    cipher = ffperm.Cipher(SECRET, f"phone:country={number.country_code}")
    tokens = cipher.encrypt(spellings)
    size = len(str(number.national_number))
    assert len({digits_of(token)[-size:] for token in tokens}) == 1
    for token, spelling in zip(tokens, spellings, strict=True):
        assert token != spelling
        assert digits_of(token)[:-size] == digits_of(spelling)[:-size]
    assert cipher.decrypt(tokens) == spellings
    assert ffperm.Cipher(SECRET, "phone:country=31").encrypt(spellings[0]) == tokens[0]
    if number.country_code != 1:
        assert ffperm.Cipher(SECRET, "phone").encrypt(spellings[0]) == tokens[0]


@pytest.mark.parametrize(
    ("country", "least", "prefixes"),
    [(1, 2000, ["", "1-", "+1 ", "001 ", "011 1 ", "+1 1"]), (44, 1000, ["", "0", "+44 (0)"])],
)
def test_no_national_token_can_be_taken_for_a_trunk_prefix(country, least, prefixes):
    cipher = ffperm.Cipher(SECRET, f"phone:country={country}")
    numbers = list(map(str, range(least, 10000)))
    tokens = cipher.encrypt(numbers)
    assert sorted(tokens) == numbers
    for prefix in prefixes:
        assert cipher.encrypt([prefix + n for n in numbers]) == [prefix + n for n in tokens]


@pytest.mark.parametrize("country", ["", "0", "4", "441", "35", "12", "044", "+44", "GB"])
def test_a_country_is_a_calling_code(country):
    with pytest.raises(ffperm.Error, match="calling code"):
        ffperm.Cipher(SECRET, f"phone:country={country}")


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("card", "4111 1111 1111 1111"),
        ("digits", " 9 99 999 9999 99999 9 "),
        ("digits:check=gtin", "978 0 306 40615 7"),
        ("iban", "gb82 west 1234 5698 7654 32"),
        ("ssn", "078 05 1120"),
    ],
)
def test_unicode_spaces_and_dashes_separate_digits(spec, value):
    cipher, marks = ffperm.Cipher(SECRET, spec), UNICODE_SPACES + UNICODE_DASHES
    values = [value.replace(" ", mark) for mark in marks]
    tokens = cipher.encrypt(values)
    assert tokens == [cipher.encrypt(value).replace(" ", mark) for mark in marks]
    assert cipher.decrypt(tokens) == values


def test_no_other_character_separates_digits():
    characters = [chr(code) for code in range(0x80, 0x11000) if not 0xD800 <= code < 0xE000]
    tokens = ffperm.Cipher(SECRET, "digits").encrypt([f"1{c}9" for c in characters], errors="null")
    taken = {c for c, token in zip(characters, tokens, strict=True) if token}
    assert taken == set(UNICODE_SPACES + UNICODE_DASHES)
    assert {unicodedata.category(c) for c in taken - {"\u2212"}} <= {"Zs", "Pd", "Cn"}


def test_the_longest_value_may_have_the_widest_separators():
    value = "\U00010ead" * 4000 + "9\u2003" * 48
    cipher = ffperm.Cipher(SECRET, "digits")
    assert digits_of(cipher.encrypt(value)) == cipher.encrypt("9" * 48)
    assert cipher.decrypt(cipher.encrypt([value])) == [value]


@pytest.mark.parametrize(
    ("spec", "plain", "respell"),
    [
        ("ip", "10.1.2.3", "{}:5555".format),
        ("ip", "2001:db8::7", "[{}]:443".format),
        ("ip", "::ffff:8.8.8.8", " [{}] ".format),
        ("uuid", "F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6", "{{{}}}".format),
        ("uuid", "f81d4fae-7dec-11d0-a765-00a0c91e6bf6", lambda text: text.replace("-", "")),
        ("digits", "12 34", lambda text: text.replace(" ", "\xa0")),
    ],
)
def test_an_extended_spelling_has_the_plain_token_and_reserves_none(spec, plain, respell):
    cipher = ffperm.Cipher(SECRET, spec)
    token = cipher.encrypt(plain)
    assert cipher.encrypt(respell(plain)) == respell(token)
    assert cipher.decrypt(respell(token)) == respell(plain)

    # Release 1.1 could not read this placeholder, and its tokens must stay.
    wary = ffperm.Cipher(SECRET, spec, missing=[respell(token)])
    assert wary.encrypt([plain, token]) == cipher.encrypt([plain, token])
    assert wary.encrypt(respell(plain)) == respell(cipher.encrypt(plain, 2))
    assert wary.decrypt(wary.encrypt([respell(plain)])) == [respell(plain)]


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        (f"{CENTURY},layout=%-m/%-d/%y", "6/15/84"),
        (f"{CENTURY},layout=%d.%m.%y", "15.06.84"),
        (f"{TIMES},layout=%Y-%m-%d %H:%M:%S %z", "2024-03-05 14:30:00 +0000"),
        (TIMES, "2024-03-05 14:30:00+00"),
        (f"{TIMES},layout=%d/%b/%Y:%H:%M:%S %z", "05/Mar/2024:14:30:00 +0000"),
        (f"{DATES},layout=%-m/%-d/%Y %-I:%M %p", "3/5/2024 2:30 PM"),
        (f"{TIMES},shift=30,layout=%-m/%-d/%Y %-I:%M %p", "3/5/2024 2:30 PM"),
        (TIMES, "2019-04-02T11:13:05.123-04:00"),
    ],
)
def test_common_dates_come_back_byte_for_byte(spec, value):
    cipher, ms = ffperm.Cipher(SECRET, spec), list(range(1, 300))
    tokens = cipher.encrypt([value] * len(ms), ms)
    assert tokens[0] != value
    assert set(cipher.decrypt(tokens, ms)) == {value}


def test_the_twelve_hour_clock_is_that_of_strftime():
    layout = "%Y-%m-%d %I:%M:%S %p"
    times = [datetime(2024, 3, 5) + timedelta(minutes=10 * n) for n in range(144)]
    tokens = ffperm.Cipher(SECRET, TIMES).encrypt(list(map(str, times)))
    expected = [datetime.fromisoformat(token).strftime(layout) for token in tokens]
    cipher = ffperm.Cipher(SECRET, f"{TIMES},layout={layout}")
    assert cipher.encrypt([time.strftime(layout) for time in times]) == expected


@pytest.mark.parametrize(
    ("spec", "value", "position", "reason"),
    [
        ("card", "4111\u20091111\u20091111\u20091112", 18, "Luhn"),
        ("digits", "12\u200934é", 5, "expected a digit"),
        ("iban", "\xa0DE88\xa03704 0044 0532 0130 00", 3, "check digits"),
        ("iban", "–DE89 3704 0044 0532 0130 00", 0, "two letters"),
        ("ip", "10.1.2.3:65536", 9, "at most 65535"),
        ("ip", "10.1.2.3:", 9, "expected a digit"),
        ("ip", "10.1.2:80", 6, "four parts"),
        ("ip", "[::1", 4, "closing bracket"),
        ("ip", "[::1]80", 5, "text follows"),
        ("ip", "[10.1.2.3]:80", 9, "fewer than eight"),
        ("phone", "+007", 0, "country code"),
        ("phone:country=1", "1-100", 0, "no national number"),
        ("uuid", "{f81d4fae-7dec-11d0-a765-00a0c91e6bf6", 37, "closing brace"),
        ("uuid", "f81d4fae7dec11d0a76500a0c91e6bf", 31, "hexadecimal"),
        (f"{DATES},layout=%Y%m%d %I %p", "20240305 00 AM", 9, "no such time"),
        (f"{DATES},layout=%Y%m%d %I %p", "20240305 13 PM", 9, "no such time"),
        (f"{DATES},layout=%Y%m%d %I %p", "20240305 01 Pm", 12, "AM, PM"),
        (f"{DATES},layout=%Y%m%d %I", "", 44, "together"),
        (f"{DATES},layout=%Y%m%d %H %p", "", 47, "together"),
        (f"{DATES},layout=%Y%m%d %H %I %p", "", 45, "once each"),
    ],
)
def test_a_near_miss_is_refused_at_its_place(spec, value, position, reason):
    with pytest.raises(ffperm.Error, match=reason) as refusal:
        ffperm.Cipher(SECRET, spec).encrypt(value)
    assert refusal.value.position == position
