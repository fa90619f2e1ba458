"""One slider step of every explorer, in a real kernel, beside stock `interact` on the same chart."""

import base64
import io
import json
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from jupyter_client.manager import run_kernel
from PIL import Image

from helpers.explorers import EXPLORERS
from helpers.explorers.frame import NOTEBOOK_WIDTH, ExplorerBox

TARGET = 8
# The picture in a notebook, and on projectors of 1280 x 720 and 1920 x 1080.
WIDTHS = (NOTEBOOK_WIDTH, 1200, 1800)
IMPORT_TOOLS = f"import sys; sys.path.insert(0, {str(Path(__file__).resolve().parent)!r})"


class Step(NamedTuple):
    """Median milliseconds for one step of an explorer's slowest slider. `sums` is the part spent before drawing."""

    name: str
    width: int
    slider: str
    ours: float
    sums: float
    stock: float


def sliders(name: str, steps: int) -> dict[str, list[Any]]:
    """For each slider, the values that it passes through when it is dragged from its start, to and fro."""
    paths = {}
    for key, control in EXPLORERS[name].controls.items():
        if not control.slide:
            continue
        stops: list[Any] = list(control.options)
        start = stops.index(control.start)
        lap = stops + stops[-2:0:-1]
        paths[key] = [lap[(start + step + 1) % len(lap)] for step in range(steps)]
    return paths


def measure(name: str, width: int, steps: int, cpu: bool) -> Step:
    """Runs inside the kernel. The explorer goes first, so any cache that it fills helps only the baseline."""
    from bench_stock import stock

    clock = time.process_time if cpu else time.perf_counter

    def timed(action: Callable[..., Any], *arguments: Any) -> float:
        started = clock()
        action(*arguments)
        return (clock() - started) * 1000

    box, paths = ExplorerBox(EXPLORERS[name], width), sliders(name, steps)
    ours = {}
    for key, values in paths.items():
        box.show({})
        ours[key] = median(timed(setattr, box.controls[key], "value", value) for value in values)
    key = max(ours, key=ours.__getitem__)
    sums = median(timed(box.scene, box.explorer.start | {key: value}) for value in paths[key])
    box.show({})
    control = stock(box).children[list(box.controls).index(key)]
    return Step(name, width, key, ours[key], sums, median(timed(setattr, control, "value", v) for v in paths[key]))


def steps_in_kernel(names: Sequence[str], widths: Sequence[int], steps: int, cpu: bool) -> Iterator[Step]:
    kernel: Any
    with run_kernel(kernel_name="python3", stderr=subprocess.DEVNULL) as kernel:
        for name in names:
            for width in widths:
                messages: list[dict[str, Any]] = []
                code = f"{IMPORT_TOOLS}; import json, bench_explorers as b\n"
                code += f"print('\\n' + json.dumps(b.measure({name!r}, {width}, {steps}, {cpu})))"
                kernel.execute_interactive(code, output_hook=messages.append)
                yield _result([message["content"] for message in messages], width, steps)


def _result(contents: list[dict[str, Any]], width: int, steps: int) -> Step:
    """The figures that the kernel printed, if the baseline really drew each step, and at the right size."""
    for content in contents:
        if "traceback" in content:
            raise RuntimeError("\n".join(content["traceback"]))
    pictures = [content["data"]["image/png"] for content in contents if "image/png" in content.get("data", {})]
    drawn = [Image.open(io.BytesIO(base64.b64decode(picture))).width for picture in pictures]
    if len(drawn) < steps or any(abs(one / width - 1) > 0.02 for one in drawn):
        raise RuntimeError(f"The baseline should draw {steps} pictures {width} pixels wide, but drew {drawn}.")
    return Step(*json.loads("".join(content.get("text", "") for content in contents).splitlines()[-1]))


def run(quick: bool, names: Sequence[str] = (), cpu: bool = False) -> None:
    steps = 5 if quick else 15
    print(f"Slider step in the kernel: {'CPU' if cpu else 'elapsed'} ms, median of {steps}. Target: {TARGET}x or more.")
    print(
        f"{'explorer':<22} {'slowest slider':<16} {'pixels':>6} {'step':>6} {'(sums)':>6} {'interact':>8} {'speed':>6}"
    )
    for step in steps_in_kernel(names or list(EXPLORERS), WIDTHS[::2] if quick else WIDTHS, steps, cpu):
        speed = step.stock / step.ours
        print(
            f"{step.name:<22} {step.slider:<16} {step.width:>6} {step.ours:>6.1f} {step.sums:>6.1f} {step.stock:>8.0f} "
            f"{speed:>5.1f}x{'' if speed >= TARGET else '  short'}",
            flush=True,
        )
