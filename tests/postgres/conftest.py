import itertools
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "python"))

from cluster import running
from command import SECRET, cli_fixture  # noqa: F401
from database import Database

_NUMBERS = itertools.count()


@pytest.fixture(scope="session")
def cluster():
    with running() as started:
        yield started
        log = started.log.read_text(errors="replace")
    assert "terminated by signal" not in log
    assert "leak" not in log
    assert SECRET.hex() not in log


@pytest.fixture
def new_database(cluster):
    """Makes empty databases, and afterwards drops them and every role."""
    made = []

    def make(options=""):
        name = f"test{next(_NUMBERS)}"
        with cluster.connect() as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        made.append(Database(cluster, name))
        return made[-1]

    yield make
    with cluster.connect() as connection:
        for database in made:
            database.close()
            connection.execute(f"DROP DATABASE {database.name} (FORCE)")
        others = "SELECT rolname FROM pg_roles WHERE rolname !~ '^(pg_|admin$)'"
        for (role,) in connection.execute(others).fetchall():
            connection.execute(f"DROP ROLE {role}")


@pytest.fixture
def db(new_database):
    """A superuser's connection to a database with the extension and the secrets s and other."""
    return new_database().with_secrets()
