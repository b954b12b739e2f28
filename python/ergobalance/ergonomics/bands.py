"""From an assessment score to a risk category."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import number_faults
from ergobalance.ergonomics.scores import SCORES


@dataclass(frozen=True, kw_only=True)
class Bands:
    """The highest score of categories 1, 2 and 3, for each method. Anything above is category 4.

    The defaults are this project's choice.

    Args:
        rula: Three rising RULA grand scores.
        reba: Three rising REBA scores.
        ocra_checklist: Three rising scores of the OCRA checklist.
        ocra_index: Three rising OCRA indices.
        lifting_index: Three rising NIOSH lifting indices.
    """

    rula: tuple[float, float, float] = SCORES["rula"].bands
    reba: tuple[float, float, float] = SCORES["reba"].bands
    ocra_checklist: tuple[float, float, float] = SCORES["ocra_checklist"].bands
    ocra_index: tuple[float, float, float] = SCORES["ocra_index"].bands
    lifting_index: tuple[float, float, float] = SCORES["lifting_index"].bands

    def __post_init__(self) -> None:
        for method, tops in asdict(self).items():
            if not (
                isinstance(tops, tuple | list)
                and len(tops) == 3
                and not any(fault for top in tops for fault in number_faults(method, top))
                and all(low < high for low, high in pairwise(tops))
            ):
                raise InputError(f"The bands of {method} must be three rising numbers, not {tops}.")

    def category(self, method: str, score: float) -> int:
        """Returns the category of a score, from 1 to 4.

        Args:
            method: The name of one of the fields, such as `rula`.
            score: The score by that method.
        """
        if method not in SCORES:
            raise InputError(f"The method must be one of {', '.join(SCORES)}.")
        return SCORES[method].category(score, getattr(self, method))


def with_typed_bands(bands: Bands, typed: Mapping[str, str]) -> Bands:
    """Returns the bands with those of some methods replaced, from texts such as `2,4,6`."""
    tops: dict[str, Any] = {}
    for method, numbers in typed.items():
        if method not in SCORES:
            raise InputError(f"--bands takes {', '.join(SCORES)}, and not {method!r}.")
        try:
            tops[method] = tuple(map(float, numbers.split(",")))
        except ValueError:
            raise InputError(f"--bands takes three numbers, and not {numbers!r}.") from None
    return replace(bands, **tops)
