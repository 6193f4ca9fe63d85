"""The metadata of a schema and its fields: structure is copied, and other text only if clean."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import pyarrow as pa

from ..._plan.match_columns import Action
from ..._plan.names import Path
from . import pandas_metadata, spark_metadata
from .changes import Change
from .checks import EXTENSION_METADATA, EntryFilter

Metadata: TypeAlias = Mapping[bytes, bytes]

_WRITER = rb"[\w.-]*( version [\w.+-]*)?( \(build [\w.-]*\))?"
_EXTENSION_NAME = b"ARROW:extension:name"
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


class MetadataFilter(EntryFilter):
    """For Arrow's schemas and fields."""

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
            if key not in (_EXTENSION_NAME, EXTENSION_METADATA)
            and not (is_replaced and key.startswith(b"_PL_"))
            and (key in _ENUM_KEYS or self.allows(key, value, path, is_replaced))
        }
        if self._allows_extension(field, path):
            new |= {key: old[key] for key in (_EXTENSION_NAME, EXTENSION_METADATA) if key in old}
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
            metadata.get(EXTENSION_METADATA, b""),
        )
        if isinstance(field.type, pa.ExtensionType):
            name = field.type.extension_name.encode()
            parameters = field.type.__arrow_ext_serialize__()
        if not (name or parameters) or re.fullmatch(_KNOWN_EXTENSIONS, name):
            return True
        return self.allows(EXTENSION_METADATA, parameters, path) and self.allows(
            EXTENSION_METADATA, name, path
        )

    def clean_table(
        self, metadata: Metadata, old_types: Mapping[Path, Any], changes: Mapping[Path, Change]
    ) -> dict[bytes, bytes]:
        """`changes` has the leaves that are written anew or dropped. `old_types` has every leaf.

        Readers trust the copies of a schema over the file, so these change with it.
        """
        result: dict[bytes, bytes] = {}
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
