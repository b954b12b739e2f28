"""Starts the command, so that Ctrl-C gives no traceback even while it loads."""

import gc
import os
import signal


def main() -> None:
    """Runs the command that the process was started with."""
    is_loaded = is_pressed = False

    def on_ctrl_c(*_: object) -> None:
        nonlocal is_pressed
        is_pressed = True
        if is_loaded:
            raise KeyboardInterrupt
        _leave()

    # A shell's background job ignores Ctrl-C, and must go on doing so.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, on_ctrl_c)
    # Imports make no garbage, so the collector need not walk through them, now or at exit.
    gc.disable()
    from ergobalance import cli

    gc.freeze()
    gc.enable()
    try:
        is_loaded = True
        cli.main()
    except (KeyboardInterrupt, Exception):
        # A library that is interrupted as it loads may raise an error of its own.
        if not is_pressed:
            raise
        _leave()
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _leave() -> None:
    try:
        os.write(2, b"Interrupted.\n")
    finally:
        os._exit(130)


if __name__ == "__main__":
    main()
