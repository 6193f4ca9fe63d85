"""A CSV file that can be read in two ways is refused, and status 0 leaves no plaintext."""

import csv
import io
import re

import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

A, B, C = CARDS
KEY_AND_VALUE = "Name,Ada Byron,\nBranch,London,\n,,\ndate,name,amount\n2020-01-01,Ada Byron,5\n"
STRAY_QUOTES = f'id\tnote\tcard\n1\t"rush\t{A}\n2\tok\t{B}\n3\tTV 55"\t{C}\n'


@pytest.mark.parametrize(
    ("data", "column", "option"),
    [
        ("note\nAda owes 40\nsee attached; note\n", "note=text", "--header-line"),
        ("note\nAda owes 40\n\nsee attached; note\n", "note=text", "--header-line"),
        (KEY_AND_VALUE, "name=text", "--header-line 4"),
        ("name,Ada\nbranch,London\nname,amount\nAda,5\n", "name=text", "--header-line 3"),
        (f"1,{A},\nid,card,note\n", "card=card", "--header-line"),
        (f"1,{A}\n\nid,card,note\n2,{B},x\n", "card=card", "--header-line"),
        ("Ada,London,\nname,city,note\nZed,Paris,x\n", "name=text", "--header-line"),
        ("ada@x.co\nemail\nzed@x.co\n", "email=text", "--header-line"),
        ("Ada Byron\nname\nZed\n", "name=text", "--header-line"),
        ("Statement for Ada Byron\n\nid,name\n1,Ada Byron\n", "name=text", "--header-line 3"),
        (STRAY_QUOTES, "card=card", "--quotes"),
        (f'id,note,card\n1,"rush,{A}\n2,TV 55",{B}\n', "card=card", "--quotes"),
        ('"name","note"\n"1","Ada",\n', "name=text", "Add that column's name"),
        ("id,name\n1,Ada\nname,id\nBob,2\n", "name=text", "convert them apart"),
        ("id,name\n" + "1,Ada\n" * 300_000 + "name,city\nBob,Rome\n", "name=text", "line 300002"),
        ("a;b,name,c;name\nx;y,Ada,z;Bob\n", "name=text", "--delimiter"),
    ],
    ids=lambda case: case[:24],
)
def test_a_second_reading_is_refused(cli, tmp_path, data, column, option):
    result = cli("encrypt", *KEY, "-c", column, "-o", "output", data=data)
    assert (result.status, option in result.errors) == (1, True), result.errors
    assert not re.search("Ada|ada|Bob|4111", result.errors)
    assert not (tmp_path / "output").exists()


def test_the_option_settles_it(cli):
    result = cli("encrypt", *KEY, "-c", "name=text", "--header-line", 4, data=KEY_AND_VALUE)
    assert result.lines[4] == f"2020-01-01,{token('text', 'Ada Byron')},5"
    assert 'hold a value of column "name"' in result.errors
    plain = cli("encrypt", *KEY, "-c", "card=card", "--quotes", "plain", data=STRAY_QUOTES)
    assert [line.split("\t")[2] for line in plain.lines[1:]] == token("card", CARDS)
    special = cli("encrypt", *KEY, "-c", "card=card", "--quotes", "special", data=STRAY_QUOTES)
    assert special.output.decode() == STRAY_QUOTES.replace(C, token("card", C))


def test_tokens_from_a_doubtful_file_still_decrypt(cli):
    stored = STRAY_QUOTES.replace(C, token("card", C))
    result = cli("decrypt", *KEY, "-c", "card=card", data=stored)
    assert (result.output.decode(), "--quotes" in result.errors) == (STRAY_QUOTES, True)


@pytest.mark.parametrize(
    "layout",
    [
        "Customers\nname,city\n{},Rome\n",
        "Customer report,\n,\nname,city\n{},Rome\n",
        "# Exported: 2024-03-05\nname,city\n{},Rome\n",
        '"Von:";"Januar";\n"Bis:";"Februar";\n\n"Tag";"name";"Betrag";\n"1";"{}";"1,50";\n',
        "Details,,Values,\nname,city,a,b\n{},Rome,1,2\n",
        'name,address\n{},"12 Main St\nFlat 4, Rome"\n',
        "name,city\n{0},Rome\nname,city\n{0},Oslo\n",
        "id,name,city\n1,{},Rome,\n",
    ],
)
def test_an_ordinary_file_needs_no_option(cli, layout):
    result = cli("encrypt", *KEY, "-c", "name=text", data=layout.format("Zed"))
    assert result.output.decode() == layout.format(token("text", "Zed")), result.errors


@pytest.mark.parametrize(
    ("data", "column", "notice"),
    [
        ("email,Email\na@b.co,c@d.co\n", "email=text", '"Email", has nearly the name'),
        ("email, email\na@b.co,c@d.co\n", "email=text", "has nearly the name"),
        ("email,email.1\na@b.co,c@d.co\n", "email=text", "has nearly the name"),
        ("email,login\na@b.co,a@b.co\n", "email=text", '"login", has the first values'),
        ("id,name\n1,Ada \n", "name=text", "has spaces around it"),
        ("n\n" + "".join(f"{n}\n" for n in range(1000, 1100)), "n=digits", "use the format number"),
        ("name\nAda\nNULL\n\\N\n", "name=text", "--missing"),
        ("name\nJose\u0301\nRene\u0301\n", "name=text", "NFC"),
    ],
)
def test_what_will_hurt_later_is_told_once(cli, data, column, notice):
    result = cli("encrypt", *KEY, "-c", column, data=data)
    assert (result.status, result.errors.count(notice)) == (0, 1), result.errors


def test_no_message_shows_a_cell_of_a_file_with_no_header(cli):
    result = cli("encrypt", *KEY, "-c", "email=text", data="Emily,4111\n")
    assert (result.status, "Emily" in result.errors) == (1, False)


def test_decrypting_is_never_stopped_as_a_formula(cli):
    options, data = [*KEY, "-c", r"phone=regex:\+?\d+"], "phone\n+15550100199\n"
    tokens = cli("encrypt", *options, data=data).output
    assert cli("decrypt", *options, data=tokens).output.decode() == data


@pytest.mark.slow
def test_windows_text_whose_tokens_could_pass_for_utf_8(cli):
    refusals = 0
    for tweak in range(200):
        options = [*KEY, "-t", tweak, "-c", "name=text"]
        for data in (
            b"id,name\n1,Ciss\xe9\xa0\n",
            b"id,name\n1,Ciss\xe9\xe9\xa0\n",
        ):
            result = cli("encrypt", *options, data=data)
            if result.status:
                refusals += 1
                assert "--encoding cp1252" in result.errors
            else:
                assert cli("decrypt", *options, data=result.output).output == data
    assert 0 < refusals < 40


def test_placeholders_and_rejects(cli, tmp_path):
    layout = "\ufeffid,card\r\n1,{}\r\n2,N/A\r\n{}4,{}\r\n"
    options = [*KEY, "-c", "card=card", "--missing", "N/A", "--rejects", "bad.csv"]
    result = cli("encrypt", *options, data=layout.format(A, '3,"12\r\n3"\r\n', B))
    assert (result.status, "1 row rejected" in result.errors) == (3, True)
    assert result.output.decode() == layout.format(token("card", A), "", token("card", B))
    assert (tmp_path / "bad.csv").read_bytes().decode() == '\ufeffid,card\r\n3,"12\r\n3"\r\n'
    assert (tmp_path / "bad.csv").stat().st_mode & 0o777 == 0o600
    assert cli("encrypt", *options, data="id,card\n").status == 2  # it exists now
    (tmp_path / "bad.csv").unlink()
    assert cli("encrypt", *options, data='id,card\n1,x\n2,"\n').status == 1
    assert not (tmp_path / "bad.csv").exists()


def test_any_number_of_threads_writes_the_same(cli):
    data = "id,name\n" + "".join(f'{n},"Ada {n}"\n' for n in range(200_000))
    one, three = (
        cli("encrypt", *KEY, "-c", "name=text", "--threads", n, data=data) for n in (1, 3)
    )
    assert one.lines == three.lines
    assert one.lines[-1] == f'199999,"{token("text", "Ada 199999")}"'


# Domains so large that no token equals a value by chance.
VALUES = {
    "text": r"[A-Z][a-zé]{7} [A-Z][a-z]{6}",
    "email": r"[a-z]{12}@example\.org",
    "digits": r"[0-9]{5}-[0-9]{9}",
    "number:scale=2": r"[1-9][0-9]{2},[0-9]{3},[0-9]{3},[0-9]{3}\.[0-9]{2}",
    "phone": r"\+44 [1-9][0-9]{11}",
    'alphabet:abcd,; "': r'[abcd][abcd,; "]{20}[abcd]',
}


@st.composite
def saved_tables(draw):
    spec = draw(st.sampled_from(sorted(VALUES)))
    values = draw(st.lists(st.from_regex(VALUES[spec], fullmatch=True), min_size=1, max_size=5))
    notes = st.sampled_from(["", "x", "value", 'say "a"', "a\nb", "1,2;3", "é", '"'])
    width = draw(st.integers(1, 3))
    rows = [["value", "note", "more"], *([value, draw(notes), draw(notes)] for value in values)]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(0, 2)), rows.pop(0))  # as after sorting
    order = draw(st.permutations(range(width)))
    text = io.StringIO()
    text.write(draw(st.sampled_from(["", "", "Report\n\n", "value\n\n", f"For {values[0]}\n\n"])))
    csv.writer(
        text,
        delimiter=draw(st.sampled_from(",;\t|")),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
        lineterminator=draw(st.sampled_from(["\n", "\r\n"])),
    ).writerows([row[at] for at in order] for row in rows)
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return spec, values, text.getvalue(), encoding


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=400)
@given(saved_tables())
@example(('alphabet:abcd,; "', ["a;;;a", "a;;,a"], 'a;;;a,\nvalue,note\n"a;;,a",\n', "utf-8"))
@example(("text", ["Abcdefgh Ijklmno"], "value\nAbcdefgh Ijklmno\n", "utf-8"))
def test_status_0_hides_every_value_and_decrypts_to_the_input(cli, table):
    spec, values, text, encoding = table
    options = [*KEY, "-c", f"value={spec}"]
    result = cli("encrypt", *options, data=text.encode(encoding))
    assert not any(value in result.errors for value in values)
    if result.status:
        assert not text.startswith("value\nA"), result.errors
        return
    written = result.output.decode(encoding).replace('""', '"')
    assert not any(value in written for value in values)
    back = cli("decrypt", *options, data=result.output).output
    if spec.startswith("alphabet"):  # a cell keeps the quotes that its token needed
        assert back.decode(encoding).replace('"', "") == text.replace('"', "")
    else:
        assert back == text.encode(encoding)
