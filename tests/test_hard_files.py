"""Files in the forms that are easiest to misread. Their content is made up, and expected.json is model-labelled."""

import io
import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

import fertility_course as fc
import helpers as h
from fertility_course.cli import main

FILES = Path(__file__).parent / "hard_files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
# The words of the choice that a user would take. None where the file does not hold what is asked for.
ANSWERS = {
    "count_as_year.csv": "Ages 50+",
    "heading_hidden.csv": None,
    "tabulate_counts.csv": "total_nacimientos",
    "women_by_births.xlsx": "Women",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_hard_file(name, capsys):
    case = EXPECTED[name]
    command = [case["command"], str(FILES / name), *case["args"]]
    if name in ANSWERS:
        assert not case["unaided"] and main(command) == 2
        out, err = capsys.readouterr()
        assert not out
        if ANSWERS[name] is None:
            return
        command += shlex.split(
            next(line for line in err.splitlines()[1:] if ANSWERS[name] in line).partition(": add ")[2]
        )
    status, (out, err) = main(command), capsys.readouterr()
    assert status == 0, err
    assert case.get("absent", "\0") not in out + err
    table = pd.read_csv(io.StringIO(out), dtype={"age": str})
    values = table.groupby("age", sort=False)[table.columns[-1]].sum()
    if "total" in case:
        assert values.sum() == case["total"]
    if right := case.get("counts"):
        values = (
            values
            if set(right) <= set(values.index)
            else h.regroup(values.rename(int).sort_index().reindex(range(15, 50), fill_value=0))
        )
        assert values[list(right)].to_dict() == pytest.approx(right)


@pytest.mark.parametrize("name", ["district_births", "island_births", "partial_births", "by_registration_year"])
def test_the_inputs_of_a_chapter_lose_no_birth(name):
    rows = pd.read_csv(path := FILES / "chapter" / f"{name}.csv")
    for year, births in rows.groupby(rows.columns[0])[rows.columns[-1]].sum().items():
        assert fc.read_table(path, "births", year=year).values.sum() == births
