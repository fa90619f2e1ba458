"""One fact for the user: a line of a receipt, a question, a refusal, a caution or a sentence of the chapter."""

from collections.abc import Iterable
from typing import Any

from fertility_course.model.catalogue import catalogue
from fertility_course.model.wording import say


class Note:
    """A code and its values. The catalogue gives the code its level, its words, and any leave to be published.

    >>> note = Note("no_figure", ages=["45-49", "50+"])
    >>> note.level, note.values, str(note)[:37]
    ('warning', {'ages': ('45-49', '50+')}, 'There is no figure for age 45-49, 50+')
    """

    def __init__(self, code: str, /, **values: Any) -> None:
        self.code, self._message = code, catalogue()[code]
        self.level, self.topic = self._message.level, values.get("topic", self._message.topic)
        self.values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, Iterable) and not isinstance(value, str | tuple) else value
            for name, value in values.items()
        }

    @property
    def quoted(self) -> list["Note"]:
        """The notes among its values."""
        every = (one for value in self.values.values() for one in (value if isinstance(value, tuple) else [value]))
        return [one for one in every if isinstance(one, Note)]

    @property
    def public(self) -> bool:
        """Whether it may be printed in a chapter. It may not if it quotes a private note."""
        return self._message.public and all(one.public for one in self.quoted)

    def companion(self, kind: str) -> "Note | None":
        """The message whose code is this one's and then `kind`, such as the advice that goes with a caution."""
        return Note(code, **self.values) if (code := f"{self.code}_{kind}") in catalogue() else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and (self.code, self.values) == (other.code, other.values)

    def __hash__(self) -> int:
        return hash(self.code)

    def __str__(self) -> str:
        return say(self.code, **self.values)

    def __repr__(self) -> str:
        return f"Note({self.code!r}, **{self.values!r})"
