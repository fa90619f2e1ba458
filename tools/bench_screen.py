"""From a key on a slider to the new picture on the screen, in JupyterLab and Chromium, beside stock `interact`."""

import sys
import tempfile
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from statistics import median

import nbformat
from bench_explorers import IMPORT_TOOLS, Step, steps_in_kernel
from playwright.sync_api import Locator

from helpers.explorers import EXPLORERS
from helpers.explorers.frame import NOTEBOOK_WIDTH

TARGET = 5
ROUND = 6
# The clock stops at the first frame after a new picture has loaded.
ONE_STEP = """(handle, key) => new Promise((done) => {
    const started = performance.now();
    const loaded = () => requestAnimationFrame(() => done(performance.now() - started));
    handle.closest(".jp-OutputArea").addEventListener("load", loaded, {capture: true, once: true});
    handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
})"""


def time_steps(cell: Locator, step: Step) -> list[float]:
    """The milliseconds of one round of steps, moving the slider one stop away from its start and back."""
    controls = EXPLORERS[step.name].controls
    order = [name for name, control in controls.items() if control.slide]
    control = controls[step.slider]
    at_top = control.start == control.options[-1]
    keys = ["ArrowLeft", "ArrowRight"] if at_top else ["ArrowRight", "ArrowLeft"]
    cell.locator(".jp-OutputArea img").scroll_into_view_if_needed()
    handle, times = cell.locator(".noUi-handle").nth(order.index(step.slider)), []
    for number in range(ROUND):
        cell.page.wait_for_timeout(300)  # Let the last step finish.
        times.append(handle.evaluate(ONE_STEP, keys[number % 2]))
    return times


def run(quick: bool, names: Sequence[str] = ()) -> None:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    browser = import_module("browser")
    rounds = 1 if quick else 6
    print(f"Slider to screen in JupyterLab: elapsed ms, median of {rounds * ROUND}. Target: {TARGET}x or more.")
    try:
        browser.need_browser()
    except browser.pytest.skip.Exception:
        print("Not measured: there is no Chromium on PATH.")
        return
    ranked = sorted(steps_in_kernel(names or list(EXPLORERS), [NOTEBOOK_WIDTH], 3, cpu=True), key=lambda one: one.ours)
    chosen = {"typical": ranked[len(ranked) // 2], "slowest": ranked[-1]}
    sources = [f"{IMPORT_TOOLS}; import helpers as h; from bench_stock import stock"]
    for step in chosen.values():
        sources += [f"h.explorers.{step.name}()", f"stock(h.explorers.{step.name}());"]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel)
    print(f"{'':<8} {'explorer':<22} {'slider':<16} {'step':>6} {'interact':>8} {'speed':>6}")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "speed.ipynb").write_text(nbformat.writes(notebook), encoding="utf-8")
        with (
            browser.serve("--folder", folder) as server,
            browser.visit(server.url("lab/tree/speed.ipynb"), 1536, 864) as tab,
        ):
            cells = browser.run_all(tab.page).locator(".jp-CodeCell")
            for number, (kind, step) in enumerate(chosen.items()):
                # The two take turns, so that a slow spell of the computer falls on both.
                turns = [[time_steps(cells.nth(2 * number + side), step) for side in (1, 2)] for _ in range(rounds)]
                ours, stock = (median(time for turn in turns for time in turn[side]) for side in (0, 1))
                print(
                    f"{kind:<8} {step.name:<22} {step.slider:<16} {ours:>6.0f} {stock:>8.0f} "
                    f"{stock / ours:>5.1f}x{'' if stock / ours >= TARGET else '  short'}",
                    flush=True,
                )
