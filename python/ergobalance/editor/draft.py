"""What the user has made of a line: where its tasks are, and what is to be different."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

from ergobalance.model.closure import Closure
from ergobalance.model.line import Line


@dataclass(frozen=True, kw_only=True)
class Draft:
    """A line, and its differences from the problem that was read. Every value fits in JSON.

    The `line` counts only the open stations. All other numbers count the closed ones too, so that
    a pin stays where it is when a station closes.
    """

    line: Line
    """Every task has a station in it, so that no figure leaves out any work."""
    stations: int
    closed: Closure = ()
    limits: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `Problem`, as they were typed: a window of `120%` must follow the cycle."""
    search: Mapping[str, Any] = field(default_factory=dict)
    """Options of `solve`."""
    demand: Mapping[str, float] = field(default_factory=dict)
    """By product. On a line without products, the one name is empty."""
    working_time: str = ""
    """If it is given, the cycle time follows the demand."""
    tasks: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """By task: the fields that are changed, with its pin and its bans among them."""
    pinned_stations: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """For each station that must stay as it is: its tasks."""
    skills: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By person: the skills that they gain. Someone who is not among the people joins them."""
    station_table: Sequence[Mapping[str, Any]] = ()
    """The rows that replace the problem's own, if there are any."""

    @property
    def open_stations(self) -> list[int]:
        """For each station of the `line`, its number among all the stations."""
        return [number for number in range(1, self.stations + 1) if number not in self.closed]

    @property
    def conditions(self) -> tuple[object, ...]:
        """All that decides the problem, which is everything but the line and the search."""
        return tuple(value for name, value in vars(self).items() if name not in ("line", "search"))

    def to_dict(self) -> dict[str, Any]:
        """Returns its JSON form."""
        line = {each.name: getattr(self.line, each.name) for each in fields(Line)}
        del line["warnings"]
        pinned = {str(number): tasks for number, tasks in self.pinned_stations.items()}
        return vars(self) | {"line": line, "pinned_stations": pinned}

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> Self:
        """Returns the draft that has this JSON form."""
        pinned = {int(number): tasks for number, tasks in saved["pinned_stations"].items()}
        line, closed = Line(**saved["line"]), tuple(saved["closed"])
        return cls(**{**saved, "line": line, "closed": closed, "pinned_stations": pinned})
