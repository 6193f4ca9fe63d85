"""The Python FF1 peers, named by the first argument. bench/peers.py describes the rest."""

import sys
from collections.abc import Callable
from functools import partial
from time import perf_counter_ns

DIGITS = "0123456789"


def encryptor(peer: str, key: bytes) -> Callable[[str], str]:
    if peer == "fastfpe":
        from fastfpe import ff1

        return partial(ff1.encrypt, key.hex(), "", DIGITS)  # it has no object to build once
    from fpr_ff1 import FF1

    return FF1(key=key, radix=10, alphabet=DIGITS, backend="rust").encrypt


def main(peer: str, key: str, text: str, calls: str) -> None:
    encrypt = encryptor(peer, key.encode())
    for _ in sys.stdin:
        start = perf_counter_ns()
        for _ in range(int(calls)):
            text = encrypt(text)
        print(text, (perf_counter_ns() - start) / int(calls), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
