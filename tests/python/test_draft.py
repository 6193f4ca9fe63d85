"""`ffperm plan` on Faker's tables: how often it is right, and that its draft runs as it stands."""

import csv
import datetime as dt
import json
import re
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import KEY, cli_fixture  # noqa: F401
from faker import Faker
from plans import ROWS

from ffperm._tables.plan_file import read_plan

LOCALES = ["en_US", "de_DE", "fr_FR", "pt_BR", "nl_NL", "ja_JP", "ru_RU", "ar_AA", "hi_IN"]
START = dt.datetime(1940, 1, 1)


def _moment(fake):
    return START + dt.timedelta(seconds=fake.random.randrange(2_600_000_000))


# Each column's values, and the formats that are right for it.
COLUMNS = {
    "id": (lambda fake: fake.random.randrange(1, 50_000), "int"),
    "name": (lambda fake: fake.name(), "text"),
    "address": (lambda fake: fake.address(), "text"),
    "postcode": (lambda fake: fake.postcode(), "digits|text"),
    "email": (lambda fake: fake.email(), "email"),
    "phone": (lambda fake: fake.phone_number(), "phone"),
    "card": (lambda fake: fake.credit_card_number(), "card"),
    "iban": (lambda fake: fake.iban(), "iban"),
    "barcode": (lambda fake: fake.ean13(), "digits:check=gtin"),
    "born": (lambda fake: _moment(fake).date(), "date"),
    "joined": (lambda fake: _moment(fake).strftime("%d/%m/%Y"), "date:.*layout=%d/%m/%Y"),
    "seen": (_moment, "timestamp"),
    "amount": (lambda fake: f"{fake.random.lognormvariate(4, 2):.2f}", "number:scale=2"),
    "ip": (lambda fake: fake.ipv4() if fake.boolean() else fake.ipv6(), "ip"),
    "mac": (lambda fake: fake.mac_address(), "mac"),
    "uuid": (lambda fake: fake.uuid4(), "uuid"),
}


def draft_and_run(cli, source, target):
    Path("plan.toml").unlink(missing_ok=True)
    result = cli("plan", *KEY, "-i", source, "-o", "plan.toml")
    assert result.status == 0, result.errors
    result = cli("encrypt", *KEY, "--plan", "plan.toml", "-i", source, "-o", target)
    assert result.status == 0, result.errors
    return read_plan("plan.toml")


@pytest.mark.parametrize("meaningful", [True, False])
def test_how_often_it_is_right(cli, meaningful):
    wrong = []
    for locale in LOCALES:
        fake = Faker(locale)
        fake.seed_instance(1)
        names = list(COLUMNS) if meaningful else [f"c{n}" for n in range(len(COLUMNS))]
        rows = [[str(make(fake)) for make, _ in COLUMNS.values()] for _ in range(100)]
        with open("in.csv", "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([names, *rows])
        rules = draft_and_run(cli, "in.csv", "out.csv")
        assert list(rules.columns) == names  # none is left in clear, or dropped
        text = Path("plan.toml").read_text("utf-8")
        assert not [value for row in rows for value in row if len(value) > 4 and value in text]
        for name, (kind, (_, right)) in zip(names, COLUMNS.items(), strict=True):
            if not re.fullmatch(f"({right})(:.*)?", rules.columns[name].spec):
                wrong.append((locale, kind, rules.columns[name].spec))
    assert wrong == []  # as docs/plans.md reports


def test_placeholders_small_domains_and_a_title(cli):
    Path("in.csv").write_text("Report\n\npin;ok;note\n0042;yes;\nN/A;no;\n1234;yes;\n")
    rules = draft_and_run(cli, "in.csv", "out.csv")
    assert (rules.missing, rules.keep, list(rules.columns)) == (("N/A",), ("ok",), ["pin", "note"])
    assert "small domain" in Path("plan.toml").read_text()


def test_typed_and_nested_fields(cli):
    rows = [row | {"tags": [{"mail": "a@b.co"}], "ratio": 0.5, "none": None} for row in ROWS]
    pq.write_table(pa.Table.from_pylist(rows), "in.parquet")
    Path("in.jsonl").write_text("".join(json.dumps(row, default=str) + "\n" for row in rows))
    for suffix in "parquet", "jsonl":
        columns = draft_and_run(cli, f"in.{suffix}", f"out.{suffix}").columns
        formats = [
            columns[name].spec.split(":")[0] for name in ("born", "seen", "amount", "tags[].mail")
        ]
        assert formats == ["date", "timestamp", "number", "email"]


@pytest.mark.parametrize("data", ["1,mia@b.co\n2,zed@b.co\n", '{"mia@b.co": 1}\n'])
def test_data_is_not_quoted_as_names(cli, data):
    result = cli("plan", *KEY, data=data)
    assert (result.status, result.output, "mia" in result.errors) == (1, b"", False)
