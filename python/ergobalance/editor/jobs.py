"""A search that runs beside the server, so that the page can watch it and stop it."""

import logging
import threading
import time
from collections.abc import Callable

from ergobalance.base.errors import InputError
from ergobalance.model.result import Progress


class Job:
    """One call of `work` on a thread of its own. `on_end` is called when it has ended."""

    def __init__(
        self,
        kind: str,
        seconds: float | None,
        work: Callable[["Job"], None],
        on_end: Callable[[], None],
    ) -> None:
        self.kind, self.seconds = kind, seconds
        self.progress: Progress | None = None
        self.is_running, self.is_stopping = True, False
        self.fault = ""
        self._started = time.perf_counter()
        self._thread = threading.Thread(target=self._run, args=(work, on_end), daemon=True)

    def start(self) -> None:
        """Starts the work."""
        self._thread.start()

    def watch(self, progress: Progress) -> None:
        """Takes the place of `progress` in a call. `Stop` ends that call as Ctrl-C would."""
        self.progress = progress
        if self.is_stopping:
            raise KeyboardInterrupt

    def stop(self) -> None:
        """Asks the search to end. One that has found nothing counts as ended at once."""
        self.is_stopping = True
        # The search for remedies reports no progress, and so would not notice.
        if self.progress is None or self.progress.objective is None:
            self.is_running = False

    def wait(self, seconds: float) -> None:
        """Waits for the thread to end, but no longer than this."""
        self._thread.join(seconds)

    def elapsed(self) -> float:
        """Returns the seconds since it started."""
        return time.perf_counter() - self._started

    def _run(self, work: Callable[["Job"], None], on_end: Callable[[], None]) -> None:
        try:
            work(self)
        except KeyboardInterrupt:
            pass
        except InputError as error:
            self.fault = str(error)
        except Exception as error:
            logging.getLogger("ergobalance").exception("The search failed.")
            self.fault = f"This is a bug in ergobalance. Your line is as it was. {error!r}"
        finally:
            on_end()
