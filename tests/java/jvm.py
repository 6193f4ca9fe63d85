"""The jar that scripts/java built, and running the programs in programs/ on it."""

import os
import subprocess
from base64 import b64decode, b64encode
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "java"
PROGRAMS = Path(__file__).with_name("programs")
(JAR,) = ROOT.glob("dist/ffperm-*.jar")
# Short runs gain nothing from the optimising compiler, or a parallel collector.
QUICK = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
JAVA = [os.environ.get("FFPERM_TEST_JAVA", "java"), *QUICK]


def run(*command, **options):
    """What the command prints. It must succeed."""
    result = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=900, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def compile_into(folder, class_path, *names):
    sources = [PROGRAMS / f"{name}.java" for name in names]
    options = ["--release", "11", "-Xlint:all,-path", "-Werror", "-proc:none"]
    run("javac", *options, "-cp", class_path, "-d", folder, *sources)


def tokens(classes, requests, java=JAVA, **options):
    """The token for each request, which holds the fields that programs/Tokens.java reads."""

    def encoded(field):
        return b64encode(field if isinstance(field, bytes) else str(field).encode()).decode()

    lines = "".join(" ".join(map(encoded, request)) + "\n" for request in requests)
    output = run(*java, "-cp", f"{JAR}:{classes}", "Tokens", input=lines, **options)
    return [b64decode(line).decode() for line in output.splitlines()]
