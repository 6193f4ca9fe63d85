"""JSON within text cells, so that a plan's paths reach inside. Every container calls this."""

from collections.abc import Sequence

from ..._plan.convert_batch import BatchResult, Field, convert_batch
from ..._plan.converter import TableConverter


def convert_fields(table: TableConverter, row_count: int, fields: Sequence[Field]) -> BatchResult:
    """As `convert_batch`. A field whose match `is_json` also gets a result: its rewritten cells."""
    return convert_batch(table, row_count, fields)
