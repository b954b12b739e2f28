"""A table that cannot be read for sure, and the readings that are offered in its place.

No flag is offered before the table has been read with it, through the same audit.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.base.exact import brief, plain, total
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted
from ergobalance.formats.options import Offer, ReadOptions, combined, flags_for
from ergobalance.model.problem import Problem

_MOST_TRIALS, _FEWEST_TRIALS = 40, 4
# A large table gets fewer trials, so that it is still refused within seconds.
_MOST_ROWS_TRIED = 100_000
# A trial takes as long as the reading did, which a warning about a huge table is not worth.
_MOST_ROWS_FOR_A_WARNING = 5_000
_MOST_OFFERED = 12
_DEEPEST = 3


class Proposal(NamedTuple):
    """Another way to read a table, which is offered to the user if it passes."""

    options: ReadOptions
    """To add to those that were given."""
    about: str = ""
    """What the reading takes the table for, where its flags do not say that."""
    is_likely: bool = False
    """Whether it is worth telling even if some cell must be mended first."""


class Undecided(InputError):
    """The guesses give no reading, or several."""

    def __init__(self, cause: str, proposals: Iterable[Proposal] = (), otherwise: str = "") -> None:
        super().__init__(cause)
        self.proposals = proposals
        self.otherwise = otherwise
        """Advice for when no proposal passes."""


class Refused(Undecided):
    """The audit has found that a reading leaves a part of the table unexplained."""


class InDoubt(InputError):
    """A table was refused. `offers` are the readings that its message lists."""

    cause = ""
    offers: Sequence[Offer] = ()


class Doubt(NamedTuple):
    """A warning, and the options that would read the table in the other way."""

    warning: Finding
    offer: str
    """The template for `Finding.within` if the options pass, with `{summary}` and `{flags}`."""
    options: ReadOptions
    otherwise: str
    """The template for `Finding.within` if they do not."""


class Trials:
    """Reads one table again, with further options."""

    def __init__(
        self, read: Callable[[ReadOptions], Problem], options: ReadOptions, rows: int
    ) -> None:
        self._read, self._options = read, options
        self.offers: list[Offer] = []
        """Each reading that a warning or an error has offered."""
        self._is_huge = rows > _MOST_ROWS_FOR_A_WARNING
        self._left = max(_FEWEST_TRIALS, min(_MOST_TRIALS, _MOST_ROWS_TRIED // max(rows, 1)))

    def warning(self, doubt: Doubt | Finding) -> Finding:
        """Returns a doubt's warning, with the flags of its other reading if that passes."""
        if isinstance(doubt, Finding):
            return doubt
        outcome = None if self._is_huge else self._tried(doubt.options)
        if isinstance(outcome, Problem):
            flags = flags_for(doubt.options)
            self.offers.append(Offer(_summary(outcome), doubt.options))
            return doubt.warning.within(doubt.offer, summary=_summary(outcome), flags=flags)
        return doubt.warning.within(doubt.otherwise)

    def error(self, undecided: Undecided) -> InputError:
        """Returns the error for a table in doubt, with the flags of each reading that passes."""
        offers = dict.fromkeys(
            islice(self._offers(undecided, Proposal({}, is_likely=True)), _MOST_OFFERED)
        )
        lines = [undecided.faults[0]]
        if offers:
            lines += ["To choose a reading, add its flags:", *(f"- {offer}" for offer in offers)]
        elif undecided.otherwise:
            lines.append(undecided.otherwise)
        error = InDoubt("\n  ".join(lines))
        error.cause, error.offers = undecided.faults[0], self.offers
        return error

    def _offers(self, undecided: Undecided, so_far: Proposal, depth: int = 1) -> Iterator[str]:
        """Yields a line for each proposal that passes, and follows up any that leave a question.

        One that the audit refuses is not: the flag that overrules the audit is the user's to give.
        """
        for step in undecided.proposals:
            about = " and ".join(filter(None, (so_far.about, step.about)))
            is_likely = so_far.is_likely and step.is_likely
            proposal = Proposal(combined(so_far.options, step.options), about, is_likely)
            outcome, flags = self._tried(proposal.options), flags_for(proposal.options)
            if isinstance(outcome, Problem):
                summary = ", ".join(filter(None, (_summary(outcome), about)))
                self.offers.append(Offer(summary, proposal.options))
                yield f"{summary}: {flags}"
            elif isinstance(outcome, Undecided):
                if not isinstance(outcome, Refused) and depth < _DEEPEST:
                    yield from self._offers(outcome, proposal, depth + 1)
            elif outcome is not None and is_likely:
                yield f"{flags} would first need this mended: {outcome.faults[0].splitlines()[0]}"

    def _tried(self, further: ReadOptions) -> Problem | InputError | None:
        """Returns the problem or error that further options give, or `None` with no trial left."""
        if not self._left:
            return None
        self._left -= 1
        try:
            return self._read(combined(self._options, further))
        except InputError as error:
            return error


def _summary(problem: Problem) -> str:
    """Returns a reading's size, as in `8 tasks, total time 299 s, 9 links`."""
    tasks, links = len(problem.tasks), len(problem.exact.arcs)
    time = f"{brief(plain(total(problem.exact.times)))} {problem.time_unit or ''}".strip()
    return f"{counted(tasks, 'task')}, total time {time}, {counted(links, 'link')}"
