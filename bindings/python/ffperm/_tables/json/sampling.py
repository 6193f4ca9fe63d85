"""Every field of some JSON, for drafting a plan. It also finds the objects whose keys are data."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from ..._arrays.driver import Numerals
from ..._plan.cells import Cells
from ..._plan.names import Path
from .records import CellText, FileText, Json, Records, Visit

_MAX_PATHS = 10_000  # beyond which the object with the most keys is taken for a map
_ENOUGH_OBJECTS = 50  # to settle that the keys at a path are names
_MANY_KEYS = 10
_ADDRESS = re.compile(r"\w@[\w-]+\.\w")
_ID = re.compile(r"\d{3}|\d[a-f]+\d")
# As a program names a field, such as line2, and unlike "Mia Holt", 1042 or u7.
_WORD = re.compile(r"[@$#]?[^\W\d](?:(?:[^\W\d]|[-.:]|\d(?=\D))+\d{0,2})?")


class _TooManyPaths(Exception):
    pass


def _are_data(keys: list[str], counts: list[int], objects: int, is_flat_record: bool) -> bool:
    """For keys whose values have one type. `counts` says how many of the objects have each."""
    share = sum(counts) / len(keys) / objects
    if objects > 1 and (share == 1 or (share > 0.5 and objects >= _ENOUGH_OBJECTS)):
        return False
    are_many_and_rare = len(keys) >= _MANY_KEYS and share < 0.2
    if is_flat_record:  # as in {"First name": "Mia"}
        return are_many_and_rare
    if 2 * sum(bool(_WORD.fullmatch(key)) for key in keys) <= len(keys):
        return True
    if objects == 1:
        return len(keys) >= 2 * _MANY_KEYS
    return are_many_and_rare or (objects > 2 and max(counts) == 1)


class Sampler:
    """For one file, or one column of JSON. It is the Visitor of its own scans."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        self.record_visit = Visit.NONE
        self._maps: set[Path] = set()
        self._settled: set[Path] = set()  # those that are no maps
        self._keys: dict[Path, set[str | None]] = defaultdict(set)  # since the latest new map
        self._key_count = 0

    def _visit(self, path: Path) -> Visit:
        return Visit.COLLECT | Visit.ARRAYS | (Visit.MAPS if path in self._maps else Visit.OBJECTS)

    def add_path(self, parent: int, key: str | None, describe_place: Callable[[], str]) -> Visit:
        keys = self._keys[self.paths[parent]]
        self._key_count += key not in keys
        keys.add(key)
        if self._key_count > _MAX_PATHS:
            raise _TooManyPaths
        self.paths.append((*self.paths[parent], key))
        return self._visit(self.paths[-1])

    def describe_field(self, path: Path) -> str:
        return ""  # any key may be data

    def scan(self, text: FileText | CellText) -> Records:
        """Scans again whenever it has found more maps."""
        root = text.cells.path if isinstance(text, CellText) else ()
        while True:
            self.paths, self.record_visit = [root], self._visit(root)
            try:
                records = Records(text, self)
                if not (found := self._find_maps(records)):
                    return records
            except _TooManyPaths:
                found = [max(self._keys.keys() - self._maps, key=lambda p: len(self._keys[p]))]
            self._maps.update(found)
            self._keys.clear()
            self._key_count = 0

    def _find_maps(self, records: Records) -> list[Path]:
        """Only the outermost, since the paths within them will change."""
        members: dict[Path, list[int]] = defaultdict(list)
        for number, path in enumerate(self.paths[1:], 1):
            if path[-1] is not None:
                members[path[:-1]].append(number)
        found: set[Path] = set()
        for number, path in enumerate(self.paths):
            is_entry = path[-1:] == (None,) and path[:-1] in self._maps
            is_within_found = any(path[:end] in found for end in range(len(path)))
            may_be_map = path in members and not is_entry and not is_within_found
            if may_be_map and self._is_map(records, number, members[path]):
                found.add(path)
        return list(found)

    def _is_map(self, records: Records, number: int, members: list[int]) -> bool:
        path, keys = self.paths[number], [str(self.paths[member][-1]) for member in members]
        if any(map(_ADDRESS.search, keys)):
            return True
        objects = int(np.count_nonzero(records.kind[records.at(number)] == Json.OBJECT))
        if path in self._settled or not objects:
            return False
        values = [records.at(member) for member in members]
        if objects == 1 and all(map(_ID.search, keys)):
            return True
        kinds = records.kind[np.concatenate(values)]
        types = set(np.unique(kinds[kinds > Json.EMPTY]).tolist())
        if types == {Json.OBJECT} and objects == 1 and len(keys) >= _MANY_KEYS:
            within = {other[len(path) + 1] for other in self.paths if len(other) == len(path) + 2}
            if len(within) < len(keys):  # its values are records of one kind
                return True
        is_flat_record = number == 0 and types != {Json.OBJECT}
        if len(types) <= 1 and _are_data(keys, list(map(len, values)), objects, is_flat_record):
            return True
        if objects >= _ENOUGH_OBJECTS and len(self._settled) < _MAX_PATHS:
            self._settled.add(path)
        return False

    def read_cells(self, records: Records) -> Iterator[Cells]:
        """Of the latest scan. A path comes once for each type that it holds.

        The values are Strings, Numerals, an array of booleans, or None for null, {} and [].
        """
        for number, path in enumerate(self.paths):
            every = records.at(number)
            kinds = np.maximum(records.kind[every], Json.EMPTY)
            for kind in np.unique(kinds[kinds < Json.ARRAY]).tolist() if path else ():
                values = every[kinds == kind]
                texts = records.contents(values)
                column = {
                    Json.BOOLEAN: np.diff(texts.offsets) == len("true"),
                    Json.NUMBER: Numerals(texts),
                    Json.STRING: texts,
                }.get(kind)
                yield Cells(path, column, records.rows(values))
