"""CSV with no header, with backslash escapes, with a title, and after columns are left out."""

import duckdb
import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401
from plans import write_plan

A, B, C = CARDS
PLAN = [*KEY, "--plan", "plan.toml"]


def round_trip(cli, data, *options):
    """The encrypted text, which must decrypt to `data`."""
    result = cli("encrypt", *options, data=data)
    assert result.status == 0, result.errors
    assert cli("decrypt", *options, data=result.output).output.decode() == data
    return result.output.decode()


@pytest.mark.parametrize(
    "layout",
    [
        "01.02.2024;{};12,50\n02.02.2024;{};-3,00\n",
        "Lee, Ann;{};1,5;2,5\nRay, Bo;{};0,1;0,2\n",
        '"01/02/2024","{}","a;b"\r\n\r\n"02/02/2024","{}",""\r\n',
        "1\t{}\n2\t{}",
        "1|{}|\n2|{}|\n",
    ],
)
def test_no_header(cli, layout):
    tokens = round_trip(cli, layout.format(A, B), *KEY, "-c", "2=card", "--no-header")
    assert tokens == layout.format(*token("card", [A, B]))


def test_no_header_needs_one_delimiter(cli):
    result = cli("encrypt", *KEY, "-c", "2=text", "--no-header", data="a;b|c\nd;e|f\n")
    assert (result.status, "--delimiter" in result.errors) == (1, True)


def test_columns_keep_their_numbers_after_a_drop(cli):
    body = 'keep = ["1"]\ndrop = ["2"]\ncolumns.3 = "card"\nread.header = false\n'
    write_plan(body)
    assert "--delimiter" in cli("encrypt", *PLAN, data=f"7;x;{A}\n").errors
    write_plan(body + 'read.delimiter = ";"')
    tokens = cli("encrypt", *PLAN, data=f"7;x;{A}\n").output
    assert tokens.decode() == f"7;{token('card', A)}\n"
    assert cli("decrypt", *PLAN, data=tokens).lines == [f"7;{A}"]


@pytest.mark.parametrize(("line_end", "tab"), [("\\n", "\\t"), ("\\\n", "\\\t")])
def test_the_escapes_of_copy_and_of_mysql(cli, line_end, tab):
    values = ["Flat 2\nElm Road", "a\\b\tc", '"Quoted" house']

    def table(cells):
        written = (
            c.replace("\\", "\\\\").replace("\t", tab).replace("\n", line_end) for c in cells
        )
        return "id\taddress\n" + "".join(f"x{tab}y\t{cell}\n" for cell in written) + "\\N\t\\N\n"

    tokens = round_trip(cli, table(values), *KEY, "-c", "address=text", "--escapes", "backslash")
    assert tokens == table(token("text", values))


@pytest.mark.parametrize(
    ("cell", "options", "value"),
    [
        ("Flat 2\\nElm", ["--escapes", "none"], "Flat 2\\nElm"),
        ("C:\\Users\\new", [], "C:\\Users\\new"),
        ("\\N", ["--missing", "\\N"], None),
    ],
)
def test_a_backslash_that_is_no_escape(cli, cell, options, value):
    tokens = round_trip(cli, f"id\ta\n1\t{cell}\n", *KEY, "-c", "a=text", *options)
    assert tokens == f"id\ta\n1\t{token('text', value) if value else cell}\n"


def test_tokens_written_with_plain_backslashes_still_decrypt(cli):
    stored = f"id\ta\n1\t{token('text', 'x')}\\n\n"
    result = cli("decrypt", *KEY, "-c", "a=text", data=stored)
    assert (result.status, "--escapes" in result.errors) == (0, True)


def test_one_column_is_left(cli):
    write_plan('drop = ["notes"]\ncolumns.name = "text"')
    tokens = cli("encrypt", *PLAN, data='name;notes\nSmith, John;x\n"a;b|c";y\n').output
    assert cli("decrypt", *PLAN, data=tokens).lines == ["name", "Smith, John", '"a;b|c"']


@pytest.mark.parametrize(
    ("read", "data", "blanked"),
    [
        ("", 'photo,id\n"a,b",1\n,2\n', "photo,id\n,1\n,2\n"),
        ('read.escapes = "backslash"', "photo\tid\nab\t1\n", "photo\tid\n\\N\t1\n"),
    ],
)
def test_blank(cli, read, data, blanked):
    write_plan(f'keep = ["id"]\nblank = ["photo"]\n{read}')
    assert cli("encrypt", *PLAN, data=data).output.decode() == blanked
    assert cli("decrypt", *PLAN, data=blanked).output.decode() == blanked


@pytest.mark.parametrize("action", ['columns.name = "text"', 'drop = ["name"]', 'blank = ["name"]'])
@pytest.mark.parametrize("rows_before", [0, pytest.param(150_000, marks=pytest.mark.slow)])
def test_a_title_that_holds_a_hidden_value(cli, action, rows_before):
    write_plan(f'keep = ["id"]\n{action}')
    data = "Statement for ADA BYRON\n\nid,name\n" + "1,Bo Ray\n" * rows_before + "2,Ada Byron\n"
    assert 'a value of column "name"' in cli("encrypt", *PLAN, "-o", "out", data=data).errors
    result = cli("encrypt", *PLAN, "--header-line", 3, data=data)
    assert result.status == (1 if rows_before else 0)
    assert result.status or result.output.startswith(b"\n\nid")


def test_a_plan_says_how_to_read(cli):
    write_plan(
        'keep = ["n"]\ncolumns."имя" = "text"\nread = { header_line = 2, encoding = "cp1251" }'
    )
    data = "a,b\nn,имя\n1,{}\n"
    tokens = cli("encrypt", *PLAN, data=data.format("Анна").encode("cp1251")).output
    assert tokens.decode("cp1251") == data.format(token("text", "Анна"))
    as_utf8 = tokens.decode("cp1251")
    back = cli("decrypt", *PLAN, "--encoding", "utf-8", data=as_utf8)
    assert back.output.decode() == data.format("Анна")


def test_columns_of_one_name_share_a_rule(cli):
    write_plan('columns.card = "card"')
    tokens = round_trip(cli, f"card,card\n{A},{B}\n", *PLAN)
    assert tokens.split()[1].split(",") == token("card", [A, B])


def test_duckdb_reads_what_it_wrote_with_no_header(cli):
    rows = f"VALUES (1, 'Lee, Ann', '{A}'), (2, E'Bo\\n\"Ray\"', NULL)"
    duckdb.sql(f"COPY ({rows}) TO 'in.csv' (HEADER false)")
    options = [*KEY, "-c", "2=text", "--no-header", "-i", "in.csv", "-o", "out.csv"]
    assert cli("encrypt", *options).status == 0
    names = duckdb.sql("SELECT column1 FROM read_csv('out.csv', header = false)").fetchall()
    assert [name for (name,) in names] == token("text", ["Lee, Ann", 'Bo\n"Ray"'])


def test_a_dropped_column_that_differs_only_in_case(cli):
    write_plan('drop = ["Card"]\ncolumns.card = "card"')
    tokens = cli("encrypt", *PLAN, data=f"card,Card\n{A},{B}\n").output
    assert cli("decrypt", *PLAN, data=tokens).lines == ["card", A]
