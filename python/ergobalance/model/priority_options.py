"""The options of `priorities`."""

from ergobalance.base.field import Field
from ergobalance.base.kinds import Count
from ergobalance.model.options import ModelOptions, SweepOptions

DEFAULT_SECONDS = 10
"""Four lines are sought, and their tasks too."""
REDESIGNS = Field(
    Count(0, 100),
    "The most tasks to redesign.",
    name="redesigns",
    default=3,
    usage="--redesigns N",
    title="The number of redesigns",
    release=3,
)


class PriorityOptions(ModelOptions, SweepOptions):
    """The options of `priorities`, which are those of `solve`."""
