"""Options that mean the same in every command."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

File = Annotated[Path, Argument(metavar="FILE", help="The task table.", show_default=False)]
Stations = Annotated[int | None, Option("--stations", metavar="M", help="Number of stations.")]
Cycle = Annotated[
    float | None, Option("--cycle", metavar="C", help="The most time a station may take.")
]
Area = Annotated[
    float | None, Option("--area", metavar="A", help="The most area a station may take.")
]
Method = Annotated[
    str, Option("--method", metavar="NAME", help="auto, grasp, grasp-python or milp.")
]
TimeLimit = Annotated[
    float | None,
    Option(
        "--time-limit",
        metavar="S",
        help="Seconds to search: by default 3, or 60 for milp, or none with --iterations.",
    ),
]
Iterations = Annotated[
    int | None,
    Option("--iterations", metavar="N", help="Stop after N iterations: a repeatable run."),
]
Admission = Annotated[
    float,
    Option("--admission", metavar="SHARE", help="Share of the candidates that GRASP draws from."),
]
Threads = Annotated[
    int | None, Option("--threads", metavar="T", help="Threads to use: by default every core.")
]
Seed = Annotated[int, Option("--seed", metavar="K", help="Seed of the random draws.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
