"""A plan on a Spark DataFrame: each executor runs it on Arrow batches."""

import inspect
from collections.abc import Callable, Iterator
from typing import Any

import pyarrow as pa
from pyspark.sql.pandas.types import from_arrow_type, to_arrow_schema
from pyspark.sql.types import StructField, StructType

from ..._core.errors import Error
from ..._plan.converter import TableConverter
from ..columnar import spark_metadata
from ..columnar.metadata import MetadataFilter


def _arrow_schema(schema: Any) -> Any:
    """Later releases of Spark ask which zone to label timestamps with. No token depends on it."""
    asks_for_zone = "timezone" in inspect.signature(to_arrow_schema).parameters
    return to_arrow_schema(schema, **({"timezone": "UTC"} if asks_for_zone else {}))


def convert_spark(table: TableConverter, convert: Callable[[Any], Any], frame: Any) -> Any:
    """`convert` is a method of a plan that can be pickled, and `table` is for the same work."""
    # The schema is settled before any value is seen, so no free text in it can be found clean.
    allows = MetadataFilter(table).allows_json
    schema = StructType.fromJson(spark_metadata.revise(frame.schema.jsonValue(), {}, {}, allows))
    # An empty table shows the new types, and fails at once if the plan does not fit the columns.
    old = _arrow_schema(schema)
    empty = convert(pa.RecordBatch.from_arrays([pa.nulls(0, f.type) for f in old], schema=old))
    fields = [
        schema[new.name]
        if new == old.field(new.name)
        else StructField(new.name, from_arrow_type(new.type, True), new.nullable)
        for new in empty.schema
    ]

    def on_executor(batches: Iterator[Any]) -> Iterator[Any]:
        try:
            yield from map(convert, batches)
        except Error as error:  # a place within a batch would mislead
            raise Error(error.reason, None, error.position) from None

    return frame.mapInArrow(on_executor, StructType(fields))
