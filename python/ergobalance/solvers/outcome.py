"""What a solver tells as it runs, and what it hands back. Risks are in its instance's steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ergobalance.base import rust
from ergobalance.model.result import StopReason

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Report = Callable[[int, int | None, int], None]
"""Takes the iterations done, the best peak sum so far and the lower bound."""


def quiet(iterations: int, peak_sum: int | None, lower_bound: int) -> None:
    """The report of a run that nobody watches."""


class Improvement(NamedTuple):
    """A line or a bound that may be better than those before it."""

    seconds: float
    """By the clock of the run's settings."""
    iterations: int
    peak_sum: int | None
    lower_bound: int = 0


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a solver found. The stop reason `proved` without a line says that none exists."""

    line: rust.Line | None
    stop_reason: StopReason
    found_by: str | None = None
    """Where the line is not the method's own: see `Result.found_by`."""
    own_line: rust.Line | None = None
    """What the method returned, before any other line took its place."""
    lower_bound: int = 0
    iterations: int = 0
    failed_iterations: int = 0
    improvements: Sequence[Improvement] = ()
    kept: "tuple[NDArray[np.float64], NDArray[np.float64]] | None" = None
    """Each GRASP iteration before and after local search. These are in the user's units."""
