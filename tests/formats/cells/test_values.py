"""Numbers, units, dates and encodings, as people save them."""

import pytest

from tests.formats.files import routes

START = {"start": "2027-01-18T06:00", "time_unit": "h"}


def table(*rows, header="time"):
    return f"job;machine;{header}\n" + "".join(f"J{n};Saw;{row}\n" for n, row in enumerate(rows))


@pytest.mark.parametrize(
    ("cells", "options", "durations", "unit"),
    [
        (["1,5", "1.234"], {}, [1.5, 1234], None),
        (["1.5", "1.234", "1,234.5"], {}, [1.5, 1.234, 1234.5], None),
        (["1.234"], {"decimal": ","}, [1234], None),
        (["1 234,5", "1'000", "2E+01", "\uff13", ",5"], {}, [1234.5, 1000, 20, 3, 0.5], None),
        (["1:30", "26:15:00"], {}, [1.5, 26.25], "h"),
        (["1:30", "0:20"], {}, [90, 20], "min"),
        (["90 min", "2 h", "1h30"], {"time_unit": "min"}, [90, 120, 90], "min"),
        (["90 min", "30 min"], {}, [90, 30], "min"),
        (["90 min", "2"], {"time_unit": "h"}, [1.5, 2], "h"),
        (["PT1H30M", "0 days 02:00:00"], {}, [1.5, 2], "h"),
    ],
)
def test_durations(load, cells, options, durations, unit):
    shop = load(table(*cells), **options)
    assert [job[0][1] for job in shop.jobs] == durations and shop.time_unit == unit


@pytest.mark.parametrize(
    ("header", "row", "options", "duration", "due"),
    [
        ("time (h);due (days)", "3;2", {}, 3, 48),
        ("time (min);due (h)", "90;2", {"time_unit": "h"}, 1.5, 2),
        ("time (min);due", "90;2027-01-18 08:00", {"start": START["start"]}, 90, 120),
        ("time (min);due", "90;2027-01-18 08:00", START, 1.5, 2),
        ("time;unit;due (h)", "90;MIN;2", {}, 90, 120),
        ("time (mm:ss);due", "1:30;9", {}, 1.5, 9),
        ("time (weeks);due (weeks)", "1;2", {}, 1, 2),
        ("time;due", "1;46406,5", START, 1, 30),
        ("time;due", "1;(2)", {}, 1, -2),
        ("time;due date;due time", "1;2027-01-19;14:30", START, 1, 32.5),
        ("time;due (dd/mm/yyyy)", "1;01/02/2027", START, 1, 14 * 24 - 6),
        ("time;due (mm/dd/yy)", "1;02/01/27", START, 1, 14 * 24 - 6),
        ("time;due", "1;02/01/2027", START | {"day_first": False}, 1, 14 * 24 - 6),
        ("time;due", "1;2027-01-18T07:00Z", START | {"start": "2027-01-18T06:00+01:00"}, 1, 2),
    ],
)
def test_units_and_due_dates(load, header, row, options, duration, due):
    shop = load(table(row, header=header), **options)
    assert (shop.jobs[0][0][1], shop.due_dates[0]) == (duration, due)


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-19 15:00", "2027-01-19T15:00:00", "2027/1/19 15:00", "19.01.2027 15:00"),
        *("19/01/27 15:00", "1/19/2027 3:00 PM", "19-Jan-27 15:00", "Tue, January 19, 2027 3pm"),
        *("19 janvier 2027 15h00", "2027年1月19日 15:00"),
    ],
)
def test_spellings_of_a_date(load, text):
    assert load(table(f"1;{text}", header="time;due"), **START).due_dates == (33,)


def test_one_date_settles_the_others(read):
    rows = "1;02/01/2027;2027-01-04", "1;01/20/2027;20270119"
    shop, summary = read(table(rows[0], rows[1], header="time;due;release"), **START)
    assert shop.due_dates == (14 * 24 - 6, 42) and shop.release_dates == (0, 18)
    for words in ("month first", "no time means 00:00", "release before the start"):
        assert words in summary


@pytest.mark.parametrize(
    ("header", "rows", "options", "words"),
    [
        ("time", ["1.234"], {}, ["row 2", "1.234", "decimal="]),
        ("time", ["1.5", "2,5", "1,234"], {}, ["row 4", "decimal="]),
        ("time", ["90 min", "2"], {}, ["row 2", "time_unit="]),
        ("time", ["2-3"], {}, ["row 2", "2-3"]),
        ("time;due", ["1:30;9"], {}, ["row 2", "unit"]),
        ("time (min);due", ["90;9"], {"time_unit": "h"}, ["row 2", "unit"]),
        ("time;due (days)", ["3;2"], {}, ["row 2", "time_unit="]),
        ("time (h);due (week)", ["3;2"], {}, ["row 2", "weeks"]),
        ("time;due", ["1;2027-01-19"], {}, ["row 2", "start=", "time_unit="]),
        ("time;due", ["1;20270119"], {}, ["row 2", "start="]),
        ("time;due", ["1;2027-01-19"], {"start": START["start"]}, ["time_unit="]),
        ("time;due", ["1;02/03/2027"], START, ["row 2", "02/03/2027", "day", "month"]),
        ("time;due", ["1;13/02/2027", "1;02/14/2027"], START, ["13/02/2027", "02/14/2027"]),
        ("time;due", ["1;2027-02-30"], START, ["row 2", "2027-02-30"]),
        ("time;due", ["9000;46406"], START, ["row 2", "number for a date"]),
        ("time;due date", ["1;46406", "2;46410.5"], {}, ["row 2", "number for a date"]),
        ("time;due", ["1;15:00"], START, ["row 2", "time of day"]),
        ("time;due", ["1;ASAP"], START, ["row 2", "ASAP"]),
    ],
)
def test_doubt_is_never_settled_silently(refused, header, rows, options, words):
    refused(table(*rows, header=header), *words, **options)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("machine", "encoding"),
    [
        *(("Säge", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(("Säge", name) for name in ("cp1252", "mac_roman", "cp850")),
        ("Piła", "cp1250"),
        ("Токарный", "cp1251"),
        ("フライス盤", "cp932"),
    ],
)
def test_encodings(load, machine, encoding, line_end):
    text = f"job,machine,time\nA,{machine},3\n".replace("\n", line_end)
    assert routes(load(text.encode(encoding))) == f"A: {machine} 3"


def test_a_code_page_is_announced_and_can_be_given(told):
    data = "job,machine,time\nA,Fréza č1,3\n".encode("cp1250")
    assert "read as cp1252: if 'Fréza' is misspelt" in told(data)[1]
    shop, said = told(data, encoding="cp1250")
    assert (shop.machine_names, said) == (("Fréza č1",), "")


@pytest.mark.parametrize(
    ("name", "page"), [("Svařování", "cp1250"), ("Łączenie", "cp1250"), ("Søm é", "cp1252")]
)
def test_the_letters_of_a_word_tell_its_code_page(told, name, page):
    shop, said = told(f"job,machine,time\nA,{name},3\n".encode(page))
    assert shop.machine_names == (name,) and f"read as {page}" in said
