"""The `ffperm` command. Its status is 0, 1 for a failure, 2 for wrong options, or 3 for rejects."""

import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from types import FrameType
from typing import NoReturn

from .._core.errors import Error
from .._io.messages import UsageError, print_message
from .arguments import parse


class _Stopped(BaseException):
    """A signal, raised so that a partial output is removed on the way out."""


def _stop(number: int, _frame: FrameType | None) -> NoReturn:
    raise _Stopped(number)


def _die_of(number: int) -> int:
    """Ends the process by that signal, since only then does a shell stop its script too."""
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    return 128 + number


def main(argv: Sequence[str] | None = None) -> int:
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, _stop)
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
        return int(import_module(f".{arguments.module}", __name__).run(arguments) or 0)
    except _Stopped as stopped:
        return _die_of(stopped.args[0])
    except BrokenPipeError:
        return _die_of(signal.SIGPIPE)
    except Error as error:
        print_message(str(error))
        return 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        cause = error.strerror or str(error)
        print_message(cause if error.filename is None else f"{error.filename}: {cause}")
        return 1
    except MemoryError:
        print_message("out of memory")
        return 1
