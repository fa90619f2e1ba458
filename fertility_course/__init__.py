"""The tools around the course: the command, the readers and the report."""

from importlib import import_module
from typing import Any

# Each public name, with its module. They load on first use, so that the command starts quickly.
_EXPORTS = {
    "Question": "model",
    "Reading": "reading.tables.reading",
    "further_measures": "app.further_measures",
    "make_report": "app.make",
    "open_table": "reading.tables.pipeline",
    "pasted_tfr": "app.pasted",
    "read_census": "reading.independent.census",
    "read_survey": "reading.independent.survey",
    "read_table": "reading.tables.pipeline",
    "report_form": "app.form.page",
    "tabulate": "reading.registers.pipeline",
}
__all__ = list(_EXPORTS)


def __getattr__(name: str) -> Any:
    if name in _EXPORTS:
        return getattr(import_module(f"{__name__}.{_EXPORTS[name]}"), name)
    raise AttributeError(f"fertility_course has nothing called '{name}'. It has {', '.join(__all__)}.")


def __dir__() -> list[str]:
    return __all__
