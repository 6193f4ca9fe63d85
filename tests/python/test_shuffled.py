"""ffperm.shuffled: its frozen mapping, and that it behaves as the list of its values would."""

import copy
import itertools
import json
import pickle
import sys
import tracemalloc
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import ffperm
from ffperm import shuffled
from ffperm._core import shuffled as _shuffled

VECTORS = json.loads((Path(__file__).parents[1] / "vectors" / "shuffled-v1.json").read_text())

bounds = st.none() | st.integers(-45, 45) | st.sampled_from([-(10**30), 10**30])
slices = st.builds(slice, bounds, bounds, bounds.filter(lambda step: step != 0))


@pytest.mark.parametrize("vector", VECTORS, ids=range(len(VECTORS)))
def test_frozen_vectors(backend, vector):
    shuffle = shuffled(*(int(vector[name]) for name in ("n", "seed", "epoch")))
    for pair in vector["values"]:
        i, value = map(int, pair)
        assert shuffle[i] == next(iter(shuffle[i:])) == value
        assert shuffle.index(value) == i


@given(st.integers(0, 40), st.integers(), st.lists(slices, max_size=3), slices)
def test_slices_of_slices_behave_as_lists(n, seed, cuts, window):
    lazy = shuffled(n, seed)
    plain = [lazy[i] for i in range(n)]
    assert sorted(plain) == list(range(n))
    for cut in cuts:
        lazy, plain = lazy[cut], plain[cut]

    assert isinstance(lazy, Sequence)
    assert (len(lazy), lazy.size, bool(lazy)) == (len(plain), len(plain), bool(plain))
    assert list(lazy) == np.asarray(lazy).tolist() == plain
    assert list(reversed(lazy)) == plain[::-1]
    assert [lazy[i] for i in range(-len(plain), len(plain))] == plain * 2
    assert [chunk.tolist() for chunk in lazy.chunks(7)] == [
        plain[i : i + 7] for i in range(0, len(plain), 7)
    ]
    for i in len(plain), -len(plain) - 1:
        with pytest.raises(IndexError, match="shuffle index"):
            lazy[i]
    for value in range(-1, n + 1):
        assert (value in lazy, lazy.count(value)) == (value in plain, plain.count(value))
        if value in plain[window.start : window.stop]:
            assert lazy.index(value, window.start, window.stop) == plain.index(value)
        else:
            with pytest.raises(ffperm.Error, match="not in the shuffle"):
                lazy.index(value, window.start, window.stop)
    for twin in pickle.loads(pickle.dumps(lazy)), eval(repr(lazy)), copy.deepcopy(lazy):
        assert list(twin) == plain
        assert twin == lazy
        assert hash(twin) == hash(lazy)


@pytest.mark.parametrize("n", [999_999, 10**6, 2**20 + 1])
def test_shards_hold_every_value_once(n):
    shuffle = shuffled(n, 3, epoch=2)
    whole = np.asarray(shuffle)
    assert np.array_equal(np.sort(whole), np.arange(n))
    for rank in range(3):
        assert np.array_equal(np.concatenate(list(shuffle[rank::3].chunks())), whole[rank::3])
    assert list(shuffle[:70_000]) == whole[:70_000].tolist()


@pytest.mark.parametrize(
    ("bits", "extra", "dtype"),
    [(63, 0, np.int64), (63, 1, np.uint64), (64, 0, np.uint64), (64, 1, object), (4096, 0, object)],
)
def test_beyond_the_reach_of_len(bits, extra, dtype):
    n = 2**bits + extra
    shuffle = shuffled(n, -7)
    assert shuffle
    assert shuffle.size == n > sys.maxsize
    with pytest.raises(OverflowError, match="size"):
        len(shuffle)
    assert shuffle[-1] == shuffle[n - 1] == next(reversed(shuffle))
    assert shuffle[1::2][::-1].size == n // 2
    assert shuffle[1::2].index(shuffle[n // 2 + 1]) == n // 4
    assert shuffle[n // 2] not in shuffle[1::2]
    assert shuffle.count(n - 1) == 1
    assert list(shuffle[:: n // 2]) == [shuffle[i] for i in range(0, n, n // 2)]
    chunk = next(shuffle.chunks(5))
    assert chunk.dtype == np.asarray(shuffle[:0]).dtype == dtype
    assert chunk.tolist() == list(itertools.islice(shuffle, 5))
    assert pickle.loads(pickle.dumps(shuffle[::-3])) == shuffle[::-3] != shuffle[::3]
    assert shuffle != shuffled(n, 7)
    assert shuffle in {shuffled(n, -7)}


def is_odd(images):
    count = len(images)
    graph = sparse.csr_matrix((np.ones(count, bool), images, np.arange(count + 1)))
    return (count - sparse.csgraph.connected_components(graph, return_labels=False)) % 2 == 1


@pytest.mark.slow
def test_orders_are_odd_as_well_as_even_where_ff1_is_always_even():
    n, seeds = 1001**2, range(4)
    keys = [ffperm.Key(bytes([seed]) * 32, n, shape="cycle") for seed in seeds]
    assert {is_odd(key.orbit(5, n).astype(np.int64)) for key in keys} == {False}
    assert {is_odd(np.asarray(shuffled(n, seed))) for seed in seeds} == {False, True}


def test_every_seed_and_epoch_has_its_own_order():
    numbers = [0, 1, -1, 255, 256, -256, 2**64, 2**256, 2**256 + 1, 10**5000, -(10**5000)]
    orders = {tuple(shuffled(10**9, *pair)[:3]) for pair in itertools.product(numbers, repeat=2)}
    assert len(orders) == len(numbers) ** 2
    assert shuffled(np.int64(50), np.uint8(3), np.int32(1))[np.int8(-2)] == shuffled(50, 3, 1)[48]


def test_equality_goes_by_values():
    shuffles = [shuffled(n, seed)[:stop] for n in range(4) for seed in range(6) for stop in (1, 3)]
    for a, b in itertools.product(shuffles, repeat=2):
        assert (a == b) == (list(a) == list(b))
        assert a != b or hash(a) == hash(b)
    assert shuffled(5, 1) != list(shuffled(5, 1))


def test_membership_of_other_types_is_as_in_range():
    numbers = [
        True,
        3.0,
        3.5,
        Fraction(6, 2),
        Decimal(3),
        3 + 0j,
        3 + 1j,
        np.float32(3),
        np.int8(3),
    ]
    for value in [*numbers, float("nan"), float("inf"), "3", b"3", None, [3]]:
        assert (value in shuffled(5, 0)) == (value in range(5))
        assert (value in shuffled(10**30, 0)) == (value in range(5))


def test_pickles_are_frozen():
    whole = b"cffperm\nshuffled\np0\n(I10\nI1\nI2\ntp1\nRp2\n."
    part = (
        b"c_operator\ngetitem\np0\n(cffperm\nshuffled\np1\n(I10\nI1\nI2\ntp2\nRp3\n"
        b"c__builtin__\nslice\np4\n(I9\nNI-2\ntp5\nRp6\ntp7\nRp8\n."
    )
    shuffle = shuffled(10, 1, 2)
    assert (pickle.loads(whole), pickle.loads(part)) == (shuffle, shuffle[::-2])
    assert (pickle.dumps(shuffle, 0), pickle.dumps(shuffle[::-2], 0)) == (whole, part)


def test_tables_are_built_once_and_only_when_they_pay(monkeypatch):
    built = []

    def counting_key(*arguments, precompute=False):
        built.append(precompute)
        return ffperm.Key(*arguments, precompute=precompute)

    monkeypatch.setattr(_shuffled, "Key", counting_key)
    shuffle = shuffled(200_000, 1)
    few = [shuffle[5], next(iter(shuffle)), shuffle.index(7), *shuffle[1000:2000]]
    assert built == [False]
    whole = np.asarray(shuffle[::-1])[::-1].tolist()
    assert few == [whole[5], whole[0], whole.index(7), *whole[1000:2000]]
    assert list(shuffle) == whole
    assert len(pickle.dumps(shuffle[1::2])) < 150
    assert built.count(True) == 1

    shuffle = shuffled(1000, 1)
    assert len({shuffle[i] for i in range(100)}) == 100
    assert built.count(True) == 2


@pytest.mark.parametrize("read", [iter, shuffled.chunks])
def test_reading_takes_little_memory(read):
    shuffle = shuffled(10**18, 1)[: 200_000 if read is iter else 2_000_000]
    tracemalloc.start()
    try:
        for _ in read(shuffle):
            pass
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 3_000_000


def test_arrays_never_wrap():
    assert np.asarray(shuffled(256, 1), np.uint8).tolist() == list(shuffled(256, 1))
    assert np.asarray(shuffled(0, 1), np.uint8).dtype == np.uint8
    assert np.array(shuffled(9, 1), float).tolist() == list(shuffled(9, 1))
    with pytest.raises(ffperm.Error, match="do not fit uint8"):
        np.asarray(shuffled(257, 1), np.uint8)
    with pytest.raises(ffperm.Error, match="always a copy"):
        shuffled(9, 1).__array__(copy=False)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: shuffled(-1, 0), ffperm.Error, "n must be from 0"),
        (lambda: shuffled(2**4096 + 1, 0), ffperm.Error, "n must be from 0"),
        (lambda: shuffled(5, 0, 256**65535), ffperm.Error, "epoch must"),
        (lambda: shuffled(5.0, 0), TypeError, "n must be an integer"),
        (lambda: shuffled(5, None), TypeError, "seed must be an integer"),
        (lambda: shuffled(5, 0, "1"), TypeError, "epoch must be an integer"),
        (lambda: shuffled(5, 0)[1.0], TypeError, "an integer or a slice, not float"),
        (lambda: shuffled(5, 0)[::0], ValueError, "step cannot be zero"),
        (lambda: shuffled(5, 0).chunks(0), ffperm.Error, "size must be at least 1"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_an_empty_shuffle_can_be_read_many_times():
    order = shuffled(0, 1)
    assert [np.array(order).tolist() for _ in range(20)] == [[]] * 20
