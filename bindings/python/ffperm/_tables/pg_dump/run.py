"""Converting a dump from its first statement to its last, and ending it if that fails."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..._io.atomic_output import Sinks
from ..._io.input import Source
from ..._io.messages import Failure
from ..._io.text import Block, Piece
from ..._io.threads import in_order
from ..._plan.converter import Converter
from ..._plan.match_columns import Action, ColumnMatch
from ..settings import Settings
from .column_types import Type
from .lexer import flatten, name_parts, short_name
from .reader import Reader, Statement
from .rows import CopyConverter
from .rules import Rules
from .schema import Schema, Sequence
from .sequences import move_sequence
from .statements import find_constants, find_refusal

_FIRST_COMMENT = b"--\n-- PostgreSQL database dump\n--\n\n"
_FAILED = b"ffperm failed, so this dump is incomplete"
_MAX_COLUMNS = 1600  # of a table in PostgreSQL
_STATEMENTS_IN_A_PIECE = 1000


def convert(source: Source, sinks: Sinks, converter: Converter, settings: Settings) -> None:
    settings.refuse(("output_encoding",), "a dump, which declares its encoding")
    reader = Reader(source, settings, converter.report)
    encoding = reader.client_encoding.encode()
    reader.file.rejects_header = _FIRST_COMMENT + b"SET client_encoding = '%b';\n" % encoding
    pieces = _Run(reader, converter).convert(settings.threads, source.would_wait)
    reader.file.write(pieces, sinks, None, will_be_read_back=False)


class _Step(NamedTuple):
    piece: Piece
    trailer: bytes  # what to write after it if the run then fails


class _Run:
    def __init__(self, reader: Reader, converter: Converter) -> None:
        self._reader, self._converter, self._schema = reader, converter, Schema()
        self._leak_check = converter.new_leak_check()
        self._rules = Rules(converter, self._leak_check)
        self._constants: list[bytes] = []  # those that the leak check does not have yet
        self._columns_by_sequence: dict[str, list[tuple[ColumnMatch, Type]]] = {}
        self._hidden_names: set[str] = set()  # of the columns so far
        self._unrestrict = b""  # the command that lets psql take other commands again

    def convert(self, threads: int, would_wait: Callable[[], bool]) -> Iterator[Piece]:
        """After a failure comes one more piece, which makes psql fail too."""
        trailer = self._failure_trailer(is_in_copy=False)
        try:
            for step in in_order(lambda job: job(), self._jobs(), threads, would_wait):
                trailer = step.trailer
                yield step.piece
            self._rules.check_absent_names()
        except GeneratorExit:
            raise
        except BaseException:
            yield Piece(Block(b"", 1, self._reader.encoding), trailer)
            raise

    def _failure_trailer(self, is_in_copy: bool) -> bytes:
        """A row with too many columns rolls a COPY back, where end of input would commit it."""
        return (
            (_FAILED + b"\t" * _MAX_COLUMNS + b"\n\\.\n" if is_in_copy else b"\n")
            + self._unrestrict
            + b"\\set ON_ERROR_STOP on\nDO $$BEGIN RAISE EXCEPTION '%b'; END$$;\n" % _FAILED
        )

    def _jobs(self) -> Iterator[Callable[[], _Step]]:
        pending: list[Block] = []  # statements, which go out together

        def flush(is_in_copy: bool) -> Callable[[], _Step]:
            piece = Piece(pending[0], b"".join(block.data for block in pending))
            pending.clear()
            return partial(_Step, piece, self._failure_trailer(is_in_copy))

        copy, header, is_first = None, b"", False
        for part in self._reader:
            if isinstance(part, Block):
                if copy is not None:
                    if is_first:
                        copy.warn_of_duplicate_columns(part)
                    yield partial(
                        self._convert_rows, copy, header, self._failure_trailer(True), part
                    )
                is_first = False
            elif part.tokens[:1] == ["copy"]:
                (copy, header), is_first = self._begin_copy(part), True
                pending.append(part.block)
                yield flush(is_in_copy=True)
            else:
                pending.append(part.block._replace(data=self._convert_statement(part)))
                if part.tokens == ["\\", "."] or len(pending) == _STATEMENTS_IN_A_PIECE:
                    yield flush(is_in_copy=False)
        if pending:
            yield flush(is_in_copy=False)

    def _convert_rows(
        self, copy: CopyConverter, header: bytes, trailer: bytes, block: Block
    ) -> _Step:
        piece = copy.convert(block)
        if block.encoding not in (None, "utf-8") and not piece.text.isascii():
            try:
                piece.text.decode().encode(str(block.encoding))
            except UnicodeEncodeError as error:
                line = block.line + error.object.count("\n", 0, error.start)
                raise Failure(
                    f"line {line}: a result has a character that {self._reader.client_encoding} "
                    "lacks. Dump with --encoding=UTF8, and restore into a database of UTF8"
                ) from None
        rejected = piece.rejected and header + piece.rejected + b"\\.\n"
        return _Step(piece._replace(rejected=rejected), trailer)

    def _convert_statement(self, statement: Statement) -> bytes:
        tokens = statement.tokens
        if refusal := find_refusal(tokens):
            self._converter.report.refuse_or_warn(f"line {statement.line}: {refusal}")
        self._schema.read(tokens)
        self._check_constants(statement)
        match tokens:
            case ["\\", "restrict", str(key)]:
                self._unrestrict = f"\\unrestrict {key}\n".encode()
            case ["\\", "unrestrict", _]:
                self._unrestrict = b""
            case ["\\", "connect", *_]:
                self._schema, self._columns_by_sequence = Schema(), {}
            case ["select", function, [str(name), *_]] if short_name(function) == "setval":
                if columns := self._columns_by_sequence.get(name := short_name(name[1:])):
                    sequence = self._schema.sequences.get(name, Sequence())
                    return move_sequence(statement, name, sequence, columns, self._converter)
        return statement.block.data

    def _begin_copy(self, statement: Statement) -> tuple[CopyConverter | None, bytes]:
        """Returns None if the rows are left out, and the COPY line for the file of rejects."""
        table, names = self._schema.read_copy(statement.tokens, statement.line)
        self._leak_check.add_text(b"\n".join(self._constants), self._on_leak)
        self._constants.clear()
        try:
            if (converter := self._rules.open_table(table, self._schema)) is None:
                return None, b""
            columns = {name: table.columns[name] for name in names}
            copy = CopyConverter(converter, f'table "{table.name}"', columns)
        except Failure as failure:
            place = f'line {statement.line}, table "{table.name}"'
            raise type(failure)(f"{place}: {failure.reason}") from None
        for name, match in zip(names, copy.matches, strict=True):
            declared = columns[name].type
            if match.is_hidden or match.is_json:
                self._hidden_names.add(name)
            if match.action is Action.CONVERT and (declared.is_number or not declared.name):
                for sequence in table.sequences_of(name):
                    self._columns_by_sequence.setdefault(sequence, []).append((match, declared))
        # A file of rejected rows has no schema to say whose partition this is.
        listed = ", ".join('"' + name.replace('"', '""') + '"' for name in names)
        return copy, f"\nCOPY {table.partition_root.sql_name} ({listed}) FROM stdin;\n".encode()

    def _check_constants(self, statement: Statement) -> None:
        """Policies, indexes, triggers and rules follow the rows, which are gone by then."""
        if not (text := find_constants(statement.tokens)) or not self._converter.encrypts:
            return
        self._constants.append(text)
        words = (word for word in flatten(statement.tokens) if word[0] != "'")
        names = (part for word in words for part in name_parts(word))
        if name := next((name for name in names if name in self._hidden_names), None):
            self._converter.report.warn(
                f'line {statement.line} has a constant and names column "{name}", and is copied as '
                "it is. ffperm plan lists the lines that repeat a value",
                ("constant", name),
            )

    def _on_leak(self, column: str) -> None:
        self._converter.report.warn(
            f'the schema repeats a value of column "{column}", and is copied as it is. '
            "ffperm plan lists such lines"
        )
