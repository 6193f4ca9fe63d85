"""Includes, and the imports of the Python package, run only downward through the layout."""

import ast
import os
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

# From the bottom up.
FOLDERS = ["support", "backends", "prp", "cycles", "key", "ranking", "formats", "cipher", "values"]
LIBRARY = [f"lib/{name}" for name in FOLDERS]
MAY_INCLUDE = {layer: LIBRARY[: i + 1] for i, layer in enumerate(LIBRARY)} | {
    "include": ["include"],
    "capi": [*LIBRARY, "include", "capi"],
    "bindings": ["include", "bindings"],
    "examples": ["include"],
}


def layer_of(path):
    parts = Path(os.path.normpath(path)).relative_to(ROOT).parts
    return "/".join(parts[:2]) if parts[0] == "lib" else parts[0]


def forbidden_includes(path, text):
    allowed = MAY_INCLUDE[layer_of(path)]
    for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', text, re.MULTILINE):
        places = [folder / name for folder in (path.parent, ROOT / "lib", ROOT / "include")]
        found = next((place for place in places if place.is_file()), None)
        if found is not None and layer_of(found) not in allowed:
            yield f"{path.relative_to(ROOT)} includes {name}"


def test_no_include_runs_upward():
    sources = [
        path
        for folder in ("lib", "include", "capi", "bindings", "examples")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".c", ".h", ".cpp", ".hpp")
    ]
    assert {layer_of(path) for path in sources} == set(MAY_INCLUDE)
    assert [fault for path in sources for fault in forbidden_includes(path, path.read_text())] == []


@pytest.mark.parametrize(
    ("path", "include"),
    [
        ("lib/prp/new.cpp", '"key/key.hpp"'),
        ("lib/prp/new.cpp", '"../cycles/ccl.hpp"'),
        ("lib/formats/new.cpp", "<ffperm.h>"),
        ("bindings/python/native/new.cpp", '"support/big.hpp"'),
    ],
)
def test_an_upward_include_is_reported(path, include):
    assert any(forbidden_includes(ROOT / path, f"#include {include}\n"))


PACKAGE = ROOT / "bindings" / "python" / "ffperm"
# The Python package's layers, by the first part of a module's name. "" is the package itself.
LAYERS = [
    {"_native", "_scan"},
    {"_core", "_arrays"},
    {"_plan", "_io"},
    {"_tables"},
    {"_cli", "_plan_api", "spark", "__main__", ""},
]


def module_name(path):
    parts = path.relative_to(PACKAGE).with_suffix("").parts
    return ".".join(parts[:-1] if parts[-1] == "__init__" else parts)


def imports_of(path, text, modules):
    """The package's modules that a file imports, even within a function."""
    folder = path.parent.relative_to(PACKAGE).parts
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, base = getattr(node, "level", 0), getattr(node, "module", None)
            start = ["ffperm", *folder[: len(folder) + 1 - level]] if level else []
            for alias in node.names:
                top, *parts = ".".join([*start, *filter(None, [base]), alias.name]).split(".")
                if top == "ffperm":
                    yield ".".join(parts if ".".join(parts) in modules else parts[:-1])


def layering_faults(**added_lines):
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py*") if path.suffix != ".pyc"}
    graph = {
        name: set(imports_of(path, path.read_text() + added_lines.get(name, ""), paths)) - {name}
        for name, path in paths.items()
    }
    rank = {top: at for at, layer in enumerate(LAYERS) for top in layer}
    faults = [
        f"{name} imports {other} from above"
        for name, others in graph.items()
        for other in others
        if rank[other.split(".")[0]] > rank[name.split(".")[0]]
    ]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        faults.append(f"a circle: {' < '.join(error.args[1])}")
    return faults


def test_no_import_runs_upward_or_in_a_circle():
    assert layering_faults() == []


@pytest.mark.parametrize(
    ("module", "lines", "fault"),
    [
        ("_core.errors", "def f():\n    from .._io import threads", "from above"),
        ("_arrays.strings", "import ffperm._tables", "from above"),
        ("_core.errors", "from .. import Plan", "from above"),
        ("_arrays.driver", "def f():\n    from .._core.cipher import Cipher", "a circle"),
    ],
)
def test_such_an_import_is_reported(module, lines, fault):
    assert any(fault in found for found in layering_faults(**{module: lines}))
