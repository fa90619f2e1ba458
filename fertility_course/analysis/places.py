"""Whether the births and the women are of the same place."""

from collections.abc import Iterable, Iterator

from fertility_course.model import Counts, Dimension, Note, counterparts, same_name


def mismatches(
    births: Counts, women: Counts, country: str | None, areas: Iterable[tuple[Dimension, Dimension]]
) -> Iterator[Note]:
    """`areas` are those dimensions of the births that the women have too, each with the women's own."""
    if len(countries := {births.country, women.country, country} - {None}) > 1:
        yield Note("different_countries", countries=sorted(map(str, countries)))
    if _names(births.part) != _names(women.part):
        whole = {"all_births": not births.part, "all_women": not women.part}
        yield Note("different_parts", births=births.part, women=women.part, **whole)
        return
    for own, theirs in (areas := list(areas)):
        pairs = counterparts(own.stated, theirs.stated)
        for code, side, matched in (("no_women_for", own, pairs.keys()), ("no_births_for", theirs, pairs.values())):
            if labels := [label for label in side.stated if label not in matched]:
                yield Note(code, areas=labels)
    regions = _regions(births), _regions(women)
    if all(regions) and not areas and (births.is_sum or women.is_sum) and _names(regions[0]) != _names(regions[1]):
        yield Note("different_regions", births=regions[0], women=regions[1])


def _names(labels: Iterable[str]) -> set[str]:
    return set(map(same_name, labels))


def _regions(counts: Counts) -> list[str]:
    """The labels of a dimension of named areas. Urban and rural together are always the whole."""
    named = (one.stated for one in counts.dimensions.values() if one.is_area and not one.meaning("urban_rural"))
    return next(named, [])
