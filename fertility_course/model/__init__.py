"""What the readers, the analysis and the report have in common. It imports none of them.

Facts travel as data. A `Note` becomes a sentence only where it is shown, through the catalogue in `messages/`.
"""

from fertility_course.model.counts import WHOLE, Counts
from fertility_course.model.dimension import Dimension, Role, counterparts
from fertility_course.model.note import Note
from fertility_course.model.question import Question, Refusal, note_of
from fertility_course.model.receipt import Receipt
from fertility_course.model.tabulation import Tabulation
from fertility_course.model.wording import NO_YEAR

__all__ = [
    "NO_YEAR", "WHOLE", "Counts", "Dimension", "Note", "Question", "Receipt", "Refusal", "Role", "Tabulation",
    "counterparts", "note_of",
]  # fmt: skip
