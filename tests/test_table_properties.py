"""A known table is written in random forms and read back. Random damage never gives a traceback."""

import csv
import io
import zipfile
from contextlib import suppress
from itertools import product
from pathlib import Path

import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from table_cases import AGES, UNAIDED

import fertility_course as fc
from fertility_course.model.question import Refusal

LANGUAGES = [
    # title, age, year, sex, area, male, female, total, urban, rural, births, people
    "Table 4|Age|Year|Sex|Area|Male|Female|Total|Urban|Rural|Births|Population",
    "Tableau 4|Âge|Année|Sexe|Milieu|Masculin|Féminin|Ensemble|Urbain|Rural|Naissances|Population",
    "Cuadro 4|Edad|Año|Sexo|Zona|Hombres|Mujeres|Total|Urbana|Rural|Nacimientos|Población",
    "Tabela 4|Idade|Ano|Sexo|Zona|Homens|Mulheres|Total|Urbana|Rural|Nascidos vivos|População",
]
SPELLINGS = ["{}-{}", "{} – {}", "{} to {} years", "{} à {} ans", "De {} a {} años", "{} a {} anos", "Y{}-{}", "{}_{}"]
SAMPLES = sorted(path for path in (Path(__file__).parent / "user_files").glob("*_*") if "records" not in path.name)


def written(random):
    """A file, what it holds, and the right figures for 1983."""
    words = random.choice(LANGUAGES).split("|")
    title, age, year, sex, area, male, female, total, urban, rural, births, people = words
    what = random.choice(["births", "women", "population"])
    spelling = random.choice(SPELLINGS)
    parts = {age: [spelling.format(first, first + 4) for first in range(15, 50, 5)], sex: [male, female]}
    parts[year] = random.choice([["1983"], ["1982", "1983"], ["1984", "1983", "1982"]])
    if random.random() < 0.6:
        parts[area] = [urban, rural]
    scale = random.choice([60, 3000, 900_000])
    counts = {key: random.randint(0, scale) for key in product(*parts.values())}

    def count(labels):
        return sum(
            n for key, n in counts.items() if all(labels[d] in (total, k) for d, k in zip(parts, key, strict=True))
        )

    wanted = {year: "1983", sex: female if what == "women" else total, area: total}
    right = [count(wanted | {age: label}) for label in parts[age]]
    shown = {
        name: labels if name == year else random.choice([labels, [total, *labels], [*labels, total]])
        for name, labels in parts.items()
    }
    names = random.sample(list(shown), len(shown))
    cut = random.randint(max(1, len(names) - 2), len(names))
    down, over = names[:cut], names[cut:]
    columns = list(product(*(shown[name] for name in over)))
    rows = [[f"{title}. {births if what == 'births' else people}"], *[[]] * random.randint(0, 2)]
    merged, sparse = random.random() < 0.5, random.random() < 0.5
    for level in range(len(over)):
        labels = [
            "" if merged and n and key[: level + 1] == columns[n - 1][: level + 1] else key[level]
            for n, key in enumerate(columns)
        ]
        rows.append((down if level == len(over) - 1 else [""] * len(down)) + labels)
    if not over:
        rows.append([*down, random.choice(["Value", total, "N"])])
    last = ()
    for key in product(*(shown[name] for name in down)):
        stub = ["" if sparse and key[: n + 1] == last[: n + 1] else label for n, label in enumerate(key)]
        rows.append(stub + [count(dict(zip(names, key + column, strict=True))) for column in columns])
        last = key
    rows += random.choice([[], [[], ["Source: made-up figures, 1985"]]])
    case = random.choice([str, str, str.upper, str.lower])
    rows = [[case(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    return random.choice([as_text, as_text, as_workbook])(rows, random), what, right


def as_text(rows, random):
    mark, nil, flag = (
        random.choice(["", ",", ".", " ", "\xa0"]),
        random.choice("0-"),
        random.choice(["", "", " p", "*"]),
    )
    text = io.StringIO()
    writer = csv.writer(text, delimiter=random.choice(",;\t"), lineterminator=random.choice(["\n", "\r\n", "\r"]))
    for row in rows:
        writer.writerow(c if isinstance(c, str) else f"{c:,}{flag}".replace(",", mark) if c else nil for c in row)
    content = text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    if random.random() < 0.8:
        return content
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("table.csv", content)
    return packed.getvalue()


def as_workbook(rows, random):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.add_worksheet("About").write(0, 0, "Made-up figures")
        sheet, top, left = book.add_worksheet(), random.randint(0, 3), random.randint(0, 2)
        for number, row in enumerate(rows):
            sheet.write_row(top + number, left, row)
    return content.getvalue()


def damaged(content, random):
    for _ in range(random.randint(1, 4)):
        at, size = random.randrange(len(content) + 1), random.choice([1, 1, 3, 40])
        lines = content.splitlines(keepends=True)
        content = random.choice(
            [
                content[:at],
                content[:at] + content[at + size :],
                content[:at] + random.randbytes(size) + content[at + size :],
                content[:at]
                + random.choice([b'"', b",", b"\n", b"\t", b"-", b"9", b".", b" ", b"\xc2\xb2"])
                + content[at:],
                b"".join(random.sample(lines, len(lines))),
                b"".join(line for line in lines if random.random() < 0.8),
            ]
        )
    return content


def read_damaged(random):
    """Anything but a reading or a refusal is raised. Questions are answered at random."""
    if random.random() < 0.5:
        content, what = random.choice(SAMPLES).read_bytes(), random.choice(["births", "women", "married", "rates"])
    else:
        text, what, _ = random.choice(list(UNAIDED.values()))
        content = text.encode()
    content, arguments = damaged(content, random), {}
    with suppress(Refusal):
        for _ in range(4):
            try:
                return fc.read_table(content, what, **arguments)
            except fc.Question as question:
                assert question.choices
                arguments = question.answered(random.choice(list(question.choices)), arguments)


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_a_known_table_is_read_back(random):
    content, what, right = written(random)
    reading = fc.read_table(content, what, year=1983)
    assert reading.values.to_dict() == dict(zip(AGES, right, strict=True))
    assert not reading.receipt.warnings


@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_damage_gives_a_reading_or_a_refusal(random):
    reading = read_damaged(random)
    if reading is not None:
        assert reading.values.index.is_unique and not (reading.values < 0).any()
        assert "Read:" in repr(reading)
