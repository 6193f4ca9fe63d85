import os
from pathlib import Path

import pytest
from hypothesis import settings

import ffperm

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(params=ffperm.backends())
def backend(request, monkeypatch):
    """Runs a test once on each back end that this CPU has."""
    monkeypatch.setenv("FFPERM_BACKEND", request.param)
    assert ffperm.backend() == request.param
    return request.param


@pytest.fixture
def installed(monkeypatch, tmp_path):
    """Works in an empty folder, with the C library that scripts/test installs within reach."""
    prefix = Path(__file__).resolve().parents[2] / "build" / "prefix"
    if not (prefix / "lib" / "pkgconfig" / "ffperm.pc").exists():
        pytest.skip("the C library is not in build/prefix: run scripts/test")
    monkeypatch.setenv("PKG_CONFIG_PATH", str(prefix / "lib" / "pkgconfig"), prepend=os.pathsep)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(prefix / "lib"), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    return prefix
