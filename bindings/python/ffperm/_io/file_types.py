"""Telling what a file holds from its first bytes and its name."""

import re
from enum import Enum

from .encodings import MARK, encoding_of
from .messages import Failure


class FileType(Enum):
    CSV = "CSV"
    JSON = "JSON"
    PARQUET = "Parquet"
    PG_DUMP = "a PostgreSQL dump"

    @staticmethod
    def of_name(path: str) -> "FileType | None":
        found = re.search(r"\.(\w+)$", path.lower().removesuffix(".gz"))
        return _SUFFIXES.get(found[1]) if found else None


_SUFFIXES = {
    **dict.fromkeys(("csv", "tsv"), FileType.CSV),
    **dict.fromkeys(("json", "jsonl", "ndjson"), FileType.JSON),
    **dict.fromkeys(("parquet", "pq"), FileType.PARQUET),
    "sql": FileType.PG_DUMP,
}

_USE_PLAN = "load it as a data frame and use ffperm.Plan, or save it as Parquet"
# The files that are not read, by a pattern for their first bytes: what each is, and what to do.
_OTHER_BINARY_FILES = {
    rb"PK\x03\x04": "a workbook or a zip archive: save or unpack it as CSV",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook: save it as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed: pipe it through zstdcat",
    rb"\xfd7zXZ": "compressed: pipe it through xzcat",
    rb"BZh[1-9]1AY&SY": "compressed: pipe it through bzcat",
    rb"\x04\x22\x4d\x18": "compressed: pipe it through lz4cat",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive: unpack it",
    rb"ARROW1\0|FEA1.*\0|\xff{4}.{2}\0\0": f"an Arrow file: {_USE_PLAN}",
    rb"ORC[\0-\x08\n\x11].*\0": f"an ORC file: {_USE_PLAN}",
    rb"Obj\x01": f"an Avro file: {_USE_PLAN}",
    rb"SQLite format 3\0|.{8}DUCK.*\0": "a database: export its tables as CSV",
    rb"PARE.*\0": "Parquet with its own encryption, which cannot be read",
    rb"PGDMP[\0-\x08]": "an archive of pg_dump: pipe it through pg_restore -f -",
    rb"toc\.dat\0.{249}ustar": "an archive of pg_dump: pipe it through pg_restore -f -",
    rb"(?=.*\0).{257}ustar": "a tar archive: unpack it, and give the folder",
    rb"%PDF-\d": "a PDF document, and no table",
}
_EXPORT_TABLES = "export each table as CSV, or as tab-separated text with backslash escapes"
_SQL_COMMENTS = r"(?:\s|--[^\n]*\n|/\*[^*]*\*/;?)*"
_OTHER_TEXT_FILES = {
    r"(?:/\*M![^\n]*\n)?\s*-- (?:MySQL|MariaDB|phpMyAdmin SQL) [Dd]ump": (
        f"an SQL dump of MySQL: {_EXPORT_TABLES}"
    ),
    _SQL_COMMENTS + r"(?i:(?:CREATE|DROP) (?:TABLE|DATABASE|SCHEMA) [^\n,;]+(?:\(|;?\r?\n)"
    r"|INSERT INTO [^\n,;]+(?:\(|VALUES)|PRAGMA \w+ ?=|COPY [^\n]+ FROM stdin"
    r"|(?:BEGIN(?: TRANSACTION)?|USE [^\s;]+|SET [^\n,;]+);\r?\n(?![^\n]*;[^\n]*;))": (
        f"an SQL dump, and only those of pg_dump are read: {_EXPORT_TABLES}"
    ),
    r"\s*<(?:\?xml |!DOCTYPE |html\b|table\b)": "XML or HTML: save its table as CSV or JSON",
}
_JSON_START = r'\s*(?:null\s+)*(?:\{\s*["}]|\[\s*(?:\{\s*["}]|null\s*[,\]]|\]\s*$))'


def is_parquet(head: bytes) -> bool:
    return head.startswith(b"PAR1") and b"\0" in head


def refuse_other_binary_files(head: bytes) -> None:
    for pattern, description in _OTHER_BINARY_FILES.items():
        if re.match(pattern, head, re.DOTALL):
            raise Failure(f"the input is {description}")


def detect_type(head: bytes, path: str) -> FileType:
    """Refuses text of a kind that is not read. What is nothing else is CSV."""
    if is_parquet(head):
        return FileType.PARQUET
    text = head.decode(encoding_of(head, None) or "utf-8", "replace").lstrip(MARK)
    if re.match(r"--\r?\n-- PostgreSQL database (?:cluster )?dump\r?\n", text):
        return FileType.PG_DUMP
    for pattern, description in _OTHER_TEXT_FILES.items():
        if re.match(pattern, text):
            raise Failure(f"the input is {description}")
    is_json = FileType.of_name(path) is FileType.JSON or re.match(_JSON_START, text)
    return FileType.JSON if is_json else FileType.CSV
