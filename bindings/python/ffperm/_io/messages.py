"""Errors and warnings for the user. No message holds a value or a secret."""

import sys

from .._core.errors import Error

HAS_LINE_BREAK = "the result holds a line break. Leave those out of the format"


class Failure(Error):
    """The work cannot go on. The reason names the place."""


class UsageError(Failure):
    """The command line is at fault."""


def describe(error: Error, place: str) -> str:
    character = "" if error.position is None else f", character {error.position + 1}"
    return f"{place}{character}: {error.reason}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def print_message(message: str) -> None:
    if sys.stderr is not None:
        over_progress_bar = "\r\x1b[K" if sys.stderr.isatty() else ""
        sys.stderr.write(f"{over_progress_bar}ffperm: {message}\n")
        sys.stderr.flush()
