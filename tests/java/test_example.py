"""A Maven project outside the checkout runs the first example of docs/java.md, as it is written."""

import os
import re
import shutil

from hosts import SECRET_FILE
from jvm import BUILD, JAR, ROOT, run

PAGE = (ROOT / "docs" / "java.md").read_text(encoding="utf-8")
POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId> <artifactId>example</artifactId> <version>1</version>
  <properties>
    <maven.compiler.source>11</maven.compiler.source>
    <maven.compiler.target>11</maven.compiler.target>
  </properties>
  <dependencies>{}</dependencies>
</project>
"""


def block(language):
    return re.search(f"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)[1]


def test_the_example_runs_on_the_installed_jar(tmp_path):
    repository = BUILD / "repository"  # so that nothing is installed in the user's own
    shutil.rmtree(repository / "org" / "ffperm", ignore_errors=True)
    options = f"{os.environ.get('MAVEN_OPTS', '')} -Dmaven.repo.local={repository}"
    maven = {"cwd": tmp_path, "env": os.environ | {"MAVEN_OPTS": options}}
    (tmp_path / "dist").mkdir()
    shutil.copy(JAR, tmp_path / "dist")
    run("bash", "-ec", block("sh").partition("\n")[2], **maven)  # what follows the build
    shutil.rmtree(tmp_path / "dist")

    source = tmp_path / "src" / "main" / "java" / "Example.java"
    source.parent.mkdir(parents=True)
    source.write_text(block("java"))
    (tmp_path / "pom.xml").write_text(POM.format(block("xml")))
    shutil.copy(SECRET_FILE, tmp_path / "main.secret")
    run("mvn", "-B", "compile", **maven)
    (installed,) = repository.glob("org/ffperm/ffperm/*/*.jar")
    output = run("java", "-cp", f"{installed}:target/classes", "Example", cwd=tmp_path)
    assert output.splitlines() == re.findall("println.*// (.*)", block("java"))
