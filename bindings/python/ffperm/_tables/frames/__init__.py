"""Tables in memory: pandas, Polars and Arrow. Flat frames of the first two need no PyArrow."""

from importlib import import_module
from typing import Any

from ..._core.arguments import is_instance, wrong_type
from ..._plan.converter import TableConverter

_LIBRARIES = {
    "pyarrow": (".arrow", "Table", "RecordBatch"),
    "pandas": (".pandas", "DataFrame"),
    "polars": (".polars", "DataFrame"),
}


def convert_frame(table: TableConverter, frame: Any) -> Any:
    for library, (module, *classes) in _LIBRARIES.items():
        if is_instance(frame, library, *classes):
            return import_module(module, __package__).convert(table, frame)
    raise wrong_type(
        "the table", "a DataFrame of pandas, Polars or Spark, or an Arrow table", frame
    )
