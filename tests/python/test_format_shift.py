"""`shift` on dates and timestamps, judged by Python's own dates."""

from collections import Counter
from datetime import date, datetime, timedelta

import format_reference as reference
import pyarrow as pa
import pytest
from format_examples import DATES, TIMES

import ffperm

SECRET = bytes(range(32))
PEOPLE = [f"p{n}" for n in range(3000)]


def days_moved(spec, value, tweaks=PEOPLE, m=1, parse=datetime.fromisoformat):
    tokens = ffperm.Cipher(SECRET, spec).encrypt([value] * len(tweaks), m, tweaks=tweaks)
    return [(parse(token) - parse(value)) / timedelta(days=1) for token in tokens]


def test_one_tweak_moves_every_column_by_the_same_days():
    moved = days_moved(f"{DATES},shift=180", "1984-06-15")
    assert moved == days_moved("date:2020-01-01..2029-12-31,shift=180", "2024-02-29")
    assert moved == days_moved(f"{TIMES},shift=180", "2024-03-05T23:30:00.250-04:00")
    assert moved == days_moved(
        "timestamp:2020-01-01T07:08:09..2030-01-01T00:00:00,shift=180,layout=%m/%d/%Y %I:%M %p",
        "03/05/2024 12:30 AM",
        parse=lambda text: datetime.strptime(text, "%m/%d/%Y %I:%M %p"),
    )
    assert moved != days_moved(f"{DATES},shift=181", "1984-06-15")


def test_typed_columns_move_as_their_text_does():
    instant, people = datetime(2024, 3, 5, 14, 30, 0, 250), PEOPLE[:50]
    moved = [timedelta(days) for days in days_moved(f"{DATES},shift=9", "1984-06-15", people)]
    for spec, value in (DATES, instant.date()), (DATES, instant), (TIMES, instant):
        cipher = ffperm.Cipher(SECRET, f"{spec},shift=9,layout=%d/%m/%Y")
        tokens = cipher.encrypt(pa.array([value] * len(people)), tweaks=people)
        assert tokens.to_pylist() == [value + days for days in moved]


def test_rows_take_their_own_tweak_and_m():
    spec, people, ms = f"{DATES},shift=30", ["a", "a", "b", "a", "", "b"], [1, -2, 3, 0, 5, 2**70]
    tokens = ffperm.Cipher(SECRET, spec).encrypt(["1984-06-15"] * 6, ms, tweaks=people)
    for token, person, m in zip(tokens, people, ms, strict=True):
        assert token == ffperm.Cipher(SECRET, spec, person.encode()).encrypt("1984-06-15", m)
        assert token == reference.encrypt(SECRET, spec, "1984-06-15", m, person.encode())


def test_every_shift_but_zero_is_as_likely():
    def is_uniform(draws):
        counts, expected = Counter(draws), len(draws) / 6
        chi_squared = sum((counts[d] - expected) ** 2 / expected for d in (-3, -2, -1, 1, 2, 3))
        return len(counts) == 6 and chi_squared < 20.5  # p = 0.001, with five degrees of freedom

    moved = days_moved(f"{DATES},shift=3", "1984-06-15")
    assert is_uniform(moved)
    assert not is_uniform([n % 7 - 3 or 1 for n in range(len(moved))])  # 0 taken for 1


@pytest.mark.parametrize("tweak", [b"a", b"b", b"c", b"d", b"e", b"f"])
def test_a_range_wraps_and_every_distance_is_the_least(tweak):
    days = [str(date(2024, 2, 20) + timedelta(n)) for n in range(24)]
    cipher = ffperm.Cipher(SECRET, f"date:{days[0]}..{days[-1]},shift=23", tweak)
    tokens = cipher.encrypt(days)
    turn = days.index(tokens[0])
    assert turn != 0
    assert tokens == days[turn:] + days[:turn]
    assert cipher.domain_size(days[3]) == 24
    orbit = cipher.encrypt([days[9]] * 24, list(range(24)))
    least = [orbit.index(day) if day in orbit else None for day in days]
    assert [cipher.distance(days[9], day) for day in days] == least


def test_a_timestamp_keeps_its_time_of_day_where_it_wraps():
    hours = [str(datetime(2024, 1, 1, 6) + timedelta(hours=n)) for n in range(24 * 5 + 7)]
    cipher = ffperm.Cipher(SECRET, f"timestamp:{hours[0]}..{hours[-1]},shift=4")
    tokens = cipher.encrypt(hours)
    assert sorted(tokens) == hours
    assert all(a[:10] != b[:10] and a[10:] == b[10:] for a, b in zip(hours, tokens, strict=True))
    assert [cipher.domain_size(hours[n]) for n in (6, 7)] == [6, 5]
    assert cipher.distance(hours[0], hours[1]) is None


def test_a_shift_steps_over_a_placeholder():
    days = [f"2024-01-{n:02}" for n in range(1, 13)]
    cipher = ffperm.Cipher(SECRET, f"date:{days[0]}..{days[-1]},shift=5", missing=days[:1])
    tokens = cipher.encrypt(days)
    assert (tokens[0], sorted(tokens), cipher.decrypt(tokens)) == (days[0], days, days)


@pytest.mark.parametrize(
    ("spec", "reason"),
    [
        (f"{DATES},shift=0", "at least 1"),
        ("date:2024-01-01..2024-01-10,shift=10", "less than the days"),
        ("timestamp:2024-01-01T00:00:01..2024-01-10,shift=9", "less than the days"),
        ("timestamp:2024-01-01..2024-01-01,shift=1", "less than the days"),
        (f"{DATES},keep_year,shift=5", "keep_year or ,shift"),
        (f"{DATES},shift=5,keep_year", "keep_year or ,shift"),
        (f"{DATES},layout=%Y-%m-%d,shift=5", "before layout"),
    ],
)
def test_a_shift_that_cannot_work_is_refused(spec, reason):
    with pytest.raises(ffperm.Error, match=reason):
        ffperm.Cipher(SECRET, spec).encrypt("2024-01-05")
