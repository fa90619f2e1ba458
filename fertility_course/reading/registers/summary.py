"""From a finished tally to its tables and its receipt, unless something must be asked first."""

import re
from collections import defaultdict
from datetime import date, timedelta

import pandas as pd

from fertility_course.model import (
    Answer,
    Note,
    Question,
    Receipt,
    Refusal,
    Tabulation,
    fold,
    is_unstated,
    means,
    other_words,
)
from fertility_course.reading.bands import bands
from fertility_course.reading.registers.ages import OLDEST, YOUNGEST
from fertility_course.reading.registers.columns import likely_id, words
from fertility_course.reading.registers.dates import read_date, shape
from fertility_course.reading.registers.rows import Register
from fertility_course.reading.registers.tally import TIMINGS, Tally
from fertility_course.reading.roles import is_personal, role_of
from fertility_course.reading.text import encoding_note

NAMES = r"\b((sur|fore)?names?|(pre)?nom|nombres?|nome|apellidos?|address|adresse|direccion|(tele)?phone)\b"


def summarise(rows: Register, tally: Tally, trust_id: bool) -> Tabulation:
    _refuse_wrong_columns(rows, tally)
    receipt = Receipt()
    receipt.note("file", file=rows.name)
    receipt.extend([encoding_note(rows.encoding)] if rows.encoding else [])
    _describe_rows(tally, receipt)
    _describe_columns(rows, tally, receipt)
    tally.ages.settle(tally.rows, receipt)
    tally.outcomes.settle(receipt)
    _settle_duplicates(rows, tally, trust_id, receipt)
    if sum(tally.left_out.values()) == tally.rows:
        raise Refusal("no_live_births", file=rows.name, receipt=receipt)
    counts, calendar = _counts(rows, tally, receipt), tally.calendar.total()
    timeliness = registration_years = None
    if tally.plan.registration_date:
        timeliness, registration_years = _registration_tables(calendar)
    result = Tabulation(
        counts=counts,
        left_out=pd.Series(tally.left_out, name="rows").rename_axis("reason"),
        rows_read=tally.rows,
        partial_years=_partial_years(calendar, receipt),
        timeliness=timeliness,
        registration_years=registration_years,
        last_registration=_last_registration(tally, registration_years),
        receipt=receipt,
        late_after=tally.plan.late_after,
        delayed_after=tally.plan.delayed_after,
        months=_whole(calendar).groupby(level=[0, 1]).sum().rename_axis(["year", "month"]).unstack(fill_value=0),
    )
    _describe_timing(result, tally)
    return result


def _refuse_wrong_columns(rows: Register, tally: Tally) -> None:
    """When most rows fail in the same way, the fault is in the reading and not in the records."""
    plan, left_out, half = tally.plan, tally.left_out, tally.rows / 2
    if left_out["too many cells"] > half:
        raise Refusal("rows_too_long", file=rows.name)
    if left_out["no date of birth"] + left_out["impossible date"] > half:
        forms = [shape(cell) for cell in rows.sample[plan.birth_date][:50] if cell]
        raise Refusal("not_dates", column=plan.birth_date, forms=forms, empty=not forms)
    if left_out["impossible age"] + tally.ages.unreadable + tally.impossible_mother_dates > half:
        name = plan.mother_age or plan.mother_birth_date
        raise Refusal("not_mothers_ages", column=name, youngest=YOUNGEST, oldest=OLDEST, dates=not plan.mother_age)


def _describe_rows(tally: Tally, receipt: Receipt) -> None:
    left_out = sum(tally.left_out.values())
    receipt.note("rows", rows=tally.rows, counted=tally.rows - left_out, left_out=left_out)
    for reason, count in tally.left_out.items():
        if count:
            receipt.note("rows_left_out", reason=reason, count=count, rows=tally.examples[reason], cut=count > 3)
    faulty = left_out - tally.left_out["stillbirth"] - tally.left_out["duplicate"]
    if faulty > tally.rows / 100:
        receipt.note("many_faults", share=faulty / tally.rows)
    if tally.left_out["stillbirth"] > max(10, tally.rows / 5):
        receipt.note("many_stillbirths")


def _describe_columns(rows: Register, tally: Tally, receipt: Receipt) -> None:
    plan = tally.plan
    receipt.note("year_column", column=plan.birth_date)
    for name in plan.dates:
        if tally.dates[name].evidence().open_rows:
            receipt.note("date_order", column=name, order=tally.dates[name].order)
        if program := tally.dates[name].day_numbers:
            receipt.note("day_numbers", program=program)
        elif any(shape(cell).partition(".")[0] == "00000" for cell in rows.sample[name]):
            receipt.note("excel_day_numbers", column=name)
    if plan.mother_age:
        receipt.note("age_column", column=plan.mother_age)
    if plan.mother_birth_date:
        receipt.note("age_from_date", column=plan.mother_birth_date, second=bool(plan.mother_age))
    if count := tally.impossible_mother_dates:
        receipt.note("impossible_mother_dates", count=count)
    for name in filter(None, (plan.mother_age, plan.mother_birth_date)):
        if means(name, "father") and not means(name, "mother"):
            receipt.note("father_column", column=name)
    if "regist" in fold(plan.birth_date) or means(plan.birth_date, "registration_year"):
        receipt.note("registration_as_birth", column=plan.birth_date)
    if plan.weight:
        receipt.note("weighted", column=plan.weight)
    if tally.shifted:
        receipt.note("shifted_rows", rows=tally.shifted, count=len(set(tally.shifted)))


def _settle_duplicates(rows: Register, tally: Tally, trust_id: bool, receipt: Receipt) -> None:
    plan, duplicates = tally.plan, tally.duplicates
    if not plan.ids:
        name = likely_id(rows)
        ids = [cell for cell in rows.sample[name] if cell] if name else []
        if len(set(ids)) < len(ids):
            receipt.note("unused_id", column=name)
        receipt.note("duplicates_unchecked", column=name, likely=bool(name))
        return
    if duplicates.other_date > max(2, tally.rows / 200) and not trust_id:
        choices: dict[Note, Answer] = {Note("same_id_and_date"): {"id": [*plan.ids, plan.birth_date]}}
        choices[Note("same_id")] = {"trust_id": True}
        raise Question(Note("which_duplicates", count=duplicates.other_date, columns=plan.ids), choices)
    receipt.note("duplicates_checked", columns=plan.ids)
    if duplicates.without_id:
        receipt.note("rows_without_id", count=duplicates.without_id)
    if count := duplicates.other_date:
        receipt.note("duplicates_differ", count=count)


def _counts(rows: Register, tally: Tally, receipt: Receipt) -> pd.DataFrame:
    cells = tally.births.total()
    keys = [cells.index.get_level_values(level) for level in range(cells.index.nlevels)]
    ages = {code: tally.ages.label(code) for code in keys[1].unique()}
    order = list(dict.fromkeys(age.label for age in sorted(ages.values(), key=lambda age: age.span)))
    table = pd.DataFrame({"year": keys[0], "age": keys[1].map(lambda code: order.index(ages[code].label))})
    for (name, found), codes in zip(tally.labels.items(), keys[2:], strict=True):
        sizes = cells.groupby(codes).sum().rename(dict(enumerate(found))).to_dict()
        groups = bands(role_of(name, found), sizes) if len(found) > max(10, cells.sum() / 2) else {}
        each = [groups.get(label, label) for label in found]  # Weights are grouped here, and not left out as personal.
        labels = list(dict.fromkeys(each))
        if len(labels) > max(50, tally.rows * 0.8) and not tally.plan.weight:
            raise Refusal("too_many_labels", column=name)
        if _shows_people(name, labels, cells.sum()):
            receipt.note("personal_column", column=name)
            continue
        if not is_personal(len(labels), cells.sum()):
            _check_spelling(name, labels, receipt)
        table[f"{name} (register)" if name in ("year", "age", "births") else name] = pd.Index(each)[codes]
    table = table.assign(births=_whole(cells).to_numpy()).groupby(list(table), as_index=False).sum()
    unknown = int(table.loc[table["age"] == len(order) - 1, "births"].sum()) if order[-1] == "unknown" else 0
    if order == ["unknown"]:
        raise Refusal("no_ages", file=rows.name)
    if unknown:
        share = unknown / table["births"].sum()
        receipt.note("unknown_ages", count=unknown, share=share)
    return table.assign(age=pd.Series(order, dtype=object).to_numpy()[table["age"]]).astype({"year": "int64"})


def _whole(births: pd.Series) -> pd.Series:
    """Weights may have fractions."""
    return births.astype("int64") if (births % 1 == 0).all() else births


def _shows_people(name: str, labels: list[str], births: float) -> bool:
    """Whether the labels are names or exact dates, or so many that most belong to one birth. Places are neither."""
    days = sum(read_date(label, "dmy").day > 0 for label in labels[:100] if not label.isdecimal() or len(label) == 8)
    of_people = not other_words(
        re.sub(rf"{NAMES}|'s|child|baby|first|last|full", "", words(name)), ("mother", "father")
    )
    named = bool(re.search(NAMES, words(name))) and of_people
    crowded = len(labels) > max(10, births / 2) and not means(name, "area")
    return days > min(len(labels), 100) / 2 or named or crowded


def _last_registration(tally: Tally, years: pd.DataFrame | None) -> date | None:
    """A few dates far beyond the rest are typing errors."""
    if years is None or not (last := tally.last_registrations):
        return None
    births = years.sum(axis=1)
    year = max((year for year in last if births.get(year, 0) >= births.sum() / 100), default=min(last))
    while year + 1 in last:
        year += 1
    return date.fromordinal(last[year])


def _check_spelling(name: str, labels: list[str], receipt: Receipt) -> None:
    spellings = defaultdict(list)
    for label in [label for label in labels if not is_unstated(label)]:
        spellings[fold(label).strip(" .")].append(label)
    if alike := [Note("spellings", labels=sorted(several)) for several in spellings.values() if len(several) > 1]:
        receipt.note("spelt_alike", column=name, spellings=alike)
    if any("\ufffd" in label for label in labels):
        receipt.note("garbled_letters", column=name)


def _partial_years(calendar: pd.Series, receipt: Receipt) -> list[int]:
    """Years with far fewer births than the busiest year, or with a start or an end that has no births."""
    years = calendar.groupby(level=0).sum()
    few = [int(year) for year, births in years.items() if years.max() >= 100 and births < years.max() / 3]
    if few:
        receipt.note("thin_years", years=few)
    short = []
    for year in years.index[years >= 200].difference(few):
        months = calendar.loc[[year]].index.get_level_values(1)
        first, last = int(months.min()), int(months.max())
        if first > 0 and last - first < 11:
            short.append(int(year))
            months = {"first": date(year, first, 1), "last": date(year, last, 1)}
            receipt.note("short_year", year=year, **months, late=first > 1, early=last < 12)
    return sorted(few + short)


def _registration_tables(calendar: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    calendar = _whole(calendar).rename_axis(["year", "month", "registered", "timing"]).reset_index(name="births")
    calendar = calendar.astype(dict.fromkeys(calendar.columns[:-1], "int64"))
    timeliness = calendar.pivot_table("births", "year", "timing", "sum", fill_value=0)
    timeliness = timeliness.reindex(columns=range(len(TIMINGS)), fill_value=0).set_axis(list(TIMINGS), axis=1)
    years = calendar.pivot_table("births", "registered", "year", "sum", fill_value=0)
    return timeliness, years.loc[sorted(years.index, key=lambda year: year == 0)].rename(index={0: "unknown"})


def _describe_timing(result: Tabulation, tally: Tally) -> None:
    if result.timeliness is None:
        return
    plan, receipt = tally.plan, result.receipt
    timings = result.timeliness.sum().to_dict()
    receipt.note("timeliness", **timings, late_after=plan.late_after, delayed_after=plan.delayed_after)
    if count := tally.registered_early:
        receipt.note("registered_early", count=count)
    elif timings["unknown"] > sum(timings.values()) / 2:
        receipt.note("few_full_dates", column=plan.registration_date)
    if last := result.last_registration:
        waited = last - timedelta(min(plan.delayed_after, 36_500))
        if recent := [year for year in result.timeliness.index if date(year, 12, 31) > waited]:
            receipt.note("register_ends", last=last, years=recent)
