"""Bad input to Key and FF1: an error names the cause and the place, never a value or secret."""

import pickle
import traceback

import numpy as np
import pytest

import ffperm
from ffperm import FF1, Error, Key

# Every secret, tweak and value that is refused below holds MARK, which no message may.
MARK = "7531"
SECRET = MARK.encode() * 8
N = 10**7
GOOD, BAD = 7531, 75317531
TEXT = "7531753175"
LONG_TWEAK = SECRET * 2048 + b"!"

KEY = Key(SECRET, N)
DECIMAL = FF1(SECRET)
DIGITS = FF1(SECRET, radix=10000)


def refusal(call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call()
    error = caught.value
    while error is not None:
        shown = repr(error) + "".join(traceback.format_exception_only(error))
        assert MARK not in shown
        assert MARK.encode().hex() not in shown
        error = error.__cause__ or error.__context__
    return caught.value


def by_words(cases):
    return [pytest.param(*case, id=case[1]) for case in cases]


@pytest.mark.parametrize(
    ("call", "words"),
    by_words(
        [
            (lambda: Key(SECRET[:31], N), "exactly 32 bytes"),
            (lambda: Key(SECRET + b"\n", N), "exactly 32 bytes"),
            (lambda: Key(b"", N), "exactly 32 bytes"),
            (lambda: Key(SECRET, 0), "at least 1"),
            (lambda: Key(SECRET, -5), "at least 1"),
            (lambda: Key(SECRET, 2**4096 + 1), r"2\^4096"),
            (lambda: Key(SECRET, 1 << 10**6, shape="cycle"), r"2\^4096"),
            (lambda: Key(SECRET, N, LONG_TWEAK), "65,536 bytes"),
            (lambda: Key(SECRET, N, shape=MARK), "one of random, cycle, involution"),
            (lambda: Key(SECRET, 7, shape={}), "cover exactly N"),
            (lambda: Key(SECRET, 7, shape={2: 3}), "cover exactly N"),
            (lambda: Key(SECRET, 7, shape={7 + 256: 1}), "cover exactly N"),
            (lambda: Key(SECRET, 7, shape={8: 1, 1: -1}), "negative"),
            (lambda: Key(SECRET, 10**6, precompute=True), "below 1,000,000"),
            (lambda: Key(SECRET, N, threads=0), "1 to 1,024"),
            (lambda: Key(SECRET, N, threads=1025), "1 to 1,024"),
            (lambda: KEY.encrypt(N), "below N"),
            (lambda: KEY.decrypt(BAD, 0), "below N"),
            (lambda: KEY.encrypt(2**64 + GOOD), "below N"),
            (lambda: KEY.encrypt(10**5000), "below N"),
            (lambda: KEY.encrypt(-GOOD), "negative"),
            (lambda: Key(SECRET, 2**64).encrypt(-1), "negative"),
            (lambda: Key(SECRET, 2**64).decrypt(np.int64(-1)), "negative"),
            (lambda: KEY.encrypt(np.full(3, GOOD), [1, 2]), "shape"),
            (lambda: KEY.encrypt([GOOD] * 3, tweaks=[SECRET] * 2), "2 tweaks for 3 values"),
            (lambda: Key(SECRET, N, SECRET).encrypt([GOOD], tweaks=[b""]), "made with a tweak"),
            (lambda: FF1(SECRET[:20]), "16, 24 or 32 bytes"),
            (lambda: FF1(SECRET, ""), "at least 2 symbols"),
            (lambda: FF1(SECRET, radix=1), "2 to 65,536"),
            (lambda: FF1(SECRET, radix=-10), "2 to 65,536"),
            (lambda: FF1(SECRET, radix=65537), "2 to 65,536"),
            (lambda: FF1(SECRET, radix=2**32 + 10), "2 to 65,536"),
            (lambda: FF1(SECRET, threads=0), "1 to 1,024"),
            (lambda: DECIMAL.encrypt(MARK), "1,000,000; Key"),
            (lambda: DECIMAL.decrypt(""), "at least 2 symbols"),
            (lambda: DECIMAL.encrypt(MARK * 2**17), "at most 65,536 symbols"),
            (lambda: DECIMAL.encrypt(TEXT, LONG_TWEAK), "65,536 bytes"),
            (lambda: DECIMAL.encrypt([TEXT] * 2, LONG_TWEAK), "65,536 bytes"),
            (lambda: DECIMAL.encrypt([TEXT], SECRET, tweaks=[SECRET]), "not both"),
            (lambda: DECIMAL.encrypt([TEXT] * 3, tweaks=[SECRET] * 2), "2 tweaks for 3 values"),
            (lambda: FF1(SECRET, MARK, allow_small_domain=True).encrypt("753"), ">= 100; Key"),
            (lambda: DIGITS.encrypt([GOOD]), "at least 2 symbols"),
            (lambda: DIGITS.encrypt([GOOD] * 2**19), "at most 65,536 symbols"),
        ]
    ),
)
def test_a_bad_argument(call, words):
    error = refusal(call, Error, words)
    assert (error.index, error.position) == (None, None)


@pytest.mark.parametrize(
    ("call", "words", "index", "position"),
    by_words(
        [
            (lambda: KEY.encrypt([GOOD, BAD, -GOOD]), "below N", 1, None),
            (lambda: KEY.encrypt([GOOD, -GOOD, BAD]), "negative", 1, None),
            (lambda: KEY.decrypt([GOOD, GOOD, 2**64 + GOOD]), "below N", 2, None),
            (lambda: KEY.encrypt(np.array([GOOD, -GOOD], ">i2")), "negative", 1, None),
            (lambda: KEY.encrypt(np.array([[0, 0], [BAD, 0]], order="F")), "below N", 2, None),
            (lambda: KEY.encrypt(np.array([GOOD, BAD]), 2**70), "below N", 1, None),
            (lambda: Key(SECRET, 2**100).encrypt([GOOD, 2**100]), "below N", 1, None),
            (lambda: KEY.encrypt([GOOD] * 2, tweaks=[b"", LONG_TWEAK]), "65,536 bytes", 1, None),
            (lambda: FF1(SECRET, "é7531é"), "repeats a symbol", None, 5),
            (lambda: FF1(SECRET, "7531\ud800"), "surrogate", None, 4),
            (lambda: DECIMAL.encrypt("7531-7531"), "not in the alphabet", None, 4),
            (lambda: DECIMAL.encrypt("753175\n"), "not in the alphabet", None, 6),
            (lambda: DECIMAL.encrypt("753175\0"), "not in the alphabet", None, 6),
            (lambda: DECIMAL.decrypt("75317٥"), "not in the alphabet", None, 5),
            (lambda: DECIMAL.encrypt("753175\udc00"), "surrogate", None, 6),
            (lambda: DECIMAL.encrypt([TEXT, "753175\udc00"]), "surrogate", 1, 6),
            (lambda: DECIMAL.encrypt([TEXT, "7531x5", MARK]), "not in the alphabet", 1, 4),
            (lambda: DECIMAL.encrypt([TEXT, MARK, "7531x5"]), "Key", 1, None),
            (lambda: DIGITS.encrypt([GOOD, 10000]), "radix", None, 1),
            (lambda: DIGITS.encrypt([GOOD, 65536 + GOOD]), "radix", None, 1),
            (lambda: DIGITS.encrypt([GOOD, 2**64 + GOOD]), "radix", None, 1),
            (
                lambda: FF1(SECRET, radix=65536).encrypt(np.array([GOOD, -1], "i2")),
                "radix",
                None,
                1,
            ),
            (lambda: DIGITS.decrypt([[GOOD, 0], [0, 0, -GOOD]]), "radix", 1, 2),
            (lambda: DIGITS.encrypt([[GOOD, 0], [GOOD], [BAD, 0]]), "2 symbols", 1, None),
        ]
    ),
)
def test_the_first_bad_place_is_named(call, words, index, position):
    error = refusal(call, Error, words)
    assert (error.index, error.position) == (index, position)


@pytest.mark.parametrize("row", [15, 16, 17, 5000, 99_999])
def test_an_index_counts_from_the_start_of_a_long_batch(row):
    values, texts = np.full(100_000, GOOD), [TEXT] * 100_000
    values[[row, -1]] = BAD
    texts[row] = texts[-1] = MARK
    before = values.copy()
    assert refusal(lambda: KEY.encrypt(values), Error, f"index {row}").index == row
    assert refusal(lambda: DECIMAL.encrypt(texts), Error, f"index {row}").index == row
    assert refusal(lambda: DIGITS.encrypt(values.reshape(-1, 2)), Error, "radix").index == row // 2
    assert np.array_equal(values, before)


@pytest.mark.parametrize(
    ("call", "words"),
    by_words(
        [
            (lambda: Key(MARK * 8, N), "secret must be bytes, not str"),
            (lambda: Key(BAD, N), "secret must be bytes, not int"),
            (lambda: Key(N, SECRET), "n must be an integer, not bytes"),
            (lambda: Key(SECRET, 1e16), "n must be an integer, not float"),
            (lambda: Key(SECRET, True), "n must be an integer, not bool"),
            (lambda: Key(SECRET, N, MARK), "tweak must be bytes, not str"),
            (lambda: Key(SECRET, N, GOOD), "tweak must be bytes, not int"),
            (lambda: Key(SECRET, N, shape=None), "shape must be"),
            (lambda: Key(SECRET, 7, shape=[1, 2, 4]), "pair"),
            (lambda: Key(SECRET, 7, shape={7.0: 1}), "length must be an integer"),
            (lambda: Key(SECRET, 7, precompute="no"), "True or False"),
            (lambda: Key(SECRET, N, threads=2.0), "threads must be an integer"),
            (lambda: ffperm.ff_encrypt(SECRET, GOOD), "key must be a Key, not bytes"),
            (lambda: ffperm.ff_decrypt(SECRET, GOOD), "key must be a Key, not bytes"),
            (lambda: KEY.encrypt(7531.0), "float"),
            (lambda: KEY.encrypt(np.float32(GOOD)), "float32"),
            (lambda: KEY.encrypt(True), "bool"),
            (lambda: KEY.encrypt(MARK), "str"),
            (lambda: KEY.encrypt(SECRET), "bytes"),
            (lambda: KEY.encrypt({GOOD}), "set"),
            (lambda: KEY.encrypt([GOOD, 7531.0]), "float.*index 1"),
            (lambda: KEY.encrypt([GOOD, True]), "bool.*index 1"),
            (lambda: KEY.encrypt(np.array([GOOD, MARK], object)), "str.*index 1"),
            (lambda: KEY.encrypt(np.array([7531.0])), "float64"),
            (lambda: KEY.encrypt(np.array([True])), "bool"),
            (lambda: KEY.encrypt(np.array([GOOD], "m8[s]")), "timedelta64"),
            (lambda: KEY.encrypt(GOOD, 1e18), "m must be.*float"),
            (lambda: KEY.encrypt(GOOD, True), "m must be.*bool"),
            (lambda: KEY.decrypt([GOOD], np.ones(1)), "m must.*float64"),
            (lambda: KEY.encrypt([GOOD] * 4, tweaks=MARK), "tweaks must be.*str"),
            (lambda: KEY.encrypt([GOOD], tweaks=[GOOD]), "int.*index 0"),
            (lambda: FF1(MARK * 8), "aes_key must be bytes, not str"),
            (lambda: FF1(SECRET, 10), "alphabet must be a str"),
            (lambda: FF1(SECRET, "ab", radix=2), "not both"),
            (lambda: FF1(SECRET, radix=10.0), "radix must be an integer"),
            (lambda: FF1(SECRET, allow_small_domain="no"), "True or False"),
            (lambda: DECIMAL.encrypt(BAD), "int"),
            (lambda: DECIMAL.encrypt(SECRET), "bytes"),
            (lambda: DECIMAL.encrypt([TEXT, BAD]), "int.*index 1"),
            (lambda: DECIMAL.encrypt(TEXT, MARK), "tweak must be bytes, not str"),
            (lambda: DIGITS.encrypt(TEXT), "digits.*not str"),
            (lambda: DIGITS.encrypt([GOOD, 7531.0]), "float"),
            (lambda: DIGITS.encrypt([[GOOD, GOOD], GOOD]), "row.*index 1"),
        ]
    ),
)
def test_a_wrong_type(call, words):
    refusal(call, TypeError, words)


def test_an_error_is_a_value_error_that_crosses_processes():
    error = refusal(lambda: DECIMAL.encrypt([TEXT, "7531x5"]), ValueError, "alphabet")
    for same in error, pickle.loads(pickle.dumps(error)):
        assert str(same) == "a character is not in the alphabet (index 1, position 4)"
        assert (type(same), same.index, same.position) == (Error, 1, 4)


def test_a_back_end_that_cannot_run(monkeypatch):
    monkeypatch.setenv("FFPERM_BACKEND", "none")
    for call in ffperm.backend, lambda: Key(SECRET, N), lambda: FF1(SECRET):
        refusal(call, Error, "FFPERM_BACKEND")
