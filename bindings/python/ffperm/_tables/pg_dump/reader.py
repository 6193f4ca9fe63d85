"""A dump as a stream of statements, and of the rows that follow each COPY."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..._io import text
from ..._io.encodings import count_lines, encoding_of
from ..._io.input import Source
from ..._io.messages import Failure
from ..._io.text import Block, TextFile
from ..._plan.report import Report
from ..settings import Settings
from .lexer import BadSyntax, SqlTokens, Unfinished, end_of_line, read_statement

_END_OF_ROWS = re.compile(rb"\\\.(?:\r?\n|\Z)")
_LAST_COMMENT = re.compile(rb"-- PostgreSQL database (?:cluster )?dump complete")
_CUT_SHORT = "the dump is cut short, so pg_dump may have failed"
# Python's names for those of PostgreSQL's encodings that it reads and writes back byte for byte.
_ENCODINGS = {
    **{"UTF8": "utf-8", "SQL_ASCII": "utf-8", "KOI8R": "koi8-r", "KOI8U": "koi8-u"},
    **{f"LATIN{number}": f"latin{number}" for number in range(1, 11)},
    **{f"ISO_8859_{number}": f"iso8859-{number}" for number in range(5, 9)},
    **{f"WIN{number}": f"cp{number}" for number in (866, 874, *range(1250, 1259))},
}


class Statement(NamedTuple):
    block: Block  # from the end of the last statement, so with the comments in between
    line: int  # where it starts, after those comments
    tokens: SqlTokens  # none for the comments at the end of a block


class Reader:
    """Yields each Statement. After a COPY come its rows in Blocks, and then the statement `\\.`."""

    def __init__(self, source: Source, settings: Settings, report: Report) -> None:
        declared = re.search(rb"(?m)^SET client_encoding = '(\w+)';", source.head)
        self.client_encoding = declared[1].decode() if declared else "UTF8"
        self._is_encoding_named = settings.read.encoding is not None
        encoding = settings.read.encoding or _ENCODINGS.get(self.client_encoding.upper(), "utf-8")
        self.file = TextFile(source, encoding, report.warn)
        self.encoding = encoding_of(source.head, encoding)
        self._blocks = self.file.blocks()
        self._block, self._at, self._line = Block(b"", 1, self.encoding), 0, 1
        self._has_escapes = False
        # A file of rejected rows is a dump too, and has neither this comment nor the last one.
        self._awaits_last_comment = b"\n-- Dumped by pg_dump" in source.head

    def __iter__(self) -> Iterator[Statement | Block]:
        is_complete = False
        while self._at < len(self._block.data) or self._read_more():
            statement = self._read_statement()
            if _LAST_COMMENT.search(statement.block.data):
                is_complete = True
            elif statement.tokens[:1] not in ([], ["\\"]):
                is_complete = False
            self._follow_settings(statement)
            yield statement
            if statement.tokens[:1] == ["copy"]:
                yield from self._read_rows()
        if self._awaits_last_comment and not is_complete:
            raise Failure(
                f'the line "-- PostgreSQL database dump complete" is missing: {_CUT_SHORT}'
            )

    def _take(self, end: int) -> Block:
        taken = self._block._replace(data=self._block.data[self._at : end], line=self._line)
        self._at = end
        if end < len(self._block.data):  # otherwise the next block knows its line
            self._line += count_lines(taken.data)
        return taken

    def _read_more(self) -> bool:
        """At least doubles what is unread, since a statement is scanned again from its start."""
        rest = data = self._block.data[self._at :]
        while len(data) <= 2 * len(rest) and (block := next(self._blocks, None)):
            self._line = self._line if data else block.line
            data += block.data
        self._block, self._at = self._block._replace(data=data), 0
        return len(data) > len(rest)

    def _read_statement(self) -> Statement:
        while True:
            data = self._block.data
            try:
                tokens, start, end = read_statement(data, self._at, self._has_escapes)
                break
            except BadSyntax as fault:
                raise Failure(f"line {self._line_at(fault.args[1])}: {fault.args[0]}") from None
            except Unfinished:
                place = f"line {self._line}"
                if len(data) - self._at > text.MAX_ROW_BYTES:
                    limit = f"{text.MAX_ROW_BYTES:,} bytes"
                    raise Failure(f"{place}: the next statement is over {limit}") from None
                if not self._read_more():
                    raise Failure(
                        f"{place}: the next statement does not end: {_CUT_SHORT}"
                    ) from None
        line = self._line_at(start)
        if tokens[:1] == ["copy"]:
            if data[end : end_of_line(data, end)].strip():
                raise Failure(f"line {line}: text follows COPY on its line")
            end = end_of_line(data, end)
        return Statement(self._take(end), line, tokens)

    def _line_at(self, offset: int) -> int:
        return self._line + count_lines(self._block.data[self._at : offset])

    def _read_rows(self) -> Iterator[Statement | Block]:
        while self._at < len(self._block.data) or self._read_more():
            data, start = self._block.data, self._at
            for mark in _END_OF_ROWS.finditer(data, start):
                if mark.start() == start or data[mark.start() - 1] == ord("\n"):
                    if mark.start() > start:
                        yield self._take(mark.start())
                    last = self._take(mark.end())
                    yield Statement(last, last.line, ["\\", "."])
                    return
            if not data.endswith(b"\n"):
                # Half a row would be reported as a bad value, or rejected.
                if len(data) - start > text.MAX_ROW_BYTES or not self._read_more():
                    break
                continue
            yield self._take(len(data))
        raise Failure(f"the rows of the last COPY do not end: {_CUT_SHORT}")

    def _follow_settings(self, statement: Statement) -> None:
        match statement.tokens:
            case ["set", "standard_conforming_strings", _, str(value)]:
                self._has_escapes = value.lstrip("'") == "off"
            case ["set", "client_encoding", _, str(value)] if not self._is_encoding_named:
                if value[1:] != self.client_encoding or value[1:].upper() not in _ENCODINGS:
                    raise Failure(
                        f"line {statement.line}: this client_encoding is unsupported, or differs "
                        "from the one at the start of the dump. Dump with --encoding=UTF8"
                    )
