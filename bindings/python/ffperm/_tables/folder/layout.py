"""What a folder holds: its files, the columns in their paths, and the table of each."""

import os
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple
from urllib.parse import quote, unquote

from ..._io.input import open_source
from ..._io.messages import Failure

_NULL = "__HIVE_DEFAULT_PARTITION__"
_EXTENSIONS = (
    r"(?i)(\.(c\d{3}|snappy|zstd|lz4|gz|csv|tsv|tab|psv|txt|dat|(nd)?jsonl?|parquet|pq))+$"
)
# A table format keeps a log, and only the log says which of the files are current.
_TABLE_FORMATS = {
    r"_delta_log": "a Delta table",
    r"\.hoodie": "a Hudi table",
    r"metadata/(.*\.metadata\.json(\.gz)?|version-hint\.text)": "an Iceberg table",
    r"_spark_metadata": "the output of a Spark stream",
    r"snapshot/snapshot-\d+": "a Paimon table",
}


class Member(NamedTuple):
    """A file within a folder."""

    folders: tuple[str, ...]
    name: str

    def path(self, root: str) -> str:
        return os.path.join(root, *self.folders, self.name)

    @property
    def stem(self) -> str:
        return re.sub(_EXTENSIONS, "", self.name)

    @property
    def default_table(self) -> str:
        """Its top folder, or else its own name less any part number, as in Patient.000.ndjson."""
        if self.folders and "=" not in self.folders[0]:
            return self.folders[0]
        return re.sub(r"(?<=.)\.\d+$", "", self.stem)

    def matches(self, pattern: str) -> bool:
        """Whether a plan's `files` names it, or a folder that it is in."""
        parts = (*self.folders, self.name)
        ends = range(1, len(parts) + 1)
        return any(fnmatchcase("/".join(parts[:end]), pattern.rstrip("/")) for end in ends)

    def describe(self) -> str:
        """Its path for a message, without partition values and e-mail addresses."""
        parts = (re.sub("=.*", "=...", name) for name in self.folders)
        return os.path.join(*("..." if "@" in part else part for part in (*parts, self.name)))


def partition_values(folders: tuple[str, ...]) -> dict[str, str]:
    """The columns that folders named `name=value` stand for. A null is empty."""
    pairs = (folder.split("=", 1) for folder in folders if "=" in folder)
    return {unquote(name): "" if value == _NULL else unquote(value) for name, value in pairs}


def escape_like(value: str, model: str) -> str:
    """A partition value, with the characters left unescaped that are so in the value `model`.

    PyArrow escapes nearly all that is not a letter or a digit of ASCII, and Spark only a few marks.
    """
    keeps_unicode = not model.isascii()
    safe = "".join(set(model) - {"%"})
    return "".join(c if keeps_unicode and not c.isascii() else quote(c, safe) for c in value)


def _refuse_table_format(folder: str) -> None:
    names = os.listdir(folder)
    if "toc.dat" in names:
        with open_source(os.path.join(folder, "toc.dat")):  # which refuses an archive of pg_dump
            pass
    for inner in {"metadata", "snapshot"} & set(names):
        if os.path.isdir(path := os.path.join(folder, inner)):
            names += [f"{inner}/{name}" for name in os.listdir(path)]
    for pattern, description in _TABLE_FORMATS.items():
        if any(re.fullmatch(pattern, name) for name in names):
            raise Failure(
                f"the input holds or is part of {description}, whose files may have deleted or "
                "repeated rows. Read it as a data frame, and convert that with ffperm.Plan"
            )


def list_members(root: str) -> tuple[list[Member], int]:
    """The files in order, and how many names were passed over.

    Readers of folders pass over names that begin with . or _, and so does this.
    """
    folder = os.path.realpath(root)
    while "=" in os.path.basename(folder) or os.path.basename(folder) == "data":
        folder = os.path.dirname(folder)
        if os.access(folder, os.R_OK):
            _refuse_table_format(folder)
    found = list(_walk(root, ()))
    members = [member for member in found if member is not None]
    if not members:
        raise Failure(f"{root} holds no file to convert")
    return members, len(found) - len(members)


def _walk(root: str, folders: tuple[str, ...]) -> Iterator[Member | None]:
    """None stands for a name that is passed over."""
    _refuse_table_format(os.path.join(root, *folders))
    for name in sorted(os.listdir(os.path.join(root, *folders))):
        path = os.path.join(root, *folders, name)
        if name.startswith((".", "_")) and not ("=" in name and os.path.isdir(path)):
            yield None
        elif os.path.isdir(path) and not os.path.islink(path):
            yield from _walk(root, (*folders, name))
        elif os.path.isfile(path):
            yield Member(folders, name)
        else:
            raise Failure(f"{Member(folders, name).describe()} is neither a file nor a real folder")
