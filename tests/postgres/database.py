"""A connection, with what the tests ask of it most."""

import psycopg
import pytest
from command import SECRET_FILE

OTHER_SECRET = bytes(range(1, 33))
DENIED = "42501"
ENCRYPT = "SELECT ffperm.encrypt('12', 'digits', 's')"


class Database:
    def __init__(self, cluster, name, user="admin"):
        self.cluster, self.name = cluster, name
        self.connection = cluster.connect(name, user)
        self.notices, self._others = [], []
        self.connection.add_notice_handler(
            lambda notice: self.notices.append(notice.message_primary)
        )

    def __call__(self, query, *parameters):
        """The first value of the query's first row, if it has one."""
        cursor = self.connection.execute(query, parameters or None)
        row = cursor.fetchone() if cursor.description else None
        return row and row[0]

    def column(self, query, *parameters):
        return [row[0] for row in self.connection.execute(query, parameters or None)]

    def refusal(self, query, *parameters):
        with pytest.raises(psycopg.Error) as caught:
            self(query, *parameters)
        return caught.value

    def add_secret(self, name, content):
        return self(
            "SELECT ffperm.add_secret(%s, %s)", name, str(self.cluster.write_secret(name, content))
        )

    def with_secrets(self, version=None):
        self("CREATE EXTENSION ffperm" + (f" VERSION '{version}'" if version else ""))
        self.add_secret("s", SECRET_FILE.read_bytes())
        self.add_secret("other", OTHER_SECRET.hex().encode())
        return self

    def role(self, name, *actions):
        """A new role's own connection, with these rights on the secret s."""
        self(f"CREATE ROLE {name} LOGIN; GRANT CREATE ON SCHEMA public TO {name}")
        for action in actions:
            self("SELECT ffperm.allow('s', %s, %s)", name, action)
        self._others.append(Database(self.cluster, self.name, name))
        return self._others[-1]

    def close(self):
        for database in self, *self._others:
            database.connection.close()
