"""plan: drafting a plan."""

import os
from argparse import Namespace

from .._io.atomic_output import Guard, print_lines
from .._io.messages import Failure, print_message
from .._plan.report import Report
from .draft import draft
from .file_options import settings_of
from .secret_options import files_in_use, secret_of


def run(arguments: Namespace) -> None:
    if arguments.output != "-" and os.path.isfile(arguments.output):
        raise Failure(f"{arguments.output} exists, and a draft never overwrites a file")
    lines = draft(
        arguments.input or "-",
        settings_of(arguments),
        secret_of(arguments),
        Report(print_message),
        only_identifiers=arguments.only_identifiers,
        max_rows=arguments.sample,
    )
    print_lines(lines, arguments.output, Guard(files_in_use(arguments)))
