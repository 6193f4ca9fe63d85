"""Key on ints and NumPy arrays: the same mapping, whatever form the values come in."""

import copy
import pickle

import numpy as np
import pytest

import ffperm

SECRET = bytes(range(100, 132))
DTYPES = [np.dtype(f"{order}{kind}{size}") for order in "<>" for kind in "iu" for size in (2, 4, 8)]
DTYPES += map(np.dtype, (np.int8, np.uint8))
BASE = np.arange(120, dtype=np.int64) * 7919


def singly(key, x, m=1):
    """What one call a value gives, as nested lists."""
    pairs = np.broadcast(np.asarray(x, object), np.asarray(m, object))
    values = [key.encrypt(int(value), int(step)) for value, step in pairs]
    return np.array(values, object).reshape(pairs.shape).tolist()


def unaligned(values):
    array = np.zeros(values.nbytes + 1, np.uint8)[1:].view(values.dtype)
    array[:] = values
    assert not array.flags.aligned
    return array


LAYOUTS = {
    "strided": BASE[::3],
    "reversed": BASE[::-1],
    "matrix": BASE.reshape(10, 12),
    "fortran": np.asfortranarray(BASE.reshape(10, 12)),
    "transposed slice": BASE.reshape(4, 5, 6)[1:, ::-2].transpose(2, 0, 1),
    "broadcast": np.broadcast_to(BASE[:4], (3, 4)),
    "read-only": np.frombuffer(BASE.tobytes(), np.int64),
    "unaligned": unaligned(BASE),
    "field": np.rec.fromarrays([BASE.astype("u1"), BASE.astype(">u4")])["f1"],
    "objects": BASE.astype(object).reshape(10, 12).T,
    "no dimensions": np.array(5),
    "empty": BASE[:0],
    "empty matrix": np.empty((3, 0, 2), np.int32),
}


def test_the_functions_are_the_methods_and_default_to_one_step():
    key = ffperm.Key(SECRET, 10**16)
    y = key.encrypt(42)
    assert type(y) is int
    assert key.n == 10**16
    assert ffperm.ff_encrypt(key, 42) == key.encrypt(42, m=1) == key.decrypt(42, -1) == y != 42
    assert ffperm.ff_decrypt(key, y) == key.decrypt(y) == 42


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
def test_a_dtype_that_holds_the_domain_is_kept(dtype):
    top = int(np.iinfo(dtype).max)
    key = ffperm.Key(SECRET, top + 1)
    x = np.array([0, 1, top // 3, top - 1, top], dtype)
    y = key.encrypt(x, 5)
    assert y.dtype == dtype.newbyteorder("=")
    assert y.tolist() == singly(key, x, 5)
    assert key.decrypt(y.astype(dtype), 5).tolist() == x.tolist()


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
@pytest.mark.parametrize("n", [2**63, 2**63 + 1, 2**64, 2**64 + 1])
def test_a_dtype_that_is_too_narrow_is_widened(dtype, n):
    key = ffperm.Key(SECRET, n)
    x = np.arange(40).astype(dtype)
    y = key.encrypt(x)
    signed = dtype.kind == "i" and n <= 2**63
    assert y.dtype == (object if n > 2**64 else np.int64 if signed else np.uint64)
    assert y.tolist() == singly(key, x)


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
def test_steps_of_any_dtype(dtype):
    key = ffperm.Key(SECRET, 10**16)
    m = np.array([np.iinfo(dtype).min, 1, np.iinfo(dtype).max], dtype)
    y = key.encrypt(BASE[:3], m)
    assert y.tolist() == singly(key, BASE[:3], m)
    assert key.decrypt(y, m).tolist() == BASE[:3].tolist()


@pytest.mark.parametrize("dtype", [np.int8, np.uint16, np.int64, np.uint64])
def test_numpy_scalars(dtype):
    key = ffperm.Key(SECRET, dtype(127), threads=dtype(2))
    assert key.encrypt(dtype(100), dtype(3)) == ffperm.Key(SECRET, 127).encrypt(100, 3)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("n", [10**9, 2**100])
def test_any_layout_of_values_and_steps(layout, n):
    key, x = ffperm.Key(SECRET, n), LAYOUTS[layout]
    before = x.tolist()
    y = key.encrypt(x, 3)
    assert y.shape == x.shape
    assert y.tolist() == singly(key, x, 3)
    assert key.encrypt(x, x).tolist() == singly(key, x, x)
    assert x.tolist() == before
    assert y.flags.writeable
    assert not np.shares_memory(x, y)


@pytest.mark.parametrize(
    ("x", "m"),
    [
        (BASE[:3].reshape(3, 1), np.arange(-2, 2)),
        (BASE[:6].reshape(2, 3), [1, -1, 10**30]),
        (42, np.arange(5)),
        (BASE[:3], np.array([2**64, -(2**63) - 1, 0], object)),
        (BASE[:3], -(10**40)),
    ],
)
def test_values_and_steps_broadcast(x, m):
    key = ffperm.Key(SECRET, 10**16)
    assert key.encrypt(x, m).tolist() == singly(key, x, m)


@pytest.mark.parametrize("n", [10**9, 2**64, 2**200])
def test_a_list_gives_a_list_of_exact_ints(n):
    key = ffperm.Key(SECRET, n)
    x = [0, n - 1, n // 2 + 1]  # NumPy would make floats of these at 2^64
    assert key.encrypt(x) == singly(key, x)
    assert {type(y) for y in key.encrypt(x)} == {int}
    assert key.encrypt([]) == []


@pytest.mark.parametrize("n", [1000, 10**16, 2**100])
def test_a_tweak_per_row_equals_a_key_per_tweak(backend, n):
    tweaks = [b"", b"\0", "é", *(b"t" * size for size in range(37))]
    key, x, m = ffperm.Key(SECRET, n), list(range(40)), list(range(-20, 20))
    keys = [ffperm.Key(SECRET, n, t.encode() if isinstance(t, str) else t) for t in tweaks]
    y = key.encrypt(x, m, tweaks=tweaks)
    assert y == [fresh.encrypt(value, step) for fresh, value, step in zip(keys, x, m, strict=True)]
    assert key.decrypt(y, m, tweaks=tweaks) == x


def test_a_long_batch_keeps_each_step_beside_its_value(backend):
    key = ffperm.Key(SECRET, 2**32 + 15, threads=2)
    x = np.arange(200_000)
    y = key.encrypt(x, -x)
    assert y[::997].tolist() == singly(key, x[::997], -x[::997])
    assert np.array_equal(key.decrypt(y, -x), x)


@pytest.mark.parametrize(
    "kind", [bytearray, memoryview, lambda data: memoryview(data[::-1])[::-1]], ids=range(3)
)
def test_secrets_and_tweaks_of_any_bytes_type(kind):
    expected = ffperm.Key(SECRET, 10**16, b"tweak").encrypt(1)
    assert ffperm.Key(kind(SECRET), 10**16, kind(b"tweak")).encrypt(1) == expected


def test_the_secret_is_copied():
    secret = bytearray(SECRET)
    key = ffperm.Key(secret, 10**16)
    secret.clear()
    assert key.encrypt([1], tweaks=[b"t"]) == [ffperm.Key(SECRET, 10**16, b"t").encrypt(1)]


@pytest.mark.parametrize(
    "shape", [{1: 1, 2: 5}, [(2, 2), (1, 1), [2, 3], (99, 0)], {np.int8(2): np.uint64(5), 1: 1}]
)
def test_every_spelling_of_a_shape_is_one_key(shape):
    key = ffperm.Key(SECRET, 11, shape=shape)
    assert key.cycle_structure == [(2, 5), (1, 1)]
    assert key.encrypt(list(range(11))) == singly(
        ffperm.Key(SECRET, 11, b"", "involution"), range(11)
    )


def test_repr_shows_the_size_alone():
    assert repr(ffperm.Key(SECRET, 1000, b"tweak")) == "<ffperm.Key n=1000>"
    assert repr(ffperm.FF1(SECRET, "abc")) == "<ffperm.FF1 radix=3>"


@pytest.mark.parametrize("holder", [ffperm.Key(SECRET, 10), ffperm.FF1(SECRET)], ids=repr)
def test_a_secret_is_not_written_out_by_accident(holder):
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        with pytest.raises(TypeError, match="cannot be pickled"):
            pickle.dumps(holder, protocol)
    assert not hasattr(holder, "__dict__")
    assert copy.copy(holder) is copy.deepcopy(holder) is holder


def test_generated_secrets_differ():
    secrets = {ffperm.generate_secret() for _ in range(10)}
    assert [len(secret) for secret in secrets] == [32] * 10
