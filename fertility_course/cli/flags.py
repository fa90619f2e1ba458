"""A command's flags, from the function that it calls: its signature has the types, and its docstring the help.

An argument's line there is `name (what to type): help`, under a heading. What to type is absent for a switch, ends
in `...` if the flag may be repeated, and has an equals sign if its values form a mapping.
"""

import argparse
import re
import shlex
import sys
from collections.abc import Callable, Mapping
from inspect import getdoc, signature
from typing import Any, get_args

from fertility_course.model import Answer, BadInput, Question, Refusal

LINE = re.compile(r"(?m)^(\S.*):$|^ {4}(\w+)(?: \((.+?)\))?: (.+)")


def add_flags(parser: argparse.ArgumentParser, function: Callable[..., Any], *readers: Callable[..., Any]) -> None:
    """The `readers` describe the function's other arguments. Those that come after an input's name are not listed."""
    wanted, group = dict(signature(function).parameters), parser.add_argument_group()
    for source in (function, *readers):
        for heading, own, typed, text in LINE.findall(getdoc(source) or ""):
            group = parser.add_argument_group(heading.lower()) if heading else group
            names = [own] if source is function else [own, *(f"{what}_{own}" for what in ("births", "women", "rates"))]
            for name in [name for name in names if name in wanted]:
                shown, how = text if name == own else argparse.SUPPRESS, _how(wanted.pop(name), typed)
                group.add_argument(_flag(name), default=argparse.SUPPRESS, help=shown, **how)


def _how(parameter: Any, typed: str) -> dict[str, Any]:
    if not typed:
        return {"action": "store_true"}
    words, kind = typed.upper().removesuffix(" ...").split(), (*get_args(parameter.annotation), parameter.annotation)[0]
    return {
        "action": _Pairs if "=" in typed else "append" if typed.endswith("...") else "store",
        "required": parameter.default is parameter.empty,
        "type": kind if kind in (int, float) else str,
        **({"nargs": len(words), "metavar": tuple(words)} if len(words) > 1 else {"metavar": words[0]}),
        **({"const": typed.endswith("...")} if "=" in typed else {}),
    }


class _Pairs(argparse.Action):
    """NAME=VALUE, any number of times. With `const`, one name may have several values."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, text: Any, flag: str | None = None) -> None:
        name, *values = re.split(r"(?<![<>])=", text, maxsplit=1)  # An = after < or > belongs to a label, as in <=14.
        if not values:
            raise Refusal("needs_equals_sign", text=text, flag=flag)
        found, name, value = vars(namespace).setdefault(self.dest, {}), name.strip(), values[0].strip()
        found[name] = [*found.get(name, []), value] if self.const else value


def call(function: Callable[..., Any], args: argparse.Namespace) -> Any:
    return function(**{name: value for name, value in vars(args).items() if name in signature(function).parameters})


def explained(problem: ValueError | OSError) -> str:
    """What the user must mend or answer. Any other error is a fault in the course, and is raised again."""
    if not isinstance(problem, BadInput | OSError):
        raise problem
    return problem.with_choices(as_flags) if isinstance(problem, Question) else str(problem)


def as_flags(answer: Answer) -> str:
    """The flags that give one answer to a question.

    >>> as_flags({"birth_date": "DOB", "where": {"Area": ["A", "B"]}, "all_live": True})
    '--birth-date DOB --where Area=A --where Area=B --all-live'
    """
    flags = []
    for name, value in answer.items():
        if value is True:
            flags.append(_flag(name))
            continue
        pairs = {f"{key}=": value[key] for key in value} if isinstance(value, Mapping) else {"": value}
        texts = [f"{key}{one}" for key, some in pairs.items() for one in (some if isinstance(some, list) else [some])]
        flags += [f"{_flag(name)}{'=' if text.startswith('-') else ' '}{_quoted(text)}" for text in texts]
    return " ".join(flags)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _quoted(text: str) -> str:
    """Double quotes work in every usual shell, except around a few signs."""
    if re.fullmatch(r"[\w.:/=+-]+", text):
        return text
    if sys.platform != "win32" and re.search(r'[$`"\\!]', text):
        return shlex.quote(text)
    return '"' + text.replace('"', '""') + '"'
