"""The PostgreSQL extension, in the throwaway cluster of its tests."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import customers
from measuring import COMPARISON, Row, Runs, Table, compared, median, runs_of, take_turns

sys.path.append(str(Path(__file__).parents[1] / "tests" / "postgres"))
import cluster

ROWS, RUNS = 300_000, 7
INTEGERS = "int:1..10^12"

# What people write instead: three rounds on 40 bits, with the key in the text.
_FEISTEL = """
CREATE FUNCTION feistel(value bigint) RETURNS bigint LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE high bigint := value >> 20; low bigint := value & 1048575; next bigint;
BEGIN
  FOR round IN 1..3 LOOP
    next := high # ((low * 2654435761 + round * 40503) >> 11 & 1048575);
    high := low;
    low := next;
  END LOOP;
  RETURN high << 20 | low;
END $$"""

_EXPRESSIONS = {
    "copy_card": "card",
    "card": "ffperm.encrypt(card, 'card', 's')",
    "copy_id": "id",
    "id": f"ffperm.encrypt(id, '{INTEGERS}', 's')",
    "feistel": "feistel(id)",
    "pgcrypto": "encrypt(int8send(id), '0123456789abcdef', 'aes')",
    "sequence": "nextval('ids')",
    "nextval": "ffperm.nextval('ids', 's')",
    "feistel_nextval": "feistel(nextval('ids'))",
}


def _cards() -> list[str]:
    return customers.column("card", customers.TABLE_ROWS)[:ROWS].to_pylist()


def _load(server: Any, connection: Any) -> None:
    path = server.write_secret("s", bytes(range(32)).hex().encode())
    connection.execute(f"""
        CREATE EXTENSION ffperm; CREATE EXTENSION pgcrypto; SELECT ffperm.add_secret('s', '{path}');
        CREATE TABLE t (id bigserial, card text); CREATE SEQUENCE ids MAXVALUE 1000000000000;
        SET max_parallel_workers_per_gather = 0; {_FEISTEL}""")
    with connection.cursor().copy("COPY t (card) FROM STDIN") as copy:
        copy.write("\n".join(_cards()))
    connection.execute("VACUUM ANALYZE t")


def _rows(times: dict[str, Runs], calls: dict[str, Runs]) -> Iterator[Row]:
    def above(name: str, floor: str) -> Runs:
        return [time - median(times[floor]) for time in times[name]]

    integers, ids = above("id", "copy_id"), above("nextval", "sequence")
    yield compared("`card`", above("card", "copy_card"), "one C call", calls["card"], "≤ 1.5 x")
    yield compared("`int`", integers, "one C call", calls["int"], "≤ 1.5 x")
    yield compared("`int`", integers, "a PL/pgSQL Feistel", above("feistel", "copy_id"), "≥ 1 x")
    yield compared("`int`", integers, "`pgcrypto`'s `encrypt`", above("pgcrypto", "copy_id"))
    feistel_ids = above("feistel_nextval", "sequence")
    yield compared("`nextval`", ids, "a PL/pgSQL Feistel", feistel_ids, "≥ 1 x")


def table(program: Path) -> Table:
    with cluster.running() as server, server.connect() as connection:
        _load(server, connection)
        works = {
            name: lambda query=f"SELECT count({expression}) FROM t": connection.execute(query)
            for name, expression in _EXPRESSIONS.items()
        }
        times = take_turns(ROWS, RUNS, **works)
    calls = {
        "card": runs_of(program, "card", _cards(), RUNS),
        "int": runs_of(program, INTEGERS, map(str, range(1, ROWS + 1)), RUNS),
    }
    return Table(
        f"Time per row, over the query without encryption | {COMPARISON}", list(_rows(times, calls))
    )
