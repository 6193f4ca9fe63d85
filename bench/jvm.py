"""The jar's costs. Each takes turns with what it is held against, on values of one kind."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from from_python import CARD_DOMAIN, Library, card_numbers
from measuring import (
    COMPARISON,
    Row,
    Table,
    alternate,
    compared,
    runs_of,
    take_turns,
    timed,
    worker,
)
from peers import bouncy_castle

ROOT = Path(__file__).parents[1]
BATCH, SPARK_ROWS = 2**16, 3 * 10**6
WARM_UP, RUNS = 10, 21  # in the first runs the JVM is still compiling


def batches_in_c(library: Library, cards: pa.Array) -> tuple[Callable[[], None], ...]:
    key = library.new("ff_key_new", CARD_DOMAIN, None)
    x, y = np.random.default_rng(1).integers(0, CARD_DOMAIN, (2, BATCH))

    def integers() -> None:
        library.call("ff_encrypt_batch", key, x.ctypes.data, BATCH, 1, y.ctypes.data, None)

    return integers, partial(library.encrypt_cards, cards)


def calls(jar: Path, library: Library, program: Path, folder: Path) -> Iterator[Row]:
    cards = card_numbers(BATCH)
    texts = cards.to_pylist()
    (folder / "cards").write_text("\n".join(texts))
    *_, peer_jar, peer_source = bouncy_castle("1.87")
    class_path = f"{jar}:{peer_jar}:{folder}"
    sources = peer_source, ROOT / "bench" / "JavaCalls.java"
    subprocess.run(["javac", "-cp", class_path, "-d", folder, *sources], check=True)
    # A server's heap is in memory already. A fresh one would charge page faults to the calls.
    heap = "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"
    with worker(["java", *heap, "-cp", class_path, "JavaCalls", folder / "cards"]) as ask:

        def in_java(work: str) -> float:
            return float(ask(work))

        def row(title: str, work: str, name: str, other: Callable[[], float], target: str) -> Row:
            times = alternate(RUNS, {"ours": partial(in_java, work), name: other}, WARM_UP)
            return compared(title, times["ours"], name, times[name], target)

        integers, strings = (partial(timed, BATCH, work) for work in batches_in_c(library, cards))
        peer = partial(in_java, "peer")
        yield row("one FF1 call on 16 digits", "ff1", "Bouncy Castle 1.87", peer, "≥ 8 x")
        yield row(
            "one `card`", "card", "C", lambda: runs_of(program, "card", texts, 2)[1], "≤ 1.5 x"
        )
        yield row("a `long[]`", "longs", "C", integers, "≤ 1.1 x")
        yield row("a list of cards", "cards", "C", strings, "≤ 2 x")


def spark_column(jar: Path, folder: Path) -> Row:
    """A whole query on one task, from Parquet to nowhere. Python's worker has a core of its own."""
    from pyspark.sql import SparkSession

    import ffperm.spark

    secret = folder / "secret"
    secret.write_text("00" * 32)
    pq.write_table(pa.table({"card": card_numbers(SPARK_ROWS)}), folder / "cards.parquet")
    settings = {
        "spark.jars": jar,
        "spark.sql.catalog.ffperm": "org.ffperm.spark.Catalog",
        "spark.sql.catalog.ffperm.secret.main": secret,
        "spark.sql.warehouse.dir": folder / "warehouse",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    with mock.patch.dict(os.environ, SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable):
        session = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    cards = session.read.parquet(str(folder / "cards.parquet"))
    frames = {
        "sql": cards.selectExpr("ffperm.encrypt(card, 'card', 'main')"),
        "python": cards.select(ffperm.spark.Cipher("card", secret_file=secret).encrypt("card")),
    }
    works = {name: frame.write.format("noop").mode("append").save for name, frame in frames.items()}
    take_turns(SPARK_ROWS, 1, **works)
    times = take_turns(SPARK_ROWS, 5, **works)
    session.stop()
    other = "`ffperm.spark.Cipher`"
    return compared("a Spark SQL column of cards", times["sql"], other, times["python"], "≤ 1 x")


def table(library: Path, program: Path) -> Table:
    """`program` is ffperm_bench_calls. The jar is built first."""
    jar = (
        ROOT / subprocess.check_output([ROOT / "scripts" / "java", "--no-check"], text=True).strip()
    )
    with TemporaryDirectory() as name:
        rows = [*calls(jar, Library(library), program, Path(name)), spark_column(jar, Path(name))]
    return Table(f"From Java | {COMPARISON}", rows)
