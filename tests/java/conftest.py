import sys
import time
from pathlib import Path

import connect_worker
import psycopg
import pytest
from hosts import NEW_SECRET, SECRET_FILE, WORKERS
from jvm import JAR, QUICK, compile_into

sys.path.append(str(Path(__file__).parents[1] / "postgres"))

import cluster


@pytest.fixture(scope="session")
def classes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("classes")
    compile_into(folder, JAR, "Loaders", "Memory", "Tokens")
    return folder


@pytest.fixture(scope="session")
def database():
    """A connection to PostgreSQL, which has the extension, and listens for Debezium."""
    with cluster.running() as server:
        port = connect_worker.free_port()
        settings = (
            f"-c listen_addresses=127.0.0.1 -c port={port} -c wal_level=logical -c fsync=off "
            f"-c unix_socket_directories={server.folder}"
        )
        server.run("pg_ctl", "restart", "-D", "data", "-l", server.log, "-o", settings)
        address = f"host=127.0.0.1 port={port} user=admin dbname=postgres"
        with psycopg.connect(address, autocommit=True) as connection:
            connection.execute("CREATE EXTENSION ffperm; SET TimeZone = 'UTC'")
            for name, text in ("main", SECRET_FILE.read_text()), ("new", NEW_SECRET.hex()):
                path = server.write_secret(name, text.encode())
                connection.execute("SELECT ffperm.add_secret(%s, %s)", [name, str(path)])
            yield connection


@pytest.fixture(scope="session")
def running_worker(tmp_path_factory, database):
    with connect_worker.running(tmp_path_factory.mktemp("kafka")) as worker:
        yield worker


@pytest.fixture
def worker(running_worker):
    yield running_worker
    running_worker.stop_all()


@pytest.fixture(scope="session")
def spark_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("spark")


@pytest.fixture(scope="session")
def spark(spark_folder):
    """A cluster whose executors are processes of their own, and can start no Python."""
    import pyspark

    home = spark_folder / "home"  # where the workers keep their files
    for folder in home, spark_folder / "events":
        folder.mkdir()
    for name in "bin", "jars", "python":
        (home / name).symlink_to(Path(pyspark.__path__[0], name))
    (spark_folder / "new.secret").write_text(NEW_SECRET.hex())
    settings = {
        "spark.jars": JAR,
        "spark.sql.catalog.ffperm": "org.ffperm.spark.Catalog",
        "spark.sql.catalog.ffperm.secret.main": SECRET_FILE,
        "spark.sql.catalog.ffperm.secret.new": spark_folder / "new.secret",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": " ".join(QUICK),
        "spark.executor.extraJavaOptions": " ".join(QUICK),
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.eventLog.enabled": True,
        "spark.eventLog.compress": False,
        "spark.eventLog.rolling.enabled": False,
        "spark.eventLog.dir": (spark_folder / "events").as_uri(),
        "spark.sql.warehouse.dir": spark_folder / "warehouse",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": WORKERS,
        "spark.task.maxFailures": 1,
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        patch.setenv("PYSPARK_PYTHON", "/bin/false")
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        builder = pyspark.sql.SparkSession.builder.master(f"local-cluster[{WORKERS},1,1024]")
        session = builder.config(map=settings).getOrCreate()
    deadline = time.monotonic() + 240
    tracker = session.sparkContext._jsc.sc().statusTracker()
    while len(tracker.getExecutorInfos()) <= WORKERS:  # and the driver
        assert time.monotonic() < deadline
        time.sleep(0.2)
    yield session
    session.stop()
