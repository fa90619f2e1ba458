"""Each kind of table is read right, asked about, or refused."""

import pytest
from notes import has, refused
from table_cases import AGES, ASKED, STOPPED, UNAIDED

import fertility_course as fc


def at_mothers_ages(reading):
    return reading.values[AGES].tolist()


@pytest.mark.parametrize("name", UNAIDED)
def test_read_without_help(name):
    text, what, right = UNAIDED[name]
    reading = fc.read_table(text, what, year=1983)
    assert reading.values.to_dict() == pytest.approx(dict(zip(AGES, right, strict=True)))
    assert not has(reading.receipt, "sum_differs")


@pytest.mark.parametrize("name", ASKED)
def test_read_after_one_answer(name):
    text, what, words, right = ASKED[name]
    with pytest.raises(fc.Question) as asked:
        fc.read_table(text, what, year=1983)
    choice = next(choice for choice in asked.value.choices if words in choice)
    assert at_mothers_ages(fc.read_table(text, what, **asked.value.answered(choice, {"year": 1983}))) == right


@pytest.mark.parametrize("name", STOPPED)
def test_not_read_as_something_else(name):
    text, what, code = STOPPED[name]
    with refused(code):
        fc.read_table(text, what, year=1983)
