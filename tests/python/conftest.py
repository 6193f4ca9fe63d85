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
