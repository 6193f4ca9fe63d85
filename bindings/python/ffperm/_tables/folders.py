"""A folder of files as one table. A folder named `name=value` is a column of the files within."""

import os
import stat
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote

from .._errors import Error
from .._strings import Strings
from .binding import Plain, fate_of, lookup_by_spelling, unlisted
from .files import Paths, convert_file
from .job import Column, Job
from .messages import Failure, UsageError, counted
from .names import folded
from .settings import Settings
from .step import convert_cells

_NULL = "__HIVE_DEFAULT_PARTITION__"


class Member(NamedTuple):
    folders: tuple[str, ...]
    name: str

    def path(self, root: str) -> str:
        return os.path.join(root, *self.folders, self.name)


def partitions(folders: tuple[str, ...]) -> dict[str, str]:
    pairs = (folder.split("=", 1) for folder in folders if "=" in folder)
    return {unquote(name): "" if value == _NULL else unquote(value) for name, value in pairs}


def members(root: str, skipped: list[str], folders: tuple[str, ...] = ()) -> Iterator[Member]:
    """In order. Readers of folders pass over names that begin with . or _, and so does this."""
    for name in sorted(os.listdir(os.path.join(root, *folders))):
        path = os.path.join(root, *folders, name)
        if name.startswith((".", "_")) and not ("=" in name and os.path.isdir(path)):
            skipped.append(name)
        elif os.path.isdir(path) and not os.path.islink(path):
            yield from members(root, skipped, (*folders, name))
        elif os.path.isfile(path):
            yield Member(folders, name)
        else:
            raise Failure(f"{_shown(Member(folders, name))} is neither a file nor a real folder")


def _shown(member: Member) -> str:
    """The path without the values in it."""
    hidden = (name.partition("=")[0] + "=..." if "=" in name else name for name in member.folders)
    return os.path.join(*hidden, member.name)


def check_path(job: Job, paths: Paths) -> None:
    """The folders above what is converted stay as they are, whatever they name."""
    inputs, outputs = (
        partitions(tuple(os.path.realpath(path).split(os.sep))) if path != "-" else {}
        for path in (paths.input, paths.output)
    )
    for name, value in inputs.items():
        if folded(name) not in map(folded, job.converted_names) or not job.hides:
            continue
        advice = "To convert that too, give --input the folder above"
        if outputs.get(name) == value:
            raise Failure(f'the output\'s path would hold a value of column "{name}". {advice}')
        job.tell_once(f'the input\'s path holds a value of column "{name}". {advice}')


def _converted_folder(job: Job, folder: str, outside: dict[str, str]) -> str:
    spelled, equals, _ = folder.partition("=")
    name = unquote(spelled)
    lookups = [lookup_by_spelling(rules) for rules in job.sides]
    fate = fate_of((name,), job, lookups) if equals else Plain.KEEP
    if fate is Plain.UNLISTED:
        raise unlisted(f'the folders\' column "{name}"')
    if fate is Plain.DROP:
        raise Failure(f'column "{name}" is in the names of folders, so it cannot be dropped')
    if not isinstance(fate, Column) or not outside[name]:
        return folder
    if any(tweak not in outside for tweak in fate.tweak_columns):
        raise Failure(f'column "{name}" is in the names of folders, so its tweak must be too')
    tweaks = {tweak: Strings.of([outside[tweak]]) for tweak in fate.tweak_columns}
    try:
        converted = convert_cells(job, fate, Strings.of([outside[name]]), tweaks)
    except Error as error:
        raise Failure(f'the value of the folders\' column "{name}": {error.reason}') from None
    if converted.refused.any():
        raise Failure(f'the value of the folders\' column "{name}" is not in its format')
    return f"{spelled}={quote(converted.cells.text(0), safe='')}"


def _is_within(path: str, folder: str) -> bool:
    path, folder = os.path.realpath(path), os.path.realpath(folder)
    return os.path.commonpath([path, folder]) == folder


def convert_folder(job: Job, paths: Paths, settings: Settings) -> None:
    if paths.output == "-" or os.path.isfile(paths.output):
        raise UsageError("the input is a folder, so --output must name one too")
    roots = [paths.input, paths.output, *filter(None, [paths.rejects])]
    if any(_is_within(a, b) for i, a in enumerate(roots) for b in roots[:i] + roots[i + 1 :]):
        raise UsageError("the folders of --input, --output and --rejects must lie apart")
    skipped: list[str] = []
    sources = list(members(paths.input, skipped))
    if not sources:
        raise Failure(f"{paths.input} holds no file to convert")
    targets = []
    for member in sources:  # all before any is written, since a path may be refused
        outside = partitions(member.folders)
        folders = tuple(_converted_folder(job, folder, outside) for folder in member.folders)
        targets.append(member._replace(folders=folders))
    if os.path.isdir(paths.output) and set(members(paths.output, [])) - set(targets):
        raise Failure(f"{paths.output} holds other files, which would pass for part of the table")
    if skipped:
        job.tell_once(f"left out {counted(len(skipped), 'name')} beginning with . or _")
    for source, target in zip(sources, targets, strict=True):
        for depth in range(len(source.folders) + 1):
            model = os.stat(os.path.join(paths.input, *source.folders[:depth]))
            made = os.path.join(paths.output, *target.folders[:depth])
            os.makedirs(made, stat.S_IMODE(model.st_mode) | stat.S_IRWXU, exist_ok=True)
        rejects = paths.rejects and source.path(paths.rejects)
        own = Paths(source.path(paths.input), target.path(paths.output), rejects, paths.protected)
        try:
            convert_file(job, own, settings._replace(outside=partitions(source.folders)))
        except Failure as failure:
            reason = str(failure).replace(own.output, "the output")
            raise type(failure)(f"{_shown(source)}: {reason}") from None
        except OSError as error:
            raise Failure(f"{_shown(source)}: {error.strerror}") from None
