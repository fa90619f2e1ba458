"""Every name, argument, attribute and flag of the first release still works. first_release_api.json lists them."""

import inspect
import json
from pathlib import Path

import pytest
from report_tools import BIRTHS, FILES, WOMEN

import fertility_course as fc
from fertility_course.cli import build_parser

RELEASED = json.loads(Path(__file__).with_name("first_release_api.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_arguments_keep_their_names_defaults_and_places(name):
    parameters = inspect.signature(getattr(fc, name)).parameters
    positional = [one.name for one in parameters.values() if one.kind == one.POSITIONAL_OR_KEYWORD]
    assert positional[: len(RELEASED["positional"][name])] == RELEASED["positional"][name]
    assert {key: repr(parameters[key].default) for key in RELEASED["arguments"][name]} == RELEASED["arguments"][name]


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags_take_the_same_values(command):
    parser = build_parser([command])._subparsers._group_actions[0].choices[command]
    flags = {flag: [one.nargs, one.required] for one in parser._actions for flag in one.option_strings}
    assert {flag: flags[flag] for flag in RELEASED["flags"][command]} == RELEASED["flags"][command]


def test_repeated_flags_add_up():
    words = "report --births b --women w --out o --by a --by b --compare A 2020 2 --compare B 2010 3 --unknown-ages 88"
    words += " --women-where a=x --women-where a=y --births-ages <=14=<15 --births-divide-by 2.5 --sex-codes 1 2"
    args = build_parser(words.split()).parse_args(words.split())
    assert (args.by, args.unknown_ages, args.sex_codes, args.births_divide_by) == (["a", "b"], [88], ["1", "2"], 2.5)
    assert args.compare == [["A", "2020", "2"], ["B", "2010", "3"]]
    assert (args.women_where, args.births_ages) == ({"a": ["x", "y"]}, {"<=14": "<15"})


def test_results_keep_their_attributes(tmp_path):
    table, report = fc.open_table(FILES / "ine_births.csv"), fc.make_report(BIRTHS, WOMEN, tmp_path)
    reading = table.read("births")
    results = {
        "table": table,
        "reading": reading,
        "receipt": reading.receipt,
        "breakdown": reading.breakdowns["Región"],
        "question": fc.Question("Which?", {}),
        "register": fc.tabulate("born,age\n2021-03-15,24", birth_date="born", mother_age="age"),
        "report": report,
        "summary": report.summary,
        "files": report.files,
        "further": fc.further_measures(report),
    }
    for what, names in RELEASED["attributes"].items():
        assert [name for name in names if not hasattr(results[what], name)] == []
