"""Drafts of public sample databases, judged by DuckDB. They skip where those are absent."""

import os
from pathlib import Path

import duckdb
import pytest
from command import cli_fixture  # noqa: F401
from drafts import MODES, ONLY_IDENTIFIERS, round_trip

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("FFPERM_TABLES", ROOT.parent / "shared" / "tables"))

_REFERENCE = "split_part({}.reference, '/', 2)"
# Each join: a table and an expression on it, twice.
JOINS = {
    "shop": [
        ("orders", "customer_id", "customers", "id"),
        ("payments", "order_id", "orders", "id"),
        ("payments", "receipt_to", "customers", "email"),
    ],
    "jaffle_shop": [
        ("raw_orders", "user_id", "raw_customers", "id"),
        ("raw_payments", "order_id", "raw_orders", "id"),
    ],
    "shopify": [
        ("shopify_order_data", "customer_id", "shopify_customer_data", "id"),
        ("shopify_order_data", "email", "shopify_customer_data", "email"),
    ],
    "fhir": [
        ("Condition", _REFERENCE.format("subject"), "Patient", "id::text"),
        ("Encounter", _REFERENCE.format("subject"), "Patient", "id::text"),
        ("Immunization", _REFERENCE.format("patient"), "Patient", "id::text"),
        ("Condition", _REFERENCE.format("encounter"), "Encounter", "id::text"),
        ("Immunization", _REFERENCE.format("encounter"), "Encounter", "id::text"),
        (
            *("Encounter", "split_part(participant[1].individual.reference, '|', 2)"),
            *("Practitioner", "identifier[1].value"),
        ),
    ],
}
_INTERVALS = """SELECT epoch(day) - min(epoch(day)) OVER (PARTITION BY person)
    FROM ({}) AS dates (person, day)"""
# Queries whose answers --only-identifiers must not change.
ANALYSES = {
    "shop": [
        "SELECT method, sum(amount) FROM payments GROUP BY 1",
        _INTERVALS.format(
            "SELECT id, joined FROM customers UNION ALL SELECT customer_id, ordered FROM orders"
        ),
    ],
    "jaffle_shop": [
        """SELECT status, payment_method, sum(amount)
            FROM raw_payments JOIN raw_orders ON order_id = raw_orders.id GROUP BY 1, 2""",
        _INTERVALS.format("SELECT user_id, order_date FROM raw_orders"),
    ],
    "shopify": [
        "SELECT financial_status, currency, sum(total_price) FROM shopify_order_data GROUP BY 1, 2",
        "SELECT kind, status, sum(amount) FROM shopify_transaction_data GROUP BY 1, 2",
        _INTERVALS.format(
            """SELECT id, created_at FROM shopify_customer_data
            UNION ALL SELECT customer_id, updated_at FROM shopify_order_data"""
        ),
    ],
    "fhir": [
        "SELECT code.coding[1].code, code.text, count(*) FROM Condition GROUP BY 1, 2",
        "SELECT class.code, type[1].text, count(*) FROM Encounter GROUP BY 1, 2",
        "SELECT vaccineCode.text, count(*) FROM Immunization GROUP BY 1",
        "SELECT gender, maritalStatus.text, count(*) FROM Patient GROUP BY 1, 2",
        _INTERVALS.format(
            """SELECT subject.reference, onsetDateTime FROM Condition
            UNION ALL SELECT subject.reference, period.end FROM Encounter
            UNION ALL SELECT patient.reference, occurrenceDateTime FROM Immunization
            UNION ALL SELECT 'Patient/' || id, deceasedDateTime FROM Patient"""
        ),
    ],
}
# Queries for values that must be nowhere in the output.
IDENTIFIERS = {
    "shop": ["SELECT unnest([name, email, phone, born::text]) FROM customers"],
    "jaffle_shop": ["SELECT first_name FROM raw_customers"],
    "shopify": [
        "SELECT unnest([id::text, first_name, last_name, email]) FROM shopify_customer_data",
        """SELECT unnest([id::text, browser_ip, token, billing_address_zip, billing_address_city])
            FROM shopify_order_data""",
    ],
    "fhir": [
        """SELECT unnest([id::text, name[1].family, name[1].given[1], telecom[1].value,
            address[1].line[1], identifier[-1].value]) FROM {}""".format(table)  # noqa: UP032
        for table in ("Patient", "Practitioner")
    ],
}


def load(folder):
    database = duckdb.connect()
    for path in sorted(folder.iterdir()):
        reader = "read_csv" if path.suffix == ".csv" else "read_json"
        database.execute(f"CREATE TABLE {path.name.split('.')[0]} AS FROM {reader}('{path}')")
    return database


def answer(database, query):
    return sorted(database.execute(query).fetchall(), key=repr)


@pytest.mark.slow
@pytest.mark.parametrize("mode", MODES, ids=["all", "only identifiers"])
@pytest.mark.parametrize("name", JOINS)
def test_a_database_goes_through_with_no_edit(cli, name, mode):
    source = ROOT / "examples" / name if name == "shop" else SHARED / name
    if not source.is_dir():
        pytest.skip(f"the sample database {name} is absent")
    drafted = round_trip(cli, source, *mode)
    before, after = load(source), load(drafted.output)

    queries = ["SELECT table_name, column_name, data_type FROM information_schema.columns"]
    queries += [
        f"""SELECT a.row, b.row FROM (SELECT rowid AS row, {left} AS key FROM {table}) AS a
            JOIN (SELECT rowid AS row, {right} AS key FROM {other}) AS b USING (key)"""
        for table, left, other, right in JOINS[name]
    ]
    for query in queries + ANALYSES[name] * (ONLY_IDENTIFIERS in mode):
        assert answer(after, query) == answer(before, query) != [], query

    tables = [table for (table,) in answer(after, "SHOW TABLES")]
    output = str([answer(after, f"SELECT row::text FROM {table} AS row") for table in tables])
    for query in IDENTIFIERS[name]:
        # A shorter value could be another's token.
        values = [value for (value,) in answer(before, query) if value and len(value) > 5]
        assert values
        assert [value for value in values if value in output + drafted.text] == []
