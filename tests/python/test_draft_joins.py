"""`ffperm plan` on folders: the tables and joins that it finds, and whose dates it shifts."""

import datetime as dt
import json
import uuid
from random import Random

import pytest
from command import cli_fixture  # noqa: F401
from drafts import MODES, ONLY_IDENTIFIERS, draft, round_trip, write

IDS = range(1, 41)
NAMES = [f"Name{chr(97 + n % 26)}{chr(97 + n // 26)}" for n in IDS]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("table", "key", "reference"),
    [
        ("customers", "id", "customer_id"),
        ("Customer", "CustomerId", "CustomerId"),
        ("customers", "id", "billing_customer_id"),
        ("customers", "id", "cust_no"),
        ("customers", "id", "user_id"),
        ("categories", "id", "category_id"),
        ("patients", "Id", "PATIENT"),
        ("employees", "EmployeeId", "SupportRepId"),
        ("customer", "c_custkey", "o_custkey"),
        ("clientes", "id", "id_cliente"),
        ("kunden", "Kundennummer", "Kundennummer"),
    ],
)
def test_a_reference_joins_the_key_that_it_names(cli, table, key, reference, mode):
    files = {
        f"{table}.csv": {key: [7, 8, 10000], "name": NAMES[:3]},
        "orders.csv": {"id": [7, 8, 9], reference: [7, 7, 8], "quantity": [7, 8, 8]},
    }
    drafted = round_trip(cli, write("in", files), *mode)
    first, second, _ = drafted.tokens(key, f"{table}.csv")
    assert drafted.tokens(reference, "orders.csv") == [first, first, second] != ["7", "7", "8"]
    assert f"orders.{reference}" in drafted.messages
    assert not drafted.are_joined("orders.id", f"{table}.{key}")
    assert mode or not drafted.are_joined("orders.quantity", f"{table}.{key}")


def test_small_integers_that_overlap_are_no_evidence(cli):
    files = {
        "customers.csv": {"id": IDS, "name": NAMES, "children": [n % 3 + 1 for n in IDS]},
        "sales.csv": {"id": IDS[:30], "store_id": [1, 2, 3] * 10, "age": IDS[10:]},
    }
    assert "[joins]" not in round_trip(cli, write("in", files)).text


@pytest.mark.parametrize("reference", ["manager_id", "ReportsTo", "parent_id"])
def test_a_table_may_refer_to_itself(cli, reference):
    # pandas writes a column of integers with a gap as floats.
    table = {"id": [1, 2, 3], "name": NAMES[:3], reference: ["", "1.0", "1.0"]}
    drafted = round_trip(cli, write("employees.csv", table))
    assert drafted.tokens(reference)[1] == drafted.tokens("id")[0] + ".0"


@pytest.mark.parametrize("mode", MODES)
def test_shared_values_join_under_any_names(cli, mode):
    emails = [f"{name}@example.com" for name in NAMES]
    codes = [f"K-{n:03}" for n in IDS]
    files = {
        "a.csv": {"email": emails, "sku": codes},
        "b.csv": {"sent_to": [emails[3].upper(), "zed@example.com"], "item": codes[:2]},
    }
    drafted = round_trip(cli, write("in", files), *mode)
    assert drafted.tokens("sent_to", "b.csv")[0] == drafted.tokens("email", "a.csv")[3].upper()
    assert drafted.are_joined("a.sku", "b.item")


def test_shared_values_are_found_among_more_than_are_remembered(cli):
    random = Random(1)
    ids = [uuid.UUID(int=random.getrandbits(128), version=4) for _ in range(50_000)]
    files = {"a.csv": {"guid": ids}, "b.csv": {"x": ids[-10:], "y": range(10)}}
    assert draft(cli, write("in", files)).are_joined("a.guid", "b.x")


def test_an_empty_column_ties_no_two_keys_together(cli):
    files = {
        "terms.csv": {"term_id": [1, 2], "term_code": ["A1", "B2"]},
        "uses.csv": {"term_id": ["", ""], "n": [1, 2]},
    }
    drafted = round_trip(cli, write("in", files))
    assert drafted.are_joined("terms.term_id", "uses.term_id")
    assert not drafted.are_joined("terms.term_id", "terms.term_code")


@pytest.mark.parametrize("prefix", ["C:/Users/mia/", "https://x.org/users/mia/", "Mia/"])
def test_a_path_is_no_prefix(cli, prefix):
    ids = range(100_000, 900_000, 50_000)
    drafted = round_trip(cli, write("in.csv", {"id": ids, "scan": [f"{prefix}{n}" for n in ids]}))
    assert "mia/" not in (drafted.text + drafted.output.read_text()).lower()


def test_a_reference_keeps_its_prefix(cli):
    key = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"
    record = {"id": key, "ref": f"Patient/{key}", "photo": "home/mia/1.png"}
    drafted = round_trip(cli, write("in.jsonl", json.dumps(record) + "\n"))
    tokens = json.loads(drafted.output.read_text())
    assert tokens["ref"] == f"Patient/{tokens['id']}" != record["ref"]
    assert "mia" not in drafted.text + drafted.output.read_text()


@pytest.mark.parametrize(
    ("names", "tables"),
    [
        (["part-0.csv", "part-1.csv"], [""]),
        (["day=1/0.csv", "day=2/0.csv"], [""]),
        (["visits-2023.csv", "visits-2024.csv", "sites.csv"], ["sites", "visits"]),
        (["visits/a.csv", "visits/b.csv", "sites.csv"], ["sites", "visits"]),
    ],
)
def test_files_of_one_table_may_gain_a_column(cli, names, tables):
    contents = "id,name\n1,Ann\n", "id,name,email\n2,Bo,bo@b.co\n", "site,floor\nNorth,3\n"
    drafted = round_trip(cli, write("in", dict(zip(names, contents, strict=False))))
    assert list(drafted.plan.tables) == tables
    assert {"id", "name", "email"} <= set(drafted.plan.tables[tables[-1]].columns)


def test_files_that_hold_no_table_are_skipped_and_listed(cli):
    drafted = draft(cli, write("in", {"users.csv": "id\n1\n", "README.md": "# Users\n"}))
    assert (list(drafted.plan.tables), drafted.plan.skip) == (["users"], ("README.md",))
    assert "README.md" in drafted.messages


def _shifts(drafted, name, file):
    return [dt.date.fromisoformat(t) - dt.date(2024, 3, 5) for t in drafted.tokens(name, file)]


def test_a_persons_dates_move_together_across_tables(cli):
    days = ["2024-03-05"] * len(IDS)
    files = {
        "patients.csv": {"id": IDS, "enrolled": days},
        "visits.csv": {"id": IDS[::-1], "doctor_id": [1] * len(IDS), "patient_id": IDS, "on": days},
    }
    drafted = round_trip(cli, write("in", files), ONLY_IDENTIFIERS)
    shifts = _shifts(drafted, "enrolled", "patients.csv")
    assert shifts == _shifts(drafted, "on", "visits.csv")
    assert len(set(shifts)) > len(IDS) / 2

    # A result belongs to a patient too, but does not say to which.
    write("in/results.csv", {"visit_id": IDS, "doctor_id": [1] * len(IDS), "on": days})
    drafted = round_trip(cli, "in", ONLY_IDENTIFIERS)
    shifts = _shifts(drafted, "enrolled", "patients.csv") + _shifts(drafted, "on", "results.csv")
    assert len(set(shifts)) == 1
    assert "by the same days in every row" in drafted.messages


def test_ages_stay_and_births_stay_in_the_past(cli):
    today = dt.date.today()
    table = {"id": IDS, "born": ["2024-03-05", today] * 20, "seen": ["2024-03-05", today] * 20}
    drafted = round_trip(cli, write("in.csv", table), ONLY_IDENTIFIERS)
    assert drafted.tokens("born")[::2] == drafted.tokens("seen")[::2]
    assert len(set(drafted.tokens("born")[::2])) > 10
    assert max(drafted.tokens("born")) <= str(today)


@pytest.mark.parametrize(
    ("columns", "person"),
    [
        ({"id": IDS, "name": NAMES}, "id"),
        ({"id": IDS, "name": NAMES[:10] * 4, "doctor_id": [1, 2] * 20}, "name"),
        ({"visit_id": IDS, "mrn": [7, 8] * 20, "ward_id": [1, 2] * 20}, "mrn"),
        ({"id": IDS, "account_id": [7, 8] * 20}, "account_id"),
        ({"id": IDS, "amount": [1.5] * 40}, None),
    ],
)
def test_whose_dates_one_table_holds(cli, columns, person):
    source = write("in.csv", columns | {"day": ["2024-03-05"] * 40})
    assert draft(cli, source, ONLY_IDENTIFIERS).rule("day").tweak_column == person


def test_a_date_of_nobody_still_converts(cli):
    table = {"customer_id": [1, "", 2], "ordered": ["2024-03-05"] * 3}
    drafted = round_trip(cli, write("in.csv", table), ONLY_IDENTIFIERS)
    assert "2024-03-05" not in drafted.tokens("ordered")
