"""What a rate rests on, apart from chance. Its interval, its sentences and its place in a trend follow from this."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

Women = Literal["counted", "interpolated", "projected", "borrowed"]
# How far a rate may be wrong, for each year between it and the nearest count of women. docs/report.md has the evidence.
MARGIN_A_YEAR: dict[Women, float] = {"counted": 0, "interpolated": 0.015, "projected": 0.03, "borrowed": 0.05}


class Basis(NamedTuple):
    """`women` says where a rate's women come from: the years `counted`, of which the nearest is `apart` years away."""

    women: Women = "counted"
    counted: tuple[int, ...] = ()
    apart: int = 0

    @property
    def margin(self) -> float:
        """The share by which the rate may be wrong because of its women."""
        return MARGIN_A_YEAR[self.women] * self.apart


def weakest(bases: Iterable[Basis]) -> Basis:
    return max(bases, key=lambda basis: basis.margin)
