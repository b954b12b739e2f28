"""`edit`: the editor in the browser."""

import os
import sys
import threading
import webbrowser
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Unpack

from ergobalance.editor.opening import session_for
from ergobalance.editor.outputs import Outputs
from ergobalance.formats.options import ReadOptions
from ergobalance.model.options import SolveOptions, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.report.files import words_in

FilePath = str | os.PathLike[str]


@takes(SolveOptions)
def edit(
    source: Problem | FilePath | None = None,
    *,
    port: int = 0,
    no_browser: bool = False,
    reading: ReadOptions | None = None,
    output: FilePath | Iterable[FilePath] = (),
    station_sheets: FilePath | None = None,
    language: FilePath = "en",
    save_order: FilePath | None = None,
    **options: Unpack[SolveOptions],
) -> Result | None:
    """Serves the editor until Ctrl-C, and returns the check of the line that was then open.

    It first prints the page's address.

    Args:
        source: A file or a problem. Without one, the page offers the examples and takes a file.
        port: The port on this computer. By default it is any that is free.
        no_browser: Only print the address, and do not open it.
        reading: For a file: the options of `read_problem`.
        output: The reports that `Save` writes. Without any, it downloads a workbook.
        station_sheets: Where `Save` writes the station sheets.
        language: That of the station sheets, as for `save_station_sheets`.
        save_order: Where `Save` writes the launch order.

    Raises:
        InputError: The file cannot be read at all, or a limit, a path or the port is wrong.
    """
    from ergobalance.editor.server import Server

    words_in(language)
    outputs = Outputs(
        list(map(Path, [output] if isinstance(output, str | os.PathLike) else output)),
        Path(station_sheets) if station_sheets else None,
        Path(save_order) if save_order else None,
        os.fspath(language),
    )
    session = session_for(source, reading or {}, options, outputs)
    try:
        with Server(session, port) as server, suppress(KeyboardInterrupt):
            print(server.address, flush=True)
            print("The editor runs at that address. Ctrl-C ends it.", file=sys.stderr, flush=True)
            if not no_browser:
                # Some browsers do not return until they are closed.
                threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
            server.wait()
    finally:
        if session.close():
            print("Your unsaved work is kept. The next start offers it.", file=sys.stderr)
    return session.work.scenario.for_saving() if session.has_line else None
