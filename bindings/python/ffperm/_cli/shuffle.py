"""shuffle: a range in keyed order."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from .._arrays.integers import IntArray
from .._core.key import Key
from .._core.shuffled import shuffled
from .._io.atomic_output import Guard, open_output
from .._io.messages import UsageError
from .._io.progress import progress
from .secret_options import files_in_use, secret_of

_CHUNK = 16384  # lines to a write: a full batch, and still little memory


def _size(positions: range) -> int:
    """The length of a range, which len() gives only below 2^63."""
    return (positions[-1] - positions[0]) // positions.step + 1 if positions else 0


def _keyed_chunks(key: Key, positions: range) -> Iterator[IntArray]:
    while chunk := positions[:_CHUNK]:
        yield key.encrypt(np.array(chunk, np.uint64 if key.n <= 2**64 else object))
        positions = positions[_CHUNK:]


def run(arguments: Namespace) -> None:
    n, low = _size(arguments.range), arguments.range.start
    shard, shards = arguments.shard
    first = shard + arguments.skip * shards
    stop = None if arguments.count is None else first + arguments.count * shards
    positions = range(n)[first:stop:shards]
    if arguments.seed is None:
        if arguments.epoch is not None:
            raise UsageError("--epoch goes with --seed; with a secret, use --tweak")
        chunks = _keyed_chunks(Key(secret_of(arguments), max(n, 1), arguments.tweak), positions)
    elif arguments.tweak or arguments.passphrase_env:
        raise UsageError("--tweak and --passphrase-env go with a secret; with --seed, use --epoch")
    else:
        chunks = shuffled(n, arguments.seed, arguments.epoch or 0)[first:stop:shards].chunks(_CHUNK)
    with (
        open_output(arguments.output, Guard(files_in_use(arguments))) as output,
        progress(_size(positions), "values", output) as report,
    ):
        done = 0
        for chunk in chunks:
            values = [low + value for value in chunk.tolist()] if low else chunk.tolist()
            output.write(b"%d\n" * len(values) % tuple(values))
            done += len(values)
            report(done)
