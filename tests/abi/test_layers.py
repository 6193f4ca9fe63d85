"""Includes run only downward through the layout."""

import os
import re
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
