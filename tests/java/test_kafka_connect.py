"""The transforms in a real worker, behind Debezium and in front of a sink."""

import re
from datetime import date, timedelta
from decimal import Decimal

from connect_worker import JSON, prefixed, transforms
from hosts import DATES, SECRET, debezium, token, transform
from jvm import ROOT

IDS = "int:1..10^9"
CARD, OTHER_CARD = "4111 1111 1111 1111", "5500005555555559"
FLATTEN = {"type": "io.debezium.transforms.ExtractNewRecordState"}
NO_SCHEMAS = {"value.converter": JSON} | prefixed("value.converter", {"schemas.enable": "false"})


def documented_transforms():
    page = (ROOT / "docs" / "java.md").read_text(encoding="utf-8")
    settings = dict(re.findall(r"^(transforms[^=]*)=(.*)", page, re.MULTILINE))
    secret = transform("", {})["secret"]  # which is in another folder
    return settings | {name: secret for name in settings if name.endswith(".secret")}


def test_the_documented_transforms_on_debeziums_envelope(worker, database):
    database.execute(f"""
        CREATE TABLE customers (id int PRIMARY KEY, card text, born date, country text, notes text);
        ALTER TABLE customers REPLICA IDENTITY FULL;
        INSERT INTO customers VALUES (1, '{CARD}', '1984-06-15', 'NZ', 'owes 40')
    """)
    worker.start("customers", debezium(database, "customers") | documented_transforms())
    worker.start_sink("changes", "db.public.customers")
    worker.records("changes", 1)
    database.execute(f"UPDATE customers SET card = '{OTHER_CARD}', born = NULL")
    database.execute("UPDATE customers SET id = 2")
    read, update, delete, tombstone, create = worker.records("changes", 5)

    one, two = token(IDS, 1, "customers"), token(IDS, 2, "customers")
    born = (token(DATES, date(1984, 6, 15), "1") - date(1970, 1, 1)) // timedelta(1)
    old = {"id": one, "card": token("card:keep_last=4", CARD), "born": born, "country": "NZ"}
    new = old | {"card": token("card:keep_last=4", OTHER_CARD), "born": None}
    assert [
        (record.key["id"], record.value["op"], record.value["before"], record.value["after"])
        for record in (read, update, delete, create)
    ] == [
        (one, "r", None, old),
        (one, "u", old, new),
        (one, "d", new, None),
        (two, "c", None, new | {"id": two}),
    ]
    assert tombstone[:2] == ({"id": one}, None)
    assert delete.headers["__debezium.newkey"] == {"id": two}
    assert create.headers["__debezium.oldkey"] == {"id": one}
    assert SECRET.hex() not in worker.log.read_text()
    assert SECRET.hex() not in str(worker.request("GET", "/connectors/customers/tasks"))


def test_a_new_column_stops_the_connector_even_if_errors_are_tolerated(worker, database):
    database.execute("CREATE TABLE growing (id int PRIMARY KEY); INSERT INTO growing VALUES (1)")
    rules = transform("Encrypt$Value", {"envelope": "debezium", "format.id": IDS})
    settings = debezium(database, "growing") | transforms(rules=rules) | {"errors.tolerance": "all"}
    worker.start("growing", settings)
    worker.start_sink("grown", "db.public.growing")
    worker.records("grown", 1)
    database.execute("ALTER TABLE growing ADD ssn text")
    database.execute("INSERT INTO growing VALUES (2, '078-05-1120')")
    trace = worker.wait_for(lambda: worker.failure("growing"))
    assert 'no rule for the field "before.ssn"' in trace
    assert "078-05-1120" not in worker.log.read_text()


def test_flat_records_with_no_schema_and_a_bad_value(worker, database):
    database.execute(f"""
        CREATE TABLE flat (id int PRIMARY KEY, card text, weight float8);
        INSERT INTO flat VALUES (1, '{CARD}', 71.25), (2, '4111 oops', 80), (3, NULL, NULL)
    """)
    worker.start("flat", debezium(database, "flat") | transforms(flatten=FLATTEN) | NO_SCHEMAS)
    rules = {"format.id": IDS, "format.card": "card", "format.weight": "number:scale=2"}
    encrypt, decrypt = transform("Encrypt$Value", rules), transform("Decrypt$Value", rules)
    tolerant = NO_SCHEMAS | {"errors.tolerance": "all"}
    queue = prefixed("errors.deadletterqueue.topic", {"name": "dead", "replication.factor": 1})
    worker.start_sink("tokens", "db.public.flat", tolerant | queue | transforms(a=encrypt))
    worker.start_sink("back", "db.public.flat", tolerant | transforms(a=encrypt, b=decrypt))
    worker.start_sink("dead", "dead", NO_SCHEMAS)

    assert [record.value for record in worker.records("tokens", 2)] == [
        {
            "id": token(IDS, 1),
            "card": token("card", CARD),
            "weight": Decimal(token("number:scale=2", "71.25")),
        },
        {"id": token(IDS, 3), "card": None, "weight": None},
    ]
    assert worker.records("back", 2)[0].value == {"id": 1, "card": CARD, "weight": Decimal("71.25")}
    assert worker.records("dead", 1)[0].value["card"] == "4111 oops"  # as the docs warn

    worker.start_sink("strict", "db.public.flat", NO_SCHEMAS | transforms(a=encrypt))
    trace = worker.wait_for(lambda: worker.failure("strict"))
    assert 'DataException: the field "card"' in trace
    assert "oops" not in worker.log.read_text()
