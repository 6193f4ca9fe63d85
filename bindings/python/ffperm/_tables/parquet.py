"""Converting named columns of a Parquet file, a batch of rows at a time."""

import re
from argparse import Namespace
from collections.abc import Iterator
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from .._decimals import integer_bounds
from .._errors import Error
from .conversion import Conversion, describe
from .messages import Failure
from .names import indexes_of
from .progress import progress

_BATCH_ROWS = 2**17
_BATCH_BYTES = 2**25
_TEXT = (pa.string(), pa.large_string(), pa.string_view())
_ISO_DATES = "date:[^,]*"
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "LZO": "SNAPPY", "UNKNOWN": "SNAPPY"}
# Other programs' copies of the schema, which they would trust over a column's real type.
_SCHEMA_COPIES = (b"pandas", b"org.apache.spark.sql.parquet.row.metadata")


def _plain(kind: Any) -> Any:
    return kind.value_type if pa.types.is_dictionary(kind) else kind


def _result_type(field: Any, conversion: Conversion) -> Any:
    kind = _plain(field.type)
    if pa.types.is_integer(kind) and integer_bounds(conversion.spec):
        try:
            kind = conversion(pa.array([], kind)).type
        except Error:
            raise Failure(f'column "{field.name}": the range needs over 64 bits') from None
    elif pa.types.is_date32(kind) and re.fullmatch(_ISO_DATES, conversion.spec):
        return kind
    elif kind not in (*_TEXT, pa.null()):
        raise Failure(
            f'column "{field.name}" is of type {kind}, which cannot hold its tokens: store it '
            "as strings. Integers can take int, and dates can take date with no layout"
        )
    # With a tweak for each row, a later batch may need wider indices than the first.
    return pa.dictionary(pa.int32(), kind) if pa.types.is_dictionary(field.type) else kind


def _as_text(column: Any) -> tuple[Any, Any]:
    """The column as strings with a null for each empty one, and as strings."""
    text = column.cast(pa.large_string())
    return pc.if_else(pc.equal(text, ""), None, text), text


def _convert(column: Any, kind: Any, conversion: Conversion, tweaks: Any) -> Any:
    if pa.types.is_null(kind):
        return column
    values, text = _as_text(column)
    results = pc.coalesce(conversion(values, tweaks), text).cast(_plain(kind))
    return results.dictionary_encode() if pa.types.is_dictionary(kind) else results


def _tweaks(column: Any, name: str) -> Any:
    """As text, which is how a CSV file of the same table would hold them."""
    kind = _plain(column.type)
    if "binary" in str(kind):
        return column
    if not (kind in _TEXT or pa.types.is_integer(kind) or pa.types.is_date32(kind)):
        raise Failure(f'column "{name}" is of type {kind}: a tweak is text, an integer or a date')
    return _as_text(column)[0]


def _batches(file: Any, columns: list[str] | None = None) -> Iterator[Any]:
    for index in range(file.num_row_groups):
        group = file.metadata.row_group(index)
        rows = _BATCH_BYTES * group.num_rows // max(group.total_byte_size, 1)
        yield from file.iter_batches(max(1, min(rows, _BATCH_ROWS)), [index], columns)


def _open(source: BinaryIO, int96_unit: str) -> Any:
    return pq.ParquetFile(
        source, buffer_size=2**20, pre_buffer=False, coerce_int96_timestamp_unit=int96_unit
    )


def _int96_unit(source: BinaryIO, paths: list[str]) -> str:
    """As nanoseconds, a legacy timestamp wraps after 2262; as microseconds, it may lose digits."""
    micro_exact = nano_exact = True
    readers = (_batches(_open(source, unit), paths) for unit in ("us", "ns"))
    for micro, nano in zip(*readers, strict=True):
        micro_exact = micro_exact and micro.cast(nano.schema, safe=False).equals(nano)
        if nano_exact:
            try:
                micro.cast(nano.schema)
            except pa.ArrowInvalid:
                nano_exact = False
    if not (micro_exact or nano_exact):
        raise Failure("INT96 timestamps with both nanoseconds and far-off years cannot be copied")
    return "us" if micro_exact else "ns"


def _compression(file: Any) -> str:
    codec = file.metadata.row_group(0).column(0).compression if file.num_row_groups else "SNAPPY"
    return str(_CODECS.get(codec, codec))


def _output_schema(schema: Any, indexes: list[int], conversions: list[Conversion]) -> Any:
    metadata = schema.metadata or {}
    for index, conversion in zip(indexes, conversions, strict=False):
        field = schema.field(index)
        kind = _result_type(field, conversion)
        if _plain(kind) != _plain(field.type):
            metadata = {key: value for key, value in metadata.items() if key not in _SCHEMA_COPIES}
        schema = schema.set(index, field.with_type(kind))
    return schema.with_metadata(metadata)


def _rewrite(
    source: BinaryIO, output: BinaryIO, conversions: list[Conversion], arguments: Namespace
) -> None:
    file = _open(source, "ns")
    if int96 := [column.path for column in file.schema if column.physical_type == "INT96"]:
        file = _open(source, _int96_unit(source, int96))
    names = [name for name, _ in arguments.columns]
    tweak_names = [] if arguments.tweak_column is None else [arguments.tweak_column]
    indexes = indexes_of(names + tweak_names, file.schema_arrow.names)
    schema = _output_schema(file.schema_arrow, indexes, conversions)
    options = {"compression": _compression(file), "use_deprecated_int96_timestamps": bool(int96)}
    sink = _Sink(output)
    with (
        pq.ParquetWriter(sink, schema, **options) as writer,
        progress(file.metadata.num_rows, "rows", output) as report,
        sink,
    ):
        done = 0
        for batch in _batches(file):
            columns = batch.columns
            tweaks = _tweaks(columns[indexes[-1]], *tweak_names) if tweak_names else None
            for name, at, conversion in zip(names, indexes, conversions, strict=False):
                try:
                    columns[at] = _convert(columns[at], schema.types[at], conversion, tweaks)
                except Error as error:
                    place = f'row {done + (error.index or 0) + 1}, column "{name}"'
                    raise Failure(describe(error, place)) from None
            writer.write_batch(pa.RecordBatch.from_arrays(columns, schema=schema))
            done += batch.num_rows
            report(done)


class _Sink:
    """Drops what follows a failure, since a footer would make part of a table look whole."""

    closed = False

    def __init__(self, output: BinaryIO) -> None:
        self._output: BinaryIO | None = output

    def write(self, data: bytes) -> None:
        if self._output is not None:
            self._output.write(data)

    def __enter__(self) -> None:
        pass

    def __exit__(self, failure: object, *_: object) -> None:
        if failure is not None:
            self._output = None


def convert_parquet(
    source: BinaryIO, output: BinaryIO, conversions: list[Conversion], arguments: Namespace
) -> None:
    try:
        _rewrite(source, output, conversions, arguments)
    except pa.ArrowException as error:
        raise Failure(f"the Parquet file cannot be read: {error}") from None
