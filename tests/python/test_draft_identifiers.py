"""What `ffperm plan --only-identifiers` keeps, and what it must not."""

import pytest
from command import cli_fixture  # noqa: F401
from drafts import ONLY_IDENTIFIERS, draft, round_trip, write

ROWS = 60
PEOPLE = ["Mia Holt", "Bo Ray", "Ann Lee"]


def _each(names, values):
    return dict.fromkeys(names, values)


# Each repeats as a category would.
IDENTIFIERS = {
    **_each(["name", "x1", "attending", "country_manager", "Sachbearbeiter"], PEOPLE),
    **_each(["responsable_service", "status_changed_by", "担当者"], PEOPLE),
    **_each(["x2", "prénom", "Фамилия", "apellido"], ["Priya", "Kofi", "Wanjiru"]),
    **_each(["username", "owner", "created_by"], ["mholt", "bray", "alee"]),
    **_each(["zip", "PLZ", "code_postal", "x3"], [90210, 10001, 60601]),
    **_each(["patient", "subject_id", "Kundennr", "id_cliente", "psuid"], [1, 2, 3]),
    **_each(["x4", "account", "Telefon"], [5550100199, 5550100142, 5550100177]),
    **_each(["lat", "x5"], [51.50741, 48.85661, 40.41683]),
    **_each(["birth_year", "Geburtsjahr"], [1984, 1991, 1976]),
    **_each(["dob", "fecha_nacimiento"], ["1984-06-15", "1991-02-28", "1976-10-03"]),
    **_each(["source", "x6"], ["mia@b.co", "bo@b.co", "web"]),
    "time": [1709649000, 1709735400, 1709821800],
    "day": ["Tue, 5 Mar 2024", "Wed, 6 Mar 2024", "Thu, 7 Mar 2024"],
    "store_code": [1, 2, 3],
    "national_insurance": ["AB123456C", "JG103759A", "NE987654D"],
    **_each(["membership", "pay_to"], [40317265, 71829304, 55012987]),
    "x7": [403172651, 718293042, -1],
    "city": ["York", "Hull", "Bath"],
    "notes": ["called back", "no answer", "left a message"],
    "reason": ["moved", "price", "referred by Dr. Holt"],
}
HARMLESS = {
    **_each(["status", "x1"], ["open", "closed", "on hold"]),
    **_each(["country", "Land", "país"], ["Peru", "Chad", "New Zealand"]),
    **_each(["card_type", "product_name"], ["Visa", "Amex", "Discover"]),
    **_each(["Q1", "How was the staff?"], ["Agree", "Strongly Agree", "Disagree"]),
    **_each(["account_balance", "Betrag", "x2"], ["12.50", "-3.00", "1200.00"]),
    **_each(["number_of_children", "patient_age", "x3"], [0, 2, 3]),
    **_each(["salary", "金額"], [52000, 61000, 48000]),
    "birth_weight": [3200, 2950, 4100],
    "icd10_code": ["E11.9", "I10", "J45.909"],
    "email_opt_in": ["Y", "N", "N"],
    "age_group": ["18-24", "25-34", "65+"],
}


@pytest.mark.parametrize("rows", [3, ROWS])
def test_no_identifier_is_kept(cli, rows):
    table = {name: values * (rows // 3) for name, values in IDENTIFIERS.items()}
    for name, values in table.items():  # alone, so that no join helps
        source = write("in.csv", {name: values, "amount": [1.5] * rows})
        assert draft(cli, source, ONLY_IDENTIFIERS).table.keep == ("amount",)


def test_categories_codes_and_measures_are_kept_and_listed(cli):
    table = {name: values * (ROWS // 3) for name, values in HARMLESS.items()}
    drafted = draft(cli, write("in.csv", table), ONLY_IDENTIFIERS)
    assert drafted.table.keep == tuple(table)
    assert drafted.messages == f"ffperm: kept in clear: {', '.join(table)}\n"


@pytest.mark.parametrize("values", [["00013D2EFD", "00016F7458"], [11, 12, 13], ["", ""]])
def test_a_harmless_word_does_not_excuse_an_id(cli, values):
    source = write("in.csv", {"person_source_value": values, "amount": [1.5] * len(values)})
    assert draft(cli, source, ONLY_IDENTIFIERS).table.keep == ("amount",)


def test_a_common_answer_does_not_excuse_free_text(cli):
    rare = [f"{name} left{'!' * n}" for n in range(10) for name in PEOPLE]
    source = write("in.csv", {"outcome": ["Other"] * 70 + rare, "amount": [1.5] * 100})
    assert draft(cli, source, ONLY_IDENTIFIERS).table.keep == ("amount",)


def test_the_questions_above_a_surveys_answers_stay(cli):
    table = {
        "StartDate": ["Start Date", '{"ImportId":"startDate"}', *["2024-03-05 14:30:00"] * 200],
        "Q1": ["Your name?", '{"ImportId":"QID1"}', *PEOPLE[:2] * 100],
        "Q2": ["How was it?", '{"ImportId":"QID2"}', *[1, 5] * 100],
    }
    drafted = round_trip(cli, write("in.csv", table), ONLY_IDENTIFIERS)
    assert drafted.table.keep == ("Q2",)
    assert drafted.rule("StartDate").spec.startswith("timestamp")
    assert all(drafted.tokens(name)[:2] == values[:2] for name, values in table.items())


def test_a_column_in_doubt_is_converted_with_a_remark(cli):
    source = write("in.csv", {"x1": ["Adelie", "Gentoo"] * 20, "name": ["Mia", "Bo"] * 20})
    lines = draft(cli, source, ONLY_IDENTIFIERS).text.splitlines()[1:]
    assert [line.split()[0] for line in lines if "#" in line] == ["x1"]


def test_a_kept_column_that_repeats_a_converted_one_is_listed(cli):
    source = write("in.csv", {"city": ["York", "Hull"] * 20, "region": ["York", "Hull"] * 20})
    assert (
        "region is kept in clear, but holds values of city"
        in draft(cli, source, ONLY_IDENTIFIERS).messages
    )
