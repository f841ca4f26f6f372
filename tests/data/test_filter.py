import random
import re
import sqlite3
import warnings
from contextlib import closing
from datetime import date, datetime
from itertools import product

import numpy as np
import pytest
from support.datasets import read, saved

from fourfold import FourfoldWarning, InputError
from fourfold.data import parse_filter, spelled_out

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

DATASET = read(
    {
        "AGE": [-0.5, 18, 65, None],
        "TERM": ["PARKINSON'S", 'A "B"', " rash", ""],
        "ASTDT": [date(2013, 6, 30), date(2013, 7, 1), date(2013, 7, 2), None],
        "ASTDTM": [datetime(2013, 7, 1, 10, 30)] * 4,
        "NE": [1, 2, 3, 4],
        "BLANK": [""] * 4,
    }
)


def judged(text, dataset=DATASET):
    """One letter a record: true, false or unknown."""
    truth = parse_filter(text).evaluate(dataset.column, len(dataset))
    assert not (truth.true & truth.unknown).any()
    return "".join(np.where(truth.true, "T", np.where(truth.unknown, "?", "F")))


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["all", " ALL\n"], "TTTT"),
        (["AGE = 18", "age EQ 18.0", "AGE=+1.8e1", "AGE in (18)", "ASTDT = '01JUL2013'd", 'TERM = "A ""B"""'], "FTFF"),
        (["AGE ^= 18", "AGE ne 18", "not AGE = 18", "AGE not in (18)", "ASTDT ne '1jul2013'D"], "TFTT"),
        (["AGE < 18", "AGE lt 18", "AGE <= -.5", "AGE le-0.5", "not AGE >= 18", 'ASTDT < "01JUL2013"d'], "TFF?"),
        (["AGE > 18", "AGE gt 18", "AGE >= 65", "AGE ge 65.", "TERM < 'A'"], "FFT?"),
        (["AGE between 18 and 65", "ASTDT between '01JUL2013'd and '02JUL2013'd"], "FTT?"),
        (["AGE not between 18 and 65"], "TFF?"),
        (["AGE in (18, 65)", "AGE in (18 65 7)", "AGE is not missing and AGE between 18 and 65 and NE ne 1"], "FTTF"),
        (["TERM = 'PARKINSON''S'", 'TERM = "PARKINSON\'S  "', "TERM contains 'SON'"], "TFFF"),
        (["TERM not contains 'SON'", "TERM not in ('PARKINSON''S')"], "FTTT"),
        (["TERM = ' rash'"], "FFTF"),
        (["TERM is missing", "AGE IS MISSING", "not ASTDT is not missing"], "FFFT"),
        (["NE = 1 or NE = 2 and NE = 3", "not NE = 2 and NE < 3", "not not ((NE = 1))"], "TFFF"),
        (["(NE = 1 or NE = 2) and NE = 3"], "FFFF"),
    ],
)
def test_each_form(texts, expected):
    assert {text: judged(text) for text in texts} == dict.fromkeys(texts, expected)


def test_random_filters_agree_with_sqlite():
    """SQL has the same three-valued logic and precedence, and its IS is the filter's equality."""
    chance, rows = random.Random(1), list(product([1, 2, 3, None], repeat=3))
    dataset = read(dict(zip("ABC", map(list, zip(*rows, strict=True)), strict=True)))
    tests = {"< 2": "< 2", "ge 3": ">= 3", "= 2": "is 2", "ne 1": "is not 1", "is missing": "is null"}
    tests |= {"not between 2 and 3": "not between 2 and 3", "not in (1)": "is not 1"}

    def pair(depth):
        if depth == 0 or chance.random() < 0.2:
            name, (ours, theirs) = chance.choice("ABC"), chance.choice(list(tests.items()))
            return f"{name} {ours}", f"({name} {theirs})"
        form = chance.choice(["{} and {}", "{} or {}", "not {}", "({})"])
        return tuple(form.format(*parts) for parts in zip(pair(depth - 1), pair(depth - 1), strict=True))

    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("create table t (A, B, C)").executemany("insert into t values (?, ?, ?)", rows)
        for ours, theirs in (pair(5) for _ in range(300)):
            answers = database.execute(f"select {theirs} from t order by rowid")
            assert judged(ours, dataset) == "".join({1: "T", 0: "F", None: "?"}[each] for (each,) in answers), ours


def test_a_filter_knows_its_variables():
    parsed = parse_filter("b = 1 and (a is not missing or B > 2)")
    assert (parsed.variables, parsed.tests_missing) == (("B", "A"), True)
    assert not parse_filter("TERM = 'is missing'").tests_missing


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("AGE == 1", "at character 5: == is not part of a filter. Write =."),
        ("AGE != 1", "Write ne or ^=."),
        ("AGE <> 1", "Write ne or ^=."),
        ("AGE ≥ 1", "Write >=."),
        ("A = 1 && B = 2", "Write and."),
        ("A in ['x']", "Write round brackets."),
        ("FL = ‘Y’", "at character 6: ‘ is not a straight quote."),
        ("FL = Y", "at character 6: a text needs quotes: 'Y'."),
        ("FL = 'PARKINSON'S'", "this quote is never closed."),
        ("FL = ''", "Write FL is missing, or FL is not missing."),
        ("FL in ('Y', ' ')", "at character 13: blank text is missing"),
        ("AGE ne .", "Write AGE is missing"),
        ("AGE is null", "expected `missing`, not null."),
        ("missing(AGE)", "as AGE is missing"),
        ("upcase(FL) = 'Y'", "a filter has no functions"),
        ("18 <= AGE < 65", "at character 1: expected a variable, not 18."),
        ("AGE > 18 < 65", "expected `and`, `or` or the end, not <."),
        ("AGE > 1,5", "1.5 for a decimal"),
        ("AGE >", "at the end: expected a value."),
        ("AGE > 1e999", "expected a value, not 1e999."),
        ("AGE > 1 and", "at the end: expected a variable."),
        ("SAFFL", "expected a test of SAFFL."),
        ("(AGE > 1", "expected `)`."),
        ("AGE > 1)", "this bracket was never opened."),
        ("AGE in 1", "Put the values in brackets"),
        ("AGE in ()", "expected a value, not )."),
        ("AGE in (1,)", "expected a value, not )."),
        ("AGE in (1, '2')", "1 and '2' differ in type."),
        ("AGE between 65 and 18", "Put the lower end first."),
        ("AGE contains 1", "contains takes a text"),
        ("D = '31FEB2013'd", "the calendar has no '31FEB2013'd."),
        ("D = '01JUL13'd", "four-digit year"),
        ("D = '01JUL2013:10:30'dt", "is not a date."),
        ("all and AGE > 1", "all stands alone."),
        (" ", "The filter is empty."),
    ],
)
def test_a_mistake_gets_its_place_and_mend(text, message):
    with pytest.raises(InputError) as error:
        parse_filter(text)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("AGE = '18'", "AGE is a number, but '18' is text. Write a number without quotes"),
        ("AGE contains '1'", "AGE is a number, but '1' is text."),
        ("TERM > 1", "TERM is text, but 1 is a number. Put the value in quotes"),
        ("ASTDT > '2013-07-01'", "ASTDT is a date, but '2013-07-01' is text. Write a date as '01JUL2013'd."),
        ("AGE > '01JUL2013'd", "If it is a SAS date that has no format, add `types: {AGE: date}`"),
        ("ASTDTM > '01JUL2013'd", "To compare its day alone, add `types: {ASTDTM: date}`"),
        ("NE > 0 or AGE = '18'", "AGE is a number"),
    ],
)
def test_a_value_of_another_type_is_an_error(text, message):
    with pytest.raises(InputError) as error:
        judged(text)
    assert message in str(error.value)


def test_numbers_and_dates_in_a_file_without_types_are_never_ordered_as_text(tmp_path):
    dataset = read(saved(tmp_path / "a.csv", "AGE,D,SITE\n100,02JAN2014,701\n70,01FEB2014,705\n"))
    for text in ("AGE > '65'", "D < '01JAN2014'"):
        with pytest.raises(InputError, match="is text"):
            judged(text, dataset)
    assert judged("SITE > '701' and AGE > 65 and D > '31JAN2014'd", dataset) == "FT"


@pytest.mark.parametrize(
    ("text", "message", "expected"),
    [
        ("TERM = 'RASH'", "TERM is never 'RASH'. The nearest value is ' rash'.", "FFFF"),
        (
            "TERM not in (' rash', 'Parkinson')",
            "TERM is never 'Parkinson'. The nearest value is 'PARKINSON'S'.",
            "TTFT",
        ),
        ("TERM contains 'kinson'", "TERM never contains 'kinson'. The nearest value is 'PARKINSON'S'.", "FFFF"),
        ("BLANK = 'Y'", "BLANK is never 'Y'. It is blank in every record.", "FFFF"),
    ],
)
def test_a_text_that_occurs_nowhere_gets_a_warning(text, message, expected):
    with pytest.warns(FourfoldWarning) as caught:
        assert judged(text) == expected
    assert [str(each.message) for each in caught] == [message]


@pytest.mark.parametrize("stray", ["y", " Y", "\xa0Y", "Y\u200b", "Ｙ"])
def test_a_value_that_differs_only_in_case_or_leading_blanks_gets_a_warning(stray):
    dataset = read({"FLAG": ["Y", stray, "N"]})
    with pytest.warns(
        FourfoldWarning, match=re.escape(f"FLAG is {spelled_out(stray)} in some records, which is not 'Y'")
    ):
        assert judged("FLAG = 'Y'", dataset) == "TFF"
    assert judged(f"FLAG in ('Y', '{stray}')", dataset) == "TTF"
    assert judged("FLAG = 'N'", dataset) == "FFT"


def test_a_text_that_occurs_only_in_other_records_gets_none():
    truth = parse_filter("TERM = ' rash'").evaluate(lambda name, kind: DATASET.column(name).take(np.array([0])), 1)
    assert truth.true.tolist() == [False]


def test_a_filter_may_be_long_but_has_limits():
    assert judged(" or ".join(f"AGE = {i}" for i in range(3000))) == "FTTF"
    assert judged("(" * 50 + "AGE = 18" + ")" * 50) == "FTFF"
    for text in ("(" * 51 + "AGE = 18" + ")" * 51, "not " * 20_000):
        with pytest.raises(InputError, match="deeper than 50 levels"):
            parse_filter(text)
    with pytest.raises(InputError, match="longer than 100000 characters"):
        parse_filter("AGE = 1 or " * 10_000)


@pytest.mark.parametrize("piece", ["'", "1", "1.", "1e", "a", " ", "(", "'' ", "-"])
def test_a_long_run_of_anything_is_refused_in_few_words(piece):
    with pytest.raises(InputError) as error:
        parse_filter("A = " + piece * (99_000 // len(piece)) + "x'")
    assert len(str(error.value)) < 400


def test_garbage_is_judged_or_refused_but_never_crashes():
    pieces = "AGE TERM ASTDT all and or not in is missing between contains = ^= < ge ( ) , 1 -.5 1e 'a' '' ' \" . é \0"
    pieces = [*pieces.split(), "'01JUL2013'd", "'00JUL0000'd", "²", "٣"]
    seeds = ["not ( AGE in ( 1 , 2 ) or TERM contains 'a' )", "AGE not between 1 and 2 and ASTDT is not missing"]
    chance, outcomes = random.Random(1), []
    for _ in range(5000):
        words = chance.choice(seeds).split()
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(words))
            words[place : place + chance.randint(0, 1)] = chance.choices(pieces, k=chance.randint(0, 2))
        try:
            with warnings.catch_warnings(action="ignore"):
                outcomes.append(len(judged(chance.choice([" ", " ", ""]).join(words))))
        except InputError:
            outcomes.append(None)
    assert set(outcomes) == {4, None}
