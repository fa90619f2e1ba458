"""Using the form through its widgets."""

import html
import re

import ipywidgets as widgets

from fertility_course.app.form.chooser import NAME, PASTE

# No rule knows these words. The ages are in column B and the births in column D. The other numbers are not births.
WORDS = ["satu", "dua", "tiga", "empat", "lima", "enam", "tujuh"]


def strange_table(births):
    rows = [
        f"{700 + 3 * n}\t{word}\t{40 + n}\t{count}" for n, (word, count) in enumerate(zip(WORDS, births, strict=True))
    ]
    return "\n".join(["Jadual 4 $x$ <b>y</b>", "kod\tkumpulan\tmati\thidup", *rows]) + "\n"


def visible(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from visible(child)


def text_of(widget):
    shown = " ".join(one.value for one in visible(widget) if isinstance(one, widgets.HTML))
    return html.unescape(re.sub(r"<[^>]*>", " ", shown))


def control(form, label, place=0):
    return [one for one in visible(form) if getattr(one, "description", "") == label][place]


def choose(form, label, option, place=0):
    menu = control(form, label, place)
    menu.label = next(text for text, _ in menu.options if text.startswith(option))


def give(chooser, *, name=None, pasted=None):
    chooser = getattr(chooser, "chooser", chooser)
    chooser.tabs.selected_index = NAME if name else PASTE
    chooser.controls.made["path" if name else "pasted"].value = str(name or pasted)


def answer(form, option):
    (menu,) = [one for one in visible(form) if one.tooltip == "Your answer" and not one.value]
    menu.label = next(text for text, _ in menu.options if option in text)


def press(form):
    control(form, "Make the chapter").click()
    return html.unescape(form.children[-1].value)
