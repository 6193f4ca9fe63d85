"""What the command tells the user. No message holds a value or a secret."""

import sys


class Failure(Exception):
    """The command cannot go on, for the reason given."""


class UsageError(Failure):
    """The command line is at fault."""


def tell(message: str) -> None:
    if sys.stderr is not None:
        over_progress_bar = "\r\x1b[K" if sys.stderr.isatty() else ""
        print(f"{over_progress_bar}ffperm: {message}", file=sys.stderr)
