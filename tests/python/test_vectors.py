"""The frozen vectors of format v1."""

import json
from pathlib import Path

import pytest

import ffperm

VECTORS = json.loads((Path(__file__).parents[1] / "vectors" / "format-v1.json").read_text())


@pytest.mark.parametrize("vector", VECTORS, ids=[str(i) for i in range(len(VECTORS))])
def test_format_v1(backend, vector):
    shape = vector["shape"]
    if isinstance(shape, dict):
        shape = {int(length): int(count) for length, count in shape.items()}
    secret, n, tweak = (
        bytes.fromhex(vector["secret"]),
        int(vector["n"]),
        bytes.fromhex(vector["tweak"]),
    )
    key = ffperm.Key(secret, n, tweak, shape)
    xs, ms, ys = ([int(case[name]) for case in vector["cases"]] for name in "xmy")

    assert len(key.cycle_structure) == vector["run_count"]
    assert key.cycle_structure[:8] == [(int(a), int(b)) for a, b in vector["runs"]]
    for x, m, y in zip(xs, ms, ys, strict=True):
        assert ffperm.ff_encrypt(key, x, m) == y
        assert ffperm.ff_decrypt(key, y, m) == x
    assert key.encrypt(xs, ms) == ys
    assert key.decrypt(ys, ms) == xs
    untweaked = ffperm.Key(secret, n, shape=shape)
    assert untweaked.encrypt(xs, ms, tweaks=[tweak] * len(xs)) == ys
    if n < 10**6:
        assert ffperm.Key(secret, n, tweak, shape, precompute=True).encrypt(xs, ms) == ys
