"""A Kafka broker and a Connect worker on loopback, with Debezium and the jar as a plug-in."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from http.client import HTTPConnection
from typing import Any, NamedTuple

from jvm import BUILD, JAR, QUICK, ROOT, compile_into, run

LIBRARIES = BUILD / "kafka"
JAVA = ["java", *QUICK, "-Xmx1g", "-cp", f"{LIBRARIES}/*"]
JSON = "org.apache.kafka.connect.json.JsonConverter"


class Record(NamedTuple):
    key: Any
    value: Any
    headers: dict


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def prefixed(prefix, settings):
    return {f"{prefix}.{name}": value for name, value in settings.items()}


def transforms(**chain):
    """A connector's settings for these transforms, in order."""
    settings = {"transforms": ",".join(chain)}
    for name, its in chain.items():
        settings |= prefixed(f"transforms.{name}", its)
    return settings


class Worker:
    def __init__(self, folder, port):
        self.folder, self.port, self.log = folder, port, folder / "worker.log"

    def request(self, method, path, body=None):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            text = None if body is None else json.dumps(body)
            connection.request(method, path, text, {"Content-Type": "application/json"})
            response = connection.getresponse()
            return response.status, json.loads(response.read() or "null")
        finally:
            connection.close()

    def wait_for(self, probe):
        """The first true result of probe()."""
        deadline = time.monotonic() + 240
        while not (result := probe()):
            assert time.monotonic() < deadline, self.log.read_text()[-5000:]
            time.sleep(0.2)
        return result

    def is_ready(self):
        try:
            return self.request("GET", "/health")[0] == 200
        except (ConnectionError, json.JSONDecodeError):  # it starts with no resources
            return False

    def start(self, name, settings):
        status, answer = self.request("PUT", f"/connectors/{name}/config", settings)
        assert status == 201, answer

    def start_sink(self, name, topic, settings=None):
        """It writes what `records` reads."""
        sink = {"connector.class": "JsonFileSink", "file": str(self.folder / name), "topics": topic}
        self.start(name, sink | (settings or {}))

    def failure(self, name):
        """The stack trace of the connector's task, if that has failed."""
        tasks = self.request("GET", f"/connectors/{name}/status")[1].get("tasks", [])
        return next((task["trace"] for task in tasks if task["state"] == "FAILED"), None)

    def records(self, name, count):
        """Waits until the sink has written at least so many. No connector may fail meanwhile."""
        path = self.folder / name

        def lines():
            for connector in self.request("GET", "/connectors")[1]:
                assert not (trace := self.failure(connector)), trace
            found = path.read_bytes().split(b"\n")[:-1] if path.exists() else []
            return len(found) >= count and found

        return [Record(*json.loads(line, parse_float=Decimal)) for line in self.wait_for(lines)]

    def stop_all(self):
        for name in self.request("GET", "/connectors")[1]:
            self.request("DELETE", f"/connectors/{name}")


def _write_properties(path, settings):
    path.write_text("".join(f"{name}={value}\n" for name, value in settings.items()))
    return path


@contextmanager
def _server(main, settings):
    with (
        settings.with_suffix(".log").open("w") as log,
        subprocess.Popen([*JAVA, main, settings], stdout=log, stderr=log) as process,
    ):
        try:
            yield
        finally:
            process.kill()


def _broker_settings(folder, address):
    controller = f"127.0.0.1:{free_port()}"
    return {
        "process.roles": "broker,controller",
        "node.id": 1,
        "listeners": f"PLAINTEXT://{address},CONTROLLER://{controller}",
        "controller.listener.names": "CONTROLLER",
        "controller.quorum.voters": f"1@{controller}",
        "log.dirs": folder / "data",
        "offsets.topic.replication.factor": 1,
        "offsets.topic.num.partitions": 1,
        "group.initial.rebalance.delay.ms": 0,
    }


def _install_plugins(folder):
    services = folder / "sink" / "META-INF" / "services"
    services.mkdir(parents=True)
    (services / "org.apache.kafka.connect.sink.SinkConnector").write_text("JsonFileSink\n")
    compile_into(folder / "sink", f"{LIBRARIES}/*", "JsonFileSink")
    shutil.copy(JAR, folder)
    return folder


@contextmanager
def running(folder):
    shutil.rmtree(LIBRARIES, ignore_errors=True)
    run("mvn", "-B", "-f", ROOT / "tests/java/kafka", f"-DoutputDirectory={LIBRARIES}")
    address = f"127.0.0.1:{free_port()}"
    broker = _write_properties(folder / "broker.properties", _broker_settings(folder, address))
    run(*JAVA, "kafka.tools.StorageTool", "format", "-t", "ffperm-tests-cluster-A", "-c", broker)
    with ExitStack() as servers:
        servers.enter_context(_server("kafka.Kafka", broker))
        worker = Worker(folder, free_port())
        settings = {
            "bootstrap.servers": address,
            "listeners": f"http://127.0.0.1:{worker.port}",
            "offset.storage.file.filename": folder / "offsets",
            "plugin.path": _install_plugins(folder / "plugins"),
            "plugin.discovery": "service_load",
            "key.converter": JSON,
            "value.converter": JSON,
            "config.providers": "dir",
            "config.providers.dir.class": (
                "org.apache.kafka.common.config.provider.DirectoryConfigProvider"
            ),
            "consumer.metadata.max.age.ms": 500,
        }
        path = _write_properties(folder / "worker.properties", settings)
        servers.enter_context(_server("org.apache.kafka.connect.cli.ConnectStandalone", path))
        worker.wait_for(worker.is_ready)
        yield worker
