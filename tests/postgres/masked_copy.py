"""Making a masked copy with pg_dump and psql, and what must hold of any such copy."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from command import KEY, SECRET

import ffperm

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PLAN = [*KEY, "--plan", "plan.toml"]


def client(db, program, *arguments, script=None):
    command = [db.cluster.programs / program, *arguments, db.name]
    return subprocess.run(command, input=script, env=db.cluster.environment, capture_output=True)


def load(db, script):
    result = client(db, "psql", "-qX", "-v", "ON_ERROR_STOP=1", script=script)
    assert result.returncode == 0, result.stderr.decode()
    return db


def dump(db, *options):
    result = client(db, "pg_dump", *options)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout


def succeed(cli, *arguments, data):
    result = cli(*arguments, data=data)
    assert result.status == 0, result.errors
    return result


def write_plan(rules):
    Path("plan.toml").write_text(
        f'version = 1\nfingerprint = "{ffperm.fingerprint(SECRET)}"\n{rules}'
    )


def read_dump(data):
    """The SQL around the rows, and the cells by table and column."""
    copy = r"(?m)^(-- Data for .*\n--\n\nCOPY (.+?) \((.*)\) FROM stdin;\n)((?:.*\n)*?)\\\.$"
    columns = {}
    for _, table, listed, rows in re.findall(copy, data.decode()):
        cells = [row.split("\t") for row in rows.split("\n")[:-1]]
        for at, name in enumerate(re.findall(r'"[^"]*"|[^, ]+', listed)):
            columns[table, name.strip('"')] = [row[at] for row in cells]
    return re.sub(copy, r"\1", data.decode()), columns


class Copy:
    """A database's masked copy, by a draft with no edit."""

    def __init__(self, cli, new_database, source, mode=(), dump_options=()):
        self.cli, self.source, self.plain = cli, source, dump(source, *dump_options)
        self.warnings = succeed(cli, "plan", *KEY, *mode, "-o", "plan.toml", data=self.plain).errors
        self.plan = tomllib.loads(Path("plan.toml").read_text())
        self.masked = succeed(cli, "encrypt", *PLAN, data=self.plain).output
        self.db = load(new_database(), self.masked)

    def action(self, table, column):
        """Of a table as SQL names it. The server says what it inherits from."""
        lineage = """WITH RECURSIVE up(id) AS (SELECT %s::regclass::oid
                       UNION SELECT inhparent FROM pg_inherits, up WHERE inhrelid = id)
                     SELECT regexp_replace(nspname || '.' || relname, '^public\\.', '')
                     FROM up, pg_class c, pg_namespace n
                     WHERE c.oid = id AND n.oid = relnamespace"""
        for name in self.source.column(lineage, table):
            rules = self.plan["tables"].get(name, {})
            for action in "blank", "columns", "keep":
                if any(
                    re.match(re.escape(column) + r"($|\.|\[)", n) for n in rules.get(action, ())
                ):
                    return action
        raise AssertionError(f"the plan lacks {table}.{column}")

    def check(self):
        (sql, plain), (masked_sql, masked) = read_dump(self.plain), read_dump(self.masked)
        actions = {key: self.action(*key) for key in plain}
        without_values = re.compile(r"(setval\('.*'), \d+")
        assert without_values.sub(r"\1", masked_sql) == without_values.sub(r"\1", sql)
        placeholders = {"", "\\N", "{}", *self.plan.get("missing", ())}
        for key, action in actions.items():
            pairs = set(zip(plain[key], masked[key], strict=True))
            same = {old for old, new in pairs if old == new} - placeholders
            if action == "keep":
                assert masked[key] == plain[key], key
            else:  # about one value of each domain is its own token
                assert len(same) <= 3 + len(pairs) // 20, key
                assert all(len(value) < 11 for value in same) or len(same) <= 1, key
        decrypted_sql, decrypted = read_dump(self.decrypt(self.masked))
        assert decrypted_sql == sql
        # The server has changed no token, as it would by rounding one.
        _, from_server = read_dump(self.decrypt(dump(self.db, *self.root_option)))
        for key in (key for key, action in actions.items() if action != "blank"):
            assert decrypted[key] == plain[key], key
            assert Counter(from_server[key]) == Counter(plain[key]), key
        self.check_sequences()

    @property
    def root_option(self):
        return ["--load-via-partition-root"] * (b"-- load via partition root" in self.plain)

    def decrypt(self, data):
        return succeed(self.cli, "decrypt", *PLAN, data=data).output

    def check_sequences(self):
        keys = r"""SELECT format('SELECT nextval(%L) > coalesce(max(%I), 0) FROM %s', sequence,
                                 attname, attrelid::regclass)
                   FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum),
                     coalesce(substring(pg_get_expr(adbin, adrelid), 'nextval\(''(.*)'''),
                              CASE WHEN attidentity <> '' THEN
                                pg_get_serial_sequence(attrelid::regclass::text, attname)
                              END) sequence
                   WHERE sequence IS NOT NULL"""
        queries = self.db.column(keys)
        assert queries
        assert [query for query in queries if not self.db(query)] == []

    def decrypted_by_extension(self, table, column):
        rule = self.plan["tables"][table]["columns"][column]
        spec = self.plan["joins"][rule["join"]] if "join" in rule else rule["format"]
        spec = spec if isinstance(spec, str) else spec["format"]
        query = (
            f"SELECT ffperm.decrypt({column}, %s, 's', tweak => %s::text) FROM {table} ORDER BY 1"
        )
        return self.db.column(query, spec, rule.get("join") or rule["tweak"])
