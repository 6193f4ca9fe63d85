"""cycle_structure, order, cycle_length, distance, orbit and rekey, for every shape and tier."""

import math
from collections import Counter
from random import Random

import numpy as np
import pytest

import ffperm

SHAPES = ["random", "cycle", "involution", "runs"]
SMALL = [1, 2, 3, 7, 24, 61]
LARGE = {
    "10^6-1": 10**6 - 1,
    "10^6": 10**6,
    "2^32+15": 2**32 + 15,
    "2^64-1": 2**64 - 1,
    "2^64": 2**64,
    "2^64+1": 2**64 + 1,
    "2^128": 2**128,
    "2^128+1": 2**128 + 1,
    "2^4096": 2**4096,
}


def make_key(n, shape, secret=1, **options):
    if shape == "runs":
        third, sixes = n // 3, n // 24
        shape = [(6, sixes), (third, 2), (1, n - 2 * third - 6 * sixes)]
    return ffperm.Key(bytes([secret]) * 32, n, b"operations", shape, **options)


def walk(images, x):
    cycle = [x]
    while images[cycle[-1]] != x:
        cycle.append(images[cycle[-1]])
    return cycle


def points_by_length(key):
    points = Counter()
    for length, count in key.cycle_structure:
        points[length] += length * count
    return points


@pytest.mark.parametrize("precompute", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("n", SMALL)
def test_against_walking(n, shape, precompute):
    key = make_key(n, shape, precompute=precompute)
    images = key.encrypt(list(range(n)))
    cycles = [walk(images, x) for x in range(n)]
    assert points_by_length(key) == Counter(map(len, cycles))
    assert key.order == math.lcm(*map(len, cycles))
    for x, cycle in enumerate(cycles):
        assert key.cycle_length(x) == len(cycle)
        for y in range(x % 3, n, 3):
            assert key.distance(x, y) == (cycle.index(y) if y in cycle else None)
        for start, step in (0, 1), (-5, -3), (4, 0), (10**30, -(2**63) - 1):
            expected = [cycle[(start + i * step) % len(cycle)] for i in range(n + 2)]
            assert key.orbit(x, n + 2, start, step).tolist() == expected


@pytest.mark.parametrize("shape", SHAPES)
def test_a_whole_domain_under_ff1(shape):
    """Pointer doubling finds each cycle's least point from single steps alone."""
    n = 10**6 + 3
    key = make_key(n, shape)
    least = np.arange(n, dtype=np.int32)
    jump = key.encrypt(least)
    for _ in range((max(points_by_length(key)) - 1).bit_length()):
        least, jump = np.minimum(least, least[jump]), jump[jump]
    lengths = np.bincount(least)[least]
    assert points_by_length(key) == dict(zip(*np.unique(lengths, return_counts=True), strict=True))
    for x in 0, 1, n - 1:
        assert key.cycle_length(x) == lengths[x]
        assert (key.distance(x, 2) is not None) == (least[x] == least[2])
    assert np.array_equal(np.sort(key.orbit(0, lengths[0])), np.flatnonzero(least == 0))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("n", LARGE.values(), ids=LARGE)
def test_large_domains(n, shape):
    key, rng = make_key(n, shape), Random(n)
    points = points_by_length(key)
    assert points.total() == n
    assert shape != "cycle" or points == {n: n}
    assert shape != "involution" or points == Counter({2: n - n % 2, 1: n % 2})

    xs = [0, n - 1, *(rng.randrange(n) for _ in range(4))]
    for x, other in zip(xs, reversed(xs), strict=True):
        length, m = key.cycle_length(x), rng.randrange(-(n**2), n**2)
        assert length in points
        assert key.encrypt(x, length) == x
        assert key.distance(x, x) == 0
        assert key.distance(x, key.encrypt(x, m)) == m % length
        assert key.distance(key.encrypt(x), x) == length - 1
        there, back = key.distance(x, other), key.distance(other, x)
        if there is None:
            assert back is None
            assert length < n
        else:
            assert key.encrypt(x, there) == other
            assert there + back == length

    near_limit = (2**63 - 42, 1), (2**63 - 20, 1), (0, -(2**60))
    for start, step in (0, 1), *near_limit, (-n - 1, -(2**63)), (n**2, n // 3):
        orbit = key.orbit(xs[2], 40, start, step)
        assert orbit.dtype == (np.uint64 if n <= 2**64 else object)
        assert orbit.tolist() == [key.encrypt(xs[2], start + i * step) for i in range(40)]
    assert key.orbit(0, 0).shape == (0,)

    new = make_key(n, "cycle" if shape == "random" else "random" if n < 2**200 else shape, secret=2)
    for m in 1, -(10**30) - 1:
        assert key.rekey(key.encrypt(xs, m), new, m) == new.encrypt(xs, m)
    assert key.rekey(key.encrypt(n - 1), new) == new.encrypt(n - 1)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("bits", [64, 128, 300])
def test_order(bits, shape):
    key = make_key(2**bits, shape)
    assert key.order == math.lcm(*points_by_length(key))
    assert key.encrypt([0, 1, 2**bits - 1], key.order) == [0, 1, 2**bits - 1]


@pytest.mark.parametrize("n", [1000, 10**16, 2**100])
def test_long_batches_on_two_threads(backend, n):
    old, new = make_key(n, "random", threads=2), make_key(n, "runs", secret=2)
    values = old.orbit(5, 9000, start=-100, step=7)
    assert np.array_equal(values[1:], old.encrypt(values[:-1], 7))
    assert values[0] == old.decrypt(5, 100)
    assert np.array_equal(old.rekey(old.encrypt(values), new), new.encrypt(values))


def test_rekey_keeps_the_shape_and_dtype_and_leaves_its_input():
    old, new = make_key(1000, "random"), make_key(1000, "random", secret=2)
    plain = np.arange(12, dtype=np.int16).reshape(3, 4)
    tokens = old.encrypt(plain)
    moved = old.rekey(tokens, new)
    assert moved.dtype == np.int16
    assert np.array_equal(moved, new.encrypt(plain))
    assert np.array_equal(old.decrypt(tokens), plain)


@pytest.mark.parametrize("n", [10, 2**64, 2**128, 2**200])
def test_refusals(n):
    key = make_key(n, "cycle")
    for call in [
        key.cycle_length,
        lambda x: key.distance(x, 0),
        lambda y: key.distance(0, y),
        lambda x: key.orbit(x, 0),
        lambda y: key.rekey(y, key),
    ]:
        for value, error, message in [
            (n, ffperm.Error, "out of range"),
            (-1, ffperm.Error, "negative"),
            (1.0, TypeError, "float"),
        ]:
            with pytest.raises(error, match=message):
                call(value)
    with pytest.raises(ffperm.Error, match="count"):
        key.orbit(0, -1)
    with pytest.raises(ffperm.Error, match="same N"):
        key.rekey([0], make_key(n + 1, "cycle"))
    with pytest.raises(ffperm.Error) as refusal:
        key.rekey([0] * 40 + [n], key)
    assert refusal.value.index == 40
