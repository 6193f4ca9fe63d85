import sys
import time
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

sys.path.append(str(Path(__file__).parents[1] / "python"))

from command import SECRET, cli_fixture  # noqa: F401
from workers import NEW_SECRET, WORKERS


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark")
    (folder / "events").mkdir()
    (folder / "secret").write_text(SECRET.hex())
    return folder


@pytest.fixture(scope="session")
def session(folder):
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.eventLog.enabled": True,
        "spark.eventLog.compress": False,
        "spark.eventLog.rolling.enabled": False,
        "spark.eventLog.dir": (folder / "events").as_uri(),
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
        "spark.sql.execution.arrow.maxRecordsPerBatch": 500,
        "spark.task.maxFailures": 1,
    }
    with pytest.MonkeyPatch.context() as patch:
        # The workers inherit these. In the configuration, the secret would reach the event log.
        patch.setenv("NEW_SECRET", NEW_SECRET.hex())
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        builder = SparkSession.builder.master(f"local-cluster[{WORKERS},1,1024]")
        session = builder.config(map=settings).getOrCreate()
    deadline = time.monotonic() + 180
    tracker = session.sparkContext._jsc.sc().statusTracker()
    while len(tracker.getExecutorInfos()) <= WORKERS:  # and the driver
        assert time.monotonic() < deadline
        time.sleep(0.2)
    yield session
    session.stop()
