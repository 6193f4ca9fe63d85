"""Project Wycheproof's FF1 cases, from the folder that FFPERM_WYCHEPROOF names."""

import json
import os
from collections import defaultdict
from pathlib import Path

import pytest

import ffperm

FOLDER = os.environ.get("FFPERM_WYCHEPROOF")
FILES = sorted(Path(FOLDER).glob("aes_ff1_*_test.json")) if FOLDER else []

pytestmark = pytest.mark.skipif(not FOLDER, reason="FFPERM_WYCHEPROOF is not set")


def test_the_folder_has_cases():
    assert FILES


def check_valid(make, case):
    tweak, small = bytes.fromhex(case["tweak"]), "SmallMessageSize" in case["flags"]
    if small:
        with pytest.raises(ffperm.Error, match="Key"):
            make(False).encrypt(case["msg"], tweak)
    assert make(small).encrypt(case["msg"], tweak) == case["ct"], case["tcId"]
    assert make(small).decrypt(case["ct"], tweak) == case["msg"], case["tcId"]


def check_invalid(make, case, filler):
    tweak = bytes.fromhex(case["tweak"])
    with pytest.raises(ffperm.Error):
        make(True).encrypt(case["msg"], tweak)
    with pytest.raises(ffperm.Error) as refusal:
        make(True).encrypt([filler, case["msg"], filler], tweak)
    assert refusal.value.index == (None if "InvalidKeySize" in case["flags"] else 1)


@pytest.mark.parametrize("path", FILES, ids=[path.stem for path in FILES])
def test_singly_and_in_batches(backend, path):
    suite = json.loads(path.read_text())
    seen = 0
    for group in suite["testGroups"]:
        text = "alphabet" in group
        symbols = {"alphabet": group["alphabet"]} if text else {"radix": group["radix"]}
        filler = group["alphabet"][0] * 24 if text else [0] * 24
        by_key = defaultdict(list)
        for case in group["tests"]:
            by_key[bytes.fromhex(case["key"])].append(case)
        for key, cases in by_key.items():

            def make(small, key=key, symbols=symbols):
                return ffperm.FF1(key, **symbols, allow_small_domain=small)

            for case in cases:
                seen += 1
                if case["result"] == "valid":
                    check_valid(make, case)
                else:
                    check_invalid(make, case, filler)
            if valid := [case for case in cases if case["result"] == "valid"]:
                # Repeated, so that even a lone case reaches the kernels' full-width loop.
                valid *= -(-40 // len(valid))
                messages, tokens = ([case[name] for case in valid] for name in ("msg", "ct"))
                tweaks = [bytes.fromhex(case["tweak"]) for case in valid]
                assert make(True).encrypt(messages, tweaks=tweaks) == tokens
                assert make(True).decrypt(tokens, tweaks=tweaks) == messages
    assert seen == suite["numberOfTests"]
