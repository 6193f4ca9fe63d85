"""From scanned JSON to the fields that a plan converts, and from their results to edits."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ... import _scan
from ..._arrays.driver import Converted, Numerals, Outcome
from ..._arrays.strings import Mask, Offsets, Strings
from ..._core.errors import Error
from ..._core.info import Kind
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, needs_cells
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, ColumnMatch
from ..._plan.names import Path, name_of
from ..._plan.prefixes import prefix_sizes
from .paths import Node, PlannedPaths
from .records import CellText, FileText, Json, Records, Visit

_IN_MAP = -1  # as a member_start


class Editor:
    """For one block or one batch of cells. Convert its `fields`, and then ask for the edits."""

    def __init__(
        self, table: TableConverter, text: FileText | CellText, paths: PlannedPaths
    ) -> None:
        self._table, self._shapes = table, paths.shapes
        self.records = records = Records(text, paths)
        self.is_refused: Mask = records.is_faulty.copy()  # for each record
        self.fields: list[Field] = []
        self._values: list[Offsets] = []  # of each field
        self._dropped: list[Offsets] = []
        self._blanked: list[Offsets] = []
        if isinstance(text, CellText) and records.fault and not table.converter.rejects_rows:
            index = int(text.indexes[np.argmax(records.is_faulty)])
            field = paths.describe_field(records.fault_path)
            self._raise(index, field, f"it is not valid JSON: {records.fault}")
        for number, (path, node) in enumerate(zip(paths.paths, paths.nodes, strict=True)):
            if (values := records.at(number)).size:
                self._add(path, node, values, is_record=number == 0)

    def _raise(self, index: int, field: str, reason: str) -> None:
        """For the cell with this index. An error in a frame carries its row."""
        assert isinstance(self.records.text, CellText)
        cells = self.records.text.cells
        if cells.describe_place is None:
            raise Error(f'column "{name_of(cells.path)}"{field}: {reason}', int(cells.rows[index]))
        raise Failure(f"{cells.describe_place(index)}{field}: {reason}")

    def _refuse(self, values: Offsets, path: Path, cause: str) -> None:
        records = self.records
        self.is_refused[records.record[values]] = True
        if not values.size or self._table.converter.rejects_rows:
            return
        reason = f"it is of the type {Json(records.kind[values[0]]).name.lower()}, {cause}"
        if isinstance(text := records.text, CellText):
            field = f', field "{name_of(path)}"' if path != text.cells.path else ""
            self._raise(int(text.indexes[records.record[values[0]]]), field, reason)
        raise Failure(f"{records.describe_place(values[0], path)}: {reason}")

    def _add(self, path: Path, node: Node, values: Offsets, is_record: bool) -> None:
        match, kinds = node.match, self.records.kind[values]
        if node.expected:  # whose contents have paths of their own
            is_expected = (kinds == Json.ARRAY) & (Visit.ARRAYS in node.expected)
            is_expected |= (kinds == Json.OBJECT) & (node.expected != Visit.ARRAYS)
            is_expected |= kinds <= Json.EMPTY
            values, kinds = values[~is_expected], kinds[~is_expected]
        if match.is_json and not is_record:
            self._add_field(path, match, values[kinds == Json.STRING])
            self._check_json_value(path, node, values[kinds > Json.EMPTY], Json.STRING)
        elif match.is_json:
            self._check_json_value(path, node, values[kinds > Json.EMPTY], None)
        elif match.action is Action.CONVERT:
            self._add_converted(path, match, values)
        else:
            if needs_cells(self._table, match):
                self._add_field(path, match, values[kinds == Json.STRING])
                self._add_field(path, match, values[kinds == Json.NUMBER])
            if match.is_hidden and not node.is_within_removed:
                self._add_removed(path, match, values)
            elif match.action is Action.UNLISTED or node.hides_fields:
                self._refuse_shape(path, node, values[kinds > Json.EMPTY])

    def _refuse_shape(self, path: Path, node: Node, values: Offsets) -> None:
        """What is not the expected container could hold a hidden field, or be one."""
        _, starts, ends = self.records.spans(values)
        values = values[(self.records.kind[values] != Json.STRING) | (ends - starts > len('""'))]
        cause = (
            f"where the plan expects an {'array' if node.expected == Visit.ARRAYS else 'object'}"
        )
        if values.size and path and not node.match.is_json and self._holds_json(values[:1])[0]:
            cause += f'. If it holds JSON, add "{name_of(path)}" to the plan\'s json'
        self._refuse(values, path, cause)

    def _holds_json(self, values: Offsets) -> Mask:
        """Marks the strings that begin like an object or an array."""
        texts = self.records.contents(values)
        starts, ends = _scan.strip(texts.spans())
        firsts = texts.data, starts, np.minimum(starts + 1, ends)
        begins_so = _scan.among(firsts, Strings.of(["{", "["]).spans(), False)
        return np.asarray(begins_so & (self.records.kind[values] == Json.STRING))

    def _check_json_value(self, path: Path, node: Node, values: Offsets, but: Json | None) -> None:
        """A column in the plan's json may hold a scalar, which has no fields, if it is kept."""
        values = values[self.records.kind[values] != but] if but else values
        is_scalar, is_kept = self.records.kind[values] < Json.ARRAY, self._shapes.keeps(path)
        if node.hides_fields:
            self._refuse_shape(path, node, values[~is_scalar | self._holds_json(values)])
        elif node.expected and not is_kept:
            self._refuse_shape(path, node, values[~is_scalar])
        if not is_kept:
            cause = f'and has no fields. To leave such values in clear, keep "{name_of(path)}" too'
            self._refuse(values[is_scalar], path, cause)

    def _add_removed(self, path: Path, match: ColumnMatch, values: Offsets) -> None:
        is_dropped = match.action is Action.DROP
        if (is_dropped or path[-1] == "key") and (
            self.records.member_start[values] == _IN_MAP
        ).any():
            raise Failure(
                f'"{name_of(path)}" cannot be removed from an object: convert its keys, and '
                "convert or blank its values"
            )
        (self._dropped if is_dropped else self._blanked).append(values)

    def _add_converted(self, path: Path, match: ColumnMatch, values: Offsets) -> None:
        conversion = self._table.converter.conversion(match.old, match.new)
        cipher, kinds = conversion.source or conversion.target, self.records.kind[values]
        assert cipher is not None
        info = cipher._info
        reads = info.gives if conversion.source else info.takes
        takes_numbers = reads in (Kind.INTEGER, Kind.DECIMAL) or (
            reads is Kind.DIGITS and not info.may_gain_leading_zero
        )
        is_text = (kinds == Json.STRING) | (kinds <= Json.EMPTY)
        is_number = (kinds == Json.NUMBER) & takes_numbers
        if (wrong := values[~is_text & ~is_number]).size:
            advice = {
                Json.NUMBER: ". The formats int and number take numbers",
                Json.ARRAY: f'. Name its items, as "{match.name}[]"',
            }.get(self.records.kind[wrong[0]], "")
            self._refuse(wrong, path, f"which the format {info.format} cannot keep{advice}")
        if path[-2:] == (None, "key"):
            self._check_keys(path, values[self.records.member_start[values] == _IN_MAP])
        self._add_field(path, match, values[is_text])
        self._add_field(path, match, values[is_number])

    def _check_keys(self, path: Path, keys: Offsets) -> None:
        """Of an object that is one entry and no map, the real key would stay in clear."""
        words = Strings.of(['"key"', '"value"']).spans()
        found = _scan.among(self.records.spans(keys), words, False)
        if (pairs := keys[:-1][found[:-1] & found[1:]]).size:
            self._table.report.refuse_or_warn(
                f'{self.records.describe_place(pairs[0], path)}: the object has the fields "key" '
                'and "value", so it may be an ordinary object and not a map. If so, remove '
                '"[]." from their names'
            )

    def _add_field(self, path: Path, match: ColumnMatch, values: Offsets) -> None:
        """Requires that all are numbers, or that none is."""
        if not values.size:
            return
        records, text = self.records, self.records.text
        texts = records.contents(values)
        is_in_frame = isinstance(text, CellText) and text.cells.describe_place is None
        cells = Cells(
            path,
            Numerals(texts) if records.kind[values[0]] == Json.NUMBER else texts,
            records.rows(values),
            None if is_in_frame else lambda at: records.describe_place(values[at], path),
        )
        self.fields.append(Field(match, cells))
        self._values.append(values)

    def make_edits(self, results: Sequence[Converted | None]) -> list[Any]:
        """For `_scan.splice`, from the results of `fields`. Completes `is_refused`."""
        edits = list(self._removals())
        for field, values, result in zip(self.fields, self._values, results, strict=True):
            if result is None:
                continue
            self.is_refused[self.records.record[values[result.outcomes == Outcome.REFUSED]]] = True
            changed = np.flatnonzero(result.outcomes == Outcome.CONVERTED)
            is_number = isinstance(result.values, Numerals)
            texts = result.values.texts if is_number else result.values
            is_bare = np.full(changed.size, is_number)
            if field.match.action is Action.CONVERT and isinstance(field.cells.values, Strings):
                is_bare = self._find_decoded(field, values, changed)
            places = self.records.spans(values[changed])
            spelled = Strings(*_scan.spell_json(places, texts.spans(changed), is_bare))
            edits.append((places, spelled.spans()))
        return edits

    def _find_decoded(self, field: Field, values: Offsets, changed: Offsets) -> Mask:
        """A code is a string and its value a number, unless it is a key or has a prefix."""
        match, cells, _ = field
        conversion = self._table.converter.conversion(match.old, match.new)
        source, target = (c._info if c else None for c in (conversion.source, conversion.target))
        decodes, encodes = (info is not None and info.format == "code" for info in (source, target))
        is_number: Mask = np.full(changed.size, decodes != encodes)
        if decodes == encodes:
            return is_number
        if cells.path[-1] == "key":
            is_number &= self.records.member_start[values[changed]] != _IN_MAP
        if rule := match.old or match.new:
            is_number &= prefix_sizes(cells.values, rule.prefixes)[changed] == 0
        if encodes:
            self._refuse(
                values[changed[is_number]],
                cells.path,
                "but the format code would decrypt it to a number",
            )
        is_number &= decodes and (target is None or target.gives is Kind.INTEGER)
        return is_number

    def _removals(self) -> Iterator[Any]:
        records = self.records
        if self._dropped:
            values = np.sort(np.concatenate(self._dropped))
            data, _, ends = records.spans(values)
            members = data, records.member_start[values].astype(np.int64), ends
            starts, ends = _scan.json_member_cuts(members)
            yield (data, starts, ends), (data, starts, starts)
        for values in self._blanked:
            yield records.spans(values), Strings.of(["null"]).spans(np.zeros_like(values))
