"""`ffperm plan` on one table: the formats that it finds, and that its draft runs as it stands."""

import datetime as dt
import json
import re
import unicodedata
from decimal import Decimal
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import KEY, cli_fixture  # noqa: F401
from drafts import MODES, ONLY_IDENTIFIERS, draft, round_trip, write
from faker import Faker
from plans import ROWS

LOCALES = ["en_US", "de_DE", "fr_FR", "pt_BR", "nl_NL", "ja_JP", "ru_RU", "ar_AA", "hi_IN"]
START = dt.datetime(1940, 1, 1)


def _moment(fake):
    return START + dt.timedelta(seconds=fake.random.randrange(2_600_000_000))


# Each column's values, and the formats that are right for it.
COLUMNS = {
    "id": (lambda fake: fake.random.randrange(1, 50_000), "int"),
    "name": (lambda fake: fake.name(), "text"),
    "address": (lambda fake: fake.address(), "text"),
    # With no leading zero, a postcode must stay a number for whoever reads it as one.
    "postcode": (lambda fake: fake.postcode(), "digits|text|number|int"),
    "email": (lambda fake: fake.email(), "email"),
    "phone": (lambda fake: fake.phone_number(), "phone"),
    "card": (lambda fake: fake.credit_card_number(), "card"),
    "iban": (lambda fake: fake.iban(), "iban"),
    "barcode": (lambda fake: fake.ean13(), "digits:check=gtin.*"),
    "born": (lambda fake: _moment(fake).date(), "date"),
    "joined": (lambda fake: _moment(fake).strftime("%d/%m/%Y"), "date:.*layout=%d/%m/%Y"),
    "seen": (_moment, "timestamp"),
    "amount": (lambda fake: f"{fake.random.lognormvariate(4, 2):.2f}", "number:scale=any"),
    "ip": (lambda fake: fake.ipv4() if fake.boolean() else fake.ipv6(), "ip"),
    "mac": (lambda fake: fake.mac_address(), "mac"),
    "uuid": (lambda fake: fake.uuid4(), "uuid"),
}


@pytest.mark.slow
@pytest.mark.parametrize("locale", LOCALES)
@pytest.mark.parametrize("meaningful", [True, False])
def test_formats_of_invented_people(cli, meaningful, locale):
    fake = Faker(locale)
    fake.seed_instance(1)
    names = list(COLUMNS) if meaningful else [f"c{n}" for n in range(len(COLUMNS))]
    kinds = dict(zip(names, COLUMNS.values(), strict=True))
    table = {
        name: [unicodedata.normalize("NFC", str(make(fake))) for _ in range(100)]
        for name, (make, _) in kinds.items()
    }
    drafted = round_trip(cli, write("in.csv", table))
    assert list(drafted.table.columns) == names
    quoted = drafted.text + drafted.messages
    assert not [v for values in table.values() for v in values if len(v) > 4 and v in quoted]
    specs = {name: drafted.rule(name).spec for name in names}
    assert {n: s for n, s in specs.items() if not re.fullmatch(f"({kinds[n][1]})(:.*)?", s)} == {}
    assert set(draft(cli, "in.csv", ONLY_IDENTIFIERS).table.keep) <= {"amount", "c12"}


def test_placeholders_flags_and_a_title(cli):
    source = write("in.csv", "Report\n\npin;ok;note\n0042;yes;\nN/A;no;\n1234;yes;\n")
    drafted = round_trip(cli, source)
    assert (drafted.plan.missing, drafted.table.keep) == (("N/A",), ("ok",))
    assert list(drafted.table.columns) == ["pin", "note"]
    assert "kept in clear: ok\n" in drafted.messages
    assert drafted.text.count("#") == 1  # the heading, and no remark


def test_no_column_is_a_codebook_for_another(cli):
    table = {
        "id": range(1, 201),
        "children": [n % 5 + 1 for n in range(200)],
        "rank": range(1, 201),
    }
    drafted = round_trip(cli, write("in.csv", table))
    assert len({rule.tweak for rule in drafted.table.columns.values()}) == len(table)


@pytest.mark.parametrize(
    ("value", "other", "layout"),
    [
        ("6/15/84", "12/1/99", "%m/%d/%y"),
        ("15.06.84", "01.12.99", "%d.%m.%y"),
        ("2024-03-05 14:30:00 +0000", "2023-11-25 04:00:09 +0100", "%Y-%m-%d %H:%M:%S %z"),
        ("05/Mar/2024:14:30:00 +0000", "25/Nov/2023:04:00:09 +0100", "%d/%b/%Y:%H:%M:%S %z"),
        ("3/5/2024 2:30 PM", "11/25/2023 11:05 AM", "%m/%d/%Y %I:%M %p"),
        ("3/5/2024 2:30", "11/25/2023 23:05", "%m/%d/%Y %H:%M"),
        ("March 5, 2024", "May 25, 2023", "%B %d, %Y"),
        ("05-MAR-24", "25-NOV-23", "%d-%b-%y"),
        ("2024年3月5日", "2023年11月25日", "%Y年%m月%d日"),
        ("20240305", "20231125", "%Y%m%d"),
        ("14:30", "04:05", "%H:%M"),
        ("06:50 PM", "11:05 AM", "%I:%M %p"),
        ("1984-06", "2001-12", "%Y-%m"),
    ],
)
def test_tokens_of_dates_are_dates(cli, value, other, layout):
    drafted = round_trip(cli, write("in.csv", {"date": [value, other], "n": [1, 2]}))
    assert drafted.tokens("date") != [value, other]
    assert all(dt.datetime.strptime(token, layout) for token in drafted.tokens("date"))


def test_an_order_of_day_and_month_in_doubt_gets_a_remark(cli):
    drafted = draft(cli, write("in.csv", "date,seen\n03/04/2024,03/24/2024\n"))
    assert re.findall(r"(?m)^(\w+) .*# check the order", drafted.text) == ["date"]


def test_duckdb_reads_the_same_types(cli):
    table = {
        "id": range(10017, 90000, 10000),
        "fare": ["7.25", "8", "71.2833", "0.5"] * 2,
        "zip": ["02134", "90210", "10001", "60601"] * 2,
        "ssn": range(178051120, 178051128),
        "p": ["1e-05", "0.25", "-0.0", "-3.5"] * 2,
        "share": [".5", "1"] * 4,
        "sex": "FMFMFMFM",
        "ok": "tftftftf",
    }
    drafted = round_trip(cli, write("in.csv", table))
    assert list(drafted.table.columns) == list(table)
    assert duckdb.read_csv("out.csv").types == duckdb.read_csv("in.csv").types


def test_letters_beside_a_number_stay_only_if_they_are_a_unit(cli):
    drafted = round_trip(cli, write("in.csv", "who,price\nMia1,12 EUR\nBo22,7.50 EUR\n"))
    assert [rule.spec for rule in drafted.table.columns.values()] == ["text", "number:scale=any"]


def test_tokens_are_plausible(cli):
    days = [dt.date(1950, 1, 1) + dt.timedelta(100 * n) for n in range(200)]
    table = {
        "id": range(1, 201),
        "birth_date": [*days[1:], "9999-12-31"],
        "lat": [f"{n / 3:.4f}" for n in range(200)],
        "age": ["Unknown", *(n % 90 for n in range(199))],
        "year": [2000 + n % 20 for n in range(200)],
        "sex": "FM" * 100,
        "admitted": days,
        "discharged": [day + dt.timedelta(3) for day in days],
    }
    drafted = round_trip(cli, write("in.csv", table))
    tokens = {name: drafted.tokens(name) for name in table}
    assert drafted.plan.missing == ("9999-12-31", "Unknown")
    assert max(tokens["birth_date"][:-1]) <= str(dt.date.today())
    assert max(abs(float(token)) for token in tokens["lat"]) <= 90
    assert max(map(int, tokens["age"][1:])) <= 120
    assert {token[:2] for token in tokens["year"]} <= {"19", "20"}
    assert set(tokens["sex"]) == {"F", "M"}
    assert "left unchanged: sex" in drafted.messages
    assert all(map(str.__lt__, tokens["admitted"], tokens["discharged"]))
    assert not set(zip(tokens["admitted"], map(str, days), strict=True)) & {
        (str(d),) * 2 for d in days
    }


@pytest.mark.parametrize("place", [0, 2500])
@pytest.mark.parametrize(
    ("make", "odd", "spec"),
    [
        (lambda fake: fake.credit_card_number("visa16"), "4111111111111112", "card"),
        (lambda fake: fake.date(), "1984-06", "date:1900"),
        (lambda fake: fake.date(), "0201-06-15", "date:1900"),
        (lambda fake: fake.random.randrange(90), "ask Mia", "int"),
    ],
)
def test_one_odd_value_does_not_change_the_format(cli, make, odd, spec, place):
    fake = Faker()
    fake.seed_instance(1)
    values = [make(fake) for _ in range(2600)]
    values[place] = odd
    drafted = draft(cli, write("in.csv", {"value": values, "ok": ["yes"] * len(values)}))
    assert drafted.rule("value").spec.startswith(spec)
    assert "needs --rejects" in drafted.text
    assert "--rejects would get 1 row" in drafted.messages
    assert odd not in drafted.text + drafted.messages


@pytest.mark.parametrize(
    ("usual", "last"),
    [
        ("12", "-3"),
        ("12", "12345678901"),
        ("12", "1.5"),
        ("12", "007"),
        ("12", "N/A"),
        ("Ann Lee", "?"),
        ("Ann Lee", "a" * 1000),
        ("Ann Lee", "-----"),
        ("yes", "Mia Holt"),
    ],
)
def test_the_last_row_counts_too(cli, usual, last):
    drafted = round_trip(
        cli, write("in.csv", {"id": range(10_001), "x": [usual] * 10_000 + [last]})
    )
    assert list(drafted.table.columns) == ["id", "x"]


def test_sample_limits_the_rows_and_says_so(cli):
    source = write("in.csv", {"n": [12] * 50 + [-3]})
    drafted = draft(cli, source, "--sample", 50)
    assert "only the first 50 rows" in drafted.messages
    assert drafted.rule("n").spec == "int:0..1000"
    assert draft(cli, source, "--sample", 51).messages == ""


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "data",
    [
        "Mia Holt,York\nBo Ray,Hull\n",
        "Mia Price,York\nBo Ray,New York\n",
        "1,mia@b.co\n2,zed@b.co\n",
        "Mia;1984-06-15;12,50\nBo;1990-01-02;7,00\n",
        "Mia Holt,555-123-4567,1985-03-04\n",
        ",name\n0,Mia Holt\n1,Bo Ray\n",
    ],
)
def test_the_first_person_is_no_header(cli, data, mode):
    drafted = round_trip(cli, write("in.csv", data), *mode)
    assert "mia" not in (drafted.text + drafted.messages + drafted.output.read_text()).lower()


@pytest.mark.parametrize(
    "data",
    [
        "How satisfied are you with what we delivered in the last 12 months?,Why?\nVery,Ok\n",
        "Country,2015,2016\nPeru,12,13\nChad,14,15\n",
        "Place,1/22/20,1/23/20\nPeru,12,13\nChad,14,15\n",
        "Vorname,Ort\nMia,York\nBo,Hull\n",
        "氏名,住所\n山田,東京\n",
        "name,name\nMia,Holt\nBo,Ray\n",
        "0,1\n7,Mia\n9,Bo\n",
        "id,name\n",
        "to,total\nMia,4.22\nto,total\n",
        'Code,Active,Reserve\n01,"6,718",8\n02,8,2\n',
    ],
)
def test_a_header_is_left_as_it_is(cli, data):
    drafted = round_trip(cli, write("in.csv", data))
    assert drafted.output.read_text("utf-8").splitlines()[0] == data.splitlines()[0]
    assert "Mia" not in drafted.output.read_text("utf-8")


def test_reading_options_go_into_the_plan(cli):
    Path("in.csv").write_bytes("name^city\nJosé^Köln\n".encode("cp850"))
    drafted = round_trip(cli, "in.csv", "--delimiter", "^", "--encoding", "cp850")
    assert list(drafted.table.columns) == ["name", "city"]


def test_it_says_what_would_stop_the_run(cli):
    drafted = draft(cli, write("in.csv", "id,name\n1,Ann\n2,Bo\n3,Holt, Mia\n4,Cy\n"))
    assert re.search("would stop: line 4.*--rejects", drafted.messages)
    assert "Holt" not in drafted.messages


def test_typed_and_nested_fields(cli):
    rows = [row | {"tags": [{"mail": "a@b.co"}], "ratio": 0.5, "none": None} for row in ROWS]
    pq.write_table(pa.Table.from_pylist(rows), "in.parquet")
    write("in.jsonl", "".join(json.dumps(row, default=str) + "\n" for row in rows))
    for source in "in.parquet", "in.jsonl":
        drafted = round_trip(cli, source)
        names = "born", "seen", "amount", "tags[].mail", "ratio"
        formats = [drafted.rule(name).spec.split(":")[0] for name in names]
        assert formats == ["date", "timestamp", "number", "email", "number"]
    assert pq.read_table("back.parquet") == pq.read_table("in.parquet")


def test_typed_columns_keep_their_types_and_floats_are_not_kept(cli):
    table = pa.table(
        {
            "salary": [51234.5, float("inf"), None],
            "lat": pa.array([51.5074, -33.86, 0.0]),
            "ssn": [178051120.0, None, 219099999.0],
            "score": pa.array([1.5, 0.25, 100], pa.float32()),
            "id": pa.array([1, 2, 127], pa.int8()),
            "price": [Decimal("999.99"), Decimal("0.50"), None],
            "seen": pa.array([0, 10**18, None], pa.timestamp("ns", "Europe/Paris")),
            "city": pa.array(["York", "Hull", "York"]).dictionary_encode(),
            "noise": [0.1 + 0.2, 1 / 3, 2 / 3],
            "photo": [b"\xff\xd8", b"\x89PNG", None],
        }
    )
    pq.write_table(table, "in.parquet")
    drafted = round_trip(cli, "in.parquet")
    assert (drafted.table.keep, drafted.table.blank) == ((), ("noise", "photo"))
    assert "cannot restore it: noise, photo" in drafted.messages
    for name in drafted.table.columns:
        assert pq.read_table("back.parquet")[name].to_pylist() == table[name].to_pylist()
    assert pq.read_schema("out.parquet").types == pq.read_schema("in.parquet").types


def test_a_number_among_strings_costs_its_row_and_not_the_column(cli):
    drafted = draft(cli, write("in.jsonl", '{"title": "Jaws"}\n' * 99 + '{"title": 1776}\n'))
    assert drafted.rule("title").spec == "text"
    assert "--rejects would get 1 row" in drafted.messages


def test_a_field_that_is_sometimes_an_object(cli):
    source = write("in.jsonl", '{"price": 1.5}\n{"price": {"by": "Mia"}}\n')
    assert "Mia" not in round_trip(cli, source, ONLY_IDENTIFIERS).output.read_text()


def test_empty_objects_and_lists(cli):
    round_trip(cli, write("in.jsonl", '{"name":"Ann","prefs":{},"tags":[],"x":null}\n'))
    round_trip(cli, write("in.csv", {"id": [1, 2], "prefs": ["{}", "{}"], "tags": ["[]", "[1]"]}))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "data",
    [
        "".join(f'{{"scores":{{"Mia {name}":41}}}}\n' for name in ("Holt", "Ray", "Lee", "Cox")),
        '{"mia@b.co": 1}\n',
        json.dumps({f"100{n}": {"name": "Mia", "age": n} for n in range(10, 40)}),
    ],
)
def test_keys_that_are_data_are_converted(cli, data, mode):
    drafted = round_trip(cli, write("in.json", data), *mode)
    everything = drafted.text + drafted.messages + drafted.output.read_text()
    assert not re.search("(?i)mia|10017", everything)


def test_json_within_cells(cli):
    cells = ['{"phone": "+44 7700 900124", "vip": true}', "", "NULL"]
    drafted = round_trip(cli, write("in.csv", {"extra": cells, "almost": ["{}", "{Mia", "[1]"]}))
    assert drafted.table.json == ("extra",)
    assert list(drafted.table.columns) == ["extra.phone", "almost"]
    assert json.loads(drafted.tokens("extra")[0])["vip"] is True
