"""What its labels and titles say about each strip of figures."""

import re

from fertility_course.model import WORDS, fold, meanings, means, other_words, pattern
from fertility_course.reading.roles import country_of, sex_letters
from fertility_course.reading.tables.headings import SEXES, STATUSES, SUBJECTS, UNITS
from fertility_course.reading.tables.records import (
    BLOCK,
    LETTER,
    SHEET,
    TABLE,
    SheetTable,
    Strip,
    grouped,
    label_names,
    shared_labels,
)
from fertility_course.reading.years import YEAR, Period, period_of

FACETS = {
    "subject": SUBJECTS,
    "sex": ("female", "male", "both_sexes"),
    "status": (*STATUSES, "any_status"),
    "unit": UNITS,
    "scale": ("thousands", "millions"),
    "order": ("first",),
}
FACET_WORDS = (*SUBJECTS, *SEXES, *STATUSES, *UNITS, "thousands", "millions")
ONE_AREA = r"\b(province|provincia|region|regiao|district|distrito|county|governorate|municipality|municipio)\b"
_MOTHERS = re.compile(rf"\b(to|per|by|of|de|por|pour|par) ([\w,.]+ ){{0,2}}({WORDS['women']}|{WORDS['people']})\b")


def describe(table: SheetTable) -> None:
    """Fill in the facts and the period of each strip. A narrow label overrules a wide one."""
    lines = [line for line in table.shared_title + table.title if not pattern("source_line").match(fold(line))]
    lines += [line for line in table.notes if re.match(rf"({WORDS['sex']}) ?[:=]", fold(line))]
    context = _facts(_title_meanings([table.sheet]), SHEET) | _facts(_title_meanings(lines), TABLE)
    parents = table.age_name if means(table.age_name, "mother", "father") else " ".join(lines)
    if means(parents, "father") and not means(parents, "mother", "women"):
        context["parent"] = (frozenset({"father"}), TABLE)
    elif means(table.age_name, "mother") and "subject" not in context:
        context["subject"] = (frozenset({"births", "marriages"}), TABLE)
    names = [name for name in label_names(table.strips) if name not in (SHEET, TABLE, LETTER)]
    period = _title_period(lines, table.notes) or period_of(table.sheet)
    for strip in table.strips:
        strip.facts, strip.period = dict(context), period
    for name in names:
        groups = grouped(table.strips, name)
        for label, found in _label_meanings(name, list(groups), listed=name in table.listed).items():
            facts = _facts(found, name)
            for strip in groups[label]:
                strip.facts |= facts
    for name in _year_names(table, names):
        for label, strips in grouped(table.strips, name).items():
            period = period_of(label)
            for strip in strips if period or means(label, "total") or means(name, "year") else []:
                strip.period, strip.dated_by = period, name


def _facts(found: set[str], name: str) -> dict[str, tuple[frozenset[str], str]]:
    return {facet: (said, name) for facet, words in FACETS.items() if (said := frozenset(found.intersection(words)))}


def _own_meanings(text: str, *, beside_men: bool = False) -> set[str]:
    """Women are the people who are counted, unless they stand beside men or are the mothers of the births."""
    found = set(meanings(text))
    if found & {"births", "rate"} and _MOTHERS.search(fold(text)):
        found -= {"women", "people"}
    if "women" in found:
        found |= {"female"} if beside_men or found & {"male", "marriages", "other_subject"} else {"female", "people"}
    if "other_subject" in found and "births" not in found:
        found -= {"people", "marriages"}
    if found & {"rate", "percent", "statistic"} and not re.search(r"\b(and|et|y|e)\b", fold(text)):
        found -= {"count"}
    return found


def _title_meanings(lines: list[str]) -> set[str]:
    found = set().union(*map(_own_meanings, lines))
    if any(means(line, "mother") for line in lines) and not found & {"marriages", "other_subject"}:
        found.add("births")
    return found - {"union", "statistic", "count"}


def _label_meanings(name: str, labels: list[str], *, listed: bool) -> dict[str, set[str]]:
    """The meanings of the labels in one column or heading, each read in the light of the others."""
    beside_men = any(means(label, "male") and not means(label, "births") for label in labels)
    found = {label: _own_meanings(label, beside_men=beside_men) for label in labels}
    found |= {label: {sex} for label, sex in sex_letters(name, labels).items()}
    if re.search(r"\bmult", fold(name)):
        found |= {label: {scale} for label, scale in (("3", "thousands"), ("6", "millions")) if label in labels}
    if listed:
        # A place may be called Isle of Man or La Unión. In a list of names, only a bare unit keeps its meaning.
        telling = sum(bool(said.intersection((*FACET_WORDS, "total"))) for said in found.values())
        if telling < len(labels) / 2 or (means(name, "area", "country") and not means(name, "status", "sex")):
            bare = (*UNITS, *SUBJECTS, *SEXES, "total", "age")
            return {label: said - set(STATUSES) for label, said in found.items() if not other_words(label, bare)}
    return _by_contrast(found)


def _by_contrast(found: dict[str, set[str]]) -> dict[str, set[str]]:
    """Beside "Male", a label that names no sex is for both. The same goes for marital status, and for counts."""
    everything = set().union(*found.values())
    for said in found.values():
        if "male" in everything and not said.intersection((*FACETS["sex"], "unknown")):
            said.add("both_sexes")
        if everything.intersection(STATUSES) and not said.intersection(STATUSES):
            said.add("any_status")
        if everything & {"rate", "percent"} and said.intersection(SUBJECTS) and not said.intersection(UNITS):
            said.add("count")
    return found


def _year_names(table: SheetTable, names: list[str]) -> list[str]:
    """The columns and headings that give the year, with the most trusted last."""
    found = []
    for name in names:
        labels = [label for label in grouped(table.strips, name) if label]
        dated = sum(period_of(label) is not None for label in labels)
        aside = means(name, "version", "code", "source_line", "breakdown")
        if dated and not aside and (name not in table.listed or means(name, "year") or dated > len(labels) / 2):
            found.append(name)
    return sorted(found, key=lambda name: (not re.search(r"regist|inscri", fold(name)), means(name, "year")))


def _title_period(title: list[str], notes: list[str]) -> Period | None:
    declared = [line for line in title + notes if re.match(rf"({WORDS['year']})(\(s\))? ?[:=]", fold(line))]
    periods = []
    for line in [line for line in declared if not fold(line).startswith(("date", "fecha"))] or title:
        text = pattern("source_line").split(fold(line))[0]
        if not means(line, *FACET_WORDS):  # A date on a line of its own is the day on which the file was made.
            text = re.sub(r"\d+[/.-]\d+[/.-]\d+", "", text)
        census = rf"{YEAR} (census|base)|(census|base|recensement|censo)( of| de)? {YEAR}|{YEAR} revision"
        text = rest if re.search(YEAR, rest := re.sub(census, "", text)) else text
        if period := period_of(re.sub(rf"\b({WORDS['caption']}) \d+", "", text)):
            periods.append(period._replace(text=line))
    single = [period for period in periods if period.first == period.last]
    telling = [period for period in periods if means(period.text, *SUBJECTS, "women")]
    periods = telling if len({period.first for period in single}) > 1 and telling else single or periods
    return periods[-1] if periods else None


def place_of(strips: list[Strip]) -> str | None:
    """The country that the labels or the title name, or else the place in a column of countries."""
    shared = shared_labels(strips)
    labels = [label for name, label in shared.items() if name != TABLE and not means(name, "area", "breakdown")]
    columns = [label for name, label in shared.items() if names_countries(name) and label]
    found = filter(None, map(country_of, columns + labels + _title_pieces(strips[0].table)))
    return next(found, next((label for label in columns if not means(label, "total") and not label.isdigit()), None))


def _title_pieces(table: SheetTable) -> list[str]:
    titles = [line for line in table.shared_title + table.title if not pattern("source_line").match(fold(line))]
    return [piece.strip() for line in titles for piece in re.split(r"[,:;.()]| - |\d{4}|\b(?:in|en|em|au)\b", line)]


def labels_of_all(strips: list[Strip], used: list[Strip]) -> list[tuple[str, str]]:
    """The (column, label) pairs that all the `strips` have, and an area that all the titles of the `used` name."""
    titled = set.intersection(*(set(areas_in_title(table)) for table in {strip.table for strip in used}))
    shared, names = shared_labels(strips), label_names(strips)  # A heading such as "Residence" only names those below.
    labels = [(name, one) for name, one in shared.items() if name not in (SHEET, TABLE, BLOCK) and one not in names]
    return labels + [("area", name) for name in sorted(titled)]


def areas_in_title(table: SheetTable) -> list[str]:
    """Those parts of the title that name one area, as "Northern Province" does."""
    known = ("by", "total", "residence", "occurrence", "urban_rural", "mother", "age", *FACET_WORDS)
    counted = rf"(?i)^.*\b({WORDS['births']}|{WORDS['women']}|{WORDS['people']})\b(?! (per|of|for|each) )"
    pieces = [re.sub(counted, "", one).strip() for one in _title_pieces(table)]
    short = [one for one in pieces if re.search(ONE_AREA, fold(one)) and 1 < len(one.split()) < 5]
    return [one for one in short if not means(one, *known) and not country_of(one) and other_words(one, ["area"])]


def names_countries(name: str) -> bool:
    return means(name, "country") and not means(name, "breakdown")
