"""An exercise's calculation, kept as its steps, so that it can be done again with a slip in it."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
WORDS = {"+": "plus", "-": "minus", "*": "times", "/": "divided by"}


@dataclass(eq=False)
class Term:
    """A number, or a column with these `labels`. Terms are joined by + - * /, `sum` and `at`.

    `wrong` holds what a learner may put in its place, each with its explanation. An explanation starts with `{}`,
    for the learner's number, and says what that number does: "{} divides by all women."
    """

    kind: str
    compute: Callable[..., Any]
    parts: tuple["Term", ...] = ()
    labels: pd.Index | None = None
    name: str = ""
    is_step: bool = False
    rows: slice = field(default_factory=lambda: slice(None))  # Those that `sum` or `at` takes.
    wrong: list[tuple["Term", str]] = field(default_factory=list)

    def value(self, swaps: Mapping["Term", "Term"] | None = None) -> Any:
        """The result, with each term of `swaps` replaced."""
        if swaps and self in swaps:
            return swaps[self].value({old: new for old, new in swaps.items() if old is not self})
        return self.compute(*(part.value(swaps) for part in self.parts))

    def result(self) -> Any:
        return float(self.value()) if self.labels is None else pd.Series(self.value(), self.labels)

    def terms(self) -> Iterator["Term"]:
        """Every term once, in the order of the calculation."""
        yield from dict.fromkeys(term for part in self.parts for term in part.terms())
        yield self

    def called(self, name: str) -> Self:
        self.name = name
        return self

    def step(self, name: str = "") -> Self:
        """Make this a result on the way, which a learner can have checked."""
        self.is_step = True
        return self.called(name or self.name)

    def mistaken(self, other: Any, explanation: str) -> Self:
        if isinstance(other, pd.Series) and self.labels is not None:
            other = other[self.labels]
        self.wrong.append((given(other), explanation))
        return self

    def then(self, compute: Callable[[Any], Any]) -> "Term":
        return Term("function", compute, (self,), self.labels, str(self))

    def sum(self, first: Any = None, last: Any = None) -> "Term":
        assert self.labels is not None
        return self.over(slice(*self.labels.slice_locs(first, last)))

    def at(self, label: Any) -> "Term":
        assert self.labels is not None
        row = self.labels.get_loc(label)
        return replace(self.over(slice(row, row + 1)), kind="at")

    def over(self, rows: Any, how: Callable[[Any], Any] = np.sum) -> "Term":
        return Term("sum", lambda values: how(values[rows]) if np.ndim(values) else values, (self,), rows=rows)

    def __str__(self) -> str:
        return self.name or self.formula()

    def formula(self) -> str:
        if self.kind in WORDS:
            return f"{self.parts[0]} {WORDS[self.kind]} {self.parts[1]}"
        return f"the sum of {self.parts[0]}" if self.kind == "sum" else str(self.parts[0])

    def __add__(self, other: Any) -> "Term":
        return join(self, "+", other)

    def __sub__(self, other: Any) -> "Term":
        return join(self, "-", other)

    def __rsub__(self, other: Any) -> "Term":
        return join(other, "-", self)

    def __mul__(self, other: Any) -> "Term":
        return join(self, "*", other)

    def __truediv__(self, other: Any) -> "Term":
        return join(self, "/", other)


def given(value: Any, name: str = "") -> Term:
    """A figure or a column that the calculation starts from. A number with no name is a constant."""
    if isinstance(value, Term):
        return value
    if isinstance(value, pd.Series):
        column = value.to_numpy(dtype=float, copy=True)
        return Term("given", lambda: column, labels=value.index, name=name)
    number = np.float64(value)
    return Term("given" if name else "constant", lambda: number, name=name or f"{number:,g}")


def join(left: Any, sign: str, right: Any) -> Term:
    left, right = given(left), given(right)
    return Term(sign, ARITHMETIC[sign], (left, right), right.labels if left.labels is None else left.labels)


def steps(result: Term) -> list[Term]:
    """The results on the way to this one, which only wraps the working."""
    return [term for term in result.terms() if term.is_step and term is not result.parts[0]]


def next_step(result: Term, step: Term) -> str:
    later = steps(result)[steps(result).index(step) + 1 :]
    return f"Next, find {later[0]}." if later else "Use it to find what the question asks for."
