"""A run, and the key that tells it from every other."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

from ergobalance.base.errors import InputError
from ergobalance.formats.loading import read_bytes
from ergobalance.model.problem import Problem
from ergobalance.solvers.settings import RECORDED


@dataclass(frozen=True)
class Input:
    """A file or problem to solve.

    Its bytes travel with each job, so workers need no shared disk.
    """

    name: str
    content: bytes = field(repr=False, compare=False)
    sha256: str
    reading: str
    """The options of `read_problem`, as JSON."""
    fault: str | None = None
    tables: tuple[tuple[str, "Input"], ...] = ()
    """Its further tables, each with its option. One that is no file is taken for a worksheet."""
    is_file: bool = True

    @classmethod
    def of(cls, problem: Problem, name: str) -> Self:
        """Returns the input for a `Problem` that was given in Python."""
        content = json.dumps(problem.to_dict()).encode()
        return cls(name, content, hashlib.sha256(content).hexdigest(), "{}", is_file=False)

    @classmethod
    def load(cls, folder: Path, name: str, reading: Mapping[str, object]) -> Self:
        """Returns the input for a file. One that cannot be read gets a `fault`."""
        options = json.dumps(reading, sort_keys=True)
        try:
            content = read_bytes(folder / name)
        except InputError as error:
            return cls(name, b"", "", options, str(error))
        return cls(name, content, hashlib.sha256(content).hexdigest(), options)


@dataclass(frozen=True)
class Run:
    """One input with one choice of limits, settings and seed."""

    input: Input
    limits: Mapping[str, Any]
    """Under their names in a plan."""
    settings: Mapping[str, Any]
    split: int
    best_known: float | None
    fault: str | None

    @cached_property
    def key(self) -> str:
        """Returns a hash of all that decides the run's result, by which the log knows it.

        Logs of earlier releases must still match: a new setting may count only where given.
        """
        source = self.input.name, self.input.sha256, self.input.reading, self.fault
        identity = [
            *source,
            sorted(self.limits.items()),
            [self.settings[name] for name in RECORDED],
        ]
        for option, table in self.input.tables:
            named = [] if option == "station_table" else [option]
            identity.append([*named, table.name, table.sha256])
        return hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:32]

    @property
    def ranges(self) -> list[range]:
        """Returns the iterations of each part, or `[]` if the run is not split."""
        method, time_limit, iterations = (self.settings[name] for name in RECORDED[:3])
        if self.split == 1 or method != "grasp" or time_limit or not iterations:
            return []
        cuts = dict.fromkeys(iterations * part // self.split for part in range(self.split + 1))
        return [range(*pair) for pair in pairwise(cuts)]

    def part_key(self, iterations: range) -> str:
        """Returns the key by which the log knows one part of a split run."""
        return f"{self.key}:{iterations.start}-{iterations.stop}"
