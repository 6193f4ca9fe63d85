"""The frozen vectors of the formats, against the library and against the specification."""

import json
from pathlib import Path
from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits

import format_reference as reference
import pytest

import ffperm

VECTORS = [
    vector
    for path in sorted(Path(__file__).parents[1].glob("vectors/formats-*.json"))
    for vector in json.loads(path.read_bytes())
]

PRINTABLE = "".join(map(chr, range(32, 127)))
INWARD = [" ", digits, ascii_uppercase, ascii_uppercase]

# What each pattern matches, as products of the characters for each place.
MATCHES = {
    "regex:[A-Z]{3}[0-9]{6}": [[ascii_uppercase] * 3 + [digits] * 6],
    r"regex:[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}": [
        [*[ascii_uppercase] * letters, digits, *[ascii_uppercase + digits] * more, *INWARD]
        for letters in (1, 2)
        for more in (0, 1)
    ],
    r"regex:(19|20)\d\d|[α-ω]{4}": [
        ["1", "9", digits, digits],
        ["2", "0", digits, digits],
        ["".join(map(chr, range(0x3B1, 0x3CA)))] * 4,
    ],
    r"regex:\w+": [[ascii_letters + digits + "_"] * length for length in range(1, 31)],
    r"regex:.[^a-z]\s\S": [[PRINTABLE, PRINTABLE.replace(ascii_lowercase, ""), " ", PRINTABLE[1:]]],
}

each_vector = pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["spec"][:40])


def arguments(vector):
    return bytes.fromhex(vector["secret"]), vector["spec"], bytes.fromhex(vector["tweak"])


@each_vector
def test_the_library_gives_the_vectors(vector):
    cipher = ffperm.Cipher(*arguments(vector))
    values, tokens = ([case[name] for case in vector["cases"]] for name in ("value", "token"))
    steps = [int(case["m"]) for case in vector["cases"]]
    assert list(map(cipher.encrypt, values, steps)) == tokens
    assert cipher.encrypt(values, steps) == tokens
    assert list(map(str, cipher.decrypt(tokens, steps))) == values
    assert list(map(cipher.domain_size, values)) == [int(case["n"]) for case in vector["cases"]]


@each_vector
def test_the_specification_gives_the_vectors(vector):
    secret, spec, tweak = arguments(vector)
    for case in vector["cases"]:
        value, m, matches = case["value"], int(case["m"]), MATCHES.get(spec)
        if spec == "prose":
            pieces = [ranked for _, ranked in reference.prose.cut(value)]
        else:
            pieces = [reference.rank(spec, value, matches)]
        for ranked, piece in zip(pieces, case.get("pieces", [case]), strict=True):
            assert (ranked.n, ranked.rank) == (int(piece["n"]), int(piece["rank"]))
            assert ranked.visible.hex() == piece["visible"]
            head = reference.key_tweak(spec, ranked._replace(visible=b""), tweak)
            assert head.hex() == vector["tweak_head"]
            if ranked.shift:
                assert reference.shift_of(secret, spec, ranked, tweak) == int(vector["d"])
        assert reference.encrypt(secret, spec, value, m, tweak, matches) == case["token"]


def test_every_format_has_vectors():
    with pytest.raises(ffperm.Error) as refusal:
        ffperm.Cipher(bytes(32), "?")
    known = refusal.value.reason.partition("the known ones are ")[2].split(", ")
    assert sorted({vector["spec"].partition(":")[0] for vector in VECTORS}) == known
