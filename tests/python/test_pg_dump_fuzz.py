"""Mutated dumps. FFPERM_FUZZ_SECONDS makes each test run for that long, unseeded."""

import os
import random
import re
import time
from contextlib import suppress

import pytest
from command import cli_fixture  # noqa: F401
from test_pg_dump import MISLEADING, TABLE, copy, dump, write_plan

from ffperm._cli.draft.dump_limits import describe_columns
from ffperm._io import text
from ffperm._io.messages import Failure
from ffperm._tables.pg_dump.lexer import BadSyntax, Unfinished, read_statement
from ffperm._tables.pg_dump.schema import Schema
from ffperm._tables.pg_dump.statements import find_constants, find_refusal

PARTS = [*"'\"\\\n\r\t;(){}[], Eé", "\\.", "\\N", "$$", "$_$", "/*", "*/", "--", "NULL", "END"]
PARTS += ["\n\\.\n", "COPY t FROM stdin;\n"]
RULES = '[tables.t]\ncolumns = { id = "int:1..99", "name[]" = "text" }'
DEFINITIONS = r"""
CREATE TYPE e AS ENUM ('a'); CREATE TYPE c AS (a text, b integer); CREATE TABLE o OF c (a NOT NULL);
CREATE DOMAIN d AS numeric(5,2) NOT NULL CONSTRAINT k CHECK (((VALUE >= (- 1.5)) AND (9 > VALUE)));
ALTER DOMAIN d ADD CONSTRAINT j CHECK ((VALUE <> 2)) NOT VALID;
CREATE SEQUENCE s AS smallint INCREMENT BY -1 MINVALUE -99; ALTER SEQUENCE s OWNED BY public.t.id;
CREATE TABLE t (id integer DEFAULT nextval('s'::regclass) NOT NULL, n d, a character varying(9)[],
  b text, x date, y timestamp(0) with time zone, j jsonb, m e,
  g numeric GENERATED ALWAYS AS (((n * 2) / id)) STORED,
  r daterange GENERATED ALWAYS AS (daterange(x, y)) STORED,
  CONSTRAINT k CHECK (((b)::text ~ '^[[:alpha:]]+(x|y)$'::text) AND (b ~~* 'a\_%')),
  CONSTRAINT l CHECK (((x IS NULL) OR (y > (x + 1))) AND (x <= now()) AND (y > '2020-01-01')),
  CHECK ((length(TRIM(BOTH FROM b)) > 0) AND (j ? 'k') AND (strpos(b, '@') > 1) AND (b = lower(b))),
  NOT NULL x) PARTITION BY HASH (id);
CREATE TABLE p PARTITION OF t (b NOT NULL) DEFAULT; CREATE TABLE h (z bytea) INHERITS (t, o);
ALTER TABLE ONLY t ATTACH PARTITION o DEFAULT; ALTER TABLE h INHERIT p;
ALTER TABLE t ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME i MAXVALUE 9);
ALTER TABLE t ADD CONSTRAINT u UNIQUE NULLS NOT DISTINCT (b, x);
ALTER TABLE t ADD CONSTRAINT f FOREIGN KEY (id, g) REFERENCES o (b, a) MATCH FULL;
ALTER TABLE t ADD CONSTRAINT x EXCLUDE USING gist (id WITH =, r WITH &&) WHERE ((x IS NULL));
CREATE UNIQUE INDEX i ON ONLY t USING btree (lower(b), COALESCE(n, 0), ((j ->> 'k')))
  WHERE (id > 1);
CREATE FUNCTION f() AS $$ 'x' $$; CREATE SERVER s OPTIONS (host 'h'); COPY t (id, b) FROM stdin;
"""


def generators(count):
    if seconds := os.environ.get("FFPERM_FUZZ_SECONDS"):
        end = time.monotonic() + float(seconds)
        while time.monotonic() < end:
            yield random.Random()
    else:
        yield from map(random.Random, range(count))


def mutate(generator, items, insertions, most):
    items = list(items)
    for _ in range(generator.randint(1, most)):
        at = generator.randrange(len(items) + 1)
        new = generator.choices(insertions, k=generator.randint(0, 1))
        items[at : at + generator.choice([0, 1, 1, 3])] = new
    return items


@pytest.mark.slow
def test_a_mutated_dump_is_refused_or_hides_its_rows_and_decrypts(cli, monkeypatch):
    plan, statuses = write_plan(RULES), set()
    schema = TABLE.replace("text", "text[]")
    for generator in generators(60):
        rows = copy('7\t{Miamiamia,"Miamiamia \\\\"x",NULL}', "8\t\\N")
        before = "".join(mutate(generator, generator.choice(MISLEADING), PARTS, 2))
        rows = "".join(mutate(generator, rows, PARTS, 1)) if generator.random() < 0.5 else rows
        data = dump(schema, before, "\n", rows).encode()
        results = []
        for block_bytes in 2**20, generator.randint(1, 40):
            monkeypatch.setattr(text, "BLOCK_BYTES", block_bytes)
            results.append(cli("encrypt", *plan, data=data))
        statuses.add(status := results[0].status)
        assert results[1].status == status
        assert all("Miamiamia" not in result.errors for result in results)
        if status == 0:
            assert results[1].output == results[0].output
            decrypted = cli("decrypt", *plan, data=results[0].output).output
            # A needless escape, which pg_dump never writes, comes back without its backslash.
            assert decrypted.replace(b"\\", b"") == data.replace(b"\\", b"")
            # Rows are left only where psql would not load them: in a string or a comment.
            assert b"Miamiamia" not in results[0].output or results[0].output == data
    assert statuses == {0, 1}


def test_mutated_definitions_are_read_or_refused():
    words = re.findall(r"'[^']*'|[\w.]+|::|[-<>=~*&$]+|\S", DEFINITIONS)
    outside = [word for word in words if word not in "()[]"] + ["()", '""', "''", "[]", "1e999"]
    column_counts = set()
    for generator in generators(150):
        sql, at, schema = " ".join(mutate(generator, words, outside, 6)).encode(), 0, Schema()
        with suppress(BadSyntax, Unfinished, Failure):
            while at < len(sql):
                tokens, _, at = read_statement(sql, at, has_escapes=False)
                find_refusal(tokens)
                find_constants(tokens)
                schema.read_copy(tokens, 1) if tokens[:1] == ["copy"] else schema.read(tokens)
        column_counts.add(len(describe_columns(schema, ["t"])))
    assert max(column_counts) > 8
