"""What `bench` measured, as text for a terminal."""

from rich.console import Console

from ergobalance.base.text import counted
from ergobalance.experiments.benchmarking import Speed
from ergobalance.report.terminal.console import labelled, print_blocks


def print_speed(speed: Speed) -> None:
    """Prints how fast GRASP ran in Python and in Rust, and whether both gave the same line."""

    def time(microseconds: float) -> str:
        return f"{microseconds:,.1f} µs an iteration"

    threads = counted(speed.threads, "thread")
    agreement = f"yes, as is each of {counted(speed.iterations_compared, 'iteration')}"
    facts = {
        "Line": speed.line,
        "Machine": speed.machine,
        "Pure Python": time(speed.python_microseconds),
        "Rust, one thread": f"{time(speed.rust_microseconds)}: "
        f"{speed.python_ratio:,.0f}× as fast as Python",
        f"Rust, {threads}": f"{time(speed.threaded_microseconds)}: "
        f"{speed.thread_ratio:.2f}× as fast as one thread",
        "Same line": agreement if speed.same_line else "NO. This is a bug in ergobalance",
    }
    note = (
        f"GRASP, the median of {speed.rounds} rounds. Another machine or another line gives "
        "other ratios."
    )
    print_blocks([labelled(facts), "", note], Console())
