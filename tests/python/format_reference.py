"""The section "Formats" of docs/specification.md in plain Python, over ffperm.Key alone."""

import datetime
import functools
import hashlib
import ipaddress
import itertools
import math
import re
import string
from collections.abc import Callable
from typing import NamedTuple

import ffperm

SEPARATORS = " " + string.punctuation
HEX = "0123456789abcdef"

_TEXT_TABLE = """
0030-0039
0061-007A
0041-005A
00DF-00F6 00F8-00FF
00C0-00D6 00D8-00DE
0101-0131/2 0135-0137/2 0138-013E/2 0142-0148/2 014B-0177/2 017A-017E/2 0199 01A1 01B0 \
    01CE-01DC/2 0219-021B/2 0253-0254 0257-025B/2
0100-0130/2 0134-0136/2 0139-013D/2 0141-0147/2 014A-0178/2 0179-017D/2 0181 0186 018A \
    018F-0190 0198 01A0 01AF 01CD-01DB/2 0218-021A/2
1E01-1E95/2 1EA1-1EF9/2
1E00-1E94/2 1E9E-1EF8/2
0390 03AC-03CE
0386 0388-038A 038C 038E-038F 0391-03A1 03A3-03AB
0430-045F
0400-042F
048B-04BF/2 04C2-04CE/2 04CF-04F9/2
048A-04C0/2 04C1-04CD/2 04D0-04F8/2
3041-3096
30A1-30FA 30FC
AC00-D7A3
3005 4E00-9FA5
3400-4DBF 9FA6-9FFC
20000-2A6DD
"""
TEXT_CLASSES = [
    "".join(
        chr(code)
        for first, last, step in re.findall(r"(\w+)-?(\w*)/?(2?)", line)
        for code in range(int(first, 16), int(last or first, 16) + 1, int(step or 1))
    )
    for line in _TEXT_TABLE.strip().splitlines()
]
CLASS_OF = {c: members for members in [*TEXT_CLASSES, *SEPARATORS] for c in members}


class Ranked(NamedTuple):
    n: int
    rank: int
    unrank: Callable[[int], str]
    visible: bytes = b""
    parameters: str = ""


def digest(message):
    return hashlib.blake2b(message, digest_size=32).digest()


def _numeral(value, classes):
    rank = 0
    for character, members in zip(value, classes, strict=True):
        rank = rank * len(members) + members.index(character)

    def unrank(rest):
        characters = []
        for members in reversed(classes):
            rest, digit = divmod(rest, len(members))
            characters.append(members[digit])
        return "".join(reversed(characters))

    return Ranked(math.prod(map(len, classes)), rank, unrank)


def _digits(value, _):
    return _numeral(value, [c if c in SEPARATORS else string.digits for c in value])


def passes_luhn(value):
    digits = [int(c) for c in reversed(value) if c.isdigit()]
    return sum(digits[::2] + [2 * d - 9 * (d > 4) for d in digits[1::2]]) % 10 == 0


def _card(value, options):
    keep = {"keep_first": 0, "keep_last": 0} | {
        name: int(count) for name, count in re.findall(r"(\w+)=(\d+)", options)
    }
    places = [i for i, c in enumerate(value) if c.isdigit()]
    hidden = places[keep["keep_first"] : len(places) - keep["keep_last"]]
    *free, solved = hidden
    ranked = _numeral(value, [string.digits if i in free else c for i, c in enumerate(value)])

    def unrank(rank):
        text = ranked.unrank(rank)
        (result,) = filter(passes_luhn, (text[:solved] + d + text[solved + 1 :] for d in HEX[:10]))
        return result

    return ranked._replace(
        unrank=unrank,
        visible="".join(value[i] for i in places if i not in hidden).encode(),
        parameters=",".join(f"{name}={count}" for name, count in keep.items()),
    )


def _alphabet(value, characters):
    ordered = "".join(sorted(characters))
    return _numeral(value, [ordered] * len(value))._replace(parameters=ordered)


def _text(value, _):
    ranked = _numeral(value, [CLASS_OF[c] for c in value])
    return ranked._replace(visible=ranked.unrank(0).encode())


def _int(value, bounds):
    low, high = map(int, bounds.split(".."))
    return Ranked(high - low + 1, int(value) - low, lambda rank: str(low + rank), b"", bounds)


def write_date(date, layout):
    fields = {"%Y": f"{date.year:04}", "%m": f"{date.month:02}", "%d": f"{date.day:02}"}
    fields |= {"%-m": str(date.month), "%-d": str(date.day), "%%": "%"}
    return re.sub("%-?.", lambda match: fields[match[0]], layout)


def _date(value, options):
    bounds, _, layout = options.partition(",layout=")
    layout = layout or "%Y-%m-%d"
    first, last = map(datetime.date.fromisoformat, bounds.split(".."))
    date = datetime.datetime.strptime(value, re.sub("%-(?=[md])", "%", layout)).date()

    def unrank(rank):
        return write_date(first + datetime.timedelta(rank), layout)

    return Ranked((last - first).days + 1, (date - first).days, unrank, b"", bounds)


def _ipv4(value, _):
    return Ranked(2**32, int(ipaddress.IPv4Address(value)), lambda x: str(ipaddress.IPv4Address(x)))


def write_ipv6(number):
    address = ipaddress.IPv6Address(number)
    return str(address) if address.ipv4_mapped is None else f"::ffff:{address.ipv4_mapped}"


def _ipv6(value, _):
    return Ranked(2**128, int(ipaddress.IPv6Address(value)), write_ipv6)


# A language is a frozenset of products, and a product a tuple of the characters for each place.
@functools.cache
def _residuals(language):
    """The pairs (c, L/c) in order, without the empty ones."""
    starts = sorted({c for product in language if product for c in product[0]})
    return [(c, frozenset(p[1:] for p in language if c in p[0])) for c in starts]


@functools.cache
def _size(language):
    return 1 if () in language else sum(_size(rest) for _, rest in _residuals(language))


@functools.cache
def _language_digest(language):
    pairs = [(ord(c), _language_digest(rest)) for c, rest in _residuals(language)]
    message = b""
    for (_, rest), run in itertools.groupby(enumerate(pairs), lambda p: (p[1][0] - p[0], p[1][1])):
        codes = [code for _, (code, _) in run]
        message += codes[0].to_bytes(4, "big") + codes[-1].to_bytes(4, "big") + rest
    return digest(message)


def _position(value, whole):
    rank, language = 0, whole
    for character in value:
        rank += sum(_size(rest) for c, rest in _residuals(language) if c < character)
        language = dict(_residuals(language))[character]

    def unrank(left):
        text, language = "", whole
        while () not in language:
            for character, rest in _residuals(language):
                if left < _size(rest):
                    text, language = text + character, rest
                    break
                left -= _size(rest)
        return text

    return Ranked(_size(whole), rank, unrank)


def _uuid(value, _):
    lower = value.lower()
    variant = next(v for v in ("01234567", "89ab", "cd", "ef") if lower[19] in v)
    places = [{14: c, 19: variant}.get(i, c if c == "-" else HEX) for i, c in enumerate(lower)]
    lettered = any(c.isalpha() for c in value)
    if lettered:
        letters = ["".join(filter(str.isalpha, place)) for place in places]
        peers = {(*places[:i], some, *places[i + 1 :]) for i, some in enumerate(letters) if some}
    else:
        peers = {tuple(re.sub("[a-f]", "", place) for place in places)}
    ranked = _position(lower, frozenset(peers))
    case = str.lower if value == lower else str.upper
    return ranked._replace(
        unrank=lambda rank: case(ranked.unrank(rank)),
        visible=bytes([int(lower[14], 16), int(variant[0], 16), lettered]),
    )


def _regex(value, matches):
    language = frozenset(tuple(product) for product in matches if len(product) == len(value))
    return _position(value, language)._replace(visible=_language_digest(language))


_FORMATS = [_alphabet, _card, _date, _digits, _int, _ipv4, _ipv6, _regex, _text, _uuid]


def rank(spec, value, matches=None):
    """For a regex, `matches` stands for the pattern: its matches, or products that make them up."""
    name, _, options = spec.partition(":")
    read = next(f for f in _FORMATS if f.__name__ == f"_{name}")
    return read(value, matches or options)


def key_tweak(spec, ranked, tweak):
    identity = f"{spec.partition(':')[0]}:{ranked.parameters}".encode()
    return b"ffperm format v1" + digest(identity) + digest(tweak) + ranked.visible


def key_of(secret, spec, ranked, tweak=b""):
    return ffperm.Key(secret, ranked.n, key_tweak(spec, ranked, tweak))


def encrypt(secret, spec, value, m=1, tweak=b"", matches=None):
    ranked = rank(spec, value, matches)
    return ranked.unrank(key_of(secret, spec, ranked, tweak).encrypt(ranked.rank, m))
