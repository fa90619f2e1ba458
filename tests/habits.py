"""What a hurried person does to an explorer, in JupyterLab or on the projector."""

import io
import re
from functools import cache

from browser import wait_until
from PIL import Image
from playwright.sync_api import expect

from helpers.explorers import EXPLORERS
from helpers.explorers.frame import Country, ExplorerBox

SCREENS = [(1024, 768), (1280, 720), (1920, 1080)]
SHOWN = """box => [...box.querySelectorAll(".explorer-control")].map(row => row.querySelector("input, select").value)"""
BYTES = "async picture => [...new Uint8Array(await (await fetch(picture.src)).arrayBuffer())]"


@cache
def twin(name, width, height):
    return ExplorerBox(EXPLORERS[name], width, None if height == 360 else height)  # A notebook sets no height.


class Hands:
    """Uses the explorer `name`, which is on show in `box`, and keeps the values that it must then have."""

    def __init__(self, box, name, values=None):
        self.box, self.name, self.explorer, self.keys = box, name, EXPLORERS[name], box.page.keyboard
        self.values = self.explorer.start | dict(values or {})

    def row(self, control):
        return self.box.locator(".explorer-control").nth(list(self.values).index(control))

    def agree(self, **values):
        """Wait until the sentence, each box and each slider show the values."""
        self.values |= values
        idle, controls = self.explorer.idle(self.values), self.explorer.controls
        expect(self.box.locator(".explorer-sentence")).to_have_text(self.explorer.draw(**self.values).sentence)
        texts = ["?" if name in idle else controls[name].write(value) for name, value in self.values.items()]
        wait_until(lambda: self.box.evaluate(SHOWN) == texts, f"the controls to show {texts}")
        for name, control in controls.items():
            if control.slide:
                handle, stop = self.row(name).locator(".noUi-handle"), list(control.options).index(self.values[name])
                wanted = stop / (len(control.options) - 1)
                wait_until(lambda handle=handle, wanted=wanted: abs(_share(handle) - wanted) < 0.002, f"slider {name}")
                expect(self.row(name)).to_have_css("opacity", "0.4" if name in idle else "1")

    def picture_agrees(self):
        def same():
            shown = Image.open(io.BytesIO(bytes(self.box.locator("img").evaluate(BYTES))))
            expected = twin(self.name, *shown.size)
            expected.show(self.values)
            return Image.open(io.BytesIO(expected.picture.value)).tobytes() == shown.tobytes()

        wait_until(same, f"the picture of {self.values}")

    def type(self, control, text, then="Tab"):
        self.row(control).locator("input").click()
        self.keys.type(text)
        self.keys.press(then)

    def press(self, preset):
        self.box.locator("button", has_text=re.compile(f"^{re.escape(preset)}$")).click()

    def reset(self):
        self.press("Reset")
        self.agree(**self.explorer.start)

    def try_everything(self):
        self.reset()
        for preset, values in self.explorer.presets.items():
            countries = {k: v for k, v in self.values.items() if isinstance(self.explorer.controls[k], Country)}
            self.press(preset)
            self.agree(**self.explorer.start | countries | dict(values))
            yield preset
        self.reset()
        sliders = {name: control for name, control in self.explorer.controls.items() if control.slide}
        for name, control in sliders.items():
            value = next(option for option in control.options[1:] if option != control.start)
            self.type(name, control.write(value).replace(".", ","))
            self.agree(**{name: value})
        self.type(name, "Mexico dd")
        expect(self.box.get_by_role("alert")).to_contain_text("“Mexico dd” is not a number")
        self.agree()
        self.picture_agrees()
        yield "typed"
        self.preset_after_a_held_arrow()

    def preset_after_a_held_arrow(self):
        self.reset()
        preset, values = self.explorer.reveal, self.explorer.presets[self.explorer.reveal]
        control = next(name for name in values if self.explorer.controls[name].slide)
        # All in one turn of the browser, so that the last moves are still waiting when the button is pressed.
        self.row(control).locator(".noUi-handle").evaluate(
            """(handle, preset) => {
                for (const key of ["ArrowRight", "ArrowLeft", "ArrowLeft", "ArrowRight", "ArrowRight", "ArrowRight"]) {
                    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
                }
                [...handle.closest(".explorer").querySelectorAll("button")].find(b => b.textContent == preset).click();
            }""",
            preset,
        )
        self.agree(**values)
        self.box.page.wait_for_timeout(300)  # A late move would arrive now.
        self.agree()
        self.picture_agrees()


def _share(handle):
    return handle.evaluate("handle => handle.closest('.noUi-target').noUiSlider.getPositions()[0] / 100")
