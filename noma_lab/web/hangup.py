"""What SIGHUP means. To gunicorn it is an order to reload, but a closing terminal sends it too."""

import os
import signal
import time
from typing import Any

_CLOSING_S = 0.5
"""Some terminals send the signal first, and close a moment later."""


def install(arbiter: Any, reloads: bool) -> None:
    """Stop gunicorn's master on SIGHUP, or, if it ``reloads``, only when its terminal has gone.

    Call it before gunicorn sets its handlers, which hide that ``nohup`` asked to outlive the terminal.
    """
    nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    had_terminal, reload = _has_terminal(), arbiter.handle_hup

    def hang_up() -> None:
        if not nohup and (not reloads or (had_terminal and _terminal_closes())):
            arbiter.handle_int()
        elif reloads:
            reload()

    arbiter.handle_hup = hang_up


def leave_to_master() -> None:
    """In a worker: the shell signals the whole process group, and the master decides for all."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)


def _has_terminal() -> bool:
    try:
        os.close(os.open(os.ctermid(), os.O_RDONLY | os.O_NONBLOCK))
    except OSError:
        return False
    return True


def _terminal_closes() -> bool:
    if _has_terminal():
        time.sleep(_CLOSING_S)
    return not _has_terminal()
