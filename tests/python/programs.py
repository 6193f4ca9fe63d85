"""Building and running programs as a user of the installed library would."""

import shlex
import subprocess
from pathlib import Path

COMPILERS = {"c": ["cc", "-std=c99"], "cpp": ["c++", "-std=c++20"]}


def run(*command):
    """The output of a command that must succeed."""
    result = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300
    )
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


def build(source, language="c", *, static=False, packages=("ffperm",)):
    """Compiles a program in the current folder with pkg-config's flags alone; returns its path."""
    path = Path(f"program.{language}").resolve()
    path.write_text(source)
    linkage = ["--static"] if static else []
    flags = shlex.split(run("pkg-config", *linkage, "--cflags", "--libs", *packages))
    if static:
        flags.append("-static")
    strict = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
    run(*COMPILERS[language], *strict, path, "-o", path.with_suffix(""), *flags)
    return path.with_suffix("")
