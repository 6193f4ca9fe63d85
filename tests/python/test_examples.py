"""The Python examples run, and what they print is true."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import ffperm

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.setattr(ffperm, "generate_secret", lambda: bytes(range(32)))

    def run_example(name):
        namespace = runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return namespace, capsys.readouterr().out

    return run_example


def test_jump(run):
    names, output = run("jump.py")
    value, stepped, jumped, back = map(int, re.findall(r"\b\d{16}$", output, re.MULTILINE))
    key = names["key"]
    assert value == back == 4111_1111_1111_1111
    assert key.distance(value, stepped) == 1
    assert key.distance(value, jumped) == 10**18 % key.cycle_length(value)
    assert "1,000,000 values gave 1,000,000 different tokens" in output


def test_order_numbers(run):
    _, output = run("order_numbers.py")
    found = re.findall(r"order (\d{12})  invoice (\d{12})  is row (\d+)", output)
    orders, invoices, rows = np.array(found).astype(np.int64).T
    assert rows.tolist() == [1, 2, 3, 4, 5]
    assert np.diff(np.sort([*orders, *invoices])).min() > 10**6
    assert orders.tolist() != sorted(orders)


def test_pairing(run):
    _, output = run("pairing.py")
    found = re.findall(r"week \d: (\d+) meets (\d+), who meets (\d+)", output)
    users, partners, back = zip(*found, strict=True)
    assert users == back
    assert len(set(partners) - set(users)) == 6


def test_sharded_walk(run):
    names, output = run("sharded_walk.py")
    rows = [line.split(":")[1].split() for line in output.splitlines()]
    assert [len(row) for row in rows] == [4, 4, 3] * 4
    assert len({value for row in rows for value in row}) == 44

    walk, key = names["walk"], ffperm.Key(bytes(32), 1009, shape="cycle")
    shards = [np.concatenate(list(walk(key, rank, 4, chunk=100))) for rank in range(4)]
    assert sorted(np.concatenate(shards)) == list(range(1009))
    assert np.array_equal(np.concatenate(list(walk(key, 1, 4, done=77))), shards[1][77:])
    assert list(walk(key, 1, 4, done=len(shards[1]))) == []
