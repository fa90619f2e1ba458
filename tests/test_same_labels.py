"""A label means the same in a table, in a register and in a Series."""

import pandas as pd
import pytest
from notes import has
from report_tools import AGES, BIRTHS, WOMEN, Draft, stacked

import fertility_course as fc
import helpers as h
from fertility_course.model import Role
from helpers.places import USUAL_NAMES


def as_table(labels):
    return "Age\tBirths\n" + "".join(f"{label}\t{count}\n" for count, label in enumerate(labels, 1))


def as_register(labels, born="2021-03-15"):
    rows = "".join(f"{born}\t{label}\n" * count for count, label in enumerate(labels, 1))
    return fc.tabulate(f"born\tage\n{rows}", birth_date="born", mother_age="age")


@pytest.mark.parametrize(
    ("first", "last", "unknown"),
    [
        ("-15", "50-", "Not stated"),
        ("14-", "+50", "Inconnu"),
        ("Under 15", "Over 49", "Edad no especificada"),
        ("Moins de 15 ans", "50 ans ou plus", "NA"),
        ("Menores de 15", "50 y más", "Ignorado"),
        ("≤14", ">=50", "999"),
        ("Y_LT15", "Y_GE50", "UNK"),
    ],
)
def test_ages(first, last, unknown):
    labels = [first, *AGES, last, unknown]
    right = dict(zip(["<15", *AGES, "50+", "unknown"], range(1, 11), strict=True))
    assert fc.read_table(as_table(labels), "births").values.to_dict() == right
    assert as_register(labels).by_age(2021).to_dict() == right


def test_a_negative_age_among_single_ages_is_no_group():
    result = as_register(["-20", "17", "25", "31"])
    assert (result.counts["age"].tolist(), result.left_out["impossible age"]) == ([17, 25, 31], 1)


@pytest.mark.parametrize("text", ["24", "024", "24.0", "24,0", "2.4E+01", "24*", "24 p", "'24", "٢٤"])
def test_numbers(text):
    assert fc.read_table(f"Age\tBirths\n15-19\t{text}\n20-24\t5\n", "births").values["15-19"] == 24
    assert as_register([text]).counts["age"].tolist() == [24]
    assert Draft(
        BIRTHS // 12_000, WOMEN // 12_000, independent_births=f"area\tbirths\nTotal\t{text}"
    ).best.total.value == pytest.approx(24)


@pytest.mark.parametrize("text", ["1983", "1983.0", "1,983", "1 983", "1983*"])
def test_years(text):
    table = "Year\tAge\tBirths\n" + "".join(f"{text}\t{age}\t{count}\n" for age, count in BIRTHS.items())
    assert (
        fc.read_table(table, "births", year=text).years
        == as_register([25], born=text).counts["year"].tolist()
        == [1983]
    )
    assert Draft(stacked("year", {text: BIRTHS}), year=text, completeness={text: 0.9}).results.completeness.years == [
        1983
    ]


@pytest.mark.parametrize(
    "name", ["CIV", "Côte d'Ivoire", "cote divoire", "St. Lucia", "The Gambia", *list(USUAL_NAMES)[:8]]
)
def test_countries(name):
    table = "Country\tAge\tBirths\n" + "".join(f"{name}\t{age}\t{count}\n" for age, count in BIRTHS.items())
    assert (
        fc.read_table(table, "births").place == Draft(country=name).results.benchmarks.country == h.find_country(name)
    )


@pytest.mark.parametrize("word", ["Inconnu", "N/A", "not stated", "?", "Sin dato"])
def test_words_for_no_value(word):
    rows = f"born,age,id\n2021-03-15,25,{word}\n2021-03-16,{word},{word}\n2021-03-17,25,7\n{word},25,8\n"
    result = fc.tabulate(rows, birth_date="born", mother_age="age", id="id")
    assert result.counts[["age", "births"]].to_numpy().tolist() == [[25, 2], ["unknown", 1]]
    assert result.left_out["no date of birth"] == 1 and not has(result.receipt, "unreadable_ages")


@pytest.mark.parametrize(
    ("name", "labels", "role"),
    [
        ("Gobernación", "Alto Bajo", Role.RESIDENCE),
        ("Provincia de residencia", "Alto Bajo", Role.RESIDENCE),
        ("Milieu", "Urbain Rural", Role.RESIDENCE),
        ("Oblast", "Alto Bajo", Role.OTHER),
        ("Provincia de nacimiento", "Alto Bajo", Role.OCCURRENCE),
        ("District of occurrence", "Alto Bajo", Role.OCCURRENCE),
        ("Nacionalidad", "Alto Bajo", Role.TRAIT),
        ("Sexo", "H M", Role.SEX),
        ("Estado civil", "Casada Soltera", Role.STATUS),
    ],
)
def test_a_column_has_one_role_however_the_births_come(name, labels, role):
    parts = dict(zip(labels.split(), (BIRTHS // 300, BIRTHS // 500), strict=True))
    series = stacked(name, parts)
    rows = series.index.repeat(series).to_frame(index=False).assign(born="1983")
    register = fc.tabulate(rows, birth_date="born", mother_age="age", by=name)
    women = WOMEN / 100 if role == Role.SEX else stacked(name, dict.fromkeys(parts, WOMEN / 200))
    for births in (series, series.to_csv(), register):
        results = Draft(births, women, year=1983).results
        assert results.births.dimensions[name].role == role and has(results.births.receipt, "role", column=name)
        assert (name in results.areas) == (role in (Role.RESIDENCE, Role.OTHER))
        assert pd.notna(results.sex_ratios[1983].value) == (role == Role.SEX)
