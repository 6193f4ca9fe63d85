"""What the jar holds, how it loads its library, and that native memory stays flat."""

import os
import platform
import re
import subprocess
from zipfile import ZipFile

import pytest
from jvm import JAR, JAVA, run

import ffperm

LIBRARY = "org/ffperm/internal/linux-{}/libffperm_jni.so"
TOKENS = [ffperm.FF1(bytes(16)).encrypt("0123456789")] * 4


def extract_library(folder, architecture):
    with ZipFile(JAR) as jar:
        return jar.extract(LIBRARY.format(architecture), folder)


def failure_of(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert result.returncode == 1
    return result.stderr


def test_it_has_its_licences_and_no_class_of_others():
    with ZipFile(JAR) as jar:
        names = [entry.filename for entry in jar.infolist() if entry.file_size]
    assert all(name.startswith(("org/ffperm/", "META-INF/")) for name in names)
    licensed = {name.split("/")[2] for name in names if name.startswith("META-INF/licenses/")}
    assert licensed >= {"OpenSSL", "libsodium", "LLVM-libcxx"}


@pytest.mark.parametrize("architecture", ["x86_64", "aarch64"])
def test_a_library_needs_only_an_old_glibc_and_exports_only_its_entries(tmp_path, architecture):
    library = extract_library(tmp_path, architecture)
    text = run("readelf", "--wide", "--dynamic", "--dyn-syms", library)
    needed = re.findall(r"\(NEEDED\).*\[(.*?)\.so", text)
    assert [name for name in needed if not re.fullmatch("lib(c|m|dl|pthread)|ld-.*", name)] == []
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", text))) <= 28
    exported = re.findall(r"(?:GLOBAL|WEAK) +DEFAULT +\d+ (\S+)", text)
    assert {name.rpartition("_")[0] for name in exported} == {"Java_org_ffperm_internal_Native"}


@pytest.mark.parametrize("backend", [ffperm.backend(), "openssl"])
def test_class_loaders_load_it_at_once_and_leave_no_file(classes, tmp_path, backend):
    command = *JAVA, f"-Djava.io.tmpdir={tmp_path}", "-cp", classes, "Loaders", JAR
    assert run(*command, env=os.environ | {"FFPERM_BACKEND": backend}).split() == TOKENS
    assert list(tmp_path.iterdir()) == []


def test_a_property_names_another_library(classes, tmp_path):
    library = extract_library(tmp_path, platform.machine())
    command = *JAVA, f"-Dffperm.library={library}", "-cp", classes, "Loaders", JAR
    assert run(*command).split() == TOKENS

    with open(library, "r+b") as file:
        version = ffperm.__version__.encode()
        content = file.read().replace(version + b"\0", b"9" + version[1:] + b"\0")
        file.seek(0)
        file.write(content)
    assert "cannot use the native library of 9" in failure_of(*command)
    os.remove(library)
    assert library in failure_of(*command)


@pytest.mark.parametrize(
    ("setting", "remedy"),
    [("ffperm.tmpdir=/proc/none", "ffperm.tmpdir"), ("os.arch=riscv64", "ffperm.library")],
)
def test_a_failure_to_load_names_the_remedy(classes, setting, remedy):
    message = failure_of(*JAVA, f"-D{setting}", "-cp", classes, "Loaders", JAR)
    assert re.search(f"UnsatisfiedLinkError.*property {remedy}", message)


def test_native_memory_stays_flat(classes):
    heap = "-Xms32m", "-Xmx32m", "-XX:+AlwaysPreTouch"
    output = run(*JAVA, *heap, "-cp", f"{JAR}:{classes}", "Memory")
    calls, handles, left_open = map(int, output.split())
    # Each kind of call runs at least 10^5 times, and the smallest allocation takes 32 bytes.
    assert calls < 2**20
    assert handles < 2**19
    assert left_open > 2**20
