"""The readers' arguments are spelled once, in `read_table` and `tabulate`. Other functions take them from there."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import ParamSpec, TypeVar

from fertility_course.model import Refusal
from fertility_course.reading.inputs import REGISTER_ANSWERS, TABLE_ANSWERS
from fertility_course.reading.registers.pipeline import tabulate
from fertility_course.reading.tables.pipeline import read_table

P = ParamSpec("P")
R = TypeVar("R")


def with_readers_arguments(*inputs: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Put each by name into the function's signature, so that Tab and `help` show it, and refuse any other name."""
    table, register = signature(read_table).parameters, signature(tabulate).parameters
    added = [register[name] for name in REGISTER_ANSWERS]
    added += [table[name].replace(name=f"{what}_{name}") for what in inputs for name in TABLE_ANSWERS]

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        own = [one for one in signature(function).parameters.values() if one.kind != one.VAR_KEYWORD]
        whole = signature(function).replace(parameters=own + added)

        @wraps(function)
        def checked(*args: P.args, **kwargs: P.kwargs) -> R:
            if unknown := next((name for name in kwargs if name not in whole.parameters), None):
                raise Refusal("no_such_argument", name=unknown, of_a_table=unknown in TABLE_ANSWERS)
            return function(*args, **kwargs)

        checked.__dict__["__signature__"] = whole
        return checked

    return decorate
