"""Encrypt a 16-digit number, jump 10^18 steps along its cycle, and come back."""

import numpy as np

import ffperm

key = ffperm.Key(ffperm.generate_secret(), 10**16)
x = 4111_1111_1111_1111
jumped = ffperm.ff_encrypt(key, x, 10**18)

print(f"ffperm {ffperm.__version__} on {ffperm.backend()}")
print(f"value        {x:016}")
print(f"1 step       {ffperm.ff_encrypt(key, x):016}")
print(f"10^18 steps  {jumped:016}")
print(f"and back     {ffperm.ff_decrypt(key, jumped, 10**18):016}")

values = np.arange(1_000_000)
tokens = key.encrypt(values)
assert np.array_equal(key.decrypt(tokens), values)
print(f"{len(values):,} values gave {len(np.unique(tokens)):,} different tokens")
