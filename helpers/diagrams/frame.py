"""A diagram is a scene with no controls."""

from collections.abc import Callable
from dataclasses import dataclass

from helpers.plots.chart import Chart
from helpers.plots.panel import Axis, Scene


@dataclass(frozen=True)
class Diagram:
    """Call it to get the picture. Its sentence is the alternative text, and the projector's caption."""

    draw: Callable[[], Scene]
    lesson: int
    title: str

    def __call__(self) -> Chart:
        sentence, panels, note = self.draw()
        return Chart(list(panels), note, height=3.9, width=9.6, description=f"Diagram: {self.title}. {sentence} {note}")


def diagram(lesson: int, title: str) -> Callable[[Callable[[], Scene]], Diagram]:
    """Make a `Diagram` of the function below."""
    return lambda draw: Diagram(draw, lesson, title)


def hidden(low: float, high: float) -> Axis:
    return Axis("", low, high, shown=False)
