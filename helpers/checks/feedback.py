"""What the checker says, and how a notebook shows it."""

import html
from dataclasses import dataclass
from typing import Literal

Status = Literal["not attempted", "correct", "right so far", "not yet", "hint"]
COLOURS = {
    "not attempted": "#707070",
    "correct": "#00875F",
    "right so far": "#0072B2",
    "not yet": "#D55E00",
    "hint": "#0072B2",
}


@dataclass(frozen=True)
class Feedback:
    status: Status
    message: str

    def __repr__(self) -> str:
        return f"{self.status.capitalize()}. {self.message}"

    def __bool__(self) -> bool:
        return self.status == "correct"

    def _repr_html_(self) -> str:
        style = f"border-left:5px solid {COLOURS[self.status]};padding:0.3em 0.8em;text-align:left;font-size:1.1em"
        return f'<div style="{style}"><b>{self.status.capitalize()}.</b> {html.escape(self.message)}</div>'
