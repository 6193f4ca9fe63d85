"""Running a plan on Parquet files and on frames, and searching all that comes out."""

import base64
import pickle
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq
from command import KEY, SECRET_FILE
from plans import write_plan

import ffperm

NAMES = ["Augusta Byron", "Grace Hopper", "Zoë O'Neil"]
# Three plans that hide the column "name", and keep all others.
HIDING = {
    "converted": 'keep = "*"\n[columns]\nname = "text"',
    "dropped": 'keep = "*"\ndrop = ["name"]',
    "blanked": 'keep = "*"\nblank = ["name"]',
}


class Outcome(NamedTuple):
    output: Any  # a frame, a path, or None after a refusal
    messages: str


def load_plan(body):
    return ffperm.Plan.load(write_plan(body), secret_file=SECRET_FILE)


def run_on_file(cli, body, *options, command="encrypt", source="in.parquet", to="out.parquet"):
    result = cli(command, *KEY, "--plan", write_plan(body), *options, "-i", source, "-o", to)
    assert result.status in (0, 1, 3), result.errors
    return Outcome(None if result.status == 1 else Path(to), result.errors)


def run_on_frame(body, frame):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            output = load_plan(body).encrypt(frame)
        except ffperm.Error as error:
            return Outcome(None, str(error))
    return Outcome(output, "\n".join(str(warning.message) for warning in caught))


def _arrow_bytes(table):
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write(table)
    return sink.getvalue().to_pybytes() + pickle.dumps(table.columns)


def all_bytes(output):
    """What could be read from a frame, or from a file that was written without compression."""
    if isinstance(output, Path):
        schema = (pq.read_metadata(output).metadata or {}).get(b"ARROW:schema", b"")
        return output.read_bytes() + base64.b64decode(schema) + _arrow_bytes(pq.read_table(output))
    return _arrow_bytes(output) if isinstance(output, pa.Table) else pickle.dumps(output)


def assert_hidden(outcome, words=("Augusta", "Hopper", "Neil")):
    found = outcome.messages.encode()
    found += b"" if outcome.output is None else all_bytes(outcome.output)
    assert [word for word in words if word.encode() in found] == []
