"""Tests look at a note's code and values, and not at its wording."""

from contextlib import contextmanager

import pytest

from fertility_course.model import Note, Refusal


@contextmanager
def refused(code, **values):
    """The block must stop with this refusal or question, which must have words and these values."""
    with pytest.raises(Refusal) as stopped:
        yield stopped
    note = stopped.value.note
    assert (note.code, {name: note.values[name] for name in values}) == (code, values)
    assert str(stopped.value)


def flat(notes):
    """These notes, and all that they quote."""
    for note in notes:
        if isinstance(note, Note):
            yield note
            yield from flat(note.values.values())
        elif isinstance(note, tuple):
            yield from flat(note)


def has(notes, code, /, **values):
    """Whether there is such a note. Numbers need to agree to three digits."""
    notes = [note for note in flat(getattr(notes, "notes", notes)) if note.code == code]
    near = {name: pytest.approx(one, rel=5e-3) if isinstance(one, float) else one for name, one in values.items()}
    return any({name: note.values.get(name, ...) for name in values} == near for note in notes)


def warned(receipt):
    return [note.code for note in receipt.at("warning")]
