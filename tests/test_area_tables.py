"""Known tables of areas, in random forms, give the right figures or a question that offers them, never wrong ones."""

import csv
import io
from collections import Counter
from random import Random

from table_cases import AGES, B, W, plus

import fertility_course as fc
from fertility_course.model import Refusal

TABLES = 1000
HEADINGS = ["District", "Province", "Commune", "Wilaya", "Județ", "Oblast", "Woreda", "Kabupaten"]
CODE_HEADINGS = ["Code", "ISO 3166-2 code", "Kod", "LocID", "Nr"]


def name(chance):
    return "".join(chance.choice("bdfgklmprtvz") + chance.choice("aeiou") for _ in range(3)).capitalize()


def districts(chance, what, count, size):
    """Some are within 2% of the one before, and all have nearly the same shape."""
    shape, noise, made = B if what == "births" else W, chance.choice([0.005, 0.02, 0.06]), []
    for _ in range(count):
        share = made[-1][1] / shape[1] if made and chance.random() < 0.3 else size * chance.uniform(0.25, 1) / shape[1]
        made.append([round(value * share * chance.gauss(1, noise)) for value in shape])
    return made


def areas(chance, what, size):
    """Rows of (kind, region, label, figures). One in ten of the sums has nothing in its label to show it."""
    rows, regions = [], chance.choice([1, 1, 2, 3, 4])
    style = chance.choices(["Total {}", "{} subtotal", "{} Region", "capitals", "column", "{}"], [3, 1, 1, 2, 2, 1])[0]
    first = chance.random() < 0.5
    for region in [name(chance) for _ in range(regions)]:
        own = districts(chance, what, chance.randint(3, 12) if regions == 1 else chance.randint(2, 5), size)
        block = [("part", region, name(chance), figures) for figures in own]
        label = {"capitals": region.upper(), "column": chance.choice(["Total", ""]) if first else "Total"}
        head = [("subtotal", region, label.get(style, style.format(region)), plus(*own))] * (regions > 1)
        rows += head + block if first else block + head
    if chance.random() < 0.4:
        label = chance.choices(["Total", "All areas", "Ensemble", "Jumlah", "Insgesamt"], [5, 2, 2, 0.5, 0.5])[0]
        total = ("total", label, label, plus(*(figures for kind, *_, figures in rows if kind == "part")))
        rows.insert(chance.choice([0, len(rows)]), total)
    return rows, style == "column" and regions > 1


def written(seed):
    """The text of a table, what it holds, and the sums that are right. With rounding, they differ a little."""
    chance = Random(seed)
    what = chance.choice(["births", "women"])
    step, unit = chance.choice([(1, 1), (1, 1), (100, 1), (100, 1000), (1000, 1000), (1000, 1000)])
    rows, two_columns = areas(chance, what, chance.choice([90, 400] if step > 1 else [40, 900, 90_000]) * step)
    rows = [(*row, [round(value / step) * step for value in figures]) for *row, figures in rows]
    kinds = {kind for kind, *_ in rows}
    right = [plus(*(figures for own, *_, figures in rows if own == kind)) for kind in kinds]

    coded, heading = chance.random() < 0.4, chance.choice(HEADINGS)
    names = [chance.choice(CODE_HEADINGS)] * coded + ["Region"] * two_columns + [heading]
    codes = sorted(chance.sample(range(1, chance.choice([60, 2100, 99_999])), len(rows)))
    stubs = [[code] * coded + [row[1]] * two_columns + [row[2]] for code, row in zip(codes, rows, strict=True)]
    cells = [[f"{value / unit:.10g}" for value in row[3]] for row in rows]
    lines = [[f"{what.capitalize()} by age and area in 1983" + " (thousands)" * (unit > 1)]]
    layout = chance.choice(["across", "across", "long", "wide"][: 3 if coded or two_columns else 4])
    if layout == "across":
        lines += [names + AGES, *map(list.__add__, stubs, cells)]
    elif layout == "long":
        lines += [[*names, "Age", "Value"]]
        lines += [
            [*stub, *pair] for stub, own in zip(stubs, cells, strict=True) for pair in zip(AGES, own, strict=True)
        ]
    else:
        lines += [["Age", *(stub[0] for stub in stubs)], *zip(AGES, *cells, strict=True)]
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(lines)
    return text.getvalue(), what, right


def can_be_answered(table, what, right, question, arguments, depth=3):
    for choice in sorted(question.choices, key=lambda choice: not choice.startswith(("The ", "All", "None"))):
        answers = question.answered(choice, arguments)
        try:
            if table.read(what, **answers).values.tolist() in right:
                return True
        except fc.Question as another:
            if depth and can_be_answered(table, what, right, another, answers, depth - 1):
                return True
        except Refusal:
            continue
    return False


def outcome(seed):
    text, what, right = written(seed)
    table = fc.open_table(text)
    try:
        return "right" if table.read(what).values.tolist() in right else "wrong"
    except fc.Question as question:
        return "asked" if can_be_answered(table, what, right, question, {}) else "no right answer"


def test_right_or_asked_and_seldom_asked():
    outcomes = {seed: outcome(seed) for seed in range(TABLES)}
    assert {seed: one for seed, one in outcomes.items() if one not in ("right", "asked")} == {}
    assert Counter(outcomes.values())["right"] >= 0.9 * TABLES
