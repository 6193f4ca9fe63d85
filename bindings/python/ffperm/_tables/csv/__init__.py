"""CSV and TSV. Only the converted cells change: every other byte is copied."""

from collections.abc import Iterator
from itertools import chain

from ..job import Job
from ..settings import Settings
from ..text import Block, TextFile
from .header import find_header, read_head
from .rows import whole_rows
from .table import Table


def convert_csv(file: TextFile, job: Job, settings: Settings) -> None:
    blocks: Iterator[Block] = file.blocks()
    head = read_head(blocks, settings.header_line)
    header = find_header(head, job, settings)
    table = Table(header, job, settings)
    file.heading = head.data[header.row.start : header.row.end]
    body = head._replace(data=head.data[header.row.start :], line=header.row.line)
    file.convert(table.convert, whole_rows(chain([body], blocks), header.dialect))
