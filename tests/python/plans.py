"""A small table and its plan, for the tests of each container."""

import datetime as dt
from decimal import Decimal
from pathlib import Path

from command import CARDS, SECRET, token

import ffperm

DATES = "date:1900-01-01..2099-12-31"
TIMES = "timestamp:2000-01-01..2049-12-31"
CUSTOMERS = f"""
missing = ["N/A"]
keep = ["id"]
drop = ["notes"]
[columns]
name = "text"
card = {{ format = "card:keep_last=4", tweak = "cards" }}
pin = {{ format = "digits", tweak_column = "id" }}
born = "{DATES}"
seen = "{TIMES}"
amount = "number:scale=2"
account = "int:1..10^12"
"""
ROWS = [
    {
        "id": number,
        "name": name,
        "notes": "private",
        "card": CARDS[number],
        "pin": "0042",
        "born": dt.date(1984, 6, 15 + number),
        "seen": dt.datetime(2024, 3, 5, 14, 30, number, tzinfo=dt.timezone.utc),
        "amount": Decimal("114.50") * (number + 1),
        "account": 7 + number,
    }
    for number, name in enumerate([" Mia O’Dell", "N/A", "ليلى حداد"])
]


def tokens_of(row):
    name = row["name"].strip()
    return {
        "id": row["id"],
        "name": name if name == "N/A" else row["name"].replace(name, token("text", name)),
        "card": token("card:keep_last=4", row["card"], b"cards"),
        "pin": token("digits", row["pin"], str(row["id"]).encode()),
        "born": token(DATES, row["born"]),
        "seen": token(TIMES, row["seen"]),
        "amount": token("number:scale=2", row["amount"]),
        "account": token("int:1..10^12", row["account"]),
    }


def write_plan(body, path="plan.toml", secret=SECRET):
    heading = f'version = 1\nfingerprint = "{ffperm.fingerprint(secret)}"\n'
    Path(path).write_text(heading + body, encoding="utf-8")
    return path


def as_text(rows):
    return [{name: str(value) for name, value in row.items()} for row in rows]


def through_the_command(cli, plan_options):
    """The rows, as text, that ROWS become in each kind of file."""
    import csv
    import gzip
    import json

    import pyarrow as pa
    import pyarrow.parquet as pq

    pq.write_table(pa.Table.from_pylist(ROWS), "in.parquet")
    Path("in.jsonl").write_text("".join(json.dumps(row, default=str) + "\n" for row in ROWS))
    with gzip.open("in.tsv.gz", "wt", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ROWS[0], delimiter="\t")
        writer.writeheader()
        writer.writerows(ROWS)
    for suffix in "parquet", "jsonl", "tsv.gz":
        cli("encrypt", *plan_options, "-i", f"in.{suffix}", "-o", f"out.{suffix}")
    with gzip.open("out.tsv.gz", "rt", encoding="utf-8", newline="") as file:
        return {
            "TSV": list(csv.DictReader(file, delimiter="\t")),
            "JSON Lines": as_text(
                map(json.loads, Path("out.jsonl").read_text("utf-8").splitlines())
            ),
            "Parquet": as_text(pq.read_table("out.parquet").to_pylist()),
        }


def write_files(root, texts):
    for name, text in texts.items():
        path = Path(root, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())


def read_files(root):
    paths = (path for path in Path(root).rglob("*") if path.is_file())
    return {str(path.relative_to(root)): path.read_bytes().decode() for path in paths}
