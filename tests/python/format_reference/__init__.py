"""The formats of the specification in plain Python, over ffperm.Key alone: a module for each."""

import hashlib

import ffperm

from . import (
    alphabet,
    card,
    date,
    digits,
    iban,
    integer,
    ip,
    mac,
    number,
    phone,
    prose,
    regex,
    text,
    uuid,
)
from .ranking import among_spaces, digest

# Each takes a value and what follows the spec's colon, and gives a Ranked.
READERS = {
    "alphabet": alphabet.read,
    "card": card.read,
    "date": date.read,
    "digits": digits.read,
    "int": integer.read,
    "ipv4": ip.read_ipv4,
    "ipv6": ip.read_ipv6,
    "regex": regex.read,
    "text": text.read,
    "uuid": uuid.read,
}
_AMONG_SPACES = {
    "code": number.read_code,
    "email": text.read_email,
    "iban": iban.read,
    "ip": ip.read,
    "mac": mac.read,
    "number": number.read,
    "phone": phone.read,
    "ssn": digits.read_ssn,
    "timestamp": date.read_timestamp,
}
READERS |= {name: among_spaces(read) for name, read in _AMONG_SPACES.items()}


def rank(spec, value, matches=None):
    """For a regex, `matches` stands for the pattern: its matches, or products that make them up."""
    name, _, options = spec.partition(":")
    return READERS[name](value, matches or options)


def key_tweak(spec, ranked, tweak):
    if ranked.shift:
        return b"ffperm format v1" + digest(b"shift:") + digest(tweak)
    identity = f"{spec.partition(':')[0]}:{ranked.parameters}".encode()
    return b"ffperm format v1" + digest(identity) + digest(tweak) + ranked.visible


def key_of(secret, spec, ranked, tweak=b""):
    return ffperm.Key(secret, ranked.n, key_tweak(spec, ranked, tweak))


def shift_of(secret, spec, ranked, tweak=b""):
    """d, in days."""
    size = 2 * ranked.shift
    fields = size.to_bytes(-(-size.bit_length() // 8), "big"), b"", key_tweak(spec, ranked, tweak)
    message = b"".join(len(field).to_bytes(4, "big") + field for field in fields)
    k = hashlib.blake2b(message, key=secret, person=b"ffperm v1").digest()
    v = int.from_bytes(k[:16], "big") % size
    return v - ranked.shift + (v >= ranked.shift)


def encrypt(secret, spec, value, m=1, tweak=b"", matches=None):
    def permute(ranked):
        if ranked.shift:
            return (ranked.rank + m * shift_of(secret, spec, ranked, tweak)) % ranked.n
        return key_of(secret, spec, ranked, tweak).encrypt(ranked.rank, m)

    if spec == "prose":
        return prose.convert(value, permute)
    ranked = rank(spec, value, matches)
    return ranked.unrank(permute(ranked))
