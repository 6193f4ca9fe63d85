"""The public classes keep every member of a release. scripts/abi --refresh freezes additions."""

import os
from zipfile import ZipFile

from jvm import JAR, ROOT, run

BASELINE = ROOT / "tests" / "abi" / "java.txt"
# Spark and Kafka call these by their own interfaces. Users only name the classes.
HOSTS = "org.ffperm.spark.", "org.ffperm.connect."


def members(class_path, names):
    """A line for each public class and each of its members, as javap prints them."""
    for line in run("javap", "-protected", "-constants", "-cp", class_path, *names).splitlines():
        if line.endswith("{"):
            name = line.split(" class ")[-1].split()[0].partition("<")[0]
            is_public = line.startswith("public ")
            if is_public and not name.startswith(HOSTS):
                yield line.removesuffix(" {")
        elif line.startswith("  "):
            is_constructor = f" {name}(" in line
            if is_public and (is_constructor or not name.startswith(HOSTS)):
                yield f"{name}: {line.strip()}"


def test_the_baseline_still_holds():
    with ZipFile(JAR) as jar:
        files = [name for name in sorted(jar.namelist()) if "/internal/" not in name]
    names = [name.removesuffix(".class") for name in files if name.endswith(".class")]
    current = list(members(JAR, names))
    if os.environ.get("FFPERM_REFRESH_ABI"):
        BASELINE.write_text("".join(f"{line}\n" for line in current))
    assert set(BASELINE.read_text().splitlines()) - set(current) == set()


def test_a_changed_member_is_seen(tmp_path):
    def members_of(body):
        (tmp_path / "A.java").write_text(f"public class A {{ {body} }}")
        run("javac", tmp_path / "A.java")
        return set(members(tmp_path, ["A"]))

    before = members_of("public void f(int x) {}")
    assert before <= members_of("public void f(int x) {} public void g() {}")
    assert not before <= members_of("public void f(long x) {}")
