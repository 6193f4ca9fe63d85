"""The code blocks of README.md and docs/ do what they show. Each page has a folder of its own.

python, pycon   run in order in one namespace; pycon is doctest, with `...` as a wildcard
c, cpp          a block with `main` is built against the installed library, and must exit with 0
console         `$ command`, then its output; a page's commands run in order in one bash
sql             tests/postgres runs these
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest
from programs import build, run

import ffperm

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PACKAGE_PATH = Path(ffperm.__file__).resolve().parents[1]

FENCE = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
# A command goes on after a backslash, and on lines that start with the prompt `>`.
COMMAND = re.compile(r"^\$ ((?:\\\n|\n>(?= |\n)|.)*)\n", re.MULTILINE)


class Block(NamedTuple):
    language: str
    line: int  # of the opening fence, from 1
    text: str


def blocks_of(page, *languages):
    text = page.read_text(encoding="utf-8")
    return [
        Block(found[2], text.count("\n", 0, found.start()) + 1, textwrap.dedent(found[3]))
        for found in FENCE.finditer(text)
        if found[2] in languages
    ]


def pages_with(*languages):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks_of(page, *languages)]


def check_python(page):
    namespace = {"__name__": "__main__"}
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS, verbose=False)
    for block in blocks_of(page, "python", "pycon"):
        if block.language == "python":
            exec(compile("\n" * block.line + block.text, page, "exec"), namespace)
            continue
        session = doctest.DocTestParser().get_doctest(block.text, {}, "", str(page), block.line)
        session.globs = namespace
        report = []
        result = runner.run(session, out=report.append, clear_globs=False)
        assert result.attempted, f"{page.name}:{block.line} has no >>> prompt"
        assert not result.failed, "".join(report)


def run_in_one_shell(commands):
    """The output and exit status of each command. $? carries over from one to the next."""
    mark = "\nff_status=$?; printf '\\0%s\\0' $ff_status; (exit $ff_status)\n"
    output = subprocess.run(
        ["bash", "-c", "".join(command + mark for command in commands)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    ).stdout
    fields = output.split("\0")
    assert len(fields) == 2 * len(commands) + 1, f"the shell stopped early: {output}"
    return zip(fields[:-1:2], map(int, fields[1::2]), strict=True)


def check_console(page):
    commands, outputs = [], []
    for block in blocks_of(page, "console"):
        before, *parts = COMMAND.split(block.text)
        assert not before, f"{page.name}:{block.line} does not start with a $ prompt"
        commands += [re.sub(r"\n> ?", "\n", command) for command in parts[::2]]
        outputs += parts[1::2]
    results = run_in_one_shell(commands)
    for command, shown, (output, status) in zip(commands, outputs, results, strict=True):
        report = f"$ {command}\nshown:\n{shown}\ngot, with status {status}:\n{output}"
        pattern = ".*".join(map(re.escape, shown.rstrip("\n").split("...")))
        assert re.fullmatch(pattern, output.rstrip("\n"), re.DOTALL), report
        # A command may fail only where the page shows what it says.
        assert status == 0 or shown.replace("...", "").strip(), report


@pytest.fixture
def empty_folder(monkeypatch, tmp_path_factory):
    """Holds only the examples. `ffperm` and `python` are on the PATH, until the test ends."""
    programs = tmp_path_factory.mktemp("bin")
    for name, arguments in {"ffperm": "-m ffperm", "python": ""}.items():
        shim = programs / name
        shim.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n')
        shim.chmod(0o755)
    monkeypatch.setenv("PATH", str(programs), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE_PATH))
    monkeypatch.chdir(tmp_path_factory.mktemp("page"))
    Path("examples").symlink_to(ROOT / "examples")
    with mock.patch.dict(os.environ):
        yield


def test_no_block_is_missed():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        fences = len(re.findall(r"^ *```", text, re.MULTILINE))
        assert fences == 2 * len(FENCE.findall(text)), f"{page.name} has an unmatched fence"


def broken_links(page):
    """The links to a file of the project, or to a heading in one, that lead nowhere."""

    def prose(path):
        return FENCE.sub("", path.read_text(encoding="utf-8"))

    def anchors(path):
        headings = re.findall(r"^#+ (.*)", prose(path).lower(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}

    for name, anchor in re.findall(r"\]\((?!https:)([\w./-]*)#?([\w-]*)\)", prose(page)):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page.name}: {name}#{anchor}"


def test_links(tmp_path):
    assert [
        link for page in [*PAGES, ROOT / "CONTRIBUTING.md"] for link in broken_links(page)
    ] == []
    page = tmp_path / "page.md"
    page.write_text("# A `b`\n\n[right](#a-b), [wrong](page.md#c), [absent](other.md)\n")
    assert list(broken_links(page)) == ["page.md: page.md#c", "page.md: other.md#"]


@pytest.mark.parametrize("page", pages_with("python", "pycon"))
def test_python_blocks(empty_folder, page):
    check_python(page)


@pytest.mark.parametrize("page", pages_with("console"))
def test_console_blocks(empty_folder, page):
    check_console(page)


@pytest.mark.parametrize(
    "block",
    [
        pytest.param(block, id=f"{page.name}:{block.line}")
        for page in PAGES
        for block in blocks_of(page, "c", "cpp")
        if re.search(r"\bmain\(", block.text)
    ],
)
def test_programs(installed, block):
    run(build(block.text, block.language))


@pytest.mark.parametrize(
    ("check", "template", "right", "wrong"),
    [
        (check_python, "```python\nx = 1\n```\n```pycon\n>>> x + 1\n{}\n```\n", "2", "3"),
        (check_python, "```pycon\n>>> x = 1\n```\n```python\nassert x == {}\n```\n", "1", "2"),
        (check_console, "```console\n$ x=abc\n```\n```console\n$ echo $x\n{}\n```\n", "a...", "a"),
        (check_console, "```console\n$ cat <<E\n> a\n> E\na\n$ \\\n  {}\n```\n", "true", "false"),
    ],
)
def test_a_wrong_page_is_caught(empty_folder, tmp_path, check, template, right, wrong):
    page = tmp_path / "page.md"
    page.write_text(template.format(right))
    check(page)
    page.write_text(template.format(wrong))
    with pytest.raises(AssertionError):
        check(page)
