"""The formats of everyday values, against the specification and against others' validators."""

import ipaddress
import itertools
import random
import re
import unicodedata

import format_reference as reference
import phonenumbers
import pytest
from command import KEY, SECRET, cli_fixture, token  # noqa: F401
from email_validator import validate_email
from faker import Faker
from format_examples import DATES, EXAMPLES, TIMES
from hypothesis import given, settings
from hypothesis import strategies as st
from stdnum import ean, iban, mac, verhoeff
from stdnum.br import cpf
from stdnum.gb import nhs
from stdnum.nl import bsn
from stdnum.us import ssn

import ffperm

steps = st.integers(-3, 3) | st.integers(-(2**80), 2**80)
LOCALES = re.findall(
    r"\w+",
    """
    en_US en_GB de_DE fr_FR es_ES it_IT nl_NL pl_PL pt_BR tr_TR
    ru_RU el_GR ja_JP zh_CN ko_KR ar_AA fa_IR he_IL hi_IN bn_BD
    ta_IN ne_NP th_TH vi_VN hy_AM ka_GE""",
)


def fakes(method, locales=LOCALES, count=60):
    for locale in locales:
        fake = Faker(locale)
        fake.seed_instance(1)
        yield from (getattr(fake, method)() for _ in range(count))


@pytest.mark.parametrize("spec", EXAMPLES)
@settings(max_examples=4)
@given(a=steps, b=steps, tweak=st.binary(max_size=9))
def test_tokens_are_those_of_the_specification_and_iterates_add_up(spec, a, b, tweak):
    cipher, values = ffperm.Cipher(SECRET, spec, tweak), EXAMPLES[spec]
    tokens = cipher.encrypt(values, a)
    assert tokens == [reference.encrypt(SECRET, spec, value, a, tweak) for value in values]
    assert list(map(str, cipher.decrypt(tokens, a))) == values
    if not spec.startswith("code"):
        assert cipher.encrypt(tokens, b) == cipher.encrypt(values, a + b)


def test_the_command_takes_them_all(cli):
    for spec, values in EXAMPLES.items():
        data = "id,v\n" + "".join(f'1,"{value}"\n' for value in values)
        expected = "id,v\n" + "".join(f'1,"{each}"\n' for each in token(spec, values))
        assert cli("encrypt", *KEY, "-c", f"v={spec}", data=data).output.decode() == expected


def _numbers(template, digits):
    return [template.format(f"{n:0{digits}}") for n in range(10**digits)]


@pytest.mark.parametrize(
    ("spec", "template", "digits", "is_valid"),
    [
        ("digits:keep_first=4,keep_last=1,check=gtin", "9638{}4", 3, ean.is_valid),
        ("digits:check=verhoeff", "{}", 4, verhoeff.is_valid),
        ("digits:keep_first=3,keep_last=2,check=bsn", "188{}40", 4, bsn.is_valid),
        ("digits:keep_first=6,check=nhs", "943476{}", 4, nhs.is_valid),
        ("digits:keep_first=6,keep_last=1,check=cpf", "390533{}0", 4, cpf.is_valid),
        ("ssn:keep_last=5", "{}05678", 4, ssn.is_valid),
        (
            "iban:keep_first=9",
            "NO{0[0]}{0[1]}860111179{0[2]}{0[3]}",
            4,
            lambda text: (
                text[2:4] not in ("00", "01", "99") and iban.is_valid(text, check_country=False)
            ),
        ),
        ("phone", "+44 0{}", 3, lambda text: int(text[4:]) > 0),
        ("number:scale=1", "-{0[0]}.{0[1]}", 2, lambda text: text != "-0.0"),
        ("number", "{}", 3, lambda text: text[0] != "0"),
        (
            f"{DATES},keep_year,layout=%Y%m%d",
            "2000{}",
            4,
            lambda text: (
                1
                <= int(text[6:])
                <= ([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] + [0] * 90)[int(text[4:6])]
            ),
        ),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_exactly_the_valid_values_are_permuted(spec, template, digits, is_valid):
    every, cipher = _numbers(template, digits), ffperm.Cipher(SECRET, spec)
    tokens = cipher.encrypt(every, errors="null")
    valid = list(filter(is_valid, every))
    assert [value for value, each in zip(every, tokens, strict=True) if each] == valid
    assert sorted(filter(None, tokens)) == valid != list(filter(None, tokens))


@pytest.mark.parametrize(
    ("spec", "every"),
    [
        ("mac:keep_first=5", [f"00:11:22:33:44:{n:02X}" for n in range(256)]),
        ("ip:keep_prefix=23", list(map(str, ipaddress.ip_network("192.0.0.0/23")))),
        ("ip:keep_prefix6=120", list(map(str, ipaddress.ip_network("2001:1::/120")))),
        (
            "timestamp:2024-01-01T00:00:00..2024-01-01T00:00:59",
            [f"2023-12-31 23:00:{n:02}-01" for n in range(60)],
        ),
        ("email", [f"{a}.{b}@x.co" for a in "0123456789" for b in "abcdefghijklmnopqrstuvwxyz"]),
        ("text", [c + "\u0303" for c in "bcdfghjklmpqrstwxz"]),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_small_layout_is_permuted(spec, every):
    assert sorted(token(spec, every)) == sorted(every)
    assert token(spec, every) != every


@pytest.mark.parametrize(
    ("spec", "values", "is_valid"),
    [
        ("iban", lambda: fakes("iban"), lambda text: iban.is_valid(text, check_country=False)),
        ("ssn", lambda: fakes("ssn", ["en_US"], 1000), ssn.is_valid),
        ("digits:check=cpf", lambda: fakes("cpf", ["pt_BR"], 1000), cpf.is_valid),
        ("digits:check=bsn", lambda: fakes("ssn", ["nl_NL"], 1000), bsn.is_valid),
        ("digits:check=gtin", lambda: fakes("ean13", ["en_US"], 1000), ean.is_valid),
        (
            "mac",
            lambda: fakes("mac_address", ["en_US"], 1000),
            lambda text: mac.is_valid(text, False),
        ),
        ("email", lambda: fakes("free_email"), lambda text: _is_address(text)),
        ("email:hide_domain", lambda: fakes("company_email"), lambda text: _is_address(text)),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_tokens_pass_the_validator_that_their_values_pass(spec, values, is_valid):
    valid = list(filter(is_valid, values()))
    assert len(valid) > 500
    assert [each for each in token(spec, valid) if not is_valid(each)] == []


def _is_address(text):
    try:
        return bool(validate_email(text, check_deliverability=False))
    except ValueError:
        return False


def test_a_phone_number_keeps_its_country_and_its_length():
    for region in sorted(phonenumbers.SUPPORTED_REGIONS):
        number = phonenumbers.example_number(region)
        text = phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.INTERNATIONAL)
        parsed = phonenumbers.parse(token("phone:keep_first=1", text + " ext. 12"))
        assert (parsed.country_code, len(parsed.extension)) == (number.country_code, 2)
        assert phonenumbers.is_possible_number(parsed), region
        assert token("phone", text).startswith(f"+{number.country_code} ")
    values = [text for text in fakes("phone_number") if text.isascii()]  # not in other digits
    assert ffperm.Cipher(SECRET, "phone").decrypt(token("phone", values)) == values


def test_an_address_keeps_its_meaning():
    generator = random.Random(1)
    blocks = [block for table in reference.ip.BLOCKS.values() for block in table]
    addresses = [b[generator.randrange(b.num_addresses)] for b in blocks for _ in range(50)]
    facts = (
        "version",
        "is_private",
        "is_global",
        "is_loopback",
        "is_link_local",
        "is_multicast",
        "is_reserved",
    )
    for address, other in zip(addresses, token("ip", addresses), strict=True):
        assert [getattr(other, fact) for fact in facts] == [
            getattr(address, fact) for fact in facts
        ]


@pytest.mark.parametrize("spec", ["text", "text:ignore_case"])
def test_names_and_addresses_in_every_script(spec):
    values = [
        unicodedata.normalize("NFC", v)
        for v in (*fakes("name", count=25), *fakes("address", count=5))
    ]
    tokens = token(spec, values)
    assert tokens == [reference.encrypt(SECRET, spec, value) for value in values]
    assert all(unicodedata.is_normalized("NFC", each) for each in tokens)
    assert ffperm.Cipher(SECRET, spec).decrypt(tokens) == values


_KNOWN = [
    [c for c in members if unicodedata.category(c) != "Cn"]
    for kind, _, members in reference.text.LINES
    if kind != "decomposed"
]


@pytest.mark.parametrize("spec", ["text", "text:ignore_case"])
def test_any_letters_and_marks_stay_in_nfc(spec):
    generator, cipher = random.Random(1), ffperm.Cipher(SECRET, spec)
    lines = [members for members in _KNOWN if 0 < len(members) < 999]
    # Marks that compose, after letters that they compose with.
    tricky = [
        "agnoyAEσςΣαηाेෙ",
        "\u0301\u0303\u0308\u0323\u0345\u0313",
        "েোাৗெொாௗ\u0bbe\u0dcf\u0dca\u0cd5\u0cc2ೆ",
        "اويかカ",
        "\u0653\u0654\u3099",
    ]
    values = [
        "".join(generator.choice(generator.choice(pool)) for _ in range(4)) + "ab"
        for pool in (lines, tricky)
        for _ in range(1500)
    ]
    for value, each in zip(values, cipher.encrypt(values, errors="null"), strict=True):
        assert (each is not None) == unicodedata.is_normalized("NFC", value), ascii(value)
        if each is not None and all(unicodedata.category(c) != "Cn" for c in each):
            assert unicodedata.is_normalized("NFC", each), ascii(value)
            assert (each, cipher.decrypt(each)) == (reference.encrypt(SECRET, spec, value), value)


@pytest.mark.parametrize(
    ("spec", "spellings"),
    [
        ("text:ignore_case", ["JOHN", "John", "john"]),
        ("text:ignore_case", ["ΟΔΥΣΣΕΑΣ", "οδυσσεας"]),
        ("text", ["O’Dell Li", "O'Dell\xa0Li"]),
        ("email", ["Mia@Example.com", "mia@example.COM"]),
        ("mac", ["00:00:5e:00:53:01", "00-00-5E-00-53-01", "0000.5e00.5301", "00005E005301"]),
        ("iban", ["gb82west12345698765432", "GB82 WEST 1234 5698 7654 32"]),
        ("number:scale=2", ["1234.5", "$1,234.50", "1 234.500"]),
    ],
)
def test_spelling_changes_no_token(spec, spellings):
    assert len({re.sub(r"\W", "", each.upper()) for each in token(spec, spellings)}) == 1


def test_a_code_forgives_its_spelling_and_refuses_a_typo():
    cipher = ffperm.Cipher(SECRET, "code:8,max=10^9,prefix=usr_")
    codes = cipher.encrypt(range(300))
    sloppy = [
        f"{code[:8]}-{code[8:]}".lower().replace("0", "o").replace("1", "L") for code in codes
    ]
    assert cipher.decrypt(sloppy) == list(range(300))
    typos = [code[:-1] + c for code, c in itertools.product(codes, "0123456789") if code[-1] != c]
    assert cipher.decrypt(typos, errors="null").count(None) > 0.99 * len(typos)
    assert token("code:8,prefix=usr_", 7) == codes[7] != "usr_" + token("code:8", 7)


@pytest.mark.parametrize(
    ("spec", "value", "position", "cause"),
    [
        ("email", "Mia <mia@x.co>", 3, "the format text"),
        ("iban", "DE88370400440532013000", 2, "check digits"),
        ("ip", "10.0.0.0/8", 8, "prefix length"),
        ("mac", "00:00:5e:00:53:0A", 16, "mixes"),
        ("number", "007", 0, "the format digits"),
        ("number", "-0", 0, "zero has no sign"),
        ("number", "1.5", 2, "number:scale=S"),
        ("number:scale=2", "1,50", 1, "decimal_comma"),
        ("number", "1e5", 2, "expected a number"),
        ("number", "Mia Holt 5", 4, "expected a number"),
        ("phone", "555-CALL", 4, "the format text"),
        ("ssn", "666-12-3456", 10, "the format digits"),
        (DATES, "2024-03-05 14:30:00", 10, "timestamp"),
        (TIMES, "2024-03-05", 10, "the format date"),
        (TIMES, "2024-03-05 14:30", 16, "layout"),
        ("code:8,max=9", "10", 0, "above"),
    ],
)
def test_a_refusal_names_the_place_and_the_way_out(spec, value, position, cause):
    with pytest.raises(ffperm.Error, match=cause) as refusal:
        token(spec, [None, value])
    assert (refusal.value.index, refusal.value.position) == (1, position)


@pytest.mark.parametrize(
    "spec",
    [
        f"{DATES},layout=%d/%m/%y",
        "timestamp:0001-01-01..2000-01-01",
        f"{TIMES},layout=%Y-%m-%d %H:%M",
        "code:2,max=704",
        "digits:check=luhn",
        "ip:keep_prefix=32",
    ],
)
def test_a_spec_that_cannot_work(spec):
    with pytest.raises(ffperm.Error):
        ffperm.Cipher(SECRET, spec)
