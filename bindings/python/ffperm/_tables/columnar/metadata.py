"""The metadata of a schema and its fields: structure is copied, and other text only if clean."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import pyarrow as pa

from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..._plan.names import Path, name_of
from . import pandas_metadata, spark_metadata
from .changes import Change

Metadata: TypeAlias = Mapping[bytes, bytes]

# Settings of a writer, which may change how columns are read. Each is one short word.
_SETTINGS = (
    rb"org\.apache\.spark\.(version|legacy\w+|timeZone)|"
    rb"writer\.(time\.zone|model\.name|date\.proleptic|zone\.conversion\.legacy)|"
    rb"PARQUET:field_id|parquet\.field\.id|_PL_CATEGORICAL2?|__CHAR_VARCHAR_TYPE_STRING"
)
_SETTING_VALUE = rb'[\w/.:;()"+-]{0,64}'
_WRITER = rb"[\w.-]*( version [\w.+-]*)?( \(build [\w.-]*\))?"
_EXTENSION_NAME, _EXTENSION_METADATA = b"ARROW:extension:name", b"ARROW:extension:metadata"
# Extension types whose parameters are only shapes, frequencies and reference systems.
_KNOWN_EXTENSIONS = rb"(arrow|geoarrow)\.\w+|pandas\.(period|interval)"
_ENUM_KEYS = (b"_PL_ENUM_VALUES", b"_PL_ENUM_VALUES2")
_GEO = b"geo"


def enum_categories(field: Any) -> Iterator[bytes]:
    """Polars lists those of an Enum in its field, each after its length and a semicolon."""
    for text in (value for key, value in (field.metadata or {}).items() if key in _ENUM_KEYS):
        at = 0
        while found := re.compile(rb"(\d+);").match(text, at):
            at = found.end() + int(found[1])
            yield text[found.end() : at]
        if text[at:]:
            yield text[at:]


class MetadataFilter:
    """Filter a table twice: before its values with `is_adding`, and after them for the result."""

    def __init__(self, table: TableConverter, is_adding: bool = False) -> None:
        self._table, self._is_adding = table, is_adding

    def allows(self, key: bytes, value: bytes, path: Path = (), is_replaced: bool = False) -> bool:
        """For one entry of the table, or of the field at `path`. Warns if it must go.

        That of a hidden field always goes, since it may list values that no row has.
        """
        if not self._table.converter.hides:
            return True
        if re.fullmatch(_SETTINGS, key) and re.fullmatch(_SETTING_VALUE, value):
            return True
        check = self._table.leak_check
        if self._is_adding:
            check.add_metadata(key, b"")
            if not is_replaced:
                check.add_metadata(key, value, counts_short_values=key != _EXTENSION_METADATA)
            return True
        if not is_replaced and check.is_clean(key, value):
            return True
        # A key can be a value too.
        is_shown = re.fullmatch(rb"[a-z_.:]+|[A-Z_:]+", key) and check.is_clean(key, b"")
        entry = f'the metadata "{key.decode()}"' if is_shown else "an entry of the metadata"
        owner = f' of column "{name_of(path)}"' if path else ""
        self._table.report.warn(
            f"{entry}{owner} may hold values that the output must not, so it is left out"
        )
        return False

    def allows_writer(self, created_by: bytes) -> bool:
        """Readers work round the faults of a writer by its name, so the usual form always stays."""
        return bool(re.fullmatch(_WRITER, created_by)) or self.allows(b"created_by", created_by)

    def allows_json(self, key: str, value: Any, path: Path = (), is_replaced: bool = False) -> bool:
        return self.allows(
            key.encode(errors="replace"), json.dumps(value).encode(), path, is_replaced
        )

    def clean_field(self, field: Any, path: Path, is_replaced: bool) -> Any:
        """The same object if nothing is left out. An Enum's list is checked as categories."""
        old = field.metadata or {}
        new = {
            key: value
            for key, value in old.items()
            if key not in (_EXTENSION_NAME, _EXTENSION_METADATA)
            and not (is_replaced and key.startswith(b"_PL_"))
            and (key in _ENUM_KEYS or self.allows(key, value, path, is_replaced))
        }
        if self._allows_extension(field, path):
            new |= {key: old[key] for key in (_EXTENSION_NAME, _EXTENSION_METADATA) if key in old}
        elif isinstance(field.type, pa.ExtensionType):
            field = field.with_type(field.type.storage_type)
        return (
            field if new == old else pa.field(field.name, field.type, field.nullable, new or None)
        )

    def _allows_extension(self, field: Any, path: Path) -> bool:
        """An extension type is in the field's metadata, unless this process has registered it."""
        metadata = field.metadata or {}
        name, parameters = (
            metadata.get(_EXTENSION_NAME, b""),
            metadata.get(_EXTENSION_METADATA, b""),
        )
        if isinstance(field.type, pa.ExtensionType):
            name = field.type.extension_name.encode()
            parameters = field.type.__arrow_ext_serialize__()
        if not (name or parameters) or re.fullmatch(_KNOWN_EXTENSIONS, name):
            return True
        return self.allows(_EXTENSION_METADATA, parameters, path) and self.allows(
            _EXTENSION_METADATA, name, path
        )

    def clean_table(
        self, metadata: Metadata, old_types: Mapping[Path, Any], changes: Mapping[Path, Change]
    ) -> dict[bytes, bytes]:
        """`changes` has the leaves that are written anew or dropped, and `old_types` their types.

        Readers trust the copies of a schema over the file, so these change with it.
        """
        result = {}
        for key, value in metadata.items():
            document = parse_json(value)
            if key == pandas_metadata.KEY and pandas_metadata.is_valid(document):
                new = pandas_metadata.revise(document, old_types, changes, self.allows_json)
            elif key == spark_metadata.KEY and spark_metadata.is_valid(document):
                new = spark_metadata.revise(document, old_types, changes, self.allows_json)
            elif key == _GEO and _is_geo(document):
                new = self._revise_geo(document, changes)
            else:
                result |= {key: value} if self.allows(key, value) else {}
                continue
            if new is not None:
                result[key] = value if new == document else json.dumps(new).encode()
        return result

    def _revise_geo(self, document: dict[str, Any], changes: Mapping[Path, Change]) -> Any:
        """GeoParquet describes each column of geometries, with the box around its values."""
        hidden = {path[0] for path, change in changes.items() if change.action is not Action.KEEP}
        columns = {name: own for name, own in document["columns"].items() if name not in hidden}
        primary = document["primary_column"]
        known = {
            "columns": columns,
            "primary_column": primary if primary in columns else next(iter(columns), None),
        }
        others = {
            key: value
            for key, value in document.items()
            if key in ("version", "creator", *known) or self.allows_json(key, value)
        }
        return others | known if columns else None


def _is_geo(document: Any) -> bool:
    return isinstance(document.get("columns"), dict) and "primary_column" in document


def parse_json(text: bytes) -> dict[str, Any]:
    """Empty unless it is an object."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) else {}
