"""CSV as people save it gives a clean file's tokens, and keeps every other byte."""

import csv
import io

import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ffperm._io import text as text_module
from ffperm._tables.csv import header as header_module

CLEAN = "id,card,note\n1,{},José\n2,{},b\n3,{},c\n"
LAYOUTS = {
    "clean": CLEAN,
    "semicolons": "id;card;note\n1;{};a,b\n2;{};1,5\n3;{};c\n",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "dos end of file": CLEAN + "\x1a",
    "quoted": '"id","card","note"\n"1","{}",""\n2,"{}",\n"3",{},"c"\n',
    "quoted newlines": '"i\nd",card,note\n"1\r\n",{},"say ""a"", \n2,3"\n2,{},b\n3,{},"\n"\n',
    "a stray quote": 'id,card,note\n5" disk,{},a"\n2,{},b\n3,{},c\n',
    "blanks": '\nid,card,note\n\n1,{},a\n,,\n  \n,\n4,,d\n5, ,e\n6,"",f\n2,{},\n,{},c\n\n',
    "spaces": 'id , card , note\n1,  {} ,a\n2, " {}\t" ,b\n3,\xa0{},c\n',
    "letter case": CLEAN.replace("card", "CARD"),
    "a title": 'Report, March\n"Q1" figures\n\n' + CLEAN,
    "a padded title that is the name": "Card,,\n,,\n" + CLEAN,
    "a sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "the name as a value": "id,card,note\n1,{},card\ncard,{},b\n3,{},c\n",
    "a trailing delimiter": CLEAN.replace("\n", ",\n"),
    "a trailing delimiter on data": "id,card\n1,{},\n2,{},\n3,{},\n",
    "a trailing delimiter on the header": "id,card,\n1,{}\n2,{}\n3,{}\n",
    "one column": "card\n{}\n\n{}\n{}",
}


def encrypt(cli, data, *options, column="card=card"):
    return cli("encrypt", *KEY, "-c", column, *options, data=data)


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(cli, layout):
    result = encrypt(cli, layout.format(*CARDS))
    assert result.output.decode() == layout.format(*token("card", CARDS)), result.errors
    back = cli("decrypt", *KEY, "-c", "card=card", data=result.output)
    assert back.output.decode() == layout.format(*CARDS)


@pytest.mark.parametrize("block", [1, 2, 3, 7, 2**17])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        *((name, mark) for name in ("utf-8", "utf-16-le", "utf-16-be") for mark in ("", "\ufeff")),
        ("utf-32-le", "\ufeff"),
        ("cp1252", ""),
    ],
)
def test_encodings_wherever_a_block_ends(cli, monkeypatch, encoding, mark, block):
    monkeypatch.setattr(text_module, "BLOCK_BYTES", block)
    monkeypatch.setattr(header_module, "_HEAD_BYTES", 1)
    layout = mark + 'id,name\r\n"a\r\n""b",{}\r\n€,{}\r\n'
    spec, names = "alphabet:Joséeñ", ["Jose", "Joséñ"]
    result = encrypt(
        cli,
        layout.format(*names).encode(encoding),
        "--output-encoding",
        encoding,
        column=f"name={spec}",
    )
    assert result.output.decode(encoding) == layout.format(*token(spec, names)).lstrip("\ufeff")
    assert ("Windows-1252" in result.errors) == (encoding == "cp1252")
    kept = encrypt(cli, (mark + CLEAN.format(*CARDS)).encode(encoding))
    assert kept.output == (mark + CLEAN.format(*token("card", CARDS))).encode(encoding)


@pytest.mark.parametrize(("start", "message"), [('"', "does not close within"), ("", "is over")])
def test_a_row_cannot_grow_without_bound(cli, monkeypatch, start, message):
    monkeypatch.setattr(text_module, "MAX_ROW_BYTES", 1000)
    filler = "x\n" if start else "x"
    assert message in encrypt(cli, "id,card\n" + start + filler * 500_000).errors


def test_a_named_encoding(cli):
    layout, spec = "имя\n{}\n", "alphabet:абвгд"
    result = encrypt(
        cli, layout.format("баба").encode("cp1251"), "--encoding", "cp1251", column=f"ИМЯ={spec}"
    )
    assert result.output.decode("cp1251") == layout.format(token(spec, "баба"))


def test_a_token_that_the_encoding_lacks(cli):
    result = encrypt(cli, ("name\n" + "aé" * 20).encode("cp1252"), column="name=alphabet:aéł")
    assert "line 2: the result has a character that cp1252 lacks" in result.errors


def test_columns_with_their_own_formats_and_a_tweak_each_row(cli):
    layout = 'pin,shop,a=b\n{}, x ,{}\n{},"y",{}\n,,\n'
    options = ["-c", "pin=digits", "--tweak-column", "Shop", "-m", "5"]
    cells = [
        ("digits", "0042", b"x"),
        ("card", CARDS[0], b"x"),
        ("digits", "0042", b"y"),
        ("card", CARDS[0], b"y"),
    ]
    result = encrypt(cli, layout.format(*(cell[1] for cell in cells)), *options, column="a=b=card")
    assert result.output.decode() == layout.format(*(token(*cell, 5) for cell in cells))


GOOD = f"id,card,note\n1,{CARDS[0]},a\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (GOOD + '"2\n\n",411x111111111111,b\n', 'line 5, column "card", character 4: '),
        (GOOD + f"1,{CARDS[0]},a\n" * 9000 + "2,4111111111111112,b", 'line 9003, column "card"'),
        (GOOD + "2,4.11111E+15,b\n", "scientific notation"),
        (GOOD + '2,"4,11111E+15",b\n', "scientific notation"),
        (GOOD + "2,4111111111111110,b\n", "zeroed its digits"),
        (GOOD + "2,NULL,b\n", "missing value"),
        (GOOD + f"Smith, John,,{CARDS[0]}\n", "line 3: it has 4 cells and the header has 3"),
        (GOOD + f"{CARDS[0]},\n", "line 3: it has 2 cells"),
        (GOOD + f'2,{CARDS[0]},"b\n3,,c\n', "line 3: a quote opens and does not close"),
        (GOOD + f'2,{CARDS[0]},"b"c\n', "line 3: text follows a closing quote"),
        (GOOD.replace("card", "cards"), 'no column "card". Cell 2 of line 1 is spelled nearly so'),
        (GOOD.replace("card", "pan") + "2,,card\n", "line 3 names the columns, but line 1"),
        (GOOD.replace("note", "card"), "columns 2 and 3 share the name"),
        (GOOD.partition("\n")[2], 'no column "card"'),
        ("", "empty"),
        (GOOD.encode() + "2,,é\n".encode() + b"3,,\xe9\n", "line 4: it is not valid utf-8"),
        (GOOD.encode() + b"3,,\xe9\n" * 300_000 + "2,,é\n".encode(), "line 300003: it looks like"),
        ((GOOD + "2,,Иванов\n").encode("cp1251"), "line 3: it is not UTF-8, and does not look"),
        (GOOD.encode("utf-16")[:-1], "line 2: it is not valid utf-16"),
        (b"PK\x03\x04" + bytes(30), "workbook"),
    ],
    ids=lambda case: str(case)[-30:],
)
def test_a_refusal_names_the_cause_and_not_the_value(cli, tmp_path, data, message):
    result = encrypt(cli, data, "-o", "output")
    assert result.status == 1
    assert message in result.errors
    assert "1111" not in result.errors
    assert [path.name for path in tmp_path.iterdir()] == ["input"]


@pytest.mark.parametrize(
    ("spec", "value", "message"),
    [
        ("alphabet:Josée", "Jose\u0301", "NFC"),
        ("digits", "1\t2", "control character"),
        ("int:0..10^6", "12\xa0345", "no-break space"),
        ("date:1900-01-01..2099-12-31", "01/02/2024", "layout=%d/%m/%Y"),
        ("date:1900-01-01..2099-12-31", "45293", "day number"),
    ],
)
def test_a_cause_that_is_hard_to_see(cli, spec, value, message):
    assert message in encrypt(cli, f"a,b\n1,{value}", column=f"b={spec}").errors


@pytest.mark.parametrize(("tweak", "message"), [(" ", "is empty"), ("1.2E+11", "is damaged")])
def test_a_lost_tweak(cli, tweak, message):
    result = encrypt(cli, GOOD + f"{tweak},{CARDS[0]},b\n", "--tweak-column", "id")
    assert f'line 3, column "card": its tweak {message}' in result.errors


def test_a_tweak_is_not_normalised_in_silence(cli):
    result = encrypt(cli, f"id,card\ne\u0301,{CARDS[0]}", "--tweak-column", "id")
    assert result.lines[1].endswith(token("card", CARDS[0], "e\u0301".encode()))
    assert "separate accent" in result.errors


@pytest.mark.parametrize("option", [["-c", "CARD=digits"], ["--tweak-column", "card"]])
def test_a_column_has_one_role(cli, option):
    assert encrypt(cli, GOOD, *option).status == 2


def test_ragged_rows_and_another_delimiter_on_request(cli):
    layout = "id:card:note\n1:{}\n2:{}:b:extra\ntotal\n3:{}:c"
    result = encrypt(cli, layout.format(*CARDS), "--allow-ragged", "--delimiter", ":")
    assert result.output.decode() == layout.format(*token("card", CARDS))


@pytest.mark.parametrize("spec", ["alphabet:abcdefghijklmnopqrstuvwxyz@", "regex:[a-z=]+"])
def test_a_format_that_can_make_a_formula_needs_leave(cli, spec):
    assert token(spec, "value")[0].isalpha()  # so it is the possibility that is refused
    result = encrypt(cli, "name\nvalue\n", column=f"name={spec}")
    assert (result.status, "--allow-formulas" in result.errors) == (1, True)
    allowed = encrypt(cli, "name\nvalue\n", "--allow-formulas", column=f"name={spec}")
    assert allowed.lines == ["name", token(spec, "value")]


def test_a_formula_that_only_a_later_row_makes(cli):
    rows = "".join(f"a{i:03}\n" for i in range(50))
    result = encrypt(cli, "name\nab\n" + rows, column=r"name=regex:[a-z]{2}|[a=][0-9]{3}")
    assert "--allow-formulas" in result.errors


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("int:-999..1", "1"),
        ("digits", "+44 1234"),
        ("regex:[-+][0-9]+", "-15"),
        ("regex:[a-z][a-z=]+", "ab"),
    ],
)
def test_what_is_no_new_formula(cli, spec, value):
    assert encrypt(cli, f"name\n{value}\n", column=f"name={spec}").lines[1] == token(spec, value)


AWKWARD = 'ab ,"\n'


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.lists(st.text(AWKWARD, max_size=5), min_size=3, max_size=3), max_size=6),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_agrees_with_the_csv_module_on_awkward_cells(cli, rows, quoting):
    spec, file = f"alphabet:{AWKWARD}", io.StringIO()
    rows = [[f"x{a}", b, c] for a, b, c in rows]
    csv.writer(file, quoting=quoting).writerows([["x", "y", "z"], *rows])
    result = encrypt(cli, file.getvalue(), "--quotes", "special", column=f"y={spec}")
    _, *written = csv.reader(io.StringIO(result.output.decode(), newline=""))
    assert written == [[a, b and token(spec, b), c] for a, b, c in rows]
